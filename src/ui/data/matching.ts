import { dirname, join } from 'node:path';
import { PeasError } from '../../core/errors.ts';
import { membersOf, UNLABELLED } from '../../core/genotypes/populations.ts';
import { roleOf } from '../../core/genotypes/sample-columns.ts';
import { sampleTable } from '../../core/genotypes/sample-table.ts';
import { counted, firstFew } from '../../core/text/phrases.ts';
import type { InputValues } from '../../framework/input-parameters.ts';
import type { Values } from '../../framework/parameters.ts';
import type { Session } from '../../framework/session.ts';
import { chooseSamples } from '../../steps/input/choose.ts';
import { labelSamples } from '../../steps/input/sheet.ts';
import { type Outcome, useBackground } from '../hooks/use-background.ts';
import { dataValues, isProjectSet, type OpenData } from './open-data.ts';
import { type Overview, overviewKey } from './overview.ts';
import { POPULATION_FILE_NAME, readFolder, sizeOf } from './paths.ts';

const OUR_OTHER_OUTPUT = /\.(log|json|html|svg|pdf|png|sh|(filter-)?samples\.tsv|names\.tsv)$/;
const LARGEST_TRIED_BYTES = 2_000_000;
const MOST_TRIED = 12;
const MOST_OFFERED = 3;

export type Sizes = [name: string, size: number][];

/** How a choice of populations fits the samples. */
export interface Matching {
  labelled: boolean;
  /** Without those that are left out. */
  sampleCount: number;
  leftOut: number;
  sizes: Sizes;
  unlabelled: string[];
  notes: string[];
  /** Other columns could hold the populations too. */
  hasRivals: boolean;
  /** Of the population file. */
  columns: { name: string; about: string }[];
}

export function mayGroupSamples(title: string): boolean {
  return !['latitude', 'longitude', 'hemisphere', 'colour'].includes(roleOf(title) ?? '');
}

/** "3 values: north, south, west" */
export function describeColumn(cells: readonly (string | undefined)[]): string {
  const values = [...new Set(cells)].filter((value) => typeof value === 'string');
  return `${counted(values.length, 'value')}: ${firstFew(values)}`;
}

async function matchPopulations(session: Session, { listed }: Overview, values: Values): Promise<Matching> {
  const { remove } = values as InputValues;
  const labelled = await labelSamples(session, listed, values as InputValues);
  const { samples, populations } = await chooseSamples(session, labelled, { remove });
  const told = [
    ...session.warnings,
    ...session.summary.filter(({ label }) => label === 'Note').map(({ text }) => text),
  ];
  const rivals = session.checks.find(({ code }) => code === 'population-column');
  return {
    labelled: populations.labelled,
    columns: sampleTable({ samples })
      .columns.filter(({ title }) => mayGroupSamples(title))
      .map(({ title, cells }) => ({ name: title, about: describeColumn(cells) })),
    sampleCount: samples.length,
    leftOut: listed.samples.length - samples.length,
    sizes: membersOf(populations).map((members, index) => [populations.names[index], members.length]),
    unlabelled: samples.filter((_, index) => populations.ofSample[index] === UNLABELLED).map(({ name }) => name),
    notes: told.filter((text) => text !== rivals?.text),
    hasRivals: rivals !== undefined,
  };
}

export function useMatching(
  data: OpenData | undefined,
  overview: Overview | undefined,
  delayMs = 0,
): Outcome<Matching> {
  const match = (session: Session): Promise<Matching> =>
    matchPopulations(session, overview as Overview, data?.values ?? {});
  return useBackground(data && overview && ['matching', overviewKey(data), dataValues(data.values)], match, delayMs);
}

/** Files beside the genotypes that name populations for most of the samples, the best fit first. */
async function findPopulationFiles(session: Session, { inputs }: OpenData, overview: Overview): Promise<string[]> {
  if (isProjectSet({ inputs })) return [];
  const folder = dirname(inputs[0]);
  const stem = join(inputs[0].replace(/(\.[a-z]+){1,2}$/i, '.'));
  const paths = (readFolder(`${folder}/`) ?? [])
    .filter(({ name }) => POPULATION_FILE_NAME.test(name) && !OUR_OTHER_OUTPUT.test(name))
    .map(({ name }) => join(folder, name))
    .sort((a, b) => Number(b.startsWith(stem)) - Number(a.startsWith(stem)))
    .slice(0, MOST_TRIED)
    .filter((path) => (sizeOf(path) ?? Infinity) < LARGEST_TRIED_BYTES);
  const found: { path: string; unlabelled: number }[] = [];
  for (const path of paths) {
    try {
      found.push({ path, unlabelled: (await matchPopulations(session, overview, { pops: path })).unlabelled.length });
    } catch (error) {
      if (!(error instanceof PeasError)) throw error;
      if (error.failure.choices) found.push({ path, unlabelled: 0 });
    }
  }
  return found
    .filter(({ unlabelled }) => unlabelled <= overview.listed.samples.length / 2)
    .sort((a, b) => a.unlabelled - b.unlabelled)
    .slice(0, MOST_OFFERED)
    .map(({ path }) => path);
}

export function usePopulationFiles(data: OpenData | undefined, overview: Overview | undefined): Outcome<string[]> {
  return useBackground(data && overview && ['population files', overviewKey(data)], (session) =>
    findPopulationFiles(session, data as OpenData, overview as Overview),
  );
}
