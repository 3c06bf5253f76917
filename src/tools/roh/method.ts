/**
 * Runs of homozygosity as PLINK finds them (Purcell et al. 2007). A window of SNPs passes with few enough heterozygous
 * and missing calls. A SNP qualifies when enough of the windows that hold it pass. A run is consecutive such SNPs.
 */

/** Distances are in base pairs. */
export interface RunRules {
  windowSnps: number;
  mostHets: number;
  mostMissing: number;
  /** `mostMissing` is raised for the samples that need it; `extraMissing` then says by how much, for each. */
  followsMissing?: boolean;
  extraMissing?: number[];
  leastSnps: number;
  leastLength: number;
  mostGap: number;
  mostPerSnp: number;
}

/** One in 20 of a SNP's windows must pass. */
export function leastPassing(windows: number): number {
  return Math.ceil(windows / 20);
}

/** A limit holds while it fails at most the first share of sound windows. One that is raised is raised to the second. */
const [BEARABLE, NEGLIGIBLE] = [0.01, 0.0005];

/** The limit on a window's missing or wrong calls, of at least `limit`, with which such calls at `rate` break no runs. */
export function neededLimit(rate: number, windowSnps: number, limit: number): number {
  if (!(rate > 0) || limit >= windowSnps) return limit;
  let [logChance, beyond] = [windowSnps * Math.log1p(-rate), 1];
  for (let count = 0; count < windowSnps && rate < 1; count++) {
    beyond -= Math.exp(logChance);
    if (count >= limit && beyond <= (count === limit ? BEARABLE : NEGLIGIBLE)) return count;
    logChance += Math.log((((windowSnps - count) / (count + 1)) * rate) / (1 - rate));
  }
  return windowSnps;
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
