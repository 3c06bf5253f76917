/**
 * Mahalanobis distances from a centre and covariance that outliers do not move: the orthogonalised
 * Gnanadesikan-Kettenring estimate with the τ scale, then reweighted (Maronna and Zamar 2002).
 */
import { range } from 'd3-array';
import { decompose } from '../../core/linalg/lanczos.ts';
import { addMultiple, combination, dot } from '../../core/linalg/vectors.ts';
import { chiSquareQuantile } from '../../core/resampling/distributions.ts';
import { evenlySpaced, medianInPlace } from './significance.ts';

/** Some numbers for each SNP. `read` fills a row. */
export interface Scores {
  count: number;
  width: number;
  read(snp: number, row: Float64Array): void;
}

const [WEIGHT_REACH, CLIPPED_SQUARE] = [4.5, 9];
/** The mean clipped square of a normal variable, which makes τ its standard deviation. */
const NORMAL_SQUARE = 0.9247153922;
const KEPT_SHARE = 0.9;
/** The first estimate only chooses the rows for the second, which rests on all SNPs. */
const MOST_IN_FIRST_FIT = 15_000;

/** `spare` is as long as the values, and is overwritten. */
function tau(values: Float64Array, spare: Float64Array): { location: number; scale: number } {
  spare.set(values);
  const middle = medianInPlace(spare);
  for (let at = 0; at < values.length; at++) spare[at] = Math.abs(values[at] - middle);
  const spread = medianInPlace(spare);
  const perReach = 1 / (WEIGHT_REACH * spread);
  let weights = 0;
  let total = 0;
  for (let at = 0; at < values.length; at++) {
    const root = 1 - ((values[at] - middle) * perReach) ** 2;
    const weight = root > 0 ? root * root : 0;
    weights += weight;
    total += weight * values[at];
  }
  const location = total / weights;
  const most = CLIPPED_SQUARE * spread ** 2;
  let squares = 0;
  for (let at = 0; at < values.length; at++) {
    const square = (values[at] - location) ** 2;
    squares += Math.min(square, most);
  }
  return { location, scale: Math.sqrt(squares / values.length / NORMAL_SQUARE) };
}

/** A row's distance is Σ (direction · row − centre)². */
type Whitening = { direction: Float64Array; centre: number }[];

function distancesBy(whitening: Whitening, { count, width, read }: Scores): Float64Array {
  const [row, distances] = [new Float64Array(width), new Float64Array(count)];
  for (let snp = 0; snp < count; snp++) {
    read(snp, row);
    for (let at = 0; at < width; at++)
      distances[snp] += (dot(whitening[at].direction, row) - whitening[at].centre) ** 2;
  }
  return distances;
}

function firstFit({ count, width, read }: Scores): Whitening | undefined {
  const [snps, row] = [evenlySpaced(count, MOST_IN_FIRST_FIT), new Float64Array(width)];
  const blank = (): Float64Array => new Float64Array(snps.length);
  let columns = range(width).map(blank);
  let directions: Float64Array[] = range(width).map((at) => new Float64Array(width).fill(1, at, at + 1));
  for (let at = 0; at < snps.length; at++) {
    read(snps[at], row);
    for (let column = 0; column < width; column++) columns[column][at] = row[column];
  }
  const [blend, spare] = [blank(), blank()];
  for (let round = 0; round < 2; round++) {
    const scales = columns.map((column) => tau(column, spare).scale);
    const variance = (one: number, other: number, sign: number): number => {
      blend.set(columns[one]);
      addMultiple(blend, (sign * scales[one]) / scales[other], columns[other]);
      return (tau(blend, spare).scale / scales[one]) ** 2;
    };
    const correlations = range(width).map((one) => [
      ...range(one).map((other) => (variance(one, other, 1) - variance(one, other, -1)) / 4),
      1,
    ]);
    if (!correlations.flat().every(Number.isFinite)) return undefined;
    const pairs = decompose(correlations);
    const turned = (vectors: Float64Array[]): Float64Array[] =>
      pairs.map(({ vector: weights }) =>
        combination(
          vectors,
          weights.map((weight, at) => weight / scales[at]),
        ),
      );
    [columns, directions] = [turned(columns), turned(directions)];
  }
  return columns.map((column, at) => {
    const { location, scale } = tau(column, spare);
    return { direction: directions[at].map((entry) => entry / scale), centre: location / scale };
  });
}

/** By the mean and covariance of the rows whose first distance is not far out. */
function secondFit({ count, width, read }: Scores, distances: Float64Array): Whitening | undefined {
  const limit =
    (medianInPlace(distances.slice()) * chiSquareQuantile(KEPT_SHARE, width)) / chiSquareQuantile(0.5, width);
  const [row, sums] = [new Float64Array(width), new Float64Array(width)];
  const products = range(width).map((at) => new Float64Array(at + 1));
  let kept = 0;
  for (let snp = 0; snp < count; snp++) {
    if (!(distances[snp] < limit)) continue;
    read(snp, row);
    kept++;
    addMultiple(sums, 1, row);
    for (let at = 0; at < width; at++) addMultiple(products[at], row[at], row);
  }
  if (kept <= width) return undefined;
  const mean = sums.map((sum) => sum / kept);
  const covariance = products.map((line, one) => line.map((sum, other) => sum / kept - mean[one] * mean[other]));
  return decompose(covariance).map(({ value, vector }) => {
    const direction = vector.map((entry) => entry / Math.sqrt(value));
    return { direction, centre: dot(direction, mean) };
  });
}

/** For one column, the squared distance from its median. All are NaN where most rows are alike. */
export function robustDistances(scores: Scores): Float64Array {
  if (scores.width === 1) {
    const row = new Float64Array(1);
    const values = new Float64Array(scores.count).map((_, snp) => {
      scores.read(snp, row);
      return row[0];
    });
    const middle = medianInPlace(values.slice());
    return values.map((value) => (value - middle) ** 2);
  }
  const first = firstFit(scores);
  const second = first && secondFit(scores, distancesBy(first, scores));
  return second ? distancesBy(second, scores) : new Float64Array(scores.count).fill(Number.NaN);
}
