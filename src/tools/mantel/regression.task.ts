/** Multiple matrix regression with randomization (Wang 2013): genetic on geographic and environmental distances. */
import { pairCount } from '../../core/matrices/triangle.ts';
import { type Permutable, shuffled } from '../../core/resampling/permutation.ts';
import { definePermutations } from '../../jobs/permutations.ts';
import type { MantelData } from './mantel.task.ts';

export interface RegressionData extends MantelData {
  /** For each variable, its value at each place. The distance of two places is their absolute difference. */
  environment: Float64Array[];
}

export interface Regression {
  r2: number;
  /** Geographic distance, and then each variable. Coefficients are of standardised distances; r is of that term alone. */
  terms: { coefficient: number; t: number; r: number }[];
}

/** A term of which the others leave less than this share unexplained has no coefficient. */
const LEAST_OWN_SHARE = 1e-9;

/** Adds one row's pairs to the sums of products of 1, the terms and genetic distance, which are the lower half of a square. */
function addRow(data: RegressionData, order: Int32Array, row: number, values: Float64Array, sums: Float64Array): void {
  const { size, geographic, genetic, environment } = data;
  const [first, start, last] = [pairCount(row), order[row] * size, values.length - 1];
  for (let column = 0; column < row; column++) {
    values[1] = geographic[first + column];
    values[last] = genetic[start + order[column]];
    if (Number.isNaN(values[1] * values[last])) continue;
    for (let at = 2; at < last; at++) values[at] = Math.abs(environment[at - 2][row] - environment[at - 2][column]);
    for (let one = 0, at = 0; one <= last; one++)
      for (let other = 0; other <= one; other++) sums[at++] += values[one] * values[other];
  }
}

/** With the genetic distances of `order[i]` at place i. NaN where the terms cannot be told apart. */
export function regression(data: RegressionData, order = [...Array(data.size).keys()]): Regression {
  const terms = data.environment.length + 1;
  const [values, sums] = [new Float64Array(terms + 2).fill(1), new Float64Array(pairCount(terms + 3))];
  const places = Int32Array.from(order);
  for (let row = 1; row < data.size; row++) addRow(data, places, row, values, sums);
  const sum = (one: number, other: number): number => sums[pairCount(Math.max(one, other) + 1) + Math.min(one, other)];
  const centred = (one: number, other: number): number => sum(one, other) - (sum(one, 0) * sum(other, 0)) / sums[0];
  const all = Array.from({ length: terms + 1 }, (_, at) => at + 1);
  const table = all.map((one) =>
    all.map((other) => centred(one, other) / Math.sqrt(centred(one, one) * centred(other, other))),
  );
  const alone = [...table[terms]];
  // Sweeping each term leaves the inverse of their correlations, the coefficients beside it, and 1 − R² in the corner.
  for (let pivot = 0; pivot < terms; pivot++) {
    const own = table[pivot][pivot] > LEAST_OWN_SHARE ? table[pivot][pivot] : Number.NaN;
    table[pivot] = table[pivot].map((value, at) => (at === pivot ? 1 : value) / own);
    table.forEach((row, at) => {
      if (at !== pivot) table[at] = row.map((value, to) => (to === pivot ? 0 : value) - row[pivot] * table[pivot][to]);
    });
  }
  const left = Math.max(0, table[terms][terms]);
  const variance = left / (sums[0] - terms - 1);
  return {
    r2: 1 - left,
    terms: table.slice(0, terms).map((row, at) => ({
      coefficient: row[terms],
      t: row[terms] / Math.sqrt(variance * row[at]),
      r: alone[at],
    })),
  };
}

/** Of R², and of each term's t on both sides. */
export function regressionTest(data: RegressionData): Permutable {
  const order = [...Array(data.size).keys()];
  const statistics = ({ r2, terms }: Regression): number[] => [r2, ...terms.map(({ t }) => Math.abs(t))];
  return {
    observed: statistics(regression(data)),
    permuted: (random) => statistics(regression(data, shuffled(random, order))),
  };
}

export default definePermutations('regression', regressionTest);
