/** The one permutation test: how often does a statistic reach its observed value once the labels are shuffled? */
import { shuffler } from 'd3-array';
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

/** Benjamini & Hochberg (1995): the least false discovery rate at which each test passes. A NaN is no test, and stays. */
export function qValues(ps: ArrayLike<number>): Float64Array {
  const qs = Float64Array.from(ps);
  const order = Uint32Array.from(qs.keys())
    .filter((at) => !Number.isNaN(ps[at]))
    .sort((a, b) => ps[a] - ps[b]);
  for (let rank = order.length, least = 1; rank > 0; rank--) {
    least = Math.min(least, (ps[order[rank - 1]] * order.length) / rank);
    qs[order[rank - 1]] = least;
  }
  return qs;
}
