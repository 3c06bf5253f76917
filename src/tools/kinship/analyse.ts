import { dataError } from '../../core/errors.ts';
import { readBytes } from '../../core/files.ts';
import { pooledAlleleCounter } from '../../core/genotypes/allele-counts.kernel.ts';
import { rowBytesFor } from '../../core/genotypes/packing.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import type { Job } from '../../jobs/job.ts';
import { allPairs, type Diagnosis, diagnoseScreen, withDiagnosis } from '../../steps/diagnosis/diagnose.ts';
import { diversityShares } from '../../steps/diagnosis/measures.ts';
import { worthOfSamples } from '../../steps/diagnosis/odd-samples.ts';
import { areSetAside, findParalogs } from '../../steps/diagnosis/paralogs.ts';
import { isNearlyIdentical, LOWEST_KINSHIP, type Pair, samplesToDrop } from '../../steps/relatives/method.ts';
import { despiteMixed, findRelatives, pairsIn, type Relatives } from '../../steps/relatives/relatives.ts';
import { callsInFile } from '../../steps/relatives/tiles.ts';
import { bandsOf, type CallFile } from '../../steps/stored-calls/call-file.ts';
import { storeCalls } from '../../steps/stored-calls/store-calls.ts';

export const EVERY_PAIR = -1;

export interface Kinship extends Relatives {
  /** The kinship from which pairs are listed, and that above which one of a pair is dropped. */
  listedFrom: number;
  cutoff: number;
  dropped: string[];
  nonAutosomal: number;
  /** The SNPs that were left out as such. */
  paralogs: number;
  diagnosis: Diagnosis;
  /** Some samples have both haploid and diploid calls. */
  mixedPloidy: boolean;
}

function* pairsAbove({ kept, degreeOf }: Relatives, cutoff: number): Generator<Pair> {
  for (const pair of pairsIn(kept)) {
    const degree = degreeOf(pair);
    if (degree && (pair.kinship > cutoff || isNearlyIdentical(pair, degree))) yield pair;
  }
}

function withoutParalogs(file: CallFile): Uint32Array {
  const [rowBytes, countAlleles] = [rowBytesFor(file.sampleCount), pooledAlleleCounter(file.sampleCount)];
  const snps = new Uint32Array(file.snpCount);
  let kept = 0;
  for (const { first, count } of bandsOf(file, 2 ** 22, 1024)) {
    const { flags } = findParalogs(
      countAlleles({ rowBytes, calls: readBytes(file.path, first * rowBytes, count * rowBytes) }),
    );
    for (let row = 0; row < count; row++) if (!flags[row]) snps[kept++] = first + row;
  }
  return snps.subarray(0, kept);
}

export async function analyseKinship(
  job: Job,
  dataset: Dataset,
  { minKinship, cutoff }: { minKinship: number; cutoff: number },
): Promise<Kinship> {
  const { samples } = dataset;
  const file = dataset.origins[0]?.path;
  if (samples.length < 2) throw dataError('kinship needs two or more samples, and there is one.', { file });
  // The usual warning says that SNPs on X are used, and here they are not.
  const onRead: Dataset['onRead'] = (reading) =>
    dataset.onRead?.({ ...reading, tally: { ...reading.tally, nonAutosomal: undefined } });
  const [stored, diagnosis] = await withDiagnosis(job, { ...dataset, onRead }, (data) =>
    storeCalls(job, data, { onlyAutosomes: true }),
  );
  if (stored.file.snpCount === 0) {
    throw dataError('kinship needs SNPs on autosomes, and all are on X, Y, XY, MT, Z or W.', { file });
  }
  const listedFrom = minKinship <= EVERY_PAIR ? Number.NEGATIVE_INFINITY : minKinship;
  const least = Math.min(listedFrom, cutoff, LOWEST_KINSHIP.third);
  const { snpCount } = stored.file;
  const snps = areSetAside(diagnosis.paralogs)
    ? withoutParalogs(stored.file)
    : new Uint32Array(snpCount).map((_, snp) => snp);
  const calls = callsInFile(stored, snps);
  const options = { least, diversityShare: diversityShares(diagnosis.screen, dataset), shardable: true };
  const relatives = despiteMixed(await findRelatives(job, dataset, calls, options), new Set(diagnosis.mixed.keys()));
  const isDuplicate = (pair: Pair): boolean => relatives.degreeOf(pair) === 'duplicate';
  const { ofSample } = dataset.populations;
  // Labels are checked only where a copy must be chosen by them.
  const labelsDiffer = relatives.closest.some(
    (pair) => pair && isDuplicate(pair) && ofSample[pair.first] !== ofSample[pair.second],
  );
  const pairs = { ...allPairs(samples.length), relatives: false };
  const worth = worthOfSamples(
    labelsDiffer ? await diagnoseScreen(job, dataset, diagnosis.screen, { pairs }) : diagnosis,
    stored.missing,
  );
  return {
    ...relatives,
    listedFrom,
    cutoff,
    dropped: samplesToDrop(worth, pairsAbove(relatives, cutoff), isDuplicate).map((at) => samples[at].name),
    nonAutosomal: stored.dropped.nonAutosomal,
    paralogs: snpCount - snps.length,
    diagnosis,
    mixedPloidy: calls.mixedPloidy !== undefined,
  };
}
