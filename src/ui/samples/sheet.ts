/** The samples of some data with the edits that it has, and the files that hold new ones. */
import { readSampleList } from '../../core/formats/name-list.ts';
import { type Assignment, membersByLabel } from '../../core/genotypes/populations.ts';
import { type Column, roleOf, titleKey } from '../../core/genotypes/sample-columns.ts';
import { type SampleTable, sampleTable } from '../../core/genotypes/sample-table.ts';
import { tableBytes } from '../../core/text/table.ts';
import type { InputValues } from '../../framework/input-parameters.ts';
import type { Values } from '../../framework/parameters.ts';
import type { Session } from '../../framework/session.ts';
import { labelSamples } from '../../steps/input/sheet.ts';
import type { OpenData } from '../data/open-data.ts';
import { type Overview, overviewKey, useOverview } from '../data/overview.ts';
import { changedAt } from '../data/paths.ts';
import { type Outcome, useBackground } from '../hooks/use-background.ts';
import { editsFolder, saveBeside } from '../jobs/result-folder.ts';

export interface Edits extends Assignment {
  /** The column of the population file from which the labels started. */
  column?: string;
  /** Why samples were left out. Only a project keeps them. */
  reasons?: ReadonlyMap<number, string>;
}

/** Takes the samples back if all of them are out, and otherwise leaves them all out. */
export function withLeftOutToggled(edits: Edits, samples: readonly number[]): Edits {
  return { ...edits, leftOut: toggledIn(edits.leftOut, samples) };
}

export function toggledIn<T>(set: ReadonlySet<T>, members: readonly T[]): Set<T> {
  const changed = new Set(set);
  const holdsAll = members.every((member) => set.has(member));
  for (const member of members) holdsAll ? changed.delete(member) : changed.add(member);
  return changed;
}

/** Reassigning, renaming and merging are all this, on some samples or on all of a population. */
export function withLabel(edits: Edits, samples: readonly number[], label: string | undefined): Edits {
  const moved = new Set(samples);
  return { ...edits, labels: edits.labels.map((old, sample) => (moved.has(sample) ? label : old)) };
}

function sameLabels(first: Edits['labels'], second: Edits['labels']): boolean {
  return first.every((label, sample) => label === second[sample]);
}

/** Why a name cannot be a population's, if it cannot. */
export function nameProblem(name: string): string | undefined {
  if (/^(NA|N\/A|#N\/A|[.?-])$/.test(name)) return 'A population file reads this as no population.';
  if (name.includes(',')) return 'A comma would cut the name in two in a list of populations.';
  return name.length > 100 ? 'This name is too long.' : undefined;
}

export interface OpenSheet extends Pick<SampleTable, 'names' | 'columns'> {
  data: OpenData;
  edits: Edits;
}

async function readSheet(session: Session, data: OpenData, { listed }: Overview): Promise<OpenSheet> {
  const values = data.values as InputValues;
  const table = sampleTable(await labelSamples(session, listed, values));
  const [{ names, columns }, labels] = [table, table.labels()];
  const leftOut = values.remove ? (await readSampleList(values.remove, listed.samples)).listed : new Set<number>();
  const column = columns.find(({ cells }) => sameLabels(cells, labels))?.title;
  return { data, names, columns, edits: { labels, leftOut, column } };
}

export function useSheet(data: OpenData | undefined): Outcome<OpenSheet> {
  const { value: overview, ...opening } = useOverview(data);
  const changed = changedAt(String(data?.values.pops));
  const sheet = useBackground(data && overview && ['sheet', overviewKey(data), data.values, changed], (session) =>
    readSheet(session, data as OpenData, overview as Overview),
  );
  return overview ? sheet : opening;
}

const BEFORE = 'pop_before';

/** A grouping or a colour belongs to the population, so a sample that is moved takes its new population's. */
function following({ title, cells }: Column, before: Edits['labels'], edits: Edits): Column {
  const isOfPopulations =
    (roleOf(title) === 'grouping' || roleOf(title) === 'colour') &&
    [...membersByLabel({ labels: before })].every(
      ([label, members]) => label === undefined || new Set(members.flatMap((each) => cells[each] ?? [])).size <= 1,
    );
  if (!isOfPopulations) return { title, cells };
  const ofLabel = new Map(
    [...membersByLabel(edits)].map(([label, members]) => {
      const given = members.filter((sample) => cells[sample] !== undefined);
      return [label, cells[given.find((sample) => before[sample] === label) ?? given[0]]];
    }),
  );
  return {
    title,
    cells: edits.labels.map((label, sample) => (label === undefined ? cells[sample] : ofLabel.get(label))),
  };
}

/** The new labels, and the other columns of the user's file. */
function populationTable({ names, columns, edits: original }: OpenSheet, edits: Edits): string {
  const before = columns.find(({ title }) => title === edits.column)?.cells ?? original.labels;
  const others = columns
    .filter(({ title }) => title !== edits.column && titleKey(title) !== 'sample')
    .map((column) => following(column, before, edits))
    .map((column) => (titleKey(column.title) === 'pop' ? { ...column, title: 'pop_other' } : column));
  const keepsBefore = before.some(Boolean) && !others.some(({ title }) => title === BEFORE);
  const all = [
    { title: 'pop', cells: [...edits.labels] },
    ...others,
    ...(keepsBefore ? [{ title: BEFORE, cells: [...before] }] : []),
  ];
  const rows = names.map((name, sample) => [name, ...all.map(({ cells }) => cells[sample] ?? '.')]);
  return Buffer.from(tableBytes([['sample', ...all.map(({ title }) => title)], ...rows])).toString();
}

function savedLabels(sheet: OpenSheet, edits: Edits): Values {
  const column = sheet.columns.find(({ title }) => title === edits.column);
  if (sameLabels(edits.labels, sheet.edits.labels)) return {};
  if (column && sameLabels(edits.labels, column.cells)) return { popColumn: column.title };
  if (!edits.labels.some(Boolean)) return { pops: undefined, popColumn: undefined, sites: undefined };
  const pops = saveBeside(`${editsFolder(sheet.data.inputs)}/pops`, '.tsv', populationTable(sheet, edits));
  // The new file holds the columns of the sites too.
  return { pops, popColumn: sheet.columns.length > 1 ? 'pop' : undefined, sites: undefined };
}

function savedRemovals({ data, names, edits: { leftOut: before } }: OpenSheet, { leftOut }: Edits): Values {
  if (leftOut.size === before.size && [...leftOut].every((sample) => before.has(sample))) return {};
  if (leftOut.size === 0) return { remove: undefined };
  const list = Buffer.from(tableBytes(names.filter((_, sample) => leftOut.has(sample)).map((name) => [name])));
  return { remove: saveBeside(`${editsFolder(data.inputs)}/remove`, '.txt', list.toString()) };
}

/** The data with these edits, which go into new files; the sheet's own data if nothing has changed. */
export function saveEdits(sheet: OpenSheet, edits: Edits): OpenData {
  const changed = { ...savedLabels(sheet, edits), ...savedRemovals(sheet, edits) };
  if (Object.keys(changed).length === 0) return sheet.data;
  const values = Object.entries({ ...sheet.data.values, ...changed }).filter(([, value]) => value !== undefined);
  return { ...sheet.data, values: Object.fromEntries(values) };
}
