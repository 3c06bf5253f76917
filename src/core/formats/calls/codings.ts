/** How calls are spelled. Every coding is read as two letters a call. */
import { type LetterTables, NO_LETTER } from './letters.kernel.ts';

export const TABLE_CODINGS = ['abh', '123', 'acgt', '1122', '012', '-101', 'dart'] as const;
export type TableCoding = (typeof TABLE_CODINGS)[number];

/** `iupac` is acgt with one letter a call, and `vcf` is 0/0, 0/1 and 1/1, and `ab` a chip's AA, AB and BB. The last three give each allele a cell of its own. */
export type CodingName = TableCoding | 'iupac' | 'vcf' | 'ab' | 'alleles' | 'digits' | 'binary';

export interface Coding extends LetterTables {
  /** The letters are 1 and 2, for the first and the second listed allele, rather than the alleles themselves. */
  byPlace: boolean;
  /** A call takes two cells. */
  split: boolean;
  /** A lone base among pairs is a haploid call. */
  hasHaploids: boolean;
  /** Whole calls of several characters, with their two letters. */
  words: ReadonlyMap<string, string>;
  /** For messages. */
  expected: string;
}

/** The letter of any allele of several characters. */
export const LONG_ALLELE = '+';

interface Spelling extends Partial<Pick<Coding, 'byPlace' | 'split' | 'hasHaploids'>> {
  /** Calls that are not spelled allele by allele. */
  lone?: Record<string, string>;
  /** Characters that stand for one allele, and the letters that they become if those differ. */
  paired?: string;
  becomes?: string;
  missing: string;
  expected: string;
}

const SYMBOLS = 'ABCDEFGHIJKLMOPQRSTUVWXYZ123456789';
const IUPAC = { A: 'AA', C: 'CC', G: 'GG', T: 'TT', R: 'AG', Y: 'CT', S: 'CG', W: 'AT', K: 'GT', M: 'AC', '+': '++' };

const SPELLINGS: Record<CodingName, Spelling> = {
  abh: { lone: { A: '11', H: '12', B: '22' }, missing: 'U', byPlace: true, expected: 'A, B, H, or U for missing' },
  123: { lone: { 1: '11', 3: '12', 2: '22' }, missing: '0', byPlace: true, expected: '1, 2, 3, or 0 for missing' },
  '012': { lone: { 0: '11', 1: '12', 2: '22' }, missing: '9', byPlace: true, expected: '0, 1, 2, or NA for missing' },
  '-101': {
    lone: { '-1': '11', 0: '12', 1: '22' },
    missing: '9',
    byPlace: true,
    expected: '-1, 0, 1, or NA for missing',
  },
  dart: { lone: { 0: '11', 2: '12', 1: '22' }, missing: '9', byPlace: true, expected: '0, 1, 2, or - for missing' },
  // Axiom calls further alleles C, D and so on.
  ab: {
    lone: { A: '11', B: '22', C: '33', D: '33', NC: '??', OTV: '??', OTV_1: '??', ZeroCN: '??' },
    paired: 'ABCDEFGHIJ',
    becomes: '1233333333',
    missing: '',
    byPlace: true,
    hasHaploids: true,
    expected: 'AA, AB, BB, or NoCall or NC for missing',
  },
  vcf: { paired: '01', becomes: '12', missing: '', byPlace: true, expected: '0/0, 0/1, 1/1, or ./. for missing' },
  1122: { paired: '12', missing: '0N', byPlace: true, expected: '11, 12, 22, or 00 for missing' },
  acgt: {
    lone: IUPAC,
    paired: `${SYMBOLS}+`,
    missing: 'N0',
    hasHaploids: true,
    expected: 'two bases, or NN for missing',
  },
  iupac: { lone: IUPAC, paired: `${SYMBOLS}+`, missing: 'N0', expected: 'a base, an IUPAC letter, or N for missing' },
  alleles: { paired: `${SYMBOLS}*`, missing: 'N0', split: true, expected: 'a letter, a digit, or 0 for missing' },
  digits: { paired: `0${SYMBOLS}`, missing: 'N', split: true, expected: 'a letter, a digit, or ? for missing' },
  binary: { paired: '01', becomes: '12', missing: '', byPlace: true, split: true, expected: '0, 1, or ? for missing' },
};

