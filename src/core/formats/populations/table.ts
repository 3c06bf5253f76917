/** Population files that name their samples: two columns, a PLINK cluster file, or a wider table. */
import type { Check } from '../../checks.ts';
import { dataError } from '../../errors.ts';
import { isNoValue, TITLES, titleKey } from '../../genotypes/sample-columns.ts';
import type { Sample } from '../../genotypes/samples.ts';
import { fromTable } from '../../text/escape.ts';
import { counted, firstFew, quoted } from '../../text/phrases.ts';
import { commonest, nameIn, type Row } from '../../text/rows.ts';
import { noMatchError, SampleFinder } from '../name-list.ts';
import type { Labelling } from './file.ts';
import { columnName, describeColumns, labelColumn, POPULATION_TITLES, type PopulationTable } from './label-column.ts';

const SAMPLE_TITLE = /^(iid|id|name|taxa|(sample|ind|indv|indiv|individual|animal|accession|subject)s?(id|name)?)$/;
/** A wider file is a table of genotypes, whose calls need not be kept. */
const MOST_COLUMNS = 200;

/** A way to find a row's sample, and the columns that it uses; the last of them shows the name. */
interface Key {
  columns: number[];
  find(row: Row): number | undefined;
}

/** The columns that name most samples. A tie goes to a column that is titled so, then to FID and IID, then leftwards. */
function bestKey(rows: readonly Row[], width: number, finder: SampleFinder, titles: readonly string[]): Key {
  const single = (column: number): Key => ({
    columns: [column],
    find: ({ cells }) => finder.byName(cells[column] ?? ''),
  });
  const pair: Key = { columns: [0, 1], find: ({ cells }) => finder.byPair(cells[0], cells[1] ?? '') };
  const titled = titles.flatMap((title, column) => (SAMPLE_TITLE.test(titleKey(title)) ? [single(column)] : []));
  const all = Array.from({ length: Math.min(width, MOST_COLUMNS) }, (_, column) => single(column));
  const pairs = width >= 3 ? [pair] : [];
  const keys = titleKey(titles[0] ?? '') === 'fid' ? [...pairs, ...titled, ...all] : [...titled, ...pairs, ...all];
  const matches = keys.map((key) => new Set(rows.map(key.find)).add(undefined).size);
  const most = Math.max(...matches);
  return most > 1 ? keys[matches.indexOf(most)] : (titled[0] ?? single(width === 3 ? 1 : 0));
}

/** The last row above the samples that has a known title, or the one that was asked for. */
function findHeader(rows: readonly Row[], finder: SampleFinder, wanted?: string): Row | undefined {
  const asked = (wanted ? [wanted, ...wanted.split('+')] : []).map(titleKey).filter((key) => /\D/.test(key));
  const isTitle = (cell: string): boolean =>
    [SAMPLE_TITLE, ...POPULATION_TITLES, TITLES.latitude].some((title) => title.test(titleKey(cell))) ||
    asked.includes(titleKey(cell));
  let header: Row | undefined;
  for (const row of rows.slice(0, 200)) {
    if (row.cells.some((cell) => finder.byName(cell) !== undefined)) break;
    const titles = row.cells.filter(isTitle).length;
    if (row.cells.length > 1 && titles >= (header ? 2 : 1)) header = row;
  }
  return header;
}

