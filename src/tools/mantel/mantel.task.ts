/** The Mantel test (Mantel 1967): Pearson's r over pairs, against r with one matrix's rows and columns shuffled. */
import { pairCount, type Triangle } from '../../core/matrices/triangle.ts';
import { type Permutable, shuffled } from '../../core/resampling/permutation.ts';
import { definePermutations } from '../../jobs/permutations.ts';

/** A pair counts only where both its values are numbers. */
export interface MantelData {
  size: number;
  geographic: Triangle;
  /** Whole rows, so that a permuted row is read from the processor's cache. */
  genetic: Float64Array;
}

export interface Correlation {
  pairs: number;
  r: number;
  /** Of genetic on geographic distance. */
  slope: number;
  intercept: number;
}

/** Rounding leaves a spread of about this share of the sum of squares where all values are equal. */
const NO_SPREAD = 1e-11;

/** Adds one row's pairs to the sums of 1, x, y, x², y² and xy. Short calls like this one are optimised best. */
function addRow(
  xs: Triangle,
  first: number,
  ys: Float64Array,
  order: Int32Array,
  row: number,
  sums: Float64Array,
): void {
  let pairs = 0;
  let sumX = 0;
  let sumY = 0;
  let sumXX = 0;
  let sumYY = 0;
  let sumXY = 0;
  for (let column = 0; column < row; column++) {
    const x = xs[first + column];
    const y = ys[order[column]];
    if (Number.isNaN(x * y)) continue;
    pairs++;
    sumX += x;
    sumY += y;
    sumXX += x * x;
    sumYY += y * y;
    sumXY += x * y;
  }
  sums[0] += pairs;
  sums[1] += sumX;
  sums[2] += sumY;
  sums[3] += sumXX;
  sums[4] += sumYY;
  sums[5] += sumXY;
}

/** With the genetic distances of `order[i]` at place i. */
export function correlation({ size, geographic, genetic }: MantelData, order = [...Array(size).keys()]): Correlation {
  const [places, ys, sums] = [Int32Array.from(order), new Float64Array(size), new Float64Array(6)];
  for (let row = 1; row < size; row++) {
    // Read in order first: picking from a row that is not yet in the cache is slow.
    ys.set(genetic.subarray(order[row] * size, (order[row] + 1) * size));
    addRow(geographic, pairCount(row), ys, places, row, sums);
  }
  const [pairs, sumX, sumY, sumXX, sumYY, sumXY] = sums;
  const [xx, yy, xy] = [sumXX - sumX ** 2 / pairs, sumYY - sumY ** 2 / pairs, sumXY - (sumX * sumY) / pairs];
  const r = xx > NO_SPREAD * sumXX && yy > NO_SPREAD * sumYY ? xy / Math.sqrt(xx * yy) : Number.NaN;
  return { pairs, r, slope: xy / xx, intercept: (sumY - (xy / xx) * sumX) / pairs };
}

export function mantelTest(data: MantelData): Permutable {
  const order = [...Array(data.size).keys()];
  return { observed: [correlation(data).r], permuted: (random) => [correlation(data, shuffled(random, order)).r] };
}

/** FST / (1 − FST), which in a plane grows with the logarithm of distance (Rousset 1997). */
export function linearisedFst(fst: number): number {
  return fst < 1 ? fst / (1 - fst) : Number.NaN;
}

export default definePermutations('mantel', mantelTest);
