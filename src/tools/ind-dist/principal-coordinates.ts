/** Classical scaling (Gower 1966): the eigenvectors of B = -J D² J / 2, where J takes off the mean. */
import { sum } from 'd3-array';
import { oriented } from '../../core/linalg/vectors.ts';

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

function centred(vector: Float64Array, factor: number): Float64Array {
  const mean = sum(vector) / vector.length;
  return vector.map((value) => (value - mean) * factor);
}

/** Up to `count` axes: those with a positive eigenvalue. `timesSquared` multiplies by D². */
export async function principalAxes(
  size: number,
  count: number,
  timesSquared: (vector: Float64Array) => Promise<Float64Array>,
): Promise<Axis[]> {
  const { vectorLanczos } = await import('../../core/linalg/lanczos.ts');
  const trace = sum(await timesSquared(new Float64Array(size).fill(1))) / (2 * size);
  if (trace === 0) return [];
  const multiply = async (vector: Float64Array): Promise<Float64Array> =>
    centred(await timesSquared(centred(vector, 1)), -0.5);
  const pairs = await vectorLanczos({ size, multiply }, Math.min(count, size - 1));
  const positiveSum = (found: typeof pairs): number => sum(found, ({ value }) => Math.max(0, value));
  // These distances are not Euclidean: negative eigenvalues lower the trace, which a few axes can then exceed.
  const ofPositive = positiveSum(pairs) > trace * (1 + NEGLIGIBLE);
  const whole = ofPositive
    ? positiveSum(await vectorLanczos({ size, multiply }, Math.min(MOST_EIGENVALUES, size - 1)))
    : trace;
  return pairs
    .filter(({ value }) => value > NEGLIGIBLE * pairs[0].value)
    .map(({ value, vector }) => {
      const scaled = (entry: number): number => (Math.abs(entry) < NEGLIGIBLE ? 0 : entry * Math.sqrt(value));
      return { share: Math.min(1, value / whole), ofPositive, coordinates: oriented(vector, NEGLIGIBLE).map(scaled) };
    });
}
