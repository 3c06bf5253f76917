/**
 * The highest eigenvalues of a symmetric matrix that is known only by its products (Lanczos 1950). `vectorLanczos` is for
 * a matrix in memory, of any sign, to nearly all digits. `blockLanczos` is for a positive semi-definite one whose products
 * come in blocks, each at the cost of a pass over the data; it restarts as Wu and Simon (2000) do.
 */
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { randomStream } from '../resampling/random.ts';
import { addMultiple, combination, dot, type Eigenpair, orthonormalise } from './vectors.ts';

interface SymmetricOperator {
  size: number;
  multiply(vector: Float64Array): Promise<Float64Array>;
}

/** A pair has converged when |Av - λv| is below this share of the largest eigenvalue. */
const TOLERANCE = 1e-11;
/** Steps spent on looking for a further copy of an eigenvalue, which one run cannot see. */
const PROBE_STEPS = 16;

/** Highest first. `rows` holds the lower triangle at least. */
export function decompose(rows: readonly ArrayLike<number>[]): Eigenpair[] {
  const matrix = new Matrix(rows.map((_, row) => rows.map((_, at) => rows[Math.max(row, at)][Math.min(row, at)])));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
  return realEigenvalues
    .map((value, column) => ({ value, vector: Float64Array.from(eigenvectorMatrix.getColumn(column)) }))
    .sort((first, second) => second.value - first.value);
}

function inFull(basis: readonly Float64Array[], { value, vector }: Eigenpair): Eigenpair {
  return { value, vector: combination(basis, vector) };
}

/** One Krylov space, orthogonal to some known eigenvectors, in which the matrix is tridiagonal. */
class LanczosRun {
  private readonly operator: SymmetricOperator;
  private readonly known: Float64Array[];
  private readonly basis: Float64Array[] = [];
  private readonly diagonal: number[] = [];
  private readonly offDiagonal: number[] = [];
  private next: Float64Array;
  private scale: number;
  private exhausted = false;

  constructor(operator: SymmetricOperator, known: readonly Eigenpair[]) {
    this.operator = operator;
    this.known = known.map(({ vector }) => vector);
    this.scale = Math.max(0, ...known.map(({ value }) => Math.abs(value)));
    // The start does not follow the run's seed, so neither does any digit of the result.
    const random = randomStream(0, 'lanczos', known.length);
    this.next = Float64Array.from({ length: operator.size }, () => random.fraction() - 0.5);
    orthonormalise(this.next, this.known);
  }

  async extendTo(steps: number): Promise<void> {
    while (this.basis.length < steps && !this.exhausted) {
      const current = this.next;
      const product = await this.operator.multiply(current);
      const along = dot(product, current);
      addMultiple(product, -along, current);
      const previous = this.basis.length - 1;
      if (previous >= 0) addMultiple(product, -this.offDiagonal[previous], this.basis[previous]);
      this.basis.push(current);
      const across = orthonormalise(product, [...this.known, ...this.basis]);
      this.diagonal.push(along);
      this.offDiagonal.push(across);
      this.next = product;
      this.scale = Math.max(this.scale, Math.abs(along), across);
      this.exhausted = across <= TOLERANCE * this.scale || this.known.length + this.basis.length === this.operator.size;
    }
  }

  /** The best estimates so far, highest first. None is above the eigenvalue that it tends to. */
  estimates(count: number): { pairs: Eigenpair[]; converged: boolean } {
    const rows = this.diagonal.map((value, row) => new Float64Array(row + 1).fill(value, row));
    for (let row = 1; row < rows.length; row++) rows[row][row - 1] = this.offDiagonal[row - 1];
    const [found, last] = [decompose(rows).slice(0, count), rows.length - 1];
    const isSettled = ({ vector }: Eigenpair): boolean =>
      Math.abs(this.offDiagonal[last] * vector[last]) <= TOLERANCE * this.scale;
    return {
      pairs: found.map((pair) => inFull(this.basis, pair)),
      converged: this.exhausted || found.every(isSettled),
    };
  }

  async converge(count: number): Promise<Eigenpair[]> {
    for (let steps = 2 * count + PROBE_STEPS; ; steps = Math.ceil(steps * 1.4)) {
      await this.extendTo(steps);
      const { pairs, converged } = this.estimates(count);
      if (converged) return pairs;
    }
  }
}

/** The `count` highest, highest first, a repeated one as often as it occurs. */
export async function vectorLanczos(operator: SymmetricOperator, count: number): Promise<Eigenpair[]> {
  const found: Eigenpair[] = [];
  while (found.length < operator.size) {
    const run = new LanczosRun(operator, found);
    if (found.length >= count) {
      await run.extendTo(PROBE_STEPS);
      const margin = TOLERANCE * Math.abs(found[0].value);
      if (run.estimates(1).pairs[0].value <= found[count - 1].value + margin) break;
    }
    found.push(...(await run.converge(Math.max(1, count - found.length))));
    found.sort((first, second) => second.value - first.value);
  }
  return found.slice(0, count);
}

