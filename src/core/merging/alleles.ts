/** Brings the rows that several files have for one SNP to one strand and one order of alleles. */
import { complement, isBase, type Snp } from '../genotypes/snp.ts';

export interface AlleleRow extends Pick<Snp, 'allele1' | 'allele2' | 'strand'> {
  /** The row names no allele and yet has calls, so nothing tells what its codes stand for. */
  blind: boolean;
  /** REF, where the file states one, and then the called copies of each allele. */
  reference: string;
  copies1: number;
  copies2: number;
}

/** Bits that say what must be done to a row. */
export const SWAP = 1;
export const FLIP = 2;
/** Calls with the row's own allele 1 or 2 cannot be held, and become missing. */
export const LOSE_1 = 4;
export const LOSE_2 = 8;

export interface Agreement {
  allele1: string;
  allele2: string;
  /** For each row. */
  changes: number[];
  /** A row was flipped for its alleles alone, and not for a declared strand. */
  guessedStrand: boolean;
  /** A/T or C/G, whose alleles look the same from both strands. */
  symmetric: boolean;
  /** Symmetric without declared strands, or blind: the agreement is assumed rather than shown. */
  unchecked: boolean;
}

type Pair = readonly [string, string];

/** Some files write a monomorphic SNP as A/A. */
function pairOf({ allele1, allele2 }: AlleleRow): Pair {
  return [allele1, allele2 === allele1 ? '' : allele2];
}

/** Both pairs as one, where an unknown allele may stand for any other. */
function overlay([a1, a2]: Pair, b1: string, b2: string): Pair | undefined {
  if ((a1 && b1 && a1 !== b1) || (a2 && b2 && a2 !== b2)) return undefined;
  const pair: Pair = [a1 || b1, a2 || b2];
  return pair[0] && pair[0] === pair[1] ? undefined : pair;
}

function orient(known: Pair, row: AlleleRow, flip: boolean): { pair: Pair; change: number } | undefined {
  const [a, b] = flip ? pairOf(row).map(complement) : pairOf(row);
  const straight = overlay(known, a, b);
  const pair = straight ?? overlay(known, b, a);
  return pair && { pair, change: (straight ? 0 : SWAP) | (flip ? FLIP : 0) };
}

/** Rows with one REF are on one strand. And alleles that do not fit a row with more than two show no other strand. */
function flipsWrongly(rows: readonly AlleleRow[], changes: readonly number[], guessedStrand: boolean): boolean {
  const flips = new Map<string, number>();
  return rows.some(({ reference, allele1 }, row) => {
    if (!reference) return false;
    const flip = flips.get(reference) ?? changes[row] & FLIP;
    flips.set(reference, flip);
    return flip !== (changes[row] & FLIP) || (guessedStrand && reference !== allele1);
  });
}

/** Undefined where the rows cannot be the same SNP. The first row decides the strand and the order. */
export function reconcile(rows: readonly AlleleRow[]): Agreement | undefined {
  const [first] = rows;
  const blind = rows.length > 1 && rows.some((row) => row.blind);
  if (blind && rows.some((row) => row.allele1 || row.allele2)) return undefined;

  const changes = rows.map(() => 0);
  let known = pairOf(first);
  let guessedStrand = false;
  // Rows with two alleles go first: they settle what a row with one leaves open.
  for (const complete of [true, false]) {
    for (let index = 1; index < rows.length; index++) {
      const row = rows[index];
      if (pairOf(row).includes('') === complete) continue;
      const opposite = (first.strand === '-') !== (row.strand === '-');
      const expected = orient(known, row, opposite);
      const found = expected ?? (first.strand && row.strand ? undefined : orient(known, row, !opposite));
      if (!found) return undefined;
      guessedStrand ||= !expected;
      known = found.pair;
      changes[index] = found.change;
    }
  }
  if (changes.some((change) => change & FLIP) && flipsWrongly(rows, changes, guessedStrand)) return undefined;
  const symmetric = rows.length > 1 && isBase(known[0]) && complement(known[0]) === known[1];
  const unchecked = blind || (symmetric && rows.some((row) => !row.strand));
  return { allele1: known[0], allele2: known[1] || first.allele2, changes, guessedStrand, symmetric, unchecked };
}

/** Such rows are on one strand, so their alleles are taken as they are; but not an allele that a row does not name. */
export function haveOneReference(rows: readonly AlleleRow[]): boolean {
  return rows.every(
    ({ reference, allele1, allele2, copies2 }) =>
      reference !== '' &&
      reference === rows[0].reference &&
      allele1 !== '' &&
      (allele2 ? allele2 !== allele1 : copies2 === 0),
  );
}

/**
 * As a single VCF of all the samples is read: the two alleles with most copies stay, in the order in which they are
 * listed, REF first. A tie goes to the earlier one.
 */
export function keepMostFrequent(rows: readonly AlleleRow[]): Agreement {
  const copies = new Map([[rows[0].reference, 0]]);
  for (const { allele1, allele2, copies1, copies2 } of rows) {
    copies.set(allele1, (copies.get(allele1) ?? 0) + copies1);
    if (allele2) copies.set(allele2, (copies.get(allele2) ?? 0) + copies2);
  }
  const listed = [...copies.keys()];
  const commonest = listed.toSorted((a, b) => (copies.get(b) ?? 0) - (copies.get(a) ?? 0)).slice(0, 2);
  const [allele1, allele2 = ''] = listed.filter((allele) => commonest.includes(allele));
  const lost = (allele: string): boolean => allele !== '' && !commonest.includes(allele);
  const changes = rows.map(
    (row) =>
      (row.allele2 === allele1 || row.allele1 === allele2 ? SWAP : 0) |
      (lost(row.allele1) ? LOSE_1 : 0) |
      (lost(row.allele2) ? LOSE_2 : 0),
  );
  const symmetric = isBase(allele1) && complement(allele1) === allele2;
  return { allele1, allele2, changes, guessedStrand: false, symmetric, unchecked: symmetric };
}
