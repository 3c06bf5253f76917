/** Discriminant analysis of principal components (Jombart, Devillard and Balloux 2010). */
import { range, sum } from 'd3-array';
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { allEigenpairs } from '../../core/linalg/symmetric.ts';
import { addMultiple, dot, oriented } from '../../core/linalg/vectors.ts';
import { type Placement, placementFrom } from '../../steps/assignment/sources.ts';

/** Groups in the space of principal components, whose origin is the mean of all their samples. */
export interface GroupSpace {
  /** The sum of squared scores on each component, highest first. */
  scatter: Float64Array;
  sizes: number[];
  means: Float64Array[];
}

export interface Membership extends Placement {
  /** From the centre of its group, in standard deviations within groups (Mahalanobis). */
  distance: number;
}

/** As a share of the highest scatter. It keeps groups without any variation of their own from dividing by 0. */
const RIDGE = 1e-10;

/** A discriminant analysis of the first `count` components. */
export class Discriminant {
  private readonly sizes: number[];
  /** L, where LLᵀ = W. */
  private readonly factor: number[][];
  private readonly centres: Float64Array[];

  constructor({ scatter, sizes, means }: GroupSpace, count: number) {
    const freedom = sum(sizes, (size) => Math.max(0, size - 1));
    // Components are uncorrelated, so the scatter within groups is a diagonal less that between them.
    const within = range(count).map((row) => {
      const entries = new Float64Array(count).fill(scatter[row] + RIDGE * scatter[0], row, row + 1);
      for (const [group, mean] of means.entries()) addMultiple(entries, -sizes[group] * mean[row], mean);
      return entries.map((entry) => entry / freedom);
    });
    const symmetric = within.map((_, row) => within.map((_, at) => within[Math.max(row, at)][Math.min(row, at)]));
    this.factor = new CholeskyDecomposition(new Matrix(symmetric)).lowerTriangularMatrix.to2DArray();
    this.sizes = sizes;
    this.centres = means.map((mean) => this.whitened(mean));
  }

  /** L⁻¹s, in which the variance within groups is 1 in every direction. */
  private whitened(scores: Float64Array): Float64Array {
    const solved = scores.slice(0, this.factor.length);
    for (const [row, entries] of this.factor.entries()) {
      for (let at = 0; at < row; at++) solved[row] -= entries[at] * solved[at];
      solved[row] /= entries[row];
    }
    return solved;
  }

  place(scores: Float64Array, priors = this.sizes): Membership {
    const point = this.whitened(scores);
    const squares = this.centres.map((centre) => dot(point, point) - 2 * dot(point, centre) + dot(centre, centre));
    const placement = placementFrom(squares.map((square, group) => Math.log(priors[group]) - square / 2));
    return { ...placement, distance: Math.sqrt(Math.max(0, squares[placement.group])) };
  }

  /** The solutions of Ba = λWa with aᵀWa = 1, and what gives a sample's coordinates on them. */
  async axes(): Promise<{ eigenvalues: number[]; coordinatesOf(scores: Float64Array): number[] }> {
    const { centres, sizes, factor } = this;
    const between = factor.map((_, row) => {
      const entries = new Float64Array(factor.length);
      for (const [group, centre] of centres.entries())
        addMultiple(entries, (sizes[group] * centre[row]) / (sizes.length - 1), centre);
      return entries;
    });
    const pairs = (await allEigenpairs(between)).slice(0, sizes.length - 1);
    const vectors = pairs.map(({ vector }) => oriented(vector, 1e-6));
    return {
      eigenvalues: pairs.map(({ value }) => Math.max(0, value)),
      coordinatesOf: (scores) => {
        const point = this.whitened(scores);
        return vectors.map((vector) => dot(vector, point));
      },
    };
  }
}

const HALVINGS = 38;
/** A root lies at least this share of its interval from either end. */
const NEAREST = 1e-40;

/** 1 − Σ weight / (value − μ), at μ = origin + offset. Taking the origin off first keeps the digits of a small offset. */
function secular(values: Float64Array, weights: Float64Array, origin: number, offset: number): number {
  let total = 1;
  for (let at = 0; at < values.length; at++) total -= weights[at] / (values[at] - origin - offset);
  return total;
}

/** The root between the values `axis` and `axis + 1`, as the nearer of them and an offset from it. */
function rootBelow(values: Float64Array, weights: Float64Array, axis: number): [origin: number, offset: number] {
  const [upper, lower] = [values[axis], axis + 1 < values.length ? values[axis + 1] : 0];
  const half = (upper - lower) / 2;
  const [origin, sign] = secular(values, weights, lower, half) > 0 ? [upper, -1] : [lower, 1];
  let [near, far] = [NEAREST * half, half];
  for (let step = 0; step < HALVINGS; step++) {
    const middle = Math.sqrt(near * far);
    if (sign * secular(values, weights, origin, sign * middle) > 0) near = middle;
    else far = middle;
  }
  return [origin, sign * far];
}

/**
 * Places a sample by the PCA and the discriminant analysis of all the others. `space` has every component. Without the
 * sample z, the scatter is diag(λ) − zzᵀ·n/(n − 1), whose eigenvalues μ are the roots of the secular equation and whose
 * axes are z/(λ − μ) (Bunch, Nielsen and Sorensen 1978). So the PCA is refitted exactly, without a decomposition.
 */
export function placeLeftOut(space: GroupSpace, count: number, scores: Float64Array, own: number): Membership {
  const total = sum(space.sizes);
  const stretch = total / (total - 1);
  // Equal eigenvalues and scores of 0 would leave an interval without a root, so both are moved by next to nothing.
  const values = space.scatter.slice();
  for (let at = 1; at < values.length; at++) values[at] = Math.min(values[at], values[at - 1] * (1 - 1e-12));
  const least = 1e-11 * Math.sqrt(values[0]);
  const sample = scores.map((score) => (Math.abs(score) < least ? least : score));
  const weights = sample.map((score) => stretch * score * score);

  const sizes = space.sizes.map((size, group) => size - Number(group === own));
  const [scatter, point] = [new Float64Array(count), new Float64Array(count)];
  const means = sizes.map(() => new Float64Array(count));
  const direction = new Float64Array(values.length);
  for (let axis = 0; axis < count; axis++) {
    const [origin, offset] = rootBelow(values, weights, axis);
    for (let at = 0; at < values.length; at++) direction[at] = sample[at] / (values[at] - origin - offset);
    const length = Math.sqrt(dot(direction, direction));
    const score = dot(direction, scores) / length;
    [scatter[axis], point[axis]] = [origin + offset, stretch * score];
    for (const [group, size] of sizes.entries()) {
      const summed = (space.sizes[group] * dot(direction, space.means[group])) / length - (group === own ? score : 0);
      if (size > 0) means[group][axis] = summed / size + score / (total - 1);
    }
  }
  // Priors without the sample would always speak against its own group, and push success far below chance.
  const priors = space.sizes.map((size, group) => (sizes[group] > 0 ? size : 0));
  return new Discriminant({ scatter, sizes, means }, count).place(point, priors);
}
