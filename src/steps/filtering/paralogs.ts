/**
 * HDplot (McKinney et al. 2017). Two loci that were read as one have too many heterozygotes (H), or heterozygotes whose
 * reads are not shared equally between the alleles (D).
 */

export const PARALOG = { het: 0.6, deviation: 7, leastShare: 0.4 };
/** Of a one-sided test at 0.01. */
const Z = 2.326;

/** D, from the reads of each allele over the heterozygotes; NaN without any. */
export function readDeviation(reads1: number, reads2: number): number {
  return (reads1 - reads2) / Math.sqrt(reads1 + reads2);
}

/**
 * Each limit has a guard. Among few samples a sound SNP passes an H of 0.6 by chance, so H must also be beyond the
 * chance of 0.5. And D grows with the reads at any slight bias, so an allele must also have under 40% of them.
 */
export function isParalog(heterozygotes: number, diploids: number, reads1 = 0, reads2 = 0): boolean {
  if (heterozygotes > PARALOG.het * diploids && 2 * heterozygotes - diploids > Z * Math.sqrt(diploids)) return true;
  const isUneven = Math.min(reads1, reads2) < PARALOG.leastShare * (reads1 + reads2);
  return isUneven && Math.abs(readDeviation(reads1, reads2)) > PARALOG.deviation;
}
