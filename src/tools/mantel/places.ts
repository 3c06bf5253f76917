/** What a Mantel test compares: the populations or samples that have a place, and a value of each variable. */
import { mean, median } from 'd3-array';
import { dataError } from '../../core/errors.ts';
import type { Location } from '../../core/genotypes/coordinates.ts';
import { membersOf } from '../../core/genotypes/populations.ts';
import { sampleTable } from '../../core/genotypes/sample-table.ts';
import { checkMemory } from '../../core/limits.ts';
import { type DistanceMatrix, pairCount, type Triangle, triangleBytes } from '../../core/matrices/triangle.ts';
import { counted, firstFew, listed } from '../../core/text/phrases.ts';
import { type Dataset, withSamples } from '../../jobs/data/dataset.ts';
import type { Job } from '../../jobs/job.ts';
import { readVariables, type Variable } from '../../steps/environment/variables.ts';
import { neededCoordinates } from '../../steps/geography/places.ts';

export type Level = 'pop' | 'sample';

export interface Places {
  level: Level;
  /** Of just these. */
  dataset: Dataset;
  names: string[];
  /** None where the user gave the distances. */
  locations: Location[];
  /** With a value for each name: that of a population is the mean of its samples. */
  variables: Variable[];
  /** Those without coordinates or a row in the user's matrix, and the others that lack a variable. */
  lacking: string[];
  withoutValues: string[];
}

/** Three can be ordered in six ways, so p could not fall below 0.17. */
export const FEWEST = 4;
export const NOUNS = { pop: 'population', sample: 'sample' };

export async function readDistances(job: Job, file: string): Promise<DistanceMatrix> {
  const { readMatrices } = await import('../../core/matrices/files/read.ts');
  const details = { file, parameter: 'distances' };
  let matrix: DistanceMatrix | undefined;
  const allocate = (size: number): Triangle => {
    if (matrix) throw dataError('the file holds more than one matrix.', details);
    checkMemory(triangleBytes(size), job.memoryBytes, `A matrix of ${counted(size, 'name')}`, 'give a smaller one');
    return new Float64Array(pairCount(size));
  };
  for await (const read of readMatrices(file, allocate)) matrix = read;
  if (matrix?.distances.some((distance) => distance < 0)) throw dataError('some distances are negative.', details);
  return matrix as DistanceMatrix;
}

export function placesOf(input: Dataset, options: { level?: Level; env?: string[] }, matrix?: DistanceMatrix): Places {
  const { populations } = input;
  const table = sampleTable(input);
  const coordinates = matrix ? undefined : neededCoordinates(table, 'A Mantel test');
  const inMatrix = new Set(matrix?.names);
  const isPlaced = {
    pop: populations.names.map((name, at) => inMatrix.has(name) || coordinates?.ofPopulation[at] !== undefined),
    sample: table.names.map((name, at) => inMatrix.has(name) || coordinates?.ofSample[at] !== undefined),
  };
  const sizes = membersOf(populations).flatMap(({ length }, at) => (isPlaced.pop[at] ? length : []));
  // Two single samples have no FST.
  const suitsPopulations = sizes.length >= FEWEST && (median(sizes) as number) > 1;
  const namesPopulations = matrix && sizes.length > isPlaced.sample.filter(Boolean).length;
  const level = options.level ?? (suitsPopulations || namesPopulations ? 'pop' : 'sample');
  const [allNames, members, all] =
    level === 'pop'
      ? [populations.names, membersOf(populations), coordinates?.ofPopulation]
      : [table.names, table.names.map((_, sample) => [sample]), coordinates?.ofSample];
  const variables = (options.env ? readVariables(table, options.env) : []).map(({ title, values }) => ({
    title,
    values: members.map((own) => mean(own, (sample) => values[sample])),
  }));
  const placed = [...allNames.keys()].filter((at) => isPlaced[level][at]);
  const hasValues = (at: number): boolean => variables.every(({ values }) => values[at] !== undefined);
  const kept = placed.filter(hasValues);
  const noun = NOUNS[level];
  if (kept.length < FEWEST) {
    const needs = listed([matrix ? 'a row in the matrix' : 'coordinates', ...variables.map(({ title }) => title)]);
    const problem = `A Mantel test needs at least ${FEWEST} ${noun}s with ${needs}, and the data has ${kept.length}.`;
    if (matrix) throw dataError(`${problem} The matrix has ${firstFew(matrix.names)}.`, { parameter: 'distances' });
    const advice = level === 'pop' ? ' Give --level sample to compare samples.' : '';
    throw dataError(problem + advice, { parameter: level === 'pop' ? 'level' : 'pops' });
  }
  const locations = kept.flatMap((at) => all?.[at] ?? []);
  if (new Set(locations.map(({ latitude, longitude }) => `${latitude} ${longitude}`)).size === 1)
    throw dataError(`All ${noun}s have the same coordinates.`, { parameter: 'pops' });
  const samples = kept.flatMap((at) => members[at]).sort((a, b) => a - b);
  return {
    level,
    dataset: withSamples(input, samples),
    names: kept.map((at) => allNames[at]),
    locations,
    variables: variables.map(({ title, values }) => ({ title, values: kept.map((at) => values[at]) })),
    lacking: allNames.filter((_, at) => !isPlaced[level][at]),
    withoutValues: placed.filter((at) => !hasValues(at)).map((at) => allNames[at]),
  };
}
