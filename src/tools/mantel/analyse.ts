import { dataError } from '../../core/errors.ts';
import { distanceKm } from '../../core/genotypes/coordinates.ts';
import { membersOf, UNLABELLED } from '../../core/genotypes/populations.ts';
import { addCounts } from '../../core/histogram/bins.ts';
import { checkMemory } from '../../core/limits.ts';
import {
  type DistanceMatrix,
  distanceAt,
  fillSquareRows,
  pairCount,
  pairIndex,
  sharedTriangle,
  type Triangle,
  triangleBytes,
} from '../../core/matrices/triangle.ts';
import { counted, listed } from '../../core/text/phrases.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { scan } from '../../jobs/data/scan.ts';
import type { Job } from '../../jobs/job.ts';
import { permutationTest } from '../../jobs/permutations.ts';
import { alleleSharing } from '../../steps/allele-sharing/allele-sharing.ts';
import { pairMemoryBytes } from '../../steps/allele-sharing/kernel.ts';
import { unitVector } from '../../steps/environment/variables.ts';
import { pairsOf, TERM_COUNT } from '../../steps/pair-terms/kernel.ts';
import { distanceOf } from '../../steps/pair-terms/method.ts';
import sumsTask from '../../steps/pair-terms/pair-sums.task.ts';
import permutationsTask, { type Correlation, correlation, linearisedFst, type MantelData } from './mantel.task.ts';
import type { Medium, Paths } from './paths.ts';
import { type Level, NOUNS, type Places, placesOf, readDistances } from './places.ts';
import regressionTask, { type Regression, regression } from './regression.task.ts';

export interface MantelOptions {
  level?: Level;
  permutations: number;
  by?: Medium;
  land?: string;
  distances?: string;
  linear?: boolean;
  env?: string[];
}

export interface Mantel extends Places, MantelData {
  /** Before any logarithm. NaN where no path leads. */
  kmOf(first: number, second: number): number;
  isLogarithmic: boolean;
  /** The number of places, where the samples come from so few that shuffling them is no test of distance. */
  fewPlaces?: number;
  paths?: Paths;
  snpCount: number;
  fit: Correlation;
  permutations: number;
  p: number | null;
  /** With the p of R² and then of each term; without variables, that of the Mantel test. */
  model: Regression & { ps: (number | null)[] };
}

