import { max, sum } from 'd3-array';
import { grouped } from '../../core/text/phrases.ts';
import { faint, type Line, plain, type Size } from '../../figures/text/line.ts';
import { clip, clipApart, clipMiddle, padEnd, padStart, textWidth, widest } from '../../figures/text/width.ts';
import { ACCENT, CAUTION, CHOSEN, FAINT, GOOD, pointer, STRONG } from '../widgets/text.ts';
import type { Row, Sorting, Table } from './table.ts';

const MARKS_WIDTH = 3;
const FLAGS_WIDTH = { least: 9, most: 24 };

/** Names give way, a row's own the least, until the table fits. The flags take what is left. */
export function columnWidths({ headings, numeric, rows }: Table, width: number): number[] {
  const widths = headings
    .slice(0, -1)
    .map((heading, column) => Math.max(heading.length + 1, widest(rows.map(({ cells }) => cells[column].text))));
  const left = (): number => width - MARKS_WIDTH - sum(widths) - widths.length;
  const yielding = [...widths.keys()].filter((column) => !numeric.includes(column));
  const excess = (column: number): number => widths[column] / (column === 0 ? 1.7 : 1);
  while (left() < FLAGS_WIDTH.least) widths[yielding.reduce((a, b) => (excess(b) >= excess(a) ? b : a))]--;
  return [...widths, Math.min(FLAGS_WIDTH.most, left())];
}

type Shorten = (text: string, width: number) => string;

const clipStart: Shorten = (text, width) =>
  textWidth(text) <= width ? text : [...clip([...text].reverse().join(''), width)].reverse().join('');

/** For each column, a way of cutting its names that keeps them apart. */
export function shortenersOf({ rows }: Table, widths: number[]): Shorten[] {
  return widths.map((width, column) => {
    const names = [...new Set(rows.map(({ cells }) => cells[column].text))];
    if (column === widths.length - 1 || widest(names) <= width) return clip;
    const shareStart = names.length > 1 && new Set(names.map((name) => name.slice(0, 4))).size === 1;
    const ways = shareStart ? [clipStart, clipMiddle, clip] : [clip, clipMiddle, clipStart];
    const apart = ways.map((way) => new Set(names.map((name) => way(name, width))).size);
    const shorts = clipApart(names, width, ways[apart.indexOf(Math.max(...apart))]);
    const byName = new Map(names.map((name, at) => [name, shorts[at]]));
    return (name) => byName.get(name) as string;
  });
}

export function headingLine({ headings, numeric }: Table, widths: number[], sorting: Sorting): Line {
  const cells = headings.map((heading, column) => {
    const isSorted = column === sorting.column;
    const arrow = (numeric.includes(column) || column > 3) !== sorting.reversed ? '▼' : '▲';
    const text = clip(heading, widths[column] - Number(isSorted)) + (isSorted ? arrow : '');
    return { text: `${(numeric.includes(column) ? padStart : padEnd)(text, widths[column])} `, bold: true };
  });
  return [...plain(' '.repeat(MARKS_WIDTH)), ...cells];
}

export function rowLine(
  row: Row,
  { numeric }: Table,
  widths: number[],
  shorteners: Shorten[],
  isHere: boolean,
  isMarked: boolean,
): Line {
  const cells = row.cells.map(({ text }, column) => {
    const isFlags = column === widths.length - 1;
    const fitted = shorteners[column](text, widths[column]);
    const style = isHere && column === 0 ? CHOSEN : row.isOut ? FAINT : isFlags ? CAUTION : undefined;
    return { text: `${(numeric.includes(column) ? padStart : padEnd)(fitted, widths[column])} `, ...style };
  });
  return [{ ...pointer(isHere), text: isHere ? '›' : ' ' }, { text: isMarked ? '* ' : '  ', ...GOOD }, ...cells];
}

const BIN_PERCENTS = [0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 25, 50];
const MOST_BINS = 12;

/** Bars that lie on their sides, so that they fit beside a table. The bin of the `pointed` share is marked. */
export function missingHistogram(shares: readonly number[], pointed: number | undefined, size: Size): Line[] {
  const head = plain('Missing calls', STRONG);
  const most = 100 * (max(shares) ?? 0);
  if (most === 0) return [head, faint('none')];
  const step = BIN_PERCENTS.find((each) => most <= each * Math.min(MOST_BINS, size.height - 1)) ?? 100;
  // A share on an edge belongs to the bin below it, whatever rounding has done to it.
  const binOf = (share: number): number => Math.max(0, Math.ceil((100 * share) / step - 1e-9) - 1);
  const counts = Array<number>(binOf(most / 100) + 1).fill(0);
  for (const share of shares) counts[binOf(share)]++;
  const labels = counts.map((_, bin) => `${Number(((bin + 1) * step).toFixed(1))}%`);
  const [labelWidth, top] = [Math.max(...labels.map(({ length }) => length)), Math.max(...counts)];
  const room = size.width - labelWidth - grouped(top).length - 4;
  const bars = counts.map((count, bin): Line => {
    const isPointed = pointed !== undefined && binOf(pointed) === bin;
    return [
      { text: isPointed ? '›' : ' ', ...CHOSEN },
      ...faint(`${padStart(`≤${labels[bin]}`, labelWidth + 1)} `),
      ...plain('█'.repeat(Math.ceil((count / top) * room)), ACCENT),
      ...plain(count > 0 ? ` ${grouped(count)}` : ''),
    ];
  });
  return [head, ...bars];
}
