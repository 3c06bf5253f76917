/** The squared differences between samples, from which an analysis of variance follows for any labels. */
import { dataError } from '../../core/errors.ts';
import { checkMemory } from '../../core/limits.ts';
import { type Triangle, triangleBytes } from '../../core/matrices/triangle.ts';
import { counted } from '../../core/text/phrases.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import type { Job } from '../../jobs/job.ts';
import { alleleSharing } from './allele-sharing.ts';
import heterozygoteCalls from './heterozygote-calls.task.ts';
import { pairMemoryBytes } from './kernel.ts';
import { MAX_SHARING_SAMPLES } from './method.ts';

/** Both triangles, and each thread's batch of calls. */
export function squaresMemoryBytes(samples: number, threads: number): number {
  return 2 * triangleBytes(samples) + threads * pairMemoryBytes(samples);
}

export function checkSquaresSize(job: Job, size: number, analysis: string): void {
  const what = `${analysis} of ${counted(size, 'sample')}`;
  if (size > MAX_SHARING_SAMPLES)
    throw dataError(`${what} is more than can be held. Choose fewer with --keep or --pop.`);
  checkMemory(squaresMemoryBytes(size, job.threads), job.memoryBytes, what, 'use fewer samples (--keep)');
}

/**
 * Each pair's d² over the SNPs called in both, scaled to all SNPs. A difference of 1 or 2 copies has the square 1 or 4:
 * twice itself, less 1 where just one sample is heterozygous. Allele sharing gives half the mean of either term.
 */
export async function squaredDifferences(job: Job, dataset: Dataset): Promise<Triangle> {
  const { distances: squares, snpCount } = await alleleSharing(job, dataset);
  const { distances: oneHeterozygous } = await alleleSharing(job, dataset, heterozygoteCalls);
  for (let pair = 0; pair < squares.length; pair++) {
    squares[pair] = snpCount * (4 * squares[pair] - 2 * oneHeterozygous[pair]);
  }
  return squares;
}