/** The two triangles and the square; for populations also the sums of each result that waits to be merged. */
export function mantelMemoryBytes(level: Level, size: number, threads: number): number {
  const working =
    level === 'pop' ? triangleBytes(size) * TERM_COUNT * (3 + 4 * threads) : threads * pairMemoryBytes(size);
  return 4 * triangleBytes(size) + working;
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

type Geography = Pick<Mantel, 'kmOf' | 'isLogarithmic' | 'paths'>;

function matricesOf(size: number, { kmOf, isLogarithmic }: Geography, distances: Triangle): MantelData {
  const geographic = sharedTriangle(size);
  for (let row = 1, pair = 0; row < size; row++) {
    for (let column = 0; column < row; column++) {
      const km = kmOf(column, row);
      geographic[pair++] = isLogarithmic ? Math.log(km || Number.NaN) : km;
    }
  }
  const genetic = new Float64Array(new SharedArrayBuffer(size * size * 8));
  fillSquareRows(genetic, distances, size, { first: 0, end: size });
  return { size, geographic, genetic };
}

/** Samples of one population share a place within this share of the mean distance between populations. */
const SAME_PLACE = 0.1;

/** Each sample may have its own GPS reading, so equal coordinates are not asked for. */
function fewPlacesOf({ level, dataset }: Places, { size, geographic }: MantelData): number | undefined {
  if (level === 'pop') return undefined;
  const { ofSample } = dataset.populations;
  const areAlike = (one: number, other: number): boolean =>
    ofSample[one] === ofSample[other] && ofSample[one] !== UNLABELLED;
  let [total, pairs, places] = [0, 0, 0];
  for (let row = 1, pair = 0; row < size; row++) {
    for (let column = 0; column < row; column++, pair++) {
      if (areAlike(row, column) || Number.isNaN(geographic[pair])) continue;
      total += geographic[pair];
      pairs++;
    }
  }
  const near = pairs > 0 ? (SAME_PLACE * total) / pairs : 0;
  for (let row = 0; row < size; row++) {
    const earlier = geographic.subarray(pairCount(row), pairCount(row + 1));
    if (!earlier.some((km, column) => km <= (areAlike(row, column) ? near : 0))) places++;
  }
  return places <= size / 2 ? places : undefined;
}

async function geographyOf(
  job: Job,
  places: Places,
  options: MantelOptions,
  matrix?: DistanceMatrix,
): Promise<Geography> {
  const { level, names, locations } = places;
  const isLogarithmic = level === 'pop' && !options.linear;
  if (matrix) {
    const rows = names.map((name) => matrix.names.indexOf(name));
    return { isLogarithmic, kmOf: (first, second) => distanceAt(matrix.distances, rows[first], rows[second]) };
  }
  if (!options.by) return { isLogarithmic, kmOf: (first, second) => distanceKm(locations[first], locations[second]) };
  const paths = await (await import('./paths.ts')).findPaths(job, locations, options.by, options.land);
  return { isLogarithmic, paths, kmOf: (first, second) => distanceAt(paths.km, first, second) };
}

function environmentOf({ level, names, variables }: Places): Float64Array[] {
  const alike = variables.find(({ values }) => values.every((value) => value === values[0]));
  if (alike) throw dataError(`--env: all ${NOUNS[level]}s have the same ${alike.title}.`, { parameter: 'env' });
  return variables.map((variable) => unitVector(variable, [...names.keys()]));
}

export async function analyseMantel(
  job: Job & { seed: number },
  input: Dataset,
  options: MantelOptions,
): Promise<Mantel> {
  const { permutations } = options;
  const matrix = options.distances === undefined ? undefined : await readDistances(job, options.distances);
  const places = placesOf(input, options, matrix);
  const { level, names, variables } = places;
  const environment = environmentOf(places);
  const what = `A Mantel test of ${counted(names.length, NOUNS[level])}`;
  const advice = level === 'pop' ? 'use fewer --threads' : 'give --level pop or use fewer samples (--keep)';
  const ofGeography = matrix?.distances.byteLength ?? (options.by ? 2 * triangleBytes(names.length) : 0);
  checkMemory(mantelMemoryBytes(level, names.length, job.threads) + ofGeography, job.memoryBytes, what, advice);
  const geography = await geographyOf(job, places, options, matrix);
  const { distances, snpCount } = await geneticDistances(job, places);
  const data = matricesOf(names.length, geography, distances);
  const fit = correlation(data);
  const { r, pairs } = fit;
  if (Number.isNaN(r) || pairs < 3) {
    const cause =
      pairs < 3 ? `only ${counted(pairs, 'pair has', 'pairs have')} both` : 'one of them is the same for all pairs';
    const cutOff = geography.paths?.km.some(Number.isNaN)
      ? ` Most places have no path by ${options.by} between them.`
      : '';
    throw dataError(`Genetic and geographic distance cannot be correlated: ${cause}.${cutOff}`);
  }
  const withVariables = { ...data, environment };
  const model = regression(withVariables);
  if (variables.length > 0 && (Number.isNaN(model.r2) || pairs < variables.length + 3)) {
    const terms = listed(['geographic distance', ...variables.map(({ title }) => title)]);
    const problem = `the effects of ${terms} cannot be told apart in these ${counted(pairs, 'pair')}.`;
    throw dataError(`--env: ${problem} Give fewer variables.`, { parameter: 'env' });
  }
  const effort = { replicates: permutations, pairs: distances.length };
  const [p = null] = await permutationTest(job, permutationsTask, data, effort);
  const ps =
    variables.length === 0
      ? [p, p]
      : await permutationTest(job, regressionTask, withVariables, {
          ...effort,
          pairs: effort.pairs * (4 + variables.length),
        });
  const fewPlaces = fewPlacesOf(places, data);
  return { ...places, ...geography, ...data, fewPlaces, snpCount, fit, permutations, p, model: { ...model, ps } };
}
