import { sum } from 'd3-array';
import { Box, Text } from 'ink';
import { Table } from 'ink-table';
import {
  createContext,
  type PropsWithChildren,
  type ReactElement,
  type ReactNode,
  useContext,
  useMemo,
  useRef,
  useState,
} from 'react';
import { grouped } from '../../../core/text/phrases.ts';
import { faint, type Line, lineWidth, paint, plain, type Size, type Span } from '../../../figures/text/line.ts';
import { clipMiddle, padEnd, padStart, widest, wrap } from '../../../figures/text/width.ts';
import { clamp, usePosition, useWindowTop } from '../../hooks/use-list.ts';
import { directionOf } from '../../keys/binding.ts';
import { TABLE_KEYS } from '../../keys/groups.ts';
import { useKeys } from '../../keys/use-keys.tsx';
import { useTerminal } from '../../terminal.ts';
import { Lines } from '../../widgets/lines.tsx';
import { GOOD } from '../../widgets/text.ts';
import { markOf, useMarking, useMarkKey } from '../marking.ts';
import { useSearch } from '../use-search.ts';
import { type Arranged, type Arrangement, arrange } from './arrange.ts';
import { type PagedTable, problemOf, useWork } from './paged-table.ts';

export interface PageColumn {
  /** Its place in the whole table. */
  index: number;
  heading: string;
  width: number;
  numeric: boolean;
  chosen: boolean;
}

/** Each cell of ink-table is a layout node made anew at every key, so on a large screen neighbours share one. */
const MOST_NODES = 120;

/** ink-table keeps the components that it was first given, so the headings reach them through a context. */
const HeadingsContext = createContext<Line[]>([]);

function fitted(text: string, { width, numeric }: PageColumn): string {
  return ` ${(numeric ? padStart : padEnd)(clipMiddle(text, width), width)} `;
}

function headingOf({ heading, width, numeric, chosen }: PageColumn): Span {
  const name = clipMiddle(heading, width);
  const text = (numeric ? padStart : padEnd)(chosen ? `[${name}]` : ` ${name} `, width + 2);
  return { text, bold: true, inverse: chosen };
}

function Heading({ column = 0 }: PropsWithChildren<{ column?: number }>): ReactElement {
  return <Text>{paint(useContext(HeadingsContext)[column], useTerminal(), true)}</Text>;
}

/** ink-table pads by characters and not by columns, so its own padding is replaced. */
function Cell({ column, children }: PropsWithChildren<{ column: number }>): ReactElement {
  const text = padEnd(String(children).slice(1).trimEnd(), lineWidth(useContext(HeadingsContext)[column]));
  return <Text>{paint([{ text }], useTerminal(), true)}</Text>;
}

/** A rule between every two rows would halve what fits on a screen. */
function NoRules(): null {
  return null;
}

/** A heading and the rows under it. */
function TablePage({ columns, rows }: { columns: PageColumn[]; rows: string[][] }): ReactNode {
  const share = Math.ceil((columns.length * (rows.length + 1)) / MOST_NODES);
  const blocks = columns.flatMap((_, at) => (at % share === 0 ? [columns.slice(at, at + share)] : []));
  const data = rows.map((cells) => {
    const texts = blocks.map((block) => block.map((column) => fitted(cells[column.index] ?? '', column)).join(''));
    return Object.fromEntries(texts.entries());
  });
  return (
    <HeadingsContext value={blocks.map((block) => block.map(headingOf))}>
      <Table data={data} columns={Object.keys(blocks)} header={Heading} cell={Cell} skeleton={NoRules} />
    </HeadingsContext>
  );
}

const NUMBER = /^(-?[\d.]+(e[-+]?\d+)?|NA|)$/;
/** With the first column, these say which row this is, and so stay in sight. */
const NAMING_COLUMNS = ['snp', 'sample', 'pop2'];

const SAMPLE_COLUMN = /^(First |Second )?(sample|name)[12]?$/i;
const POPULATION_COLUMN = /^(First |Second )?pop(ulation)?[12]?$/i;

/** The column that says whom a row is about: the chosen one if it can. -1 in a table of SNPs or windows. */
function namingColumn(columns: string[], chosen: number): number {
  const names = (title: string): boolean => SAMPLE_COLUMN.test(title) || POPULATION_COLUMN.test(title);
  const sample = columns.findIndex((title) => SAMPLE_COLUMN.test(title));
  if (sample < 0 && columns.some((title) => /^(snp|chrom|chromosome)$/i.test(title))) return -1;
  if (names(columns[chosen])) return chosen;
  // A matrix has no title above its names.
  return sample >= 0 ? sample : columns.findIndex((title, column) => names(title) || (title === '' && column === 0));
}

function attempt<Result>(read: () => Result): { value?: Result; problem?: string } {
  try {
    return { value: read() };
  } catch (error) {
    return { problem: problemOf(error) };
  }
}

function pageRows(table: PagedTable, arranged: Arranged | undefined, top: number, count: number): string[][] {
  if (!arranged) return table.rows(top, count);
  return Array.from({ length: Math.min(count, arranged.count - top) }, (_, row) =>
    table.rowAt(arranged.offsetOf(top + row)),
  );
}

function nextSort(sort: Arrangement['sort'], column: number): Arrangement['sort'] {
  if (sort?.column !== column) return { column, descending: false };
  return sort.descending ? undefined : { column, descending: true };
}

