/** Distributions that are exact far into their tails. */
import gammaShare from '@stdlib/math-base-special-gammainc';
import gammaInverse from '@stdlib/math-base-special-gammaincinv';

/** Beyond this the library's upper tail can be wrong in its fifth digit, and Wilson and Hilferty's cube is better. */
const MOST_FREEDOM = 1000;

/** The value that has this share of χ² below it. */
export function chiSquareQuantile(below: number, freedom: number): number {
  if (freedom <= MOST_FREEDOM) return 2 * gammaInverse(below, freedom / 2);
  const normal = Math.sign(below - 0.5) * Math.sqrt(chiSquareQuantile(Math.abs(2 * below - 1), 1));
  const variance = 2 / 9 / freedom;
  return freedom * (1 - variance + normal * Math.sqrt(variance)) ** 3;
}

/** The share of χ² above a value. NaN stays. */
export function chiSquareAbove(value: number, freedom: number): number {
  if (Number.isNaN(value)) return value;
  if (freedom <= MOST_FREEDOM) return gammaShare(value / 2, freedom / 2, true, true);
  const variance = 2 / 9 / freedom;
  const normal = (Math.cbrt(value / freedom) - 1 + variance) / Math.sqrt(variance);
  const tail = chiSquareAbove(normal ** 2, 1) / 2;
  return normal > 0 ? tail : 1 - tail;
}
