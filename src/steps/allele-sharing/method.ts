/** Allele-sharing distance (Bowcock et al. 1994): the mean of |g1 - g2| / 2 over the SNPs called in both samples. */
import { pairCount, type RowRange, type Triangle, triangleBytes } from '../../core/matrices/triangle.ts';

/** Exact totals over SNPs, which add up to the same in any order. */
export interface SharingCounts {
  /** For each pair of the triangle: the sum of |g1 - g2|, then the SNPs missing in both. */
  pairs: Uint32Array;
  /** For each sample, the SNPs at which it is missing. */
  missing: Uint32Array;
  snpCount: number;
}

/** Twice this still fits the 32 bits of a count. */
export const MAX_SHARING_SNPS = 2 ** 31 - 1;

/** The counts of all pairs must fit the 2³² entries of one array. */
export const MAX_SHARING_SAMPLES = 65_536;

export function emptyCounts(sampleCount: number, shared: boolean): SharingCounts {
  const zeros = (bytes: number): Uint32Array =>
    new Uint32Array(shared ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes));
  return { pairs: zeros(triangleBytes(sampleCount)), missing: zeros(sampleCount * 4), snpCount: 0 };
}

/** Adds `part` into `total`. */
export function addCounts(total: SharingCounts, part: SharingCounts): SharingCounts {
  for (const key of ['pairs', 'missing'] as const) {
    const [to, from] = [total[key], part[key]];
    for (let index = 0; index < to.length; index++) to[index] += from[index];
  }
  total.snpCount += part.snpCount;
  return total;
}

/** The memory of the counts as a triangle. A distance is as large as a pair's counts, and can take their place. */
export function distancesIn({ pairs }: SharingCounts): Triangle {
  return new Float64Array(pairs.buffer, pairs.byteOffset, pairs.length / 2);
}

/** Overwrites the counts of some rows. A pair with no SNP in common gets 0 / 0. */
export function convertToDistances(counts: SharingCounts, { first, end }: RowRange): void {
  const { pairs, missing, snpCount } = counts;
  const distances = distancesIn(counts);
  for (let row = first; row < end; row++) {
    const called = snpCount - missing[row];
    for (let column = 0, pair = pairCount(row); column < row; column++, pair++) {
      distances[pair] = pairs[2 * pair] / (2 * (called - missing[column] + pairs[2 * pair + 1]));
    }
  }
}
