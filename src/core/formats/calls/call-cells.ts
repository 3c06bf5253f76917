/** From the cells of a row to its letters, and from the letters of a SNP to its packed calls. */

import type { CellCursor } from '../../text/cells.ts';
import { quoted } from '../../text/phrases.ts';
import { count, type Tally } from '../tally.ts';
import { acceptAlleles, chooseAlleles, isExpectedLetter, isSnpChoice, letterOf, listedAlleles } from './alleles.ts';
import { type Coding, lettersOf } from './codings.ts';
import { type LetterRow, NO_LETTER, type PackedLetters } from './letters.kernel.ts';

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

interface PackedSnp {
  allele1: string;
  allele2: string;
  packed: PackedLetters;
}

/** The letters by which a coding names the first and the second listed allele. */
export const PLACE_LETTERS = [49, 50] as const;

function countLetters(row: LetterRow): Map<string, number> {
  const [firsts, seconds] = row.letters();
  const counts = new Int32Array(128);
  for (let call = 0; call < row.count; call++) {
    if (firsts[call] === NO_LETTER || seconds[call] === NO_LETTER) continue;
    counts[firsts[call]]++;
    counts[seconds[call]]++;
  }
  const copies = new Map<string, number>();
  for (let letter = 0; letter < 128; letter++)
    if (counts[letter]) copies.set(String.fromCharCode(letter), counts[letter]);
  return copies;
}

function callWith(row: LetterRow, letter: string): CallFault {
  const [firsts, seconds] = row.letters();
  const code = letter.charCodeAt(0);
  const call = firsts.findIndex((first, index) => first === code || seconds[index] === code);
  return { call, found: String.fromCharCode(firsts[call], seconds[call]) };
}

/** Packs the letters of one SNP against its listed alleles. Returns nothing for a row that is no SNP. */
export function packSnpRow(
  row: LetterRow,
  listed: readonly string[],
  coding: Coding,
  tally: Tally,
): PackedSnp | CallFault | undefined {
  let choice = listedAlleles(listed);
  let packed = coding.byPlace ? row.packSnp(...PLACE_LETTERS) : row.packSnp(letterOf(listed[0]), letterOf(listed[1]));
  const isIndel = listed.length === 2 && !isSnpChoice(choice);
  if (!coding.byPlace && !isIndel && (packed.thirds > 0 || listed.length > 2)) {
    const copies = countLetters(row);
    const unexpected = [...copies.keys()].find((letter) => !isExpectedLetter(letter, listed));
    if (unexpected !== undefined) return callWith(row, unexpected);
    choice = chooseAlleles(listed, copies);
    packed = row.packSnp(letterOf(choice.allele1), letterOf(choice.allele2));
  }
  if (!acceptAlleles(choice, tally)) return undefined;
  count(tally, 'halfCall', packed.halfCalls);
  count(tally, 'otherAllele', packed.thirds);
  return { allele1: choice.allele1, allele2: choice.allele2, packed };
}
