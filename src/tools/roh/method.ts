/**
 * Runs of homozygosity as PLINK finds them (Purcell et al. 2007). A window of SNPs passes with few enough heterozygous
 * and missing calls. A SNP qualifies when enough of the windows that hold it pass. A run is consecutive such SNPs.
 */

/** Distances are in base pairs. */
export interface RunRules {
  windowSnps: number;
  mostHets: number;
  mostMissing: number;
  leastSnps: number;
  leastLength: number;
  mostGap: number;
  mostPerSnp: number;
}

/** One in 20 of a SNP's windows must pass. */
export function leastPassing(windows: number): number {
  return Math.ceil(windows / 20);
}

/** Both ends belong to it. */
export function lengthOf(from: number, to: number): number {
  return to - from + 1;
}

export function isRun(
  { leastSnps, leastLength, mostPerSnp }: RunRules,
  from: number,
  to: number,
  snps: number,
): boolean {
  const length = lengthOf(from, to);
  return snps >= leastSnps && length >= leastLength && length <= mostPerSnp * snps;
}

/** A chromosome that fails this cannot show a run, so its length is no part of F_ROH. */
export function canHoldRun(
  { windowSnps, leastSnps, leastLength }: RunRules,
  from: number,
  to: number,
  snps: number,
): boolean {
  return snps >= Math.max(windowSnps, leastSnps) && lengthOf(from, to) >= leastLength;
}