function titlesOf(header: Row | undefined, width: number): string[] {
  const titles = (header?.cells ?? []).map((cell) => cell.replace(/^#\s*/, ''));
  if (header?.cells[0] === '#' && titles.length > width) titles.shift();
  // R leaves out the title of its row names.
  return header && titles.length === width - 1 ? ['', ...titles] : titles;
}

/** A repeated title gets its column's number. */
export function distinctTitles(titles: readonly string[], width: number): string[] {
  const names = Array.from({ length: Math.min(width, MOST_COLUMNS) }, (_, column) => columnName({ titles }, column));
  return names.map((name, column) => (names.indexOf(name) < column ? `${name} ${column + 1}` : name));
}

/** Without the column that names the row. */
export function cellsByTitle({ cells }: Row, titles: readonly string[], key?: number): Record<string, string> {
  return Object.fromEntries(
    titles.flatMap((title, column) => (column === key ? [] : [[title, fromTable(cells[column] ?? '')]])),
  );
}

/** What a sheet holds that was passed over. `differing` are the samples whose later row says something else. */
function unreadChecks({ file, titles }: PopulationTable, differing: ReadonlyMap<string, string>): Check[] {
  const beyond = titles.slice(MOST_COLUMNS);
  const rows = [...differing].map(([sample, title]) => `${sample} (${title})`);
  const wide = `Only the first ${MOST_COLUMNS} columns of ${file} were kept, and not ${firstFew(beyond)}.`;
  const twice = `${counted(rows.length, 'sample has', 'samples have')} rows in ${file} that differ: ${firstFew(rows)}.`;
  const checks: Check[] = [];
  if (beyond.length > 0) checks.push({ code: 'unread-cells', level: 'note', seen: wide });
  if (rows.length > 0)
    checks.push({ code: 'unread-cells', level: 'warning', seen: twice, effect: 'The first row of each was used.' });
  return checks;
}

function rivalsCheck(table: PopulationTable, column: number, rivals: readonly number[]): Check {
  return {
    code: 'population-column',
    level: 'warning',
    seen:
      `The populations were taken from column ${describeColumns(table, [column])} of ${table.file}, ` +
      `but could also be in column ${describeColumns(table, rivals)}.`,
    advice: 'Choose with --pop-column.',
  };
}

export function labelByName(all: readonly Row[], samples: readonly Sample[], file: string, wanted?: string): Labelling {
  const finder = new SampleFinder(samples);
  const header = findHeader(all, finder, wanted);
  const below = all.filter(
    (row) => row.line > (header?.line ?? 0) && (!row.commented || finder.byName(row.cells[0]) !== undefined),
  );
  const usual = commonest(below.map(({ cells }) => cells.length).filter((length) => length > 1)).value || 1;
  // A title or a comment that happens to hold the word "population" is no header.
  const isTitled =
    header &&
    (header.cells.length <= usual + 1 ||
      (!header.commented && header.cells.filter((cell) => SAMPLE_TITLE.test(titleKey(cell))).length > 0));
  const titles = titlesOf(isTitled ? header : undefined, usual);
  const width = Math.max(usual, titles.length);
  const key = bestKey(below, width, finder, titles);
  const first = below.findIndex((row) => row.cells.length === usual || key.find(row) !== undefined);
  const rows = below.slice(Math.max(0, first));
  const shown = (row: Row): string => nameIn(row, key.columns[key.columns.length - 1], file);
  if (!rows.some((row) => key.find(row) !== undefined)) {
    throw noMatchError(rows.map(shown), samples, { file, parameter: 'pops' });
  }
  const matched = rows.filter((row) => key.find(row) !== undefined);
  const table: PopulationTable = {
    file,
    rows: matched,
    titles,
    width: usual === 2 && header?.commented ? 2 : width,
    keyColumns: key.columns,
    familiesMatch: matched.every((row) => samples[key.find(row) as number].pedigree?.family === row.cells[0]),
  };
  const { column, rivals } = labelColumn(table, wanted);

  const columns = Array<Sample['columns']>(samples.length).fill(undefined);
  const labels = Array<string | undefined>(samples.length).fill(undefined);
  const unmatched = new Set<string>();
  const [distinct, differing] = [distinctTitles(titles, table.width), new Map<string, string>()];
  let withNa = 0;
  for (const row of rows) {
    const sample = key.find(row);
    if (sample === undefined) {
      unmatched.add(shown(row));
      continue;
    }
    const place = { file, line: row.line, parameter: 'pops' };
    if (row.cells.length > width) {
      const advice = 'Where names hold spaces, put tabs or commas between the columns.';
      const problem = `the row has ${counted(row.cells.length, 'column')}, but the others have ${width}.`;
      throw dataError(`${problem} ${advice}`, place);
    }
    const cells = cellsByTitle(row, distinct, key.columns.at(-1));
    columns[sample] ??= cells;
    const other = Object.keys(cells).find(
      (title) => !isNoValue(cells[title]) && cells[title] !== columns[sample]?.[title],
    );
    if (other !== undefined && other !== distinct[column ?? -1]) differing.set(shown(row), other);
    const label = column === undefined ? '' : fromTable(nameIn(row, column, file));
    if (label === 'NA') withNa++;
    if (isNoValue(label)) continue;
    labels[sample] ??= label;
    if (labels[sample].normalize('NFC') !== label.normalize('NFC')) {
      throw dataError(`${quoted(shown(row))} is in two populations, ${labels[sample]} and ${label}.`, place);
    }
  }
  const checks = unreadChecks(table, differing);
  if (column === undefined) return { columns, unmatched: [...unmatched], checks };
  if (!labels.some(Boolean))
    throw dataError('its population column is empty for all samples in the data.', { file, parameter: 'pops' });
  if (rivals.length > 0) checks.push(rivalsCheck(table, column, rivals));
  if (withNa > 0) {
    const seen = `NA in ${file} was read as no population, for ${counted(withNa, 'sample')}.`;
    checks.push({ code: 'unlabelled-samples', level: 'warning', seen });
  }
  return { labels, column: columnName(table, column), columns, unmatched: [...unmatched], checks };
}
