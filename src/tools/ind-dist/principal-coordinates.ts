/** Classical scaling (Gower 1966): the eigenvectors of B = -J D² J / 2, where J takes off the mean. */
import { pairCount, type RowRange, type Triangle } from '../../core/matrices/triangle.ts';

export interface Axis {
  /** The eigenvalue over the trace of B, or, if `ofPositive`, over the sum of the positive eigenvalues. */
  share: number;
  ofPositive: boolean;
  coordinates: Float64Array;
}

/** An eigenvalue below this share of the first is rounding error. */
const NEGLIGIBLE = 1e-9;

/** Where shares need the positive eigenvalues, this many are found; any further ones are small. */
const MOST_EIGENVALUES = 100;

/** What some rows of the triangle, and their mirror image, add to D² times the vector. It has `end` entries. */
export function squaredProduct(distances: Triangle, vector: Float64Array, { first, end }: RowRange): Float64Array {
  const product = new Float64Array(end);
  for (let row = first; row < end; row++) {
    const cells = distances.subarray(pairCount(row), pairCount(row + 1));
    const own = vector[row];
    let sum = 0;
    for (let column = 0; column < row; column++) {
      const squared = cells[column] * cells[column];
      sum += squared * vector[column];
      product[column] += squared * own;
    }
    product[row] += sum;
  }
  return product;
}

function total(vector: Float64Array): number {
  return vector.reduce((sum, value) => sum + value, 0);
}

function centred(vector: Float64Array, factor: number): Float64Array {
  const mean = total(vector) / vector.length;
  return vector.map((value) => (value - mean) * factor);
}

/**
 * Up to `count` axes: those with a positive eigenvalue. Each points to its farthest sample, since an eigenvector has
 * no sign of its own. `timesSquared` multiplies by D².
 */
export async function principalAxes(
  size: number,
  count: number,
  timesSquared: (vector: Float64Array) => Promise<Float64Array>,
): Promise<Axis[]> {
  const { highestEigenpairs } = await import('../../core/linalg/lanczos.ts');
  const trace = total(await timesSquared(new Float64Array(size).fill(1))) / (2 * size);
  if (trace === 0) return [];
  const multiply = async (vector: Float64Array): Promise<Float64Array> =>
    centred(await timesSquared(centred(vector, 1)), -0.5);
  const pairs = await highestEigenpairs({ size, multiply }, Math.min(count, size - 1));
  const positiveSum = (found: typeof pairs): number => found.reduce((sum, { value }) => sum + Math.max(0, value), 0);
  // These distances are not Euclidean: negative eigenvalues lower the trace, which a few axes can then exceed.
  const ofPositive = positiveSum(pairs) > trace * (1 + NEGLIGIBLE);
  const whole = ofPositive
    ? positiveSum(await highestEigenpairs({ size, multiply }, Math.min(MOST_EIGENVALUES, size - 1)))
    : trace;
  return pairs
    .filter(({ value }) => value > NEGLIGIBLE * pairs[0].value)
    .map(({ value, vector }) => {
      const farthest = vector.reduce((far, entry) => (Math.abs(entry) > Math.abs(far) + NEGLIGIBLE ? entry : far), 0);
      const factor = Math.sign(farthest) * Math.sqrt(value);
      const coordinates = vector.map((entry) => (Math.abs(entry) < NEGLIGIBLE ? 0 : entry * factor));
      return { share: Math.min(1, value / whole), ofPositive, coordinates };
    });
}
