export interface Eigenpair {
  value: number;
  /** Of length 1. */
  vector: Float64Array;
  /** It is one of many with nearly one value, and may be a blend of those. */
  rough?: boolean;
}

export function dot(first: Float64Array, second: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < first.length; index++) sum += first[index] * second[index];
  return sum;
}

export function addMultiple(target: Float64Array, factor: number, vector: Float64Array): void {
  for (let index = 0; index < target.length; index++) target[index] += factor * vector[index];
}

export function combination(vectors: readonly Float64Array[], weights: ArrayLike<number>): Float64Array {
  const sum = new Float64Array(vectors[0].length);
  for (const [index, vector] of vectors.entries()) addMultiple(sum, weights[index], vector);
  return sum;
}

/** A copy without the parts along unit vectors that are at right angles. */
export function withoutParts(vector: Float64Array, units: readonly Float64Array[]): Float64Array {
  const rest = vector.slice();
  for (const unit of units) addMultiple(rest, -dot(rest, unit), unit);
  return rest;
}

/** Takes out the parts along the unit vectors of `basis`, scales to length 1, and returns the length before that. */
export function orthonormalise(vector: Float64Array, basis: readonly Float64Array[]): number {
  let length = Math.sqrt(dot(vector, vector));
  // A pass that takes most of the vector away leaves rounding errors in the rest, and is repeated.
  for (let pass = 0, before = Number.POSITIVE_INFINITY; pass < 3 && length < before * Math.SQRT1_2; pass++) {
    for (const unit of basis) addMultiple(vector, -dot(vector, unit), unit);
    [before, length] = [length, Math.sqrt(dot(vector, vector))];
  }
  for (let index = 0; length > 0 && index < vector.length; index++) vector[index] /= length;
  return length;
}

/** NaN where either does not vary. */
export function correlation(xs: ArrayLike<number>, ys: ArrayLike<number>): number {
  let [x, y, xx, yy, xy] = [0, 0, 0, 0, 0];
  for (let at = 0; at < xs.length; at++) {
    x += xs[at];
    y += ys[at];
    xx += xs[at] * xs[at];
    yy += ys[at] * ys[at];
    xy += xs[at] * ys[at];
  }
  return (xs.length * xy - x * y) / Math.sqrt((xs.length * xx - x * x) * (xs.length * yy - y * y));
}

/** An eigenvector has no sign of its own, so it is made to point to its farthest entry, or the first within `tie` of it. */
export function oriented(vector: Float64Array, tie: number): Float64Array {
  const farthest = vector.reduce((far, entry) => (Math.abs(entry) > Math.abs(far) + tie ? entry : far), 0);
  return farthest < 0 ? vector.map((entry) => 0 - entry) : vector;
}
