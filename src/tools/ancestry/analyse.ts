import { least, sum } from 'd3-array';
import { dataError } from '../../core/errors.ts';
import { checkMemory } from '../../core/limits.ts';
import { counted } from '../../core/text/phrases.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import type { Job } from '../../jobs/job.ts';
import { findLoadings } from '../../steps/components/components.ts';
import { significantComponents } from '../../steps/components/tracy-widom.ts';
import { AXES_TESTED_FOR_REGIONS, type AxisRegion, regionsOfAxes } from '../../steps/structure/regions.ts';
import { storeUsableSnps, type UsableSnps } from '../../steps/structure/usable-snps.ts';
import { type AncestryValues, parseKs } from './parameters.ts';
import type { Solution } from './solutions.ts';

export interface Ancestry extends Pick<AncestryValues, 'k' | 'starts' | 'cv'> {
  usable: UsableSnps;
  seed: number;
  /** The samples that have any call. */
  placed: Set<number>;
  solutions: Solution[];
  /** The one with the lowest error, where several were compared. */
  lowest?: Solution;
  /** One more than the axes of a PCA that pass the test. Null where the data is too small for it. */
  tracyWidom: number | null;
  /** Those of these axes that lie in one region. */
  regions: AxisRegion[];
}

/** A fit holds its start, its best, the sweep that is under way in pieces and whole, and two that wait to be freed. */
const ESTIMATES_PER_FIT = 6;

/** What the results of all K take, and what each fit that is under way adds. */
export function ancestryMemory(ks: readonly number[], samples: number, snps: number): { held: number; perFit: number } {
  const most = Math.max(...ks);
  const held = 16 * (samples + snps) * sum(ks);
  return { held, perFit: 8 * most * (ESTIMATES_PER_FIT * (samples + snps) + 8 * most * samples) };
}

export function checkEnough({ origins }: Dataset, ks: readonly number[], count: number, what: string): void {
  const most = Math.max(...ks);
  if (most < count) return;
  const advice = count > 1 ? ` Give a --k of at most ${count - 1}.` : '';
  const problem = `K = ${most} needs more than ${counted(most, what)}, and the data has ${count}.${advice}`;
  throw dataError(problem, { file: origins[0]?.path, parameter: 'k' });
}

export async function analyseAncestry(
  job: Job,
  dataset: Dataset,
  options: AncestryValues & { seed: number },
): Promise<Ancestry> {
  const { k, starts, cv, seed } = options;
  const [ks, sampleCount] = [parseKs(k), dataset.samples.length];
  checkEnough(dataset, ks, sampleCount, 'sample');
  const usable = await storeUsableSnps(job, dataset, options, { withSnps: true, withPlaces: true });
  const { snpCount } = usable.file;
  const placed = new Set(usable.reference.filter((sample) => usable.missing[sample] < snpCount));
  checkEnough(dataset, ks, snpCount, 'usable SNP');
  checkEnough(dataset, ks, placed.size, 'called sample');
  const { held, perFit } = ancestryMemory(ks, sampleCount, snpCount);
  const advice = `${options.prune ? '' : 'give --prune or '}use a smaller --k`;
  checkMemory(held + perFit, job.memoryBytes, `Fitting ${counted(snpCount, 'SNP')}`, advice);

  const { findSolutions } = await import('./solutions.ts');
  const mostAtOnce = Math.floor((job.memoryBytes - held) / perFit);
  const solutions = await findSolutions(job, usable, { ks, starts, folds: cv, seed, mostAtOnce });
  const lowest = ks.length > 1 && cv > 0 ? least(solutions, ({ cvError }) => cvError) : undefined;
  const genotypes = { ...usable, samples: [...placed], scaled: true };
  const axes = await significantComponents(job, genotypes);
  // K clusters follow K − 1 axes.
  const followed = axes?.slice(0, Math.min(AXES_TESTED_FOR_REGIONS, Math.max(...ks) - 1)) ?? [];
  const regions =
    followed.length > 0 ? regionsOfAxes(usable, (await findLoadings(job, genotypes, followed, {})).loadings) : [];
  return { usable, k, starts, cv, seed, placed, solutions, lowest, tracyWidom: axes && axes.length + 1, regions };
}
