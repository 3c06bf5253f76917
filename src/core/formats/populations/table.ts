/** Population files that name their samples: two columns, a PLINK cluster file, or a wider table. */
import { ambiguity, dataError, type PeasError, usageError } from '../../errors.ts';
import type { Sample } from '../../genotypes/samples.ts';
import { fromTable } from '../../text/escape.ts';
import { counted, firstFew, quoted } from '../../text/phrases.ts';
import { commonest, nameIn, type Row } from '../../text/rows.ts';
import { noMatchError, SampleFinder } from '../sample-finder.ts';
import type { Labelling } from './file.ts';

const SAMPLE_TITLE = /^(iid|id|name|taxa|(sample|ind|indv|indiv|individual|animal|accession|subject)s?(id|name)?)$/;
/** In order of preference. */
const POPULATION_TITLES = [
  /^pop(ulation)?s?$/,
  /^pop(ulation)?(code|id|label)$/,
  /^pop(ulation)?name$/,
  /^(subpop(ulation)?|group|cluster|clst|breed)s?(code|id|name|label)?$/,
];

function titleKey(cell: string): string {
  return cell.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
}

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
  const all = Array.from({ length: Math.min(width, 20) }, (_, column) => single(column));
  const pairs = width >= 3 ? [pair] : [];
  const keys = titleKey(titles[0] ?? '') === 'fid' ? [...pairs, ...titled, ...all] : [...titled, ...pairs, ...all];
  const matches = keys.map((key) => new Set(rows.map(key.find)).add(undefined).size);
  const most = Math.max(...matches);
  return most > 1 ? keys[matches.indexOf(most)] : (titled[0] ?? single(width === 3 ? 1 : 0));
}

/** The last row above the samples that has a known title, or the one that was asked for. */
function findHeader(rows: readonly Row[], finder: SampleFinder, wanted?: string): Row | undefined {
  const isTitle = (cell: string): boolean =>
    [SAMPLE_TITLE, ...POPULATION_TITLES].some((title) => title.test(titleKey(cell))) ||
    (wanted !== undefined && !/^\d+$/.test(wanted) && titleKey(cell) === titleKey(wanted));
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

function whichColumn(rows: readonly Row[], others: number[], titles: readonly string[], file: string): PeasError {
  const choices = others.slice(0, 30).map((column) => ({
    value: titles[column] || String(column + 1),
    meaning: firstFew([...new Set(rows.map(({ cells }) => cells[column]).filter(Boolean))]),
  }));
  const listing = firstFew(
    choices.map(({ value, meaning }) => `${value} (${meaning})`),
    6,
  );
  const advice = `Give --pop-column with one of: ${listing}.`;
  return ambiguity('several columns could hold the population.', advice, { file, parameter: 'popColumn', choices });
}

function labelColumn(
  table: { rows: Row[]; titles: string[]; width: number; key: Key },
  file: string,
  wanted?: string,
): number {
  const { rows, titles, width, key } = table;
  const columns = Array.from({ length: width }, (_, column) => column);
  const others = columns.filter((column) => !key.columns.includes(column));
  if (wanted !== undefined) {
    const column = [titles.indexOf(wanted), titles.map(titleKey).indexOf(titleKey(wanted)), Number(wanted) - 1].find(
      (each) => columns.includes(each),
    );
    if (column !== undefined) return column;
    const known = titles.length > 0 ? firstFew(titles, 12) : `no header, and columns 1 to ${width}`;
    throw usageError(`--pop-column: there is no column ${quoted(wanted)}. The file has ${known}.`, {
      file,
      parameter: 'popColumn',
    });
  }
  for (const title of POPULATION_TITLES) {
    const column = columns.find((each) => each !== key.columns.at(-1) && title.test(titleKey(titles[each] ?? '')));
    if (column !== undefined) return column;
  }
  if (others.length === 1) return others[0];
  if (others.length > 1) throw whichColumn(rows, others, titles, file);
  throw dataError('the file has one column, but needs a sample and its population in each row.', {
    file,
    parameter: 'pops',
  });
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
  const column = labelColumn({ rows, titles, width: usual === 2 && header?.commented ? 2 : width, key }, file, wanted);

  const labels = Array<string | undefined>(samples.length).fill(undefined);
  const unmatched = new Set<string>();
  let withNa = 0;
  for (const row of rows) {
    const [sample, label] = [key.find(row), fromTable(nameIn(row, column, file))];
    const place = { file, line: row.line, parameter: 'pops' };
    if (sample === undefined) unmatched.add(shown(row));
    else if (row.cells.length > width) {
      const advice = 'Where names hold spaces, put tabs or commas between the columns.';
      throw dataError(
        `the row has ${counted(row.cells.length, 'column')}, but the others have ${width}. ${advice}`,
        place,
      );
    } else if (/^(NA|N\/A|#N\/A|[.?-])$/.test(label)) withNa += Number(label === 'NA');
    else if (label !== '' && (labels[sample] ?? label) !== label) {
      throw dataError(`${quoted(shown(row))} is in two populations, ${labels[sample]} and ${label}.`, place);
    } else labels[sample] ??= label || undefined;
  }
  if (!labels.some(Boolean))
    throw dataError('its population column is empty for all samples in the data.', { file, parameter: 'pops' });
  const warnings = withNa > 0 ? [`NA in ${file} was read as no population, for ${counted(withNa, 'sample')}.`] : [];
  return { labels, unmatched: [...unmatched], warnings };
}
