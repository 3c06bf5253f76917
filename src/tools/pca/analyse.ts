import { dataError } from '../../core/errors.ts';
import { populationNamed } from '../../core/genotypes/populations.ts';
import { checkMemory } from '../../core/limits.ts';
import type { Eigenpair } from '../../core/linalg/vectors.ts';
import { counted } from '../../core/text/phrases.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import type { Job } from '../../jobs/job.ts';
import { findComponents, findLoadings, type Genotypes, totalVariance } from '../../steps/components/components.ts';
import { type SnpValues, storeUsableSnps, type UsableSnps } from '../../steps/structure/usable-snps.ts';

export interface PcaOptions extends SnpValues {
  axes: number;
  /** Gives as many axes as the data has, where more are asked for. */
  atMost?: boolean;
  project?: string[];
  loadings?: boolean;
}

export interface Pca {
  /** Its reference samples found the axes, and the populations in `projected` were then placed on them. */
  usable: UsableSnps;
  projected: string[];
  components: Eigenpair[];
  shares: number[];
  /** None for a sample with too few calls. */
  coordinates: (number[] | undefined)[];
  /** For each SNP, an entry for each axis. Only where they were asked for. */
  loadings?: Float32Array;
}

const TOLERANCE = 1e-5;

/** The basis of the solver with its products, and the blocks that are under way in each thread. */
export function pcaMemoryBytes(samples: number, axes: number, threads: number): number {
  const width = axes + 14;
  return samples * (8 * (200 + 6 * width) + threads * (256 + 24 * width));
}

export async function analysePca(job: Job, dataset: Dataset, options: PcaOptions): Promise<Pca> {
  const { samples, populations } = dataset;
  const { axes, atMost, project: projected = [] } = options;
  const apart = projected.map((name) => populationNamed(populations, name, 'project'));
  const isApart = (sample: number): boolean => apart.includes(populations.ofSample[sample]);
  const [reference, others] = [[...samples.keys()].filter((at) => !isApart(at)), [...samples.keys()].filter(isApart)];
  const limit = (most: number, reason: string): number => {
    if (most >= axes || (atMost && most > 0)) return Math.min(most, axes);
    const problem = most > 0 ? `only ${counted(most, 'axis', 'axes')}. Give --axes ${most} or fewer` : 'no axis';
    throw dataError(`${reason} ${problem}.`, { file: dataset.origins[0]?.path, parameter: 'axes' });
  };
  const besides = others.length > 0 ? ' besides those that are projected' : '';
  limit(reference.length - 1, `with ${counted(reference.length, 'sample')}${besides}, a PCA has`);
  const bytes = pcaMemoryBytes(samples.length, axes, job.threads);
  checkMemory(bytes, job.memoryBytes, `A PCA of ${counted(samples.length, 'sample')}`, 'ask for fewer --axes');

  const usable = await storeUsableSnps(job, dataset, options, { reference, withSnps: options.loadings });
  const { snpCount } = usable.file;
  const asked = Math.min(reference.length - 1, limit(snpCount, `with ${counted(snpCount, 'usable SNP')}, a PCA has`));
  const genotypes: Genotypes = { ...usable, samples: reference, scaled: true };
  const components = await findComponents(job, genotypes, asked, { tolerance: TOLERANCE, label: 'Finding the axes' });
  limit(components.length, 'the genotypes are so alike that they span');
  const variance = totalVariance(usable.squares, usable.frequencies);
  const shares = components.map(({ value }) => Math.min(1, value / variance));

  const coordinates = new Array<number[] | undefined>(samples.length).fill(undefined);
  reference.forEach((sample, at) => {
    // A sample without any call would lie at the centre, as if it were typical.
    if (usable.missing[sample] < snpCount) coordinates[sample] = components.map(({ vector }) => vector[at]);
  });
  const result = { usable, projected, components, shares, coordinates };
  if (!options.loadings && others.length === 0) return result;
  const found = await findLoadings(job, genotypes, components, { others, label: 'Loadings' });
  const { project } = await import('../../steps/components/projection.ts');
  const placed = others.length > 0 ? await project(job, genotypes, components, found, others) : [];
  for (const [at, sample] of others.entries()) coordinates[sample] = placed[at];
  return { ...result, loadings: options.loadings ? found.loadings : undefined };
}
