import { dataError } from '../../core/errors.ts';
import { populationNamed } from '../../core/genotypes/populations.ts';
import { checkMemory } from '../../core/limits.ts';
import type { Eigenpair } from '../../core/linalg/vectors.ts';
import { counted } from '../../core/text/phrases.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import type { Job } from '../../jobs/job.ts';
import { findComponents, findLoadings, type Genotypes, totalVariance } from '../../steps/components/components.ts';
import { axesOfMissingCalls } from '../../steps/structure/missing-calls.ts';
import { AXES_TESTED_FOR_REGIONS, type AxisRegion, regionsOfAxes } from '../../steps/structure/regions.ts';
import { type SnpValues, storeUsableSnps, type UsableSnps } from '../../steps/structure/usable-snps.ts';

export interface PcaOptions extends SnpValues {
  /** Fewer are given where the data spans fewer. */
  axes: number;
  noScale?: boolean;
  project?: string[];
  loadings?: boolean;
}

export interface Pca {
  /** Its reference samples found the axes, and the populations in `projected` were then placed on them. */
  usable: UsableSnps;
  projected: string[];
  scaled: boolean;
  axesAsked: number;
  components: Eigenpair[];
  shares: number[];
  /** None for a sample with too few calls. */
  coordinates: (number[] | undefined)[];
  /** For each SNP, an entry for each axis. Only where they were asked for. */
  loadings?: Float32Array;
  /** The first axes that lie in one region, and the axes that missing calls make. */
  regions: AxisRegion[];
  ofMissingCalls: number[];
}

const TOLERANCE = 1e-5;
/** With more, exact axes in the noise would take seconds. */
const MOST_EXACT_CALLS = 2e7;

/** The basis of the solver with its products, and the blocks that are under way in each thread. */
export function pcaMemoryBytes(samples: number, axes: number, threads: number): number {
  const width = axes + 14;
  return samples * (8 * (200 + 6 * width) + threads * (256 + 24 * width));
}

export async function analysePca(job: Job, dataset: Dataset, options: PcaOptions): Promise<Pca> {
  const { samples, populations } = dataset;
  const { axes, noScale, project: projected = [] } = options;
  const apart = projected.map((name) => populationNamed(populations, name, 'project'));
  const isApart = (sample: number): boolean => apart.includes(populations.ofSample[sample]);
  const [reference, others] = [[...samples.keys()].filter((at) => !isApart(at)), [...samples.keys()].filter(isApart)];
  const file = dataset.origins[0]?.path;
  const besides = others.length > 0 ? ' besides those that are projected' : '';
  if (reference.length < 2)
    throw dataError(`with ${counted(reference.length, 'sample')}${besides}, a PCA has no axis.`, { file });
  const bytes = pcaMemoryBytes(samples.length, axes, job.threads);
  checkMemory(bytes, job.memoryBytes, `A PCA of ${counted(samples.length, 'sample')}`, 'ask for fewer --axes');

  const usable = await storeUsableSnps(job, dataset, options, {
    reference,
    withSnps: options.loadings,
    withPlaces: true,
  });
  const { snpCount } = usable.file;
  const asked = Math.min(axes, reference.length - 1, snpCount);
  const genotypes: Genotypes = { ...usable, samples: reference, scaled: !noScale };
  const components = await findComponents(job, genotypes, asked, {
    tolerance: TOLERANCE,
    roughTail: samples.length * snpCount > MOST_EXACT_CALLS,
    label: 'Finding the axes',
  });
  if (components.length === 0) throw dataError('the genotypes are so alike that they span no axis.', { file });
  const variance = totalVariance(genotypes);
  const shares = components.map(({ value }) => Math.min(1, value / variance));

  const coordinates = new Array<number[] | undefined>(samples.length).fill(undefined);
  reference.forEach((sample, at) => {
    // A sample without any call would lie at the centre, as if it were typical.
    if (usable.missing[sample] < snpCount) coordinates[sample] = components.map(({ vector }) => vector[at]);
  });
  const weighed = options.loadings || others.length > 0 ? components : components.slice(0, AXES_TESTED_FOR_REGIONS);
  const found = await findLoadings(job, genotypes, weighed, { others, label: 'Loadings' });
  if (others.length > 0) {
    const { project } = await import('../../steps/components/projection.ts');
    const placed = await project(job, genotypes, components, found, others);
    for (const [at, sample] of others.entries()) coordinates[sample] = placed[at];
  }
  return {
    usable,
    projected,
    scaled: !noScale,
    axesAsked: axes,
    components,
    shares,
    coordinates,
    loadings: options.loadings ? found.loadings : undefined,
    regions: regionsOfAxes(usable, found.loadings),
    ofMissingCalls: axesOfMissingCalls(usable, components, variance),
  };
}
