/** Finds a header whose last columns have calls under them. */

import { MEGABYTE } from '../../limits.ts';
import { CellCursor, cellsOf, isComment, type Separator } from '../../text/cells.ts';
import { guessSeparator } from '../../text/rows.ts';
import { type Line, readLines } from '../../text/text-file.ts';
import { isMissingWord } from '../calls/codings.ts';
import { hasEnding } from '../companions.ts';
import { isPedigreeHeader } from '../plink/pedigree.ts';
import type { Head } from '../reader.ts';
import { otherRow } from '../totals.ts';
import { pairedTitles, sampleField, snpField, trailingCount } from './titles.ts';

/** Of a wider table, this many columns are looked at. */
export const SEEN_COLUMNS = 1000;
const SEEN_ROWS = 30;
export const CALL = /^([ACGTRYSWKMNBHU]|[ACGTBIDN0+-][/|:]?[ACGTBIDN0+-]|[012][/|]?[012]|(-[19]|[0-49])([.,]0)?)$/i;
/** The lengths of two alleles. */
export const MICROSATELLITE = /^(\d{2,3}[/|:_ -]\d{2,3}|([1-4]\d\d){2})$/;

export interface GridRow {
  line: number;
  cells: string[];
}

export interface Grid {
  separator: Separator;
  /** Its line is 0 and its cells are empty where the table has none. */
  header: GridRow;
  /** Lines above the header that are as wide as it. */
  unread: number[];
  /** Rows under the header that say more of each column, such as its chromosome or population. */
  described: GridRow[];
  rows: GridRow[];
}

/** Its label is among its first cells, after any empty ones. */
export function labelOf({ cells }: GridRow): string {
  return cells.find(Boolean) ?? '';
}

function describesColumns(row: GridRow): boolean {
  const label = labelOf(row);
  return ![undefined, 'id'].includes(snpField(label)) || ![undefined, 'name'].includes(sampleField(label));
}

function hasCallsUnder({ cells: titles }: GridRow, rows: readonly GridRow[]): boolean {
  const end = titles.length - trailingCount(titles);
  const first = end - Math.max(2, end >> 2);
  const arePairs = [0, 1].some((shift) => first > shift && pairedTitles(titles.slice(first - shift, end)));
  const isCall = (cell: string): boolean =>
    CALL.test(cell) || MICROSATELLITE.test(cell) || (arePairs && /^\d{1,3}$/.test(cell));
  // R leaves out the corner cell, and the last of a pair of titles may be empty.
  const fits = ({ cells }: GridRow): boolean => {
    const last = cells.slice(first, end).filter((cell) => !isMissingWord(cell));
    return cells.length <= titles.length + 1 && last.filter(isCall).length >= 0.8 * last.length;
  };
  const hasCalls = ({ cells }: GridRow): boolean => cells.slice(first, end).some(isCall);
  const fitting = rows.filter(fits);
  const isRowOfCalls =
    titles.slice(first, end).filter((cell) => CALL.test(cell) || isMissingWord(cell)).length * 2 >=
    end - first + Number(arePairs);
  const areNames = titles.some((title) => snpField(title) ?? sampleField(title));
  return (
    first >= 1 &&
    (!isRowOfCalls || areNames) &&
    // A row of groups may stand above the header. A stray cell in the first row is reported later, as that.
    (fitting[0] === rows[0] || hasCalls(rows[0])) &&
    fitting.length >= 0.6 * rows.length &&
    fitting.some(hasCalls)
  );
}

/**
 * Rows of a name and calls. Numbers must be 0, 1 and 2, and letters pairs: anything else, or zeros only two by two,
 * may as well be a STRUCTURE file or a .ped with a column for each allele.
 */
function lacksHeader(rows: readonly GridRow[]): boolean {
  const names = new Set(rows.map(({ cells }) => cells[0]));
  if (rows.length < 2 || names.size < rows.length || [...names].some((name) => /^[\d.-]*$/.test(name))) return false;
  const calls = rows.map(({ cells }) => cells.slice(1).map((cell) => (isMissingWord(cell) ? '' : cell)));
  if (calls.some((cells) => cells.length < 3)) return false;
  const all = (pattern: RegExp): boolean => calls.every((cells) => cells.every((cell) => pattern.test(cell)));
  const some = (pattern: RegExp): boolean =>
    calls.some((cells) => pattern.test(cells.map((cell) => cell || '.').join('')));
  if (all(/^([ACGTBN][/|:]?[ACGTBN])?$/i)) return some(/[ACGTB]/i);
  return all(/^([012]|-?9|-1|)$/) && some(/(^|[^0])0(00)*([^0]|$)/) && some(/2/);
}

export async function findGrid({ file, lines: head }: Head): Promise<Grid | undefined> {
  if (hasEnding(file.path, ['.ped', '.fam', '.bim', '.map'])) return undefined;
  const lines: Line[] = [];
  for await (const line of readLines(file, { mostBytes: MEGABYTE })) {
    if (
      lines.push({ ...line, bytes: Buffer.from(line.bytes.subarray(0, 1 << 16)) }) >= head.length + SEEN_ROWS ||
      line.end > 64 * MEGABYTE
    )
      break;
  }
  const separator = guessSeparator(lines.map(({ bytes }) => bytes));
  const all = lines.map(({ bytes, number }) => ({
    line: number,
    cells: cellsOf(bytes, separator, SEEN_COLUMNS),
    isComment: isComment(bytes),
    isFiller: otherRow(new CellCursor(separator).open(bytes)) === 'filler',
  }));
  const content = all.filter((row) => !row.isComment && !row.isFiller);
  for (const [index, header] of all.slice(0, head.length).entries()) {
    if (header.isComment && all[index + 1]?.isComment) continue;
    const below = content.filter(({ line }) => line > header.line);
    const first = below.findIndex((row) => !describesColumns(row));
    const rows = below.slice(first, first + SEEN_ROWS);
    if (first < 0 || !hasCallsUnder(header, rows)) continue;
    const isPed = isPedigreeHeader(header.cells) && /^(pat|pid|father|dad|sire)/i.test(header.cells[2]);
    const unread = content.filter(({ line, cells }) => line < header.line && cells.length * 2 > header.cells.length);
    const described = below.slice(0, first);
    return isPed ? undefined : { separator, header, unread: unread.map(({ line }) => line), described, rows };
  }
  const rows = content.slice(0, SEEN_ROWS);
  return lacksHeader(rows) ? { separator, header: { line: 0, cells: [] }, unread: [], described: [], rows } : undefined;
}
