/** The highest eigenvalues of a symmetric matrix that is known only by its products (Lanczos 1950). */
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { randomStream } from '../resampling/random.ts';
import { addMultiple, dot, orthonormalise } from './vectors.ts';

export interface Eigenpair {
  value: number;
  /** Of length 1. */
  vector: Float64Array;
}

export interface SymmetricOperator {
  size: number;
  multiply(vector: Float64Array): Promise<Float64Array>;
}

/** A pair has converged when |Av - λv| is below this share of the largest eigenvalue. */
const TOLERANCE = 1e-11;
/** Steps spent on looking for a further copy of an eigenvalue, which one run cannot see. */
const PROBE_STEPS = 16;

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
    const steps = this.basis.length;
    const tridiagonal = Matrix.diag(this.diagonal);
    for (let step = 1; step < steps; step++) {
      tridiagonal.set(step, step - 1, this.offDiagonal[step - 1]).set(step - 1, step, this.offDiagonal[step - 1]);
    }
    const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(tridiagonal, { assumeSymmetric: true });
    const columns = [...realEigenvalues.keys()].sort((a, b) => realEigenvalues[b] - realEigenvalues[a]).slice(0, count);
    const residual = (column: number): number =>
      Math.abs(this.offDiagonal[steps - 1] * eigenvectorMatrix.get(steps - 1, column));
    const pairs = columns.map((column) => {
      const vector = new Float64Array(this.operator.size);
      for (const [step, unit] of this.basis.entries()) addMultiple(vector, eigenvectorMatrix.get(step, column), unit);
      return { value: realEigenvalues[column], vector };
    });
    return {
      pairs,
      converged: this.exhausted || columns.every((column) => residual(column) <= TOLERANCE * this.scale),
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
export async function highestEigenpairs(operator: SymmetricOperator, count: number): Promise<Eigenpair[]> {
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