/** The columns that fit with the chosen one. Widths only grow, so that scrolling does not shake the table. */
function usePageColumns(headings: string[], rows: string[][], chosen: number, width: number): PageColumn[] {
  const widths = useRef<number[]>([]).current;
  const first = useRef(0);
  const pinnedCount = NAMING_COLUMNS.includes(headings[1]?.split(' ')[0]) ? 2 : 1;
  const describe = (index: number): PageColumn => {
    const cells = rows.map((row) => row[index] ?? '');
    const numeric = cells.every((cell) => NUMBER.test(cell));
    const heading = Math.min(widest([headings[index]]), Math.max(13, width >> 3));
    widths[index] = Math.max(widths[index] ?? 1, heading, widest(cells));
    const most = Math.floor(width * (index < pinnedCount ? 1 / (2 + pinnedCount) : 0.4));
    return { index, heading: headings[index], numeric, chosen: index === chosen, width: Math.min(most, widths[index]) };
  };
  const fittingFrom = (start: number): PageColumn[] => {
    const columns = headings.slice(0, pinnedCount).map((_, index) => describe(index));
    let used = sum(columns, ({ width }) => width + 2);
    for (let index = start; index < headings.length; index++) {
      const column = describe(index);
      used += column.width + 2;
      if (used > width && index > start) break;
      columns.push({ ...column, width: column.width - Math.max(0, used - width) });
    }
    return columns;
  };
  first.current = Math.max(pinnedCount, clamp(first.current, chosen - (width >> 2), chosen));
  while (!fittingFrom(first.current).some((column) => column.chosen)) first.current++;
  const reachesEnd = (start: number): boolean => fittingFrom(start).at(-1)?.index === headings.length - 1;
  while (first.current > pinnedCount && reachesEnd(first.current - 1)) first.current--;
  return fittingFrom(first.current);
}

function OpenTable({ table, width, height }: { table: PagedTable } & Size): ReactNode {
  const [chosen, setChosen] = useState(0);
  const [arrangement, setArrangement] = useState<Arrangement>({ search: '', searchColumn: 0 });
  const { sort } = arrangement;
  const counting = useWork(useMemo(() => table.count(), [table]));
  const arranging = useWork(
    useMemo(
      () => (arrangement.sort || arrangement.search ? arrange(table, arrangement) : undefined),
      [table, arrangement],
    ),
  );
  const arranged = arranging.result;
  const count = arranged?.count ?? table.rowCount;
  const page = Math.max(1, height - 2);
  const marking = useMarking();
  const naming = marking ? namingColumn(table.columns, chosen) : -1;
  // Only a table of samples or populations has a cursor; in others the keys scroll.
  const [place, setPlace] = usePosition(naming < 0 ? count - page : count - 1, page, '');
  const cursorTop = useWindowTop(place, count, page);
  const top = naming < 0 ? place : cursorTop;
  const rearrange = (change: Partial<Arrangement>): void => {
    setArrangement({ ...arrangement, ...change });
    setPlace(0);
  };
  const last = table.columns.length - 1;
  useKeys(TABLE_KEYS, {
    column: (key) => setChosen(clamp(chosen + directionOf(key), 0, last)),
    edge: (key) => setChosen(key === '0' ? 0 : last),
    sort: () => rearrange({ sort: nextSort(sort, chosen) }),
  });

  const read = useMemo(() => attempt(() => pageRows(table, arranged, top, page)), [table, arranged, top, page]);
  const rows = read.value ?? [];
  const samplesIn = (row: string[] | undefined): string[] =>
    (row && marking?.samplesOf(row[naming] ?? '', POPULATION_COLUMN.test(table.columns[naming]))) ?? [];
  useMarkKey(naming < 0 ? [] : samplesIn(rows[place - top]));
  const search = useSearch((text) => rearrange({ search: text, searchColumn: chosen }));
  const gutter = (naming < 0 ? [] : rows).map((row, at) => [
    { text: top + at === place ? '›' : ' ', bold: true },
    { text: markOf(marking, samplesIn(row)), ...GOOD },
  ]);
  const gutterWidth = naming < 0 ? 0 : 2;
  const arrow = sort?.descending ? ' ▼' : ' ▲';
  const headings = table.columns.map((name, index) => (index === sort?.column && arranged ? name + arrow : name));
  const columns = usePageColumns(headings, rows, chosen, width - gutterWidth);

  const total = `${grouped(Math.max(count, rows.length))}${!arranged && counting.running ? '+' : ''}`;
  const range = rows.length > 0 ? `rows ${grouped(top + 1)}-${grouped(top + rows.length)} of ${total}` : 'no rows';
  const found = arranged && search.text ? ` found in ${grouped(table.rowCount)}` : '';
  const doing = `${sort ? 'sorting' : 'searching'}… ${Math.floor(arranging.fraction * 100)}%`;
  const hidden = last - columns[columns.length - 1].index;
  const more = hidden > 0 ? ` (${grouped(hidden)} more →)` : '';
  const where = `column ${grouped(chosen + 1)} of ${grouped(last + 1)}${more}: ${table.columns[chosen]}`;
  const problem = read.problem ?? counting.problem ?? arranging.problem;
  const status = problem ? plain(problem) : faint(`${arranging.running ? doing : range + found} · ${where}`);
  return (
    <>
      <Box height={height - 1}>
        <Box width={gutterWidth} flexShrink={0}>
          <Lines lines={gutter.length > 0 ? [[], ...gutter] : []} width={gutterWidth} />
        </Box>
        <Box flexDirection="column">
          <TablePage columns={columns} rows={rows} />
        </Box>
      </Box>
      <Lines lines={[[...search.line, ...status]]} width={width} />
    </>
  );
}

/** `open` is called once; a file that has gone since the run gets a message. */
export function TablePane({ open, width, height }: { open(): PagedTable } & Size): ReactNode {
  const [{ value, problem = '' }] = useState(() => attempt(open));
  if (value) return <OpenTable table={value} width={width} height={height} />;
  return <Lines lines={wrap(problem, width).map((text) => plain(text))} width={width} height={height} />;
}
