import type { CallCounts } from '../../core/genotypes/counts.kernel.ts';
import { copyOut, kernels, view, withScratch } from '../../core/wasm/machine.ts';
import type * as Kernel from './kernel.as.ts';

export const STATISTIC_NAMES = [
  'n',
  'missing',
  'a1_count',
  'a2_count',
  'a1_freq',
  'a2_freq',
  'maf',
  'A',
  'B',
  'H',
  'U',
  'A_freq',
  'B_freq',
  'H_freq',
  'U_freq',
  'obs_het',
  'exp_het',
] as const;

/** A value for each SNP; NaN where it is undefined. */
export type SnpStatistics = Record<(typeof STATISTIC_NAMES)[number], Float64Array>;

/** One group's counts out of those of all groups. */
export function countsOfGroup(counts: CallCounts, group: number, groupCount: number): CallCounts {
  if (groupCount === 1) return counts;
  const own = new Int32Array(counts.length / groupCount);
  for (let at = 0, from = group * 4; at < own.length; at += 4, from += groupCount * 4) {
    for (let call = 0; call < 4; call++) own[at + call] = counts[from + call];
  }
  return own;
}

/** A population's sums over the SNPs at which it has calls. */
export interface DiversitySums {
  snps: number;
  polymorphic: number;
  observed: number;
  expected: number;
  /** With the small-sample correction 2n / (2n - 1) of Nei (1978). */
  unbiased: number;
}

/** Allele frequencies and heterozygosities are among called samples; genotype frequencies are among all. */
export function snpStatistics(counts: CallCounts): { statistics: SnpStatistics; diversity: DiversitySums } {
  const snpCount = counts.length / 4;
  const length = snpCount * STATISTIC_NAMES.length;
  return withScratch((scratch) => {
    const [source, target, sums] = [scratch.copyIn(counts), scratch.reserve(length * 8), scratch.reserve(5 * 8)];
    kernels<typeof Kernel>().describeSnps(source, snpCount, target, sums);
    const values = copyOut(Float64Array, target, length);
    const statistics = Object.fromEntries(
      STATISTIC_NAMES.map((name, index) => [name, values.subarray(index * snpCount, (index + 1) * snpCount)]),
    ) as SnpStatistics;
    const [snps, polymorphic, observed, expected, unbiased] = view(Float64Array, sums, 5);
    return { statistics, diversity: { snps, polymorphic, observed, expected, unbiased } };
  });
}

/** What the filter judges a SNP by, for each SNP. `maf` and `hweP` are NaN where nothing is called. */
export interface SnpQuality {
  missing: Float64Array;
  maf: Float64Array;
  hweP: Float64Array;
}

/** Each SNP's worst values, among its groups in `counts` and among its `pValues`. */
export function worstOfGroups(snpCount: number, counts: CallCounts, pValues: Float64Array): SnpQuality {
  return withScratch((scratch) => {
    const [groups, tests, target] = [scratch.copyIn(counts), scratch.copyIn(pValues), scratch.reserve(snpCount * 24)];
    kernels<typeof Kernel>().judgeSnps(
      groups,
      counts.length / 4 / snpCount,
      tests,
      pValues.length / snpCount,
      snpCount,
      target,
    );
    const [missing, maf, hweP] = [0, 1, 2].map((array) =>
      copyOut(Float64Array, target + array * snpCount * 8, snpCount),
    );
    return { missing, maf, hweP };
  });
}
