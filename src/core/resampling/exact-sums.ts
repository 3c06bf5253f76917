/**
 * Sums in fixed point with 50 binary places. Unlike floating-point sums they are the same in any order and grouping,
 * so a cluster's shards can each hand in one total and still agree with a single thread to the last bit.
 */
export interface ExactSums {
  whole: Float64Array;
  /** In units of 2^-50, from 0 up to 2^50. */
  fraction: Float64Array;
}

const ONE = 2 ** 50;

export function exactSums(length: number): ExactSums {
  return { whole: new Float64Array(length), fraction: new Float64Array(length) };
}

/** No branch, here or in rounding: none could be predicted, and hundreds of populations bring billions of values. */
function addParts({ whole, fraction }: ExactSums, index: number, wholePart: number, fractionPart: number): void {
  const sum = fraction[index] + fractionPart;
  const carry = Math.floor(sum * (1 / ONE));
  whole[index] += wholePart + carry;
  fraction[index] = sum - carry * ONE;
}

/** Adds the values from `first` up to `end` to the sums from `at` on. */
export function addValues(sums: ExactSums, values: Float64Array, at = 0, first = 0, end = values.length): void {
  for (let index = first; index < end; index++) {
    const whole = Math.floor(values[index]);
    addParts(sums, at + index - first, whole, Math.floor((values[index] - whole) * ONE + 0.5));
  }
}

export function addSums(sums: ExactSums, { whole, fraction }: ExactSums): ExactSums {
  for (let index = 0; index < whole.length; index++) addParts(sums, index, whole[index], fraction[index]);
  return sums;
}

export function valuesOf({ whole, fraction }: ExactSums): Float64Array {
  const values = whole.slice();
  for (let index = 0; index < values.length; index++) values[index] += fraction[index] / ONE;
  return values;
}
