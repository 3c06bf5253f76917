/** The table of --sites: a row for each population, or for each value of columns that the samples have too. */
import { greatest } from 'd3-array';
import { dataError } from '../../errors.ts';
import { titleKey } from '../../genotypes/sample-columns.ts';
import type { SampleTable } from '../../genotypes/sample-table.ts';
import { fromTable } from '../../text/escape.ts';
import { counted, firstFew, quoted } from '../../text/phrases.ts';
import { commonest, type Row } from '../../text/rows.ts';
import { readRowsNaming } from '../name-list.ts';
import { POPULATION_TITLES } from './label-column.ts';
import { cellsByTitle, distinctTitles } from './table.ts';

export interface Sites {
  /** The columns by which rows and samples were matched, and the others. */
  keyTitles: string[];
  titles: string[];
  /** For each sample, the other cells of its site's row. */
  columns: (Record<string, string> | undefined)[];
  /** Rows without a sample, and sites of samples without a row. */
  unmatched: string[];
  lacking: string[];
}

/** The columns that name a row, and for each sample the name of its own. */
interface Key {
  columns: number[];
  ofSample: (string | undefined)[];
}

function nameOf({ cells }: Row, columns: readonly number[]): string {
  return columns.map((column) => fromTable(cells[column] ?? '').normalize('NFC')).join('_');
}

/** The column that names most populations; failing that, all whose titles the samples' sheet has too. */
function findKey(rows: readonly Row[], titles: readonly string[], table: SampleTable): Key {
  const labels = table.labels().map((label) => label?.normalize('NFC'));
  const known = new Set(labels);
  const named = (column: number): number =>
    new Set(rows.map((row) => nameOf(row, [column])).filter((name) => known.has(name))).size;
  const isTitledSo = (column: number): boolean =>
    POPULATION_TITLES.some((title) => title.test(titleKey(titles[column])));
  const best = greatest(titles.keys(), (column) => named(column) + Number(isTitledSo(column)) / 2) as number;
  const shared = titles.flatMap((title, column) => {
    const own = table.columns.find((each) => titleKey(each.title) === titleKey(title));
    return own ? [{ column, cells: own.cells }] : [];
  });
  if (named(best) > 0 || shared.length === 0) return { columns: [best], ofSample: labels };
  const ofSample = table.names.map((_, sample) => {
    const cells = shared.map((each) => each.cells[sample]);
    return cells.includes(undefined) ? undefined : cells.join('_');
  });
  return { columns: shared.map(({ column }) => column), ofSample };
}

export async function readSites(file: string, table: SampleTable): Promise<Sites> {
  const place = { file, parameter: 'sites' };
  const populations = table.populations.names.map((name) => ({ name }));
  const { rows: all } = await readRowsNaming(file, populations);
  const usual = commonest(all.map(({ cells }) => cells.length).filter((length) => length > 1)).value;
  const first = all.findIndex(
    ({ cells, commented }, at) => cells.length >= usual && !(commented && all[at + 1]?.commented),
  );
  const rows = all.slice(first + 1).filter(({ commented, cells }) => !commented && cells.length > 0);
  if (usual === 0 || rows.length === 0)
    throw dataError(
      'the file needs a row of titles, such as pop, lat and lon, and then a row for each population.',
      place,
    );
  const header = all[first].cells.map((cell) => cell.replace(/^#\s*/, ''));
  const titles = distinctTitles(header, header.length);
  const key = findKey(rows, titles, table);
  const wanted = new Set(key.ofSample.filter((name) => name !== undefined));
  if (wanted.has(nameOf(all[first], key.columns)))
    throw dataError('the first row must have the titles of the columns, such as pop, lat and lon.', place);

  const sites = new Map<string, Row>();
  for (const row of rows) {
    const [name, here] = [nameOf(row, key.columns), { ...place, line: row.line }];
    if (row.cells.length > header.length) {
      const advice = 'Where names hold spaces, put tabs or commas between the columns.';
      throw dataError(
        `the row has ${counted(row.cells.length, 'column')}, but there are ${header.length} titles. ${advice}`,
        here,
      );
    }
    if (wanted.has(name) && (sites.get(name) ?? row).cells.join('\t') !== row.cells.join('\t')) {
      throw dataError(`${quoted(name)} has two rows that differ. Give each site one.`, here);
    }
    sites.set(name, row);
  }
  const lacking = [...wanted].filter((name) => !sites.has(name));
  if (lacking.length === wanted.size) {
    const ours =
      wanted.size > 0 ? `the samples have ${firstFew(lacking)}` : 'the samples have none, so give --pops too';
    throw dataError(`no row names a population. It has ${firstFew([...sites.keys()])}; ${ours}.`, place);
  }
  const cellsOf = (row: Row | undefined): Sites['columns'][number] => row && cellsByTitle(row, titles, key.columns[0]);
  return {
    keyTitles: key.columns.map((column) => titles[column]),
    titles: titles.filter((_, column) => !key.columns.includes(column)),
    columns: key.ofSample.map((name) => cellsOf(name === undefined ? undefined : sites.get(name))),
    unmatched: [...sites.keys()].filter((name) => !wanted.has(name)),
    lacking,
  };
}
