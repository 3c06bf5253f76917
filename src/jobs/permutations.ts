/** Runs a permutation test in the threads. Each replicate has its own random stream, so p does not depend on them. */
import { addCounts } from '../core/histogram/bins.ts';
import { type RowRange, rowRanges } from '../core/matrices/triangle.ts';
import { countAtLeast, type Permutable, permutationP } from '../core/resampling/permutation.ts';
import type { Job } from './job.ts';
import type { Task } from './task.ts';

export type PermutationTask<Setup> = Task<{ seed: number; setup: Setup }, RowRange, number[]>;

/** So many pairs are read in some hundredths of a second. */
const PAIRS_AN_ITEM = 2e7;

export function definePermutations<Setup>(name: string, prepare: (setup: Setup) => Permutable): PermutationTask<Setup> {
  return {
    name,
    quick: true,
    prepare({ seed, setup }) {
      const test = prepare(setup);
      return (replicates) => countAtLeast(test, seed, replicates);
    },
  };
}

/** The p of each of the task's statistics; none without replicates. `pairs` is about how many one replicate reads. */
export async function permutationTest<Setup>(
  job: Job & { seed: number },
  task: PermutationTask<Setup>,
  setup: Setup,
  { replicates, pairs }: { replicates: number; pairs: number },
): Promise<number[]> {
  let atLeast: number[] = [];
  const merge = (part: number[]): void => {
    if (atLeast.length === 0) atLeast = part;
    else addCounts(atLeast, part);
  };
  const items = rowRanges(replicates, Math.ceil(PAIRS_AN_ITEM / (pairs + 10_000)));
  await job.runner.map(task, { seed: job.seed, setup }, items, merge, { label: 'Permuting' });
  return atLeast.map((count) => permutationP(count, replicates));
}
