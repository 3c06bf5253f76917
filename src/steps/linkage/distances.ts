/** What the tools that work within a distance along the chromosome have in common. */
import { dataError } from '../../core/errors.ts';
import { checkMemory } from '../../core/limits.ts';
import { counted } from '../../core/text/phrases.ts';
import { type Batch, mostSnpsHeld } from '../../jobs/data/batches.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import type { Survey } from '../../jobs/data/survey.ts';
import type { Job } from '../../jobs/job.ts';

/** From one base pair to more than any chromosome. */
export const KILOBASES = { min: 0.001, max: 100_000_000, unit: 'kb', placeholder: 'K' } as const;

/** A rough size of a SNP's object and strings. */
const SNP_BYTES = 200;
/** The time that a pair takes whatever the number of samples, as bytes of a packed row. */
const PAIR_BYTES = 300;
/** Pairs times bytes that take well under a second. */
const QUICK_WORK = 2 ** 31;

export function basePairs(kilobases: number): number {
  return Math.round(kilobases * 1000);
}

/** Refuses data without positions, and warns of single SNPs without. `fate` ends the warning. */
export function checkPositions(job: Job, dataset: Dataset, survey: Survey, fate: string): void {
  const { withoutPosition, snpCount } = survey;
  if (withoutPosition === snpCount) {
    const advice = 'Use a file that has them; for PHASE or fastPHASE output, give --map FILE.';
    throw dataError(`the SNPs have no positions, so the distances between them are unknown. ${advice}`, {
      file: dataset.origins[0].path,
      parameter: 'map',
    });
  }
  if (withoutPosition > 0) job.warn(`${counted(withoutPosition, 'SNP')} without a position: ${fate}.`);
}

/** Each thread holds the SNPs of one batch, with `snpBytes` of genotypes for each. */
export function checkBatchMemory(job: Job, batches: readonly Batch[], snpBytes: number, flag: string): void {
  const snps = mostSnpsHeld(batches);
  const bytes = snps * (snpBytes + SNP_BYTES) * Math.min(job.threads, batches.length);
  const what = `Holding ${counted(snps, 'neighbouring SNP')} in each thread`;
  checkMemory(bytes, job.memoryBytes, what, `use fewer --threads or a smaller ${flag}`);
}

/** Whether batches whose cost counts pairs of packed rows make a `quick` task. */
export function areQuick(batches: readonly Batch[], rowBytes: number): boolean {
  return batches.every(({ cost }) => cost * (rowBytes + PAIR_BYTES) <= QUICK_WORK);
}
