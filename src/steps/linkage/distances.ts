/** What the tools that work within a distance along the chromosome have in common. */
import { checkMemory } from '../../core/limits.ts';
import { counted } from '../../core/text/phrases.ts';
import { type Batch, mostSnpsHeld } from '../../jobs/data/batches.ts';
import type { Job } from '../../jobs/job.ts';

/** A rough size of a SNP's object and strings. */
export const SNP_BYTES = 200;
/** The time that a pair takes whatever the number of samples, as bytes of a packed row. */
const PAIR_BYTES = 300;
/** Pairs times bytes that take well under a second. */
const QUICK_WORK = 2 ** 31;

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
