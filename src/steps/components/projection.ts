/** Places samples on axes that others found, by least squares over the SNPs at which each is called. */
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { addMultiple, type Eigenpair } from '../../core/linalg/vectors.ts';
import type { Job } from '../../jobs/job.ts';
import { bandsOf } from '../stored-calls/call-file.ts';
import calledTask from './called-loadings.task.ts';
import type { Genotypes, Loadings } from './components.ts';

/** Below this, a sample's calls say next to nothing about some direction among the axes. */
const LEAST_PIVOT = 1e-6;

/**
 * The s that brings Us closest to a sample's calls, from Σ uuᵀ and Σ ux over the SNPs at which it is called. Undefined
 * where those are too few to decide it.
 */
function leastSquares(outerSums: Float64Array, productSums: readonly number[]): number[] | undefined {
  const count = productSums.length;
  const entry = (row: number, at: number): number => outerSums[Math.max(row, at) * count + Math.min(row, at)];
  const normal = new Matrix(productSums.map((_, row) => productSums.map((_, at) => entry(row, at))));
  const factors = new CholeskyDecomposition(normal);
  const pivots = factors.lowerTriangularMatrix.diag();
  if (!pivots.every((pivot, axis) => pivot ** 2 > LEAST_PIVOT * entry(axis, axis))) return undefined;
  return factors.solve(Matrix.columnVector([...productSums])).getColumn(0);
}

/** The coordinates of samples that took no part in the components. One with too few calls has none. */
export async function project(
  job: Job,
  { file }: Genotypes,
  components: readonly Eigenpair[],
  { loadings, products }: Loadings,
  samples: number[],
): Promise<(number[] | undefined)[]> {
  const axes = components.length;
  const sums = new Float64Array(samples.length * axes * axes);
  const bands = bandsOf(file, 2 ** 21, 1024).map((band) => ({
    ...band,
    loadings: loadings.slice(band.first * axes, (band.first + band.count) * axes),
  }));
  const add = (part: Float64Array): void => addMultiple(sums, 1, part);
  const task = { ...calledTask, quick: sums.length < 1e4 };
  await job.runner.map(task, { file, samples, axes }, bands, add, { label: 'Projecting' });
  return samples.map((_, index) => {
    const own = products.map((product) => product[index]);
    const solution = leastSquares(sums.subarray(index * axes * axes), own);
    return solution?.map((entry, axis) => entry / Math.sqrt(file.snpCount * components[axis].value));
  });
}
