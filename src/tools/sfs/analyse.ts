import { sum } from 'd3-array';
import { dataError } from '../../core/errors.ts';
import { emptyScreen } from '../../core/genotypes/frequency-screen.ts';
import { membersOf, populationNamed } from '../../core/genotypes/populations.ts';
import { addCounts } from '../../core/histogram/bins.ts';
import { checkMemory } from '../../core/limits.ts';
import { counted, firstFew, grouped } from '../../core/text/phrases.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { scan } from '../../jobs/data/scan.ts';
import type { Job } from '../../jobs/job.ts';
import jointTask from './joint-spectrum.task.ts';
import {
  addSiteCounts,
  bestProjection,
  classesOf,
  folded,
  projectedSpectrum,
  type SiteCounts,
  type Spectrum,
} from './method.ts';
import sitesTask, { type BlockSites } from './site-counts.task.ts';

export interface SpectraOptions {
  project?: number;
  joint?: string[];
}

export interface CountedSpectrum extends Spectrum {
  /** Of one population, or of the two in a joint spectrum. */
  names: string[];
  /** Those with enough called alleles. */
  sites: number;
}

export interface Spectra {
  snpCount: number;
  populations: string[];
  project?: number;
  spectra: (CountedSpectrum & { segregating: number })[];
  /** The populations in which no site has enough called alleles, with the most that one has. */
  short: { name: string; most: number }[];
  joint?: CountedSpectrum;
  screen: Float64Array;
}

/** A cell of the joint spectrum as text and in its lists; and in each result that waits to be merged. */
const [CELL_BYTES, WAITING_CELL_BYTES] = [120, 32];

export function describeShort({ short, project }: Pick<Spectra, 'short' | 'project'>): {
  seen: string;
  advice?: string;
} {
  const listed = firstFew(short.map(({ name, most }) => `${name} (at most ${grouped(most)})`));
  return {
    seen: `No site has ${counted(project ?? 2, 'called allele')} in ${listed}.`,
    advice: project ? 'Give a smaller --project, or none. It counts alleles, two for a diploid sample.' : undefined,
  };
}

async function jointSpectrum(
  job: Job,
  dataset: Dataset,
  members: number[][],
  pair: Spectrum[],
  names: string[],
): Promise<CountedSpectrum> {
  const sizes = pair.flatMap((spectrum) => spectrum.sizes);
  const length = (sizes[0] + 1) * (sizes[1] + 1);
  const what = `A joint spectrum of ${sizes.map(grouped).join(' by ')} alleles`;
  checkMemory(
    length * (CELL_BYTES + WAITING_CELL_BYTES * job.threads),
    job.memoryBytes,
    what,
    'give a smaller --project',
  );
  const cells = new Float64Array(length);
  const stage = { label: 'Joining the spectra', shardable: true };
  await scan(job, dataset, jointTask, { members, sizes }, (part) => addCounts(cells, part), stage);
  const sites = Math.round(sum(cells));
  if (sites > 0) return { names, sites, ...folded(cells, sizes) };
  const problem = `No site has ${sizes[0]} called alleles in ${names[0]} and ${sizes[1]} in ${names[1]}.`;
  throw dataError(`${problem} Give a smaller --project.`, { parameter: 'project' });
}

export async function analyseSpectra(
  job: Job,
  dataset: Dataset,
  { project, joint = [] }: SpectraOptions,
): Promise<Spectra> {
  const { names } = dataset.populations;
  const members = membersOf(dataset.populations);
  const pair = joint.map((name) => populationNamed(dataset.populations, name, 'joint'));
  const [counts, screen] = [members.map((): SiteCounts => new Map()), emptyScreen(members.length)];
  const merge = (part: BlockSites): void => {
    for (const [population, sites] of part.sites.entries()) addSiteCounts(counts[population], sites);
    addCounts(screen, part.screen);
  };
  const stage = { label: 'Counting alleles', shardable: true };
  const { snpCount } = await scan(job, dataset, sitesTask, { members }, merge, stage);

  const short: Spectra['short'] = [];
  const found = counts.map(classesOf).map((classes, population) => {
    const [name, [most]] = [names[population], classes[classes.length - 1]];
    if (most < (project ?? 2)) return void short.push({ name, most });
    const size = project ?? bestProjection(classes);
    const sites = sum(classes, ([alleles, , count]) => (alleles >= size ? count : 0));
    const spectrum = folded(projectedSpectrum(classes, size), [size]);
    return { names: [name], sites, segregating: sum(spectrum.cells.subarray(1)), ...spectrum };
  });
  const spectra = found.filter((spectrum) => spectrum !== undefined);
  const both = pair.flatMap((population) => found[population] ?? []);
  if (spectra.length === 0 || both.length < pair.length) {
    const { seen, advice } = describeShort({ short, project });
    throw dataError(`${seen} ${advice ?? 'A spectrum needs two.'}`, { parameter: advice && 'project' });
  }
  if (spectra.every(({ segregating }) => segregating === 0))
    throw dataError('No site varies within a population, so the spectra are empty.');
  const result = { snpCount, populations: names, project, spectra, short, screen };
  if (pair.length === 0) return result;
  const [ofPair, pairNames] = [pair.map((at) => members[at]), pair.map((at) => names[at])];
  return { ...result, joint: await jointSpectrum(job, dataset, ofPair, both, pairNames) };
}
