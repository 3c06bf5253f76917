/** Small tables without a fixed separator: population files, lists, maps, .fam files. */
import { dataError } from '../errors.ts';
import { readBytes } from '../files.ts';
import { checkName, MEGABYTE } from '../limits.ts';
import { CellCursor, cellsOf, isComment, type Separator } from './cells.ts';
import { inspectText, type Line, readLineBatches, type TextFile } from './text-file.ts';

export interface Row {
  /** Without the empty cells at the end. */
  cells: string[];
  line: number;
  /** Starts with #. It may yet be a header, or a name. */
  commented: boolean;
}

const MOST_CELLS = 100_000;
const MOST_LIST_BYTES = 256 * MEGABYTE;
/** What a cell costs in memory beyond its text, so that very many tiny ones reach the limit too. */
const CELL_BYTES = 24;

export function fitsList(cells: number, bytes: number): boolean {
  return cells * CELL_BYTES + bytes <= MOST_LIST_BYTES;
}

/** The commonest value; a tie goes to the larger. */
export function commonest(values: readonly number[]): { value: number; times: number } {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  const [value, times] = [...counts].sort(([a, timesA], [b, timesB]) => timesB - timesA || b - a)[0] ?? [0, 0];
  return { value, times };
}

/** Tabs, semicolons or commas if most lines have them, since names may then hold spaces. Otherwise spaces. */
export function guessSeparator(lines: readonly Buffer[]): Separator {
  const content = lines.filter((line) => !isComment(line)).slice(0, 200);
  const hasTwoCells = (line: Buffer, separator: Separator): boolean =>
    new CellCursor(separator).open(line).take(2).length === 2;
  const scores = (['\t', ';', ','] as const).map((separator) => ({
    separator,
    lines: content.filter((line) => hasTwoCells(line, separator)).length,
  }));
  const [best] = scores.sort((a, b) => b.lines - a.lines);
  return best.lines * 2 >= content.length && best.lines > 0 ? best.separator : ' ';
}

export interface RowOptions {
  /** Tabs count as spaces, as they do for PLINK, unless that gives a row more cells than this. */
  looseUpTo?: number;
  /** For a file that is not held in memory. */
  unlimited?: boolean;
}

function cut(bytes: Buffer, separator: Separator, looseUpTo: number): string[] {
  if (separator === '\t' && looseUpTo > 0) {
    const loose = cellsOf(bytes, ' ', looseUpTo + 1);
    if (loose.length <= looseUpTo) return loose;
  }
  return cellsOf(bytes, separator === '\t' && !bytes.includes(9) ? ' ' : separator, MOST_CELLS);
}

/** Anything but words of ASCII with one tab or space between them, on short lines that are not blank. */
const NOT_PLAIN = /[^\t\n !#-~]|[,;]|(^|\s)\s|[\t ]$|\n[^\n]{4000}|^[^\n]{4000}/;

/**
 * Most .fam and population files are cut whole, since line by line they would take a tenth of a short run. Where a file
 * has only tabs or only spaces, every guess at its separator gives these cells.
 */
function plainRows({ path, size, compression, encoding }: TextFile): Row[] | undefined {
  if (size > MEGABYTE || compression !== 'none' || encoding !== 'bytes') return undefined;
  const text = readBytes(path, 0, size).toString('latin1');
  const separator = text.includes('\t') ? '\t' : ' ';
  if (text.length < size || NOT_PLAIN.test(text) || (separator === '\t' && text.includes(' '))) return undefined;
  const lines = text.trimEnd().split('\n');
  return lines.map((line, index) => ({ cells: line.split(separator), line: index + 1, commented: line[0] === '#' }));
}

const QUOTE = 34;
const MOST_LINES_A_CELL = 20;

/** A spreadsheet puts quotes round a cell that has line breaks. Its lines are joined again, with spaces. */
function withCellsWhole(lines: readonly Line[]): Line[] {
  const fits = (pattern: RegExp, { bytes }: Line): boolean =>
    pattern.test(bytes.toString('latin1').replaceAll('""', ''));
  const whole: Line[] = [];
  for (let at = 0; at < lines.length; at++) {
    let line = lines[at];
    while (line.bytes.includes(QUOTE) && fits(/(^|[\t;,])"[^"]+$/, line)) {
      const next = lines.slice(at + 1, at + MOST_LINES_A_CELL);
      const closing = next.findIndex((each) => fits(/"/, each));
      if (closing < 0 || !fits(/^([^"]*[^"\t;,])?"([\t;,]|$)/, next[closing])) break;
      const rest = next.slice(0, closing + 1).flatMap(({ bytes }) => [Buffer.from(' '), bytes]);
      line = { ...line, bytes: Buffer.concat([line.bytes, ...rest]) };
      at += closing + 1;
    }
    whole.push(line);
  }
  return whole;
}

/** The rows that are not blank, some at a time. The first batch has 200 or all. */
export async function* readRowBatches(
  path: string,
  { looseUpTo = 0, unlimited }: RowOptions = {},
): AsyncGenerator<Row[]> {
  const file = await inspectText(path);
  const plain = plainRows(file);
  if (plain) return yield plain;
  let separator: Separator | undefined;
  let held: Line[] = [];
  let size = 0;
  const rowsOfHeld = (): Row[] => {
    const settled = separator ?? guessSeparator(held.map(({ bytes }) => bytes));
    const rows = withCellsWhole(held).map(({ bytes, number }) => {
      const row = {
        cells: cut(bytes, settled, looseUpTo),
        line: number,
        commented: isComment(bytes),
      };
      if (!row.commented && (bytes.length >= MEGABYTE || row.cells.length === MOST_CELLS)) {
        throw dataError('the line is too long for a list, which has one entry on each line.', {
          file: path,
          line: number,
        });
      }
      if (!unlimited || row.commented) size += row.cells.length * CELL_BYTES + bytes.length;
      if (size > MOST_LIST_BYTES)
        throw dataError('the list would take more than the limit of 256 MB.', { file: path, line: number });
      return row;
    });
    [separator, held] = [settled, []];
    return rows;
  };
  for await (const lines of readLineBatches(file, { mostBytes: MEGABYTE })) {
    held = held.concat(lines);
    const heldBytes = held.reduce((total, { bytes }) => total + bytes.length, 0);
    if (held.length >= 200 || heldBytes > MEGABYTE) yield rowsOfHeld();
  }
  if (held.length > 0) yield rowsOfHeld();
}

/** A cell that is a name, or empty where the row lacks it. */
export function nameIn({ cells, line }: Row, column: number, file: string): string {
  return checkName(cells[column] ?? '', { file, line });
}
