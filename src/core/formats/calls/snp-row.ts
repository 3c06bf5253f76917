import { count, type Tally } from '../tally.ts';
import { acceptAlleles, chooseAlleles, isExpectedLetter, isSnpChoice, letterOf, listedAlleles } from './alleles.ts';
import type { CallFault } from './call-cells.ts';
import type { Coding } from './codings.ts';
import { type LetterRow, NO_LETTER, type PackedLetters } from './letters.kernel.ts';

export interface PackedSnp {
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
