import { dataError } from '../../core/errors.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import type { Job } from '../../jobs/job.ts';
import { isNearlyIdentical, LOWEST_KINSHIP, type Pair, samplesToDrop } from '../../steps/relatives/method.ts';
import { findRelatives, pairsIn, type Relatives } from '../../steps/relatives/relatives.ts';
import { partlyHaploid } from '../../steps/relatives/tiles.ts';
import { storeCalls } from '../../steps/stored-calls/store-calls.ts';

export const EVERY_PAIR = -1;

export interface Kinship extends Relatives {
  /** The kinship from which pairs are listed, and that above which one of a pair is dropped. */
  listedFrom: number;
  cutoff: number;
  dropped: string[];
  nonAutosomal: number;
  /** Some samples have both haploid and diploid calls. */
  mixedPloidy: boolean;
}

function* pairsAbove({ kept, degreeOf }: Relatives, cutoff: number): Generator<Pair> {
  for (const pair of pairsIn(kept)) {
    if (pair.kinship > cutoff || isNearlyIdentical(pair, degreeOf(pair))) yield pair;
  }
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
  const stored = await storeCalls(job, { ...dataset, onRead }, { onlyAutosomes: true });
  if (stored.file.snpCount === 0) {
    throw dataError('kinship needs SNPs on autosomes, and all are on X, Y, XY, MT, Z or W.', { file });
  }
  const listedFrom = minKinship <= EVERY_PAIR ? Number.NEGATIVE_INFINITY : minKinship;
  const least = Math.min(listedFrom, cutoff, LOWEST_KINSHIP.third);
  const relatives = await findRelatives(job, dataset, stored, { least, shardable: true });
  const dropped = samplesToDrop(samples.length, pairsAbove(relatives, cutoff)).map((at) => samples[at].name);
  const { nonAutosomal } = stored.dropped;
  return { ...relatives, listedFrom, cutoff, dropped, nonAutosomal, mixedPloidy: partlyHaploid(stored) !== undefined };
}
