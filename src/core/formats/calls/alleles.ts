/** Which two alleles a SNP keeps. */
import { isSnpAllele } from '../../genotypes/snp.ts';
import { count, type Tally } from '../tally.ts';
import { isMissingWord } from './codings.ts';

/** The two most frequent alleles in their listed order; a tie goes to the one listed first. */
export function twoMostFrequent(counts: ArrayLike<number>): [number, number] {
  const [a, b] = Array.from(counts, (_, allele) => allele).sort((x, y) => counts[y] - counts[x] || x - y);
  return a < b ? [a, b] : [b, a];
}

/** One allele as a file spells it, in upper case; empty when unknown. */
export function knownAllele(spelled: string): string {
  return /^(NA|[N0?.])$/i.test(spelled) ? '' : spelled.toUpperCase();
}

/** The two or more alleles of a cell such as C/G, [C/G], CG or C. */
export function parseAlleles(cell: string): string[] {
  if (isMissingWord(cell)) return ['', ''];
  const bare = cell.replace(/^\[|\]$/g, '');
  const spelled = /^[A-Z\d]{2}$/i.test(bare) ? [...bare] : bare.split(/[/|,]/, 64);
  const alleles = spelled.map((allele) => knownAllele(allele.trim()));
  const distinct = alleles.filter((allele, index) => allele === '' || alleles.indexOf(allele) === index);
  return distinct.length > 1 ? distinct : [distinct[0], ''];
}

/** Whether a call may hold this letter. Where the SNP lists no alleles, any will do. */
export function isExpectedLetter(letter: string, listed: readonly string[]): boolean {
  return 'ACGTID+'.includes(letter) || listed.includes(letter) || !listed.some(Boolean);
}

export interface AlleleChoice {
  allele1: string;
  allele2: string;
  multiallelic: boolean;
  /** Calls hold an allele beyond those that the SNP lists. */
  unlisted: boolean;
}

/** `copies` counts the letters in the calls. Those that are not listed fill the unknown places, commonest first. */
export function chooseAlleles(listed: readonly string[], copies: ReadonlyMap<string, number>): AlleleChoice {
  const copiesOf = (allele: string): number => copies.get(allele) ?? 0;
  const alleles = [...listed];
  const others = [...copies.keys()].filter((letter) => !listed.includes(letter));
  for (const letter of others.sort((a, b) => copiesOf(b) - copiesOf(a))) {
    const unknown = alleles.indexOf('');
    alleles[unknown < 0 ? alleles.length : unknown] = letter;
  }
  const [first, second] = twoMostFrequent(alleles.map(copiesOf));
  return {
    allele1: alleles[first],
    allele2: alleles[second],
    multiallelic: alleles.length > 2,
    unlisted: alleles.length > listed.length && listed.some(Boolean),
  };
}

export function listedAlleles([allele1, allele2]: readonly string[]): AlleleChoice {
  return { allele1, allele2, multiallelic: false, unlisted: false };
}

export function isSnpChoice({ allele1, allele2 }: AlleleChoice): boolean {
  return isSnpAllele(allele1) && isSnpAllele(allele2);
}

/** Counts what is odd about a choice, and says whether it makes a SNP. */
export function acceptAlleles(choice: AlleleChoice, tally: Tally): boolean {
  if (!isSnpChoice(choice)) {
    count(tally, 'notSnp');
    return false;
  }
  if (choice.multiallelic) count(tally, 'multiallelic');
  if (choice.unlisted) count(tally, 'unlistedAllele');
  return true;
}

/** As the kernels take it: 0 when unknown, and for an allele of several characters a byte that no call holds. */
export function letterOf(allele: string): number {
  if (allele === '') return 0;
  return allele.length === 1 && allele <= 'Z' ? allele.charCodeAt(0) : 1;
}
