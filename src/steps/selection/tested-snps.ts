/** The SNPs that a scan for selection tests, and the axes of structure against which it holds them. */
import { dataError } from '../../core/errors.ts';
import { appendBytes, readBytes } from '../../core/files.ts';
import { rowBytesFor } from '../../core/genotypes/packing.ts';
import type { SnpColumns } from '../../core/genotypes/snp-columns.ts';
import { checkMemory } from '../../core/limits.ts';
import type { Eigenpair } from '../../core/linalg/vectors.ts';
import { counted, grouped } from '../../core/text/phrases.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { inGenomeOrder } from '../../jobs/data/genome-order.ts';
import type { Job } from '../../jobs/job.ts';
import { findComponents, type Genotypes } from '../components/components.ts';
import { chooseUnlinked, USUAL_PRUNING } from '../pruning/unlinked.ts';
import { bandsOf } from '../stored-calls/call-file.ts';
import { storeCalls } from '../stored-calls/store-calls.ts';

const LEAST_SAMPLES = 12;
/** The usual spread is learnt from the SNPs themselves. */
export const LEAST_SNPS = 100;
/** More axes than this are families and noise, which cost power and time. */
const MOST_AUTOMATIC_AXES = 20;
const BAND_CALLS = 2 ** 23;
const TOLERANCE = 1e-5;
/** With more, exact axes in the noise would take seconds. */
const MOST_EXACT_CALLS = 2e7;
/** For its name and frequency; and for its statistics, their p- and q-values and the copies that sorting makes. */
const [SNP_BYTES, TESTED_BYTES] = [100, 150];

export interface TestedSnps {
  genotypes: Genotypes;
  /** Those of them that pruning keeps. The same where nothing was pruned. */
  unlinked: Genotypes;
  isPruned: boolean;
  /** All SNPs of the data, block by block, and 1 for each that is tested. */
  blocks: SnpColumns[];
  isTested: Uint8Array;
  /** Not tested, since all their calls are the same or their minor allele is below `maf`. */
  constant: number;
  rare: number;
  maf: number;
  /** Each sample's share of missing calls. */
  missing: Float64Array;
}

/** A copy with the SNPs that have a 1. */
export async function someSnps(job: Job, genotypes: Genotypes, mask: Uint8Array, name: string): Promise<Genotypes> {
  if (!mask.includes(0)) return genotypes;
  const { file, samples, scaled } = genotypes;
  const rowBytes = rowBytesFor(file.sampleCount);
  const copy = async (from: string, to: string): Promise<string> => {
    for (const { first, count } of bandsOf(file, BAND_CALLS, 1024)) {
      const rows = readBytes(from, first * rowBytes, count * rowBytes);
      let end = 0;
      for (let row = 0; row * rowBytes < rows.length; row++) {
        if (!mask[first + row]) continue;
        rows.copyWithin(end, row * rowBytes, (row + 1) * rowBytes);
        end += rowBytes;
      }
      appendBytes(to, rows.subarray(0, end));
      await job.progress('Choosing the SNPs', first / file.snpCount);
    }
    return to;
  };
  const snpCount = mask.reduce((count, kept) => count + kept, 0);
  const kept = (values: Float64Array): Float64Array => {
    const some = new Float64Array(snpCount);
    for (let snp = 0, at = 0; at < snpCount; snp++) if (mask[snp]) some[at++] = values[snp];
    return some;
  };
  const path = await copy(file.path, job.scratchPath(name));
  const haploidPath = file.haploidPath && (await copy(file.haploidPath, job.scratchPath(`${name}-haploid`)));
  const [frequencies, squares] = [kept(genotypes.frequencies), kept(genotypes.squares)];
  const scales = genotypes.scales && kept(genotypes.scales);
  return { file: { ...file, path, haploidPath, snpCount }, frequencies, squares, scales, samples, scaled };
}

async function pruning(job: Job, input: Dataset): Promise<{ dataset: Dataset; kept?: Uint8Array }> {
  const { dataset, survey } = await inGenomeOrder(job, input);
  if (survey.withoutPosition === survey.snpCount) return { dataset };
  return { dataset, kept: (await chooseUnlinked(job, dataset, survey, USUAL_PRUNING)).kept };
}

