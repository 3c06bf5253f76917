import { dataError } from '../../core/errors.ts';
import { populationOf } from '../../core/genotypes/populations.ts';
import { addCounts } from '../../core/histogram/bins.ts';
import { checkMemory } from '../../core/limits.ts';
import {
  type DistanceMatrix,
  summariseTriangle,
  type TriangleSummary,
  triangleBytes,
} from '../../core/matrices/triangle.ts';
import { CELL_BYTES } from '../../core/matrices/write.ts';
import { counted, grouped } from '../../core/text/phrases.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import type { Job } from '../../jobs/job.ts';
import { alleleSharing, sharingReplicates } from '../../steps/allele-sharing/allele-sharing.ts';
import { pairMemoryBytes } from '../../steps/allele-sharing/kernel.ts';
import { MAX_SHARING_SAMPLES } from '../../steps/allele-sharing/method.ts';
import { planBootstrap } from '../../steps/bootstrap/plan.ts';
import { checkTipCount, outgroupTips } from '../../steps/matrices/build-tree.ts';
import { type MatrixValues, parseBlockKb } from '../../steps/matrices/parameters.ts';
import type { MeasuredMatrix } from '../../steps/matrices/write-matrix.ts';
import { type Axis, principalAxes } from './principal-coordinates.ts';
import productTask from './squared-product.task.ts';

export const SHARING_MEASURE = 'asd';

export type IndividualValues = MatrixValues & { axes: number };

/** The replicates are too large to hold, and are made while they are written. */
export interface IndividualDistances extends MeasuredMatrix {
  snpCount: number;
  summary: TriangleSummary;
  /** The principal coordinates, where they were asked for and every distance is defined. */
  axes?: Axis[];
}

const SAMPLES_PER_BAND = 400;
/** About how many products it takes. The bar nears its end without reaching it. */
const USUAL_PRODUCTS = 60;

/** The matrix, a copy that the tree uses up, and in each thread of a bootstrap both again and their text. */
export function individualMemoryBytes(size: number, values: IndividualValues, threads: number): number {
  const matrices = triangleBytes(size) * (values.noTree ? 1 : 2);
  const replicate = matrices + size * size * CELL_BYTES;
  return matrices + threads * pairMemoryBytes(size) + Math.min(threads, values.bootstrap ?? 0) * replicate;
}

export function checkSize(job: Job, { samples, origins }: Dataset, values: IndividualValues): void {
  const size = samples.length;
  if (size < 2) throw dataError('distances need two or more samples, and there is one.', { file: origins[0]?.path });
  if (size > MAX_SHARING_SAMPLES) {
    const limit = `distances take ${grouped(MAX_SHARING_SAMPLES)} samples at most, and there are ${grouped(size)}.`;
    throw dataError(`${limit} Choose fewer with --keep or --pop.`, { file: origins[0]?.path });
  }
  if (!values.noTree) checkTipCount(size, 'Give --no-tree, or choose fewer samples.');
  const ways = [values.bootstrap && 'fewer --threads', !values.noTree && '--no-tree', 'fewer samples (--keep)'];
  checkMemory(
    individualMemoryBytes(size, values, job.threads),
    job.memoryBytes,
    `Distances between ${counted(size, 'sample')}`,
    `use ${ways.filter(Boolean).join(' or ')}`,
  );
}

function findAxes(job: Job, { names: { length: size }, distances }: DistanceMatrix, count: number): Promise<Axis[]> {
  // Bands of equal area. They depend on the size alone, so that sums round alike on any number of threads.
  const length = Math.ceil(size / SAMPLES_PER_BAND);
  const border = (band: number): number => Math.round(size * Math.sqrt(band / length));
  const bands = Array.from({ length }, (_, band) => ({ first: border(band), end: border(band + 1) }));
  let products = 0;
  return principalAxes(size, count, async (vector) => {
    await job.progress('Principal coordinates', 1 - Math.exp(-products++ / USUAL_PRODUCTS));
    const product = new Float64Array(size);
    await job.runner.map(productTask, { distances, vector }, bands, (part) => addCounts(product, part), {});
    return product;
  });
}

export async function analyseIndividuals(
  job: Job & { seed: number },
  dataset: Dataset,
  values: IndividualValues,
): Promise<IndividualDistances> {
  const { samples, populations } = dataset;
  const names = samples.map(({ name }) => name);
  const groups = populations.labelled ? names.map((_, sample) => populationOf(populations, sample) ?? null) : undefined;
  checkSize(job, dataset, values);
  if (values.outgroup !== undefined) outgroupTips(values.outgroup, names, groups);
  const bootstrap = values.bootstrap
    ? await planBootstrap(job, dataset, values.bootstrap, parseBlockKb(values.blockKb))
    : undefined;

  const { distances, snpCount } = await alleleSharing(job, dataset);
  const summary = summariseTriangle(distances, names.length);
  const scales = values.axes > 0 && summary.undefinedPairs === 0;
  const axes = scales ? await findAxes(job, { names, distances }, values.axes) : undefined;
  const replicates = bootstrap && sharingReplicates(job, dataset, bootstrap);
  const measure = { measure: SHARING_MEASURE, label: 'Allele-sharing distance', kind: 'sample' } as const;
  return { ...measure, names, groups, distances, replicates, snpCount, summary, axes };
}
