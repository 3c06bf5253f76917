import { median } from 'd3-array';
import { dataError } from '../../core/errors.ts';
import { distanceKm, type Location } from '../../core/genotypes/coordinates.ts';
import { membersOf } from '../../core/genotypes/populations.ts';
import { sampleTable } from '../../core/genotypes/sample-table.ts';
import { addCounts } from '../../core/histogram/bins.ts';
import { checkMemory } from '../../core/limits.ts';
import {
  fillSquareRows,
  pairIndex,
  sharedTriangle,
  type Triangle,
  triangleBytes,
} from '../../core/matrices/triangle.ts';
import { counted, firstFew } from '../../core/text/phrases.ts';
import { type Dataset, withSamples } from '../../jobs/data/dataset.ts';
import { scan } from '../../jobs/data/scan.ts';
import type { Job } from '../../jobs/job.ts';
import { permutationTest } from '../../jobs/permutations.ts';
import { alleleSharing } from '../../steps/allele-sharing/allele-sharing.ts';
import { pairMemoryBytes } from '../../steps/allele-sharing/kernel.ts';
import { pairsOf, TERM_COUNT } from '../../steps/pair-terms/kernel.ts';
import { distanceOf } from '../../steps/pair-terms/method.ts';
import sumsTask from '../../steps/pair-terms/pair-sums.task.ts';
import permutationsTask, { type Correlation, correlation, linearisedFst, type MantelData } from './mantel.task.ts';

export type Level = 'pop' | 'sample';

/** The populations or samples that have coordinates, and a data set of just those. */
interface Places {
  level: Level;
  dataset: Dataset;
  names: string[];
  locations: Location[];
  distinctPlaces: number;
  /** Those without coordinates. */
  lacking: string[];
}

export interface Mantel extends Places, MantelData {
  snpCount: number;
  fit: Correlation;
  permutations: number;
  p: number | null;
}

/** Three can be ordered in six ways, so p could not fall below 0.17. */
export const FEWEST = 4;
export const NOUNS = { pop: 'population', sample: 'sample' };

/** The two triangles and the square; for populations also the sums of each result that waits to be merged. */
export function mantelMemoryBytes(level: Level, size: number, threads: number): number {
  const working =
    level === 'pop' ? triangleBytes(size) * TERM_COUNT * (3 + 4 * threads) : threads * pairMemoryBytes(size);
  return 4 * triangleBytes(size) + working;
}

function placesOf(input: Dataset, asked?: Level): Places {
  const { samples, populations } = input;
  const table = sampleTable(input);
  const coordinates = table.places();
  if (!coordinates) {
    const titles = table.columns.map(({ title }) => title);
    const found = titles.length > 0 ? ` This one has ${firstFew(titles, 8)}.` : '';
    const advice = `Give --pops a table with columns titled lat and lon, in degrees.${found}`;
    throw dataError(`A Mantel test needs coordinates. ${advice}`, { parameter: 'pops' });
  }
  const sizes = membersOf(populations).flatMap(({ length }, at) => (coordinates.ofPopulation[at] ? length : []));
  // Two single samples have no FST.
  const level = asked ?? (sizes.length >= FEWEST && (median(sizes) as number) > 1 ? 'pop' : 'sample');
  const all = level === 'pop' ? coordinates.ofPopulation : coordinates.ofSample;
  const allNames = level === 'pop' ? populations.names : samples.map(({ name }) => name);
  const lacking = allNames.filter((_, index) => !all[index]);
  const kept = [...samples.keys()].filter((sample) => all[level === 'pop' ? populations.ofSample[sample] : sample]);
  const [names, locations] = [
    allNames.filter((_, index) => all[index]),
    all.filter((location) => location !== undefined),
  ];
  const noun = NOUNS[level];
  if (names.length < FEWEST) {
    const advice = level === 'pop' ? ' Give --level sample to compare samples.' : '';
    const problem = `A Mantel test needs at least ${FEWEST} ${noun}s with coordinates, and the data has ${names.length}.`;
    throw dataError(problem + advice, { parameter: level === 'pop' ? 'level' : 'pops' });
  }
  const distinct = new Set(locations.map(({ latitude, longitude }) => `${latitude} ${longitude}`)).size;
  if (distinct === 1) throw dataError(`All ${noun}s have the same coordinates.`, { parameter: 'pops' });
  return { level, dataset: withSamples(input, kept), names, locations, distinctPlaces: distinct, lacking };
}

async function geneticDistances(
  job: Job,
  { level, dataset }: Places,
): Promise<{ distances: Triangle; snpCount: number }> {
  if (level === 'sample') return alleleSharing(job, dataset);
  const members = membersOf(dataset.populations);
  const pairs = pairsOf(members.length);
  const sums = new Float64Array(pairs.length * TERM_COUNT);
  const stage = { label: 'Comparing populations' };
  const { snpCount } = await scan(job, dataset, sumsTask, { members }, (part) => addCounts(sums, part.terms), stage);
  const distances = new Float64Array(pairs.length);
  for (const [pair, [first, second]] of pairs.entries()) {
    const fst = distanceOf('fst-wc', sums.subarray(pair * TERM_COUNT, (pair + 1) * TERM_COUNT), true);
    distances[pairIndex(first, second)] = linearisedFst(fst);
  }
  return { distances, snpCount };
}

function matricesOf({ level, locations }: Places, distances: Triangle): MantelData {
  const size = locations.length;
  const geographic = sharedTriangle(size);
  for (let row = 1, pair = 0; row < size; row++) {
    for (let column = 0; column < row; column++) {
      const km = distanceKm(locations[column], locations[row]);
      geographic[pair++] = level === 'sample' ? km : Math.log(km || Number.NaN);
    }
  }
  const genetic = new Float64Array(new SharedArrayBuffer(size * size * 8));
  fillSquareRows(genetic, distances, size, { first: 0, end: size });
  return { size, geographic, genetic };
}

export async function analyseMantel(
  job: Job & { seed: number },
  input: Dataset,
  { level: asked, permutations }: { level?: Level; permutations: number },
): Promise<Mantel> {
  const places = placesOf(input, asked);
  const { level, names } = places;
  const what = `A Mantel test of ${counted(names.length, NOUNS[level])}`;
  const advice = level === 'pop' ? 'use fewer --threads' : 'give --level pop or use fewer samples (--keep)';
  checkMemory(mantelMemoryBytes(level, names.length, job.threads), job.memoryBytes, what, advice);
  const { distances, snpCount } = await geneticDistances(job, places);
  const data = matricesOf(places, distances);
  const fit = correlation(data);
  const { r, pairs } = fit;
  if (Number.isNaN(r) || pairs < 3) {
    const cause =
      pairs < 3 ? `only ${counted(pairs, 'pair has', 'pairs have')} both` : 'one of them is the same for all pairs';
    throw dataError(`Genetic and geographic distance cannot be correlated: ${cause}.`);
  }
  const [p = null] = await permutationTest(job, permutationsTask, data, {
    replicates: permutations,
    pairs: distances.length,
  });
  return { ...places, ...data, snpCount, fit, permutations, p };
}
