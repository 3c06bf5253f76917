/** The samples of some data with the edits that it has, and the files that hold new ones. */
import { readSampleList } from '../../core/formats/name-list.ts';
import { populationOf } from '../../core/genotypes/populations.ts';
import { cellsOfColumn, columnTitles, TITLES, titleKey } from '../../core/genotypes/sample-columns.ts';
import { tableBytes } from '../../core/text/table.ts';
import type { InputValues } from '../../framework/input-parameters.ts';
import type { Values } from '../../framework/parameters.ts';
import type { Session } from '../../framework/session.ts';
import { labelSamples } from '../../steps/input/choose.ts';
import type { OpenData } from '../data/open-data.ts';
import { type Overview, overviewKey, useOverview } from '../data/overview.ts';
import { type Outcome, useBackground } from '../hooks/use-background.ts';
import { editsFolder, saveBeside } from '../jobs/result-folder.ts';
import { type Edits, membersByLabel, sameLabels } from './edits.ts';

export interface Column {
  title: string;
  values: Edits['labels'];
}

export interface Roster {
  data: OpenData;
  names: string[];
  edits: Edits;
  /** Of the population file. */
  columns: Column[];
}

async function readRoster(session: Session, data: OpenData, { listed }: Overview): Promise<Roster> {
  const values = data.values as InputValues;
  const { samples, populations } = await labelSamples(session, listed, values);
  const labels = samples.map((_, sample) => (populations.labelled ? populationOf(populations, sample) : undefined));
  const columns = columnTitles(samples).map((title) => ({ title, values: cellsOfColumn(samples, title) }));
  const leftOut = values.remove ? (await readSampleList(values.remove, samples)).listed : new Set<number>();
  const column = columns.find((each) => sameLabels(each.values, labels))?.title;
  return { data, names: samples.map(({ name }) => name), edits: { labels, leftOut, column }, columns };
}

export function useRoster(data: OpenData | undefined): Outcome<Roster> {
  const { value: overview, ...opening } = useOverview(data);
  const roster = useBackground(data && overview && ['roster', overviewKey(data), data.values], (session) =>
    readRoster(session, data as OpenData, overview as Overview),
  );
  return overview ? roster : opening;
}

const BEFORE = 'pop_before';

/** A grouping or a colour belongs to the population, so a sample that is moved takes its new population's. */
function following({ title, values }: Column, before: Edits['labels'], edits: Edits): Column {
  const isOfPopulations =
    [TITLES.grouping, TITLES.colour].some((pattern) => pattern.test(titleKey(title))) &&
    [...membersByLabel({ labels: before })].every(
      ([label, members]) => label === undefined || new Set(members.flatMap((each) => values[each] ?? [])).size <= 1,
    );
  if (!isOfPopulations) return { title, values };
  const ofLabel = new Map(
    [...membersByLabel(edits)].map(([label, members]) => {
      const given = members.filter((sample) => values[sample] !== undefined);
      return [label, values[given.find((sample) => before[sample] === label) ?? given[0]]];
    }),
  );
  return {
    title,
    values: edits.labels.map((label, sample) => (label === undefined ? values[sample] : ofLabel.get(label))),
  };
}

/** The new labels, and the other columns of the user's file. */
function populationTable({ names, columns, edits: original }: Roster, edits: Edits): string {
  const before = columns.find(({ title }) => title === edits.column)?.values ?? original.labels;
  const others = columns
    .filter(({ title }) => title !== edits.column && titleKey(title) !== 'sample')
    .map((column) => following(column, before, edits))
    .map((column) => (titleKey(column.title) === 'pop' ? { ...column, title: 'pop_other' } : column));
  const keepsBefore = before.some(Boolean) && !others.some(({ title }) => title === BEFORE);
  const all = [
    { title: 'pop', values: edits.labels },
    ...others,
    ...(keepsBefore ? [{ title: BEFORE, values: before }] : []),
  ];
  const rows = names.map((name, sample) => [name, ...all.map(({ values }) => values[sample] ?? '.')]);
  return Buffer.from(tableBytes([['sample', ...all.map(({ title }) => title)], ...rows])).toString();
}

function savedLabels(roster: Roster, edits: Edits): Values {
  const column = roster.columns.find(({ title }) => title === edits.column);
  if (sameLabels(edits.labels, roster.edits.labels)) return {};
  if (column && sameLabels(edits.labels, column.values)) return { popColumn: column.title };
  if (!edits.labels.some(Boolean)) return { pops: undefined, popColumn: undefined };
  const pops = saveBeside(`${editsFolder(roster.data.inputs)}/pops`, '.tsv', populationTable(roster, edits));
  return { pops, popColumn: roster.columns.length > 1 ? 'pop' : undefined };
}

function savedRemovals({ data, names, edits: { leftOut: before } }: Roster, { leftOut }: Edits): Values {
  if (leftOut.size === before.size && [...leftOut].every((sample) => before.has(sample))) return {};
  if (leftOut.size === 0) return { remove: undefined };
  const list = Buffer.from(tableBytes(names.filter((_, sample) => leftOut.has(sample)).map((name) => [name])));
  return { remove: saveBeside(`${editsFolder(data.inputs)}/remove`, '.txt', list.toString()) };
}

/** The data with these edits, which go into new files; the roster's own data if nothing has changed. */
export function saveEdits(roster: Roster, edits: Edits): OpenData {
  const changed = { ...savedLabels(roster, edits), ...savedRemovals(roster, edits) };
  if (Object.keys(changed).length === 0) return roster.data;
  const values = Object.entries({ ...roster.data.values, ...changed }).filter(([, value]) => value !== undefined);
  return { ...roster.data, values: Object.fromEntries(values) };
}
