/**
 * f3, f4 and D (Patterson et al. 2012), over the SNPs called in all the populations named. With frequencies a to d:
 *
 *     f3(C; A, B) = mean of (c−a)(c−b) − c(1−c)/(n − 1), where C has n called alleles
 *     f4(A, B; C, D) = mean of (a−b)(c−d)
 *     D = Σ(a−b)(c−d) / Σ(a+b−2ab)(c+d−2cd)
 */
import type { AlleleCounts } from '../../core/genotypes/allele-counts.kernel.ts';

/** The sums of one statistic over one block. Only D has a denominator of its own. */
export const SUM = { snps: 0, numerator: 1, denominator: 2 };
export const SUM_COUNT = 3;

/** One population at each SNP. NaN marks too few calls, and so spreads to every term that needs them. */
export interface Frequencies {
  p: Float64Array;
  /** What sampling alone adds to (c−a)(c−b). */
  noise: Float64Array;
}

export function frequenciesOf({ alleles, copies2, snpCount }: AlleleCounts): Frequencies {
  const [p, noise] = [new Float64Array(snpCount), new Float64Array(snpCount)];
  for (let snp = 0; snp < snpCount; snp++) {
    p[snp] = copies2[snp] / alleles[snp];
    noise[snp] = (p[snp] * (1 - p[snp])) / (alleles[snp] - 1);
  }
  return { p, noise };
}

/** Adds the rows from `first` up to `end` to the sums at `at`. */
export type Summer = (
  populations: readonly Frequencies[],
  first: number,
  end: number,
  sums: Float64Array,
  at: number,
) => void;

export const sumF3: Summer = ([{ p: c, noise }, { p: a }, { p: b }], first, end, sums, at) => {
  let snps = 0;
  let total = 0;
  for (let snp = first; snp < end; snp++) {
    const term = (c[snp] - a[snp]) * (c[snp] - b[snp]) - noise[snp];
    if (Number.isNaN(term)) continue;
    snps++;
    total += term;
  }
  sums[at + SUM.snps] += snps;
  sums[at + SUM.numerator] += total;
};

export const sumF4: Summer = ([{ p: a }, { p: b }, { p: c }, { p: d }], first, end, sums, at) => {
  let snps = 0;
  let total = 0;
  let differing = 0;
  for (let snp = first; snp < end; snp++) {
    const term = (a[snp] - b[snp]) * (c[snp] - d[snp]);
    if (Number.isNaN(term)) continue;
    snps++;
    total += term;
    differing += (a[snp] + b[snp] - 2 * a[snp] * b[snp]) * (c[snp] + d[snp] - 2 * c[snp] * d[snp]);
  }
  sums[at + SUM.snps] += snps;
  sums[at + SUM.numerator] += total;
  sums[at + SUM.denominator] += differing;
};
