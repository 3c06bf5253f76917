/** The one permutation test: how often does a statistic reach its observed value once the labels are shuffled? */
import { bisectLeft, shuffler } from 'd3-array';
import { type Random, randomStream } from './random.ts';

/** Some statistics of the data, and the same of any permutation. */
export interface Permutable {
  observed: number[];
  permuted(random: Random): number[];
}

/** The same arrangement in another order must count as a tie, though its sums round differently. */
const TIE = 1e-10;

export function shuffled<T>(random: Random, items: readonly T[]): T[] {
  return shuffler(random.fraction)([...items]);
}

/** For each statistic, how many of the replicates from `first` up to `end` are at least as large, or undefined. */
export function countAtLeast(test: Permutable, seed: number, { first, end }: { first: number; end: number }): number[] {
  const counts = test.observed.map(() => 0);
  for (let replicate = first; replicate < end; replicate++) {
    for (const [at, value] of test.permuted(randomStream(seed, 'permutation', replicate)).entries()) {
      if (!(value < test.observed[at] - TIE)) counts[at]++;
    }
  }
  return counts;
}

/** The data count as one more arrangement, so p is never 0. NaN without replicates. */
export function permutationP(atLeast: number, replicates: number): number {
  return replicates > 0 ? (1 + atLeast) / (1 + replicates) : Number.NaN;
}

/** Ascending, and without NaN. A typed array's `filter` would make an object of every number. */
export function sortedNumbers(values: Float64Array): Float64Array {
  const sorted = values.slice().sort();
  return sorted.subarray(0, sorted.findLastIndex((value) => !Number.isNaN(value)) + 1);
}

/** Benjamini & Hochberg (1995): the least false discovery rate at which each test passes. A NaN is no test, and stays. */
export function qValues(ps: ArrayLike<number>): Float64Array {
  const own = new Float64Array(ps);
  const sorted = sortedNumbers(own);
  const qs = new Float64Array(sorted.length);
  for (let rank = sorted.length, least = 1; rank > 0; rank--) {
    least = Math.min(least, (sorted[rank - 1] * sorted.length) / rank);
    qs[rank - 1] = least;
  }
  for (let at = 0; at < own.length; at++) if (!Number.isNaN(own[at])) own[at] = qs[bisectLeft(sorted, own[at])];
  return own;
}