export function codingNamed(name: CodingName): Coding {
  const { lone = {}, paired = '', becomes = paired, missing, expected, ...traits } = SPELLINGS[name];
  const [pairedTable, loneFirst, loneSecond] = [0, 1, 2].map(() => new Uint8Array(128));
  for (const character of `${missing}?.-`) {
    for (const table of paired ? [pairedTable, loneFirst, loneSecond] : [loneFirst, loneSecond]) {
      table[character.charCodeAt(0)] = NO_LETTER;
    }
  }
  for (let index = 0; index < paired.length; index++) pairedTable[paired.charCodeAt(index)] = becomes.charCodeAt(index);
  const words = new Map(Object.entries(lone).filter(([word]) => word.length > 1));
  for (const [character, letters] of Object.entries(lone)) {
    if (words.has(character)) continue;
    loneFirst[character.charCodeAt(0)] = letters.charCodeAt(0);
    loneSecond[character.charCodeAt(0)] = letters.charCodeAt(1);
  }
  const { byPlace = false, split = false, hasHaploids = false } = traits;
  // A haplotype on a line of its own is read as a row of homozygotes.
  const lones = split ? { loneFirst: pairedTable, loneSecond: pairedTable } : { loneFirst, loneSecond };
  return { paired: pairedTable, ...lones, byPlace, split, hasHaploids, words, expected };
}

const MISSING_WORD =
  /^(|NA|N\/A|#N\/A|NaN|null|missing|---?|\?\?|[.?–—-]|\.[/|]?\.|no[ _-]?(call(_\d)?|amp)|uncallable|und(etermined)?|inv(alid)?)$/i;

/** What spreadsheets, R, people and the software of KASP, Fluidigm, TaqMan and Axiom write for a missing value. */
export function isMissingWord(cell: string): boolean {
  return MISSING_WORD.test(cell);
}

const NO_CALL = (NO_LETTER << 8) | NO_LETTER;

function upperCase(byte: number): number {
  return byte >= 97 && byte <= 122 ? byte - 32 : byte;
}

/** Between two alleles: a slash, a bar, or the colon of KASP and Fluidigm. */
function isJoint(byte: number): boolean {
  return byte === 47 || byte === 124 || byte === 58;
}

function joined(first: number | undefined, second: number | undefined): number {
  return first && second ? (first << 8) | second : 0;
}

/** The two letters of the call in a cell, the first in the higher byte, or 0 where the coding has no such call. */
export function lettersOf(coding: Coding, text: Buffer, start: number, end: number): number {
  const length = end - start;
  if (length === 0) return NO_CALL;
  const first = upperCase(text[start]);
  const last = upperCase(text[end - 1]);
  if (length === 1) return joined(coding.loneFirst[first], coding.loneSecond[first]);
  if (length === 2 && first === 78 && last === 65) return NO_CALL;
  if (!coding.split && (length === 2 || (length === 3 && isJoint(text[start + 1])))) {
    const letters = joined(coding.paired[first], coding.paired[last]);
    if (letters) return letters;
  }
  // 2.0 is what pandas makes of 2 in a column with gaps.
  const hasZero = coding.byPlace && last === 48 && length > 2 && (text[end - 2] | 2) === 46 && coding.paired[49] === 0;
  if (hasZero) return lettersOf(coding, text, start, end - 2);
  const isMinusOne = length === 2 && first === 45 && last === 49;
  const cell = isMinusOne
    ? '-1'
    : text
        .toString('utf8', start, Math.min(end, start + 64))
        .trim()
        .replace(/^[−–](?=\d)/, '-');
  const word = coding.words.get(cell);
  if (word) return joined(word.charCodeAt(0), word.charCodeAt(1));
  if ((coding.loneFirst[57] === NO_LETTER && (isMinusOne || /^-[19]$/.test(cell))) || isMissingWord(cell))
    return NO_CALL;
  const isLong = coding.split && !coding.byPlace && /^([ACGTN]{2,}|<.*)$/i.test(cell);
  return isLong ? joined(LONG_ALLELE.charCodeAt(0), LONG_ALLELE.charCodeAt(0)) : 0;
}
