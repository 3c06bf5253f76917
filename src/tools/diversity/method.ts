/**
 * π and dxy as differences over comparisons, which missing calls do not bias (Korunes & Samuk 2021); Watterson's θ
 * (1975); and Tajima's D (1989). At a site, k of n called alleles are allele 2.
 */
import type { AlleleCounts } from '../../core/genotypes/allele-counts.kernel.ts';
import { harmonicBelow } from '../../core/genotypes/frequency-screen.ts';

/** Where each sum stands in the record of a population or a pair. `rows` counts also the sites without a call. */
export const SUM = {
  rows: 0,
  sites: 1,
  differences: 2,
  comparisons: 3,
  segregating: 4,
  /** Of a pair, which has no segregating sites. */
  fixed: 4,
  alleles: 5,
  thetaPi: 6,
  thetaW: 7,
};
export const SUM_COUNT = 8;

/** Over the rows from `first` up to `end` that have two alleles to compare. */
export function sumWithin(
  { alleles, copies2 }: AlleleCounts,
  first: number,
  end: number,
  sums: Float64Array,
  at: number,
): void {
  let sites = 0;
  let called = 0;
  let comparisons = 0;
  let segregating = 0;
  let differences = 0;
  let thetaPi = 0;
  let thetaW = 0;
  for (let row = first; row < end; row++) {
    const n = alleles[row];
    const k = copies2[row];
    if (n < 2) continue;
    const pairs = (n * (n - 1)) / 2;
    sites++;
    called += n;
    comparisons += pairs;
    if (k === 0 || k === n) continue;
    segregating++;
    differences += k * (n - k);
    thetaPi += (k * (n - k)) / pairs;
    thetaW += 1 / harmonicBelow(n);
  }
  sums[at + SUM.rows] = end - first;
  sums[at + SUM.sites] = sites;
  sums[at + SUM.differences] = differences;
  sums[at + SUM.comparisons] = comparisons;
  sums[at + SUM.segregating] = segregating;
  sums[at + SUM.alleles] = called;
  sums[at + SUM.thetaPi] = thetaPi;
  sums[at + SUM.thetaW] = thetaW;
}

/** Likewise between two populations; in the second, j of m alleles are allele 2. */
export function sumBetween(
  one: AlleleCounts,
  other: AlleleCounts,
  first: number,
  end: number,
  sums: Float64Array,
  at: number,
): void {
  let sites = 0;
  let differences = 0;
  let comparisons = 0;
  let fixed = 0;
  for (let row = first; row < end; row++) {
    const n = one.alleles[row];
    const k = one.copies2[row];
    const m = other.alleles[row];
    const j = other.copies2[row];
    const differing = k * (m - j) + j * (n - k);
    if (n > 0 && m > 0) sites++;
    if (differing === n * m && differing > 0) fixed++;
    differences += differing;
    comparisons += n * m;
  }
  sums[at + SUM.rows] = end - first;
  sums[at + SUM.sites] = sites;
  sums[at + SUM.differences] = differences;
  sums[at + SUM.comparisons] = comparisons;
  sums[at + SUM.fixed] = fixed;
}

const inverseSquares = [0, 0];

/** a₂ = Σ 1/i² for i < n. */
function inverseSquaresBelow(n: number): number {
  for (let i = inverseSquares.length - 1; i < n; i++) inverseSquares.push(inverseSquares[i] + 1 / i ** 2);
  return inverseSquares[n];
}

/** The variance is that for the mean number of called alleles. NaN with too few alleles or segregating sites. */
export function tajimaD(sums: Float64Array, at: number): number {
  const n = Math.round(sums[at + SUM.alleles] / sums[at + SUM.sites]);
  const s = sums[at + SUM.segregating];
  if (s < 3 || n < 4) return Number.NaN;
  const [a1, a2] = [harmonicBelow(n), inverseSquaresBelow(n)];
  const e1 = ((n + 1) / (3 * (n - 1)) - 1 / a1) / a1;
  const e2 = ((2 * (n * n + n + 3)) / (9 * n * (n - 1)) - (n + 2) / (a1 * n) + a2 / a1 ** 2) / (a1 ** 2 + a2);
  return (sums[at + SUM.thetaPi] - sums[at + SUM.thetaW]) / Math.sqrt(e1 * s + e2 * s * (s - 1));
}

/** With `callable` bases, those without a row are taken as invariant, and as called like the rows. */
function perSite(
  sums: Float64Array,
  at: number,
  callable?: number,
): { sites: number; comparisons: number; value: number } {
  const rows = sums[at + SUM.rows];
  if (rows === 0 && callable) return { sites: callable, comparisons: Number.NaN, value: 0 };
  const scale = callable === undefined ? 1 : callable / rows;
  const comparisons = sums[at + SUM.comparisons] * scale;
  const value = sums[at + SUM.differences] / comparisons;
  return { sites: Math.round(sums[at + SUM.sites] * scale), comparisons: Math.round(comparisons), value };
}

export type Per = 'base' | 'snp';

/** This and the next have the names and the order of the tables' columns. */
export function diversityOf(sums: Float64Array, at: number, per: Per, callable?: number) {
  const { sites, comparisons, value: pi } = perSite(sums, at, callable);
  const total = (sum: number): number => (sites > 0 ? sums[at + sum] : Number.NaN);
  const [segregating, differences] = [sums[at + SUM.segregating], sums[at + SUM.differences]];
  return {
    sites,
    segregating,
    differences,
    comparisons,
    pi,
    theta_w: total(SUM.thetaW),
    tajima_d: tajimaD(sums, at),
    per,
    theta_pi: total(SUM.thetaPi),
  };
}

export function divergenceOf(sums: Float64Array, at: number, per: Per, callable?: number) {
  const { sites, comparisons, value: dxy } = perSite(sums, at, callable);
  return { sites, differences: sums[at + SUM.differences], comparisons, dxy, per };
}
