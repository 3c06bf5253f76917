/** Rows that state one reference base are on one strand, so their alleles are taken as they are. */
import { complement, isBase } from '../genotypes/snp.ts';
import { type Agreement, type AlleleRow, LOSE_1, LOSE_2, SWAP } from './alleles.ts';

/** Calls of an allele that a row does not name cannot be placed in this way. */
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