interface BlockOperator {
  size: number;
  /** Products cost the same up to each multiple of this many vectors. */
  width: number;
  multiply(vectors: readonly Float64Array[]): Promise<Float64Array[]>;
}

interface KrylovOptions {
  /** A pair has converged when |Av - λv| is below this share of λ. */
  tolerance: number;
  /** The mean eigenvalue. Where it is given, pairs in the level tail are found only roughly. */
  tailMean?: number;
  /** Told after each pass how far the residuals have come down, from 0 to 1. */
  onProgress?(fraction: number): Promise<void>;
}

/** An eigenvalue below this share of the first is rounding error, where products are of single precision. */
export const NEGLIGIBLE_EIGENVALUE = 1e-6;
/** A matrix up to this size is formed and decomposed whole. */
const SMALL_SIZE = 200;
/** Each pass decomposes a matrix of the basis' size, so the basis is cut back when it reaches this. */
const MOST_BASIS = 120;
/**
 * An eigenvalue lies in the level tail where it is less than `height` times as far above the mean as that which comes
 * `axes` after the last that is sought. One that stands above the tail shows within about ln(size) passes.
 */
const TAIL = { height: 1.15, axes: 5, tolerance: 0.05 };

export async function blockLanczos(
  operator: BlockOperator,
  count: number,
  { tolerance, tailMean, onProgress }: KrylovOptions,
): Promise<Eigenpair[]> {
  const { size } = operator;
  const width = Math.ceil((count + 2) / operator.width) * operator.width;
  const mostBasis = Math.max(MOST_BASIS, 5 * width);
  if (size <= Math.max(SMALL_SIZE, mostBasis + 2 * width)) {
    const identity = Array.from({ length: size }, (_, at) => new Float64Array(size).fill(1, at, at + 1));
    return decompose(await operator.multiply(identity)).slice(0, count);
  }

  // The start does not follow the run's seed, so neither does any digit of the result.
  const random = randomStream(0, 'block krylov');
  const randomVector = (): Float64Array => Float64Array.from({ length: size }, () => random.fraction() - 0.5);
  let basis: Float64Array[] = [];
  /** The matrix as the basis sees it. */
  let projected: ArrayLike<number>[] = [];
  const nextBlock = (directions: readonly Float64Array[]): Float64Array[] => {
    const block: Float64Array[] = [];
    for (const direction of directions) {
      let vector = direction.slice() as Float64Array;
      while (orthonormalise(vector, [...basis, ...block]) === 0) vector = randomVector();
      block.push(vector);
    }
    return block;
  };

  let block = nextBlock(Array.from({ length: width }, randomVector));
  for (let furthest = 0, pass = 1; ; pass++) {
    const residuals = await operator.multiply(block);
    basis.push(...block);
    for (const product of residuals) {
      const along = basis.map((unit) => {
        const part = dot(product, unit);
        addMultiple(product, -part, unit);
        return part;
      });
      projected.push(along);
    }
    const estimates = decompose(projected);
    // Only the last block's products reach outside the basis.
    const errors = estimates.slice(0, count).map(({ value, vector }) => {
      const residual = combination(residuals, vector.subarray(-width));
      return Math.sqrt(dot(residual, residual)) / Math.max(value, NEGLIGIBLE_EIGENVALUE * estimates[0].value);
    });
    const inTail = (value: number): boolean =>
      tailMean !== undefined &&
      pass >= Math.log(size) - 1 &&
      value - tailMean < TAIL.height * (estimates[count + TAIL.axes].value - tailMean);
    const limits = estimates.slice(0, count).map(({ value }) => {
      if (value <= NEGLIGIBLE_EIGENVALUE * estimates[0].value) return 1;
      return inTail(value) ? TAIL.tolerance : tolerance;
    });
    if (errors.every((error, at) => !(error >= limits[at]))) {
      const isRough = (at: number): boolean => limits[at] === TAIL.tolerance && errors[at] >= tolerance;
      return limits.map((_, at) => ({ ...inFull(basis, estimates[at]), rough: isRough(at) }));
    }
    furthest = Math.max(
      furthest,
      Math.min(...errors.map((error, at) => Math.log(error) / Math.log(limits[at]) || 0), 1),
    );
    await onProgress?.(furthest);

    block = nextBlock(residuals);
    if (basis.length + width <= mostBasis) continue;
    const kept = estimates.slice(0, Math.round(0.4 * mostBasis));
    basis = kept.map((estimate) => combination(basis, estimate.vector));
    projected = kept.map(({ value }, row) => new Float64Array(row + 1).fill(value, row));
  }
}
