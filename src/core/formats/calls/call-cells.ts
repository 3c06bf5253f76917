import type { CellCursor } from '../../text/cells.ts';
import { quoted } from '../../text/phrases.ts';
import { type Coding, lettersOf } from './codings.ts';
import type { LetterRow } from './letters.kernel.ts';

/** Either the row has another number of call cells, or one of its calls cannot be read. */
export type CallFault = { cells: number } | { call: number; found: string };

const SPACE = 32;
const TAB = 9;

export function describeUnknownCode(found: string, { expected }: Coding): string {
  return `${quoted(found)} is an unknown code. Expected ${expected}.`;
}

/** The fast way, for a row whose cells have one width and one separator. */
function scanRegular(cursor: CellCursor, row: LetterRow, cellsPerCall: number, coding: Coding): boolean {
  const { text, separator } = cursor;
  let { rest: start, lineEnd: end } = cursor;
  if (separator === SPACE) while (start < end && text[start] <= SPACE) start++;
  while (end > start && (text[end - 1] === separator || text[end - 1] <= SPACE)) end--;
  const width = (end - start + 1) / row.count - 1;
  if (width !== 1 && width !== 2 && width !== 3) return false;
  if (coding.split ? width !== cellsPerCall * 2 - 1 : width === 1 && coding.hasHaploids) return false;

  const parts = (byte: number): boolean => byte === separator || (separator === SPACE && byte === TAB);
  const between = row.count === 1 ? separator : text[start + width];
  const joint = text[start + 1];
  if (!parts(between) || (width === 3 && !(coding.split ? parts(joint) : joint === 47 || joint === 124))) return false;
  return row.scan(text.subarray(start, end), width, between, joint);
}

/** Reads the cells that the cursor has left into `row`. In a split coding one cell a call reads a single haplotype. */
export function readCalls(
  cursor: CellCursor,
  row: LetterRow,
  coding: Coding,
  cellsPerCall = coding.split ? 2 : 1,
): CallFault | undefined {
  row.haploids.length = 0;
  if (scanRegular(cursor, row, cellsPerCall, coding)) return undefined;
  const [firsts, seconds] = row.letters();
  const cellCount = row.count * cellsPerCall;
  let unknown: CallFault | undefined;
  for (let cell = 0; cell < cellCount; cell++) {
    if (!cursor.next()) return { cells: cell };
    const letters = lettersOf(coding, cursor.text, cursor.start, cursor.end);
    const call = cellsPerCall === 1 ? cell : cell >> 1;
    if (letters === 0) unknown ??= { call, found: cursor.string() };
    if (cellsPerCall === 1 || (cell & 1) === 0) firsts[call] = letters >> 8;
    seconds[call] = letters;
    if (coding.hasHaploids && cursor.end - cursor.start === 1 && firsts[call] === seconds[call]) {
      row.haploids.push(call);
    }
  }
  const surplus = cursor.countRest();
  if (surplus > 0) return { cells: cellCount + surplus };
  return unknown;
}
