/**
 * The highest eigenvalues of a positive semi-definite matrix whose products come in blocks, each at the cost of a pass
 * over the data: block Lanczos with full reorthogonalisation and thick restarts (Wu and Simon 2000).
 */
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { randomStream } from '../resampling/random.ts';
import type { Eigenpair } from './lanczos.ts';
import { addMultiple, dot, orthonormalise } from './vectors.ts';

export interface BlockOperator {
  size: number;
  /** Products cost the same up to each multiple of this many vectors. */
  width: number;
  multiply(vectors: readonly Float64Array[]): Promise<Float64Array[]>;
}

export interface KrylovOptions {
  /** A pair has converged when |Av - λv| is below this share of λ. */
  tolerance: number;
  /** Told after each pass how far the residuals have come down, from 0 to 1. */
  onProgress?(fraction: number): Promise<void>;
}

/** An eigenvalue below this share of the first is rounding error, where products are of single precision. */
export const NEGLIGIBLE_EIGENVALUE = 1e-6;
/** A matrix up to this size is formed and decomposed whole. */
const SMALL_SIZE = 200;
/** Each pass decomposes a matrix of the basis' size, so the basis is cut back when it reaches this. */
const MOST_BASIS = 120;

/** Highest first. `rows` holds the lower triangle at least. */
function decompose(rows: readonly ArrayLike<number>[]): Eigenpair[] {
  const matrix = new Matrix(rows.map((_, row) => rows.map((_, at) => rows[Math.max(row, at)][Math.min(row, at)])));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
  return realEigenvalues
    .map((value, column) => ({ value, vector: Float64Array.from(eigenvectorMatrix.getColumn(column)) }))
    .sort((first, second) => second.value - first.value);
}

function combination(vectors: readonly Float64Array[], weights: Float64Array): Float64Array {
  const sum = new Float64Array(vectors[0].length);
  for (const [index, vector] of vectors.entries()) addMultiple(sum, weights[index], vector);
  return sum;
}

export async function leadingEigenpairs(
  operator: BlockOperator,
  count: number,
  { tolerance, onProgress }: KrylovOptions,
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
  for (let furthest = 0; ; ) {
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
    const inFull = ({ value, vector }: Eigenpair): Eigenpair => ({ value, vector: combination(basis, vector) });
    // Only the last block's products reach outside the basis.
    const errors = estimates.slice(0, count).map(({ value, vector }) => {
      const residual = combination(residuals, vector.subarray(-width));
      return Math.sqrt(dot(residual, residual)) / Math.max(value, NEGLIGIBLE_EIGENVALUE * estimates[0].value);
    });
    const settled = (error: number, at: number): boolean =>
      !(error >= (estimates[at].value > NEGLIGIBLE_EIGENVALUE * estimates[0].value ? tolerance : 1));
    if (errors.every(settled)) return estimates.slice(0, count).map(inFull);
    furthest = Math.max(furthest, Math.min(1, Math.log(Math.max(...errors)) / Math.log(tolerance)));
    await onProgress?.(furthest);

    block = nextBlock(residuals);
    if (basis.length + width <= mostBasis) continue;
    const kept = estimates.slice(0, Math.round(0.4 * mostBasis));
    basis = kept.map((estimate) => inFull(estimate).vector);
    projected = kept.map(({ value }, row) => new Float64Array(row + 1).fill(value, row));
  }
}