export async function storeTestedSnps(
  job: Job,
  input: Dataset,
  { maf, prune }: { maf: number; prune: boolean },
): Promise<TestedSnps> {
  const place = { file: input.origins[0]?.path };
  if (input.samples.length < LEAST_SAMPLES)
    throw dataError(`the test needs at least ${LEAST_SAMPLES} samples, and has ${input.samples.length}.`, place);
  const { dataset, kept } = prune && !input.pruned ? await pruning(job, input) : { dataset: input };
  const { file, frequencies, squares, missing, snps: blocks } = await storeCalls(job, dataset, { withSnps: true });
  const isTested = new Uint8Array(file.snpCount);
  let [constant, rare] = [0, 0];
  for (let snp = 0; snp < isTested.length; snp++) {
    if (squares[snp] === 0) constant++;
    else if (Math.min(frequencies[snp], 1 - frequencies[snp]) < maf - 1e-12) rare++;
    else isTested[snp] = 1;
  }
  const count = file.snpCount - constant - rare;
  if (count < LEAST_SNPS) {
    const needed = `at least ${LEAST_SNPS} SNPs that vary, with a minor allele frequency of ${maf} or more`;
    throw dataError(`the test needs ${needed}, and has ${count} among ${grouped(file.snpCount)}.`, place);
  }
  const all: Genotypes = { file, frequencies, squares, samples: [...input.samples.keys()], scaled: true };
  const genotypes = await someSnps(job, all, isTested, 'tested');
  const isUnlinked = kept?.map((stays, snp) => stays & isTested[snp]);
  const left = isUnlinked?.reduce((total, stays) => total + stays, 0) ?? count;
  if (left < LEAST_SNPS) {
    job.check({
      code: 'unpruned',
      level: 'warning',
      seen: `Pruning would leave only ${counted(left, 'SNP')}, so the axes rest on all ${grouped(count)}.`,
      effect: 'They may show the forms of one region, and not the structure against which SNPs should be held.',
    });
  }
  const unlinked =
    isUnlinked && left >= LEAST_SNPS && left < count ? await someSnps(job, all, isUnlinked, 'unlinked') : genotypes;
  return {
    genotypes,
    unlinked,
    isPruned: unlinked !== genotypes,
    blocks,
    isTested,
    constant,
    rare,
    maf,
    missing: Float64Array.from(missing, (calls) => calls / file.snpCount),
  };
}

/** `width` scores are held for each SNP. */
export function checkScoreMemory(job: Job, { isTested, genotypes }: TestedSnps, width: number): void {
  const { snpCount } = genotypes.file;
  const bytes = isTested.length * SNP_BYTES + snpCount * (TESTED_BYTES + 4 * width);
  checkMemory(bytes, job.memoryBytes, `Testing ${counted(snpCount, 'SNP')}`, 'thin them with peas sample');
}

export function automaticAxes(test: { significant: number } | null): number {
  return Math.min(Math.max(1, test?.significant ?? 0), MOST_AUTOMATIC_AXES);
}

export function findAxes(
  job: Job,
  genotypes: Genotypes,
  count: number,
  apartFrom?: Float64Array[],
): Promise<Eigenpair[]> {
  const roughTail = genotypes.samples.length * genotypes.file.snpCount > MOST_EXACT_CALLS;
  return findComponents(job, genotypes, count, {
    tolerance: TOLERANCE,
    roughTail,
    apartFrom,
    label: 'Finding the axes',
  });
}

/** The tested SNPs block by block, each with the number of its first among them. */
export function* testedBlocks({ blocks, isTested }: TestedSnps): Generator<{ snps: SnpColumns; first: number }> {
  let [passed, first] = [0, 0];
  for (const block of blocks) {
    const rows: number[] = [];
    for (let row = 0; row < block.length; row++) if (isTested[passed + row]) rows.push(row);
    if (rows.length > 0) yield { snps: rows.length === block.length ? block : block.pick(rows), first };
    passed += block.length;
    first += rows.length;
  }
}
