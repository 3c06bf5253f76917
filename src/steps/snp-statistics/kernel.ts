import type { AlleleCounts } from '../../core/genotypes/allele-counts.kernel.ts';
import { copyOut, kernels, view, withScratch } from '../../core/wasm/machine.ts';
import type * as Kernel from './kernel.as.ts';
import * as layout from './layout.as.ts';

/** Allele frequencies and heterozygosities are among called samples; genotype frequencies are among all. */
const STATISTICS = {
  n: layout.N,
  missing: layout.MISSING,
  a1_count: layout.A1_COUNT,
  a2_count: layout.A2_COUNT,
  a1_freq: layout.A1_FREQ,
  a2_freq: layout.A2_FREQ,
  maf: layout.MAF,
  A: layout.A,
  B: layout.B,
  H: layout.H,
  U: layout.U,
  A_freq: layout.A_FREQ,
  B_freq: layout.B_FREQ,
  H_freq: layout.H_FREQ,
  U_freq: layout.MISSING,
  /** Heterozygotes among diploid calls. */
  obs_het: layout.OBS_HET,
  /** 2pq. */
  exp_het: layout.EXP_HET,
  /** 2pq · 2n / (2n − 1) among n diploid calls: the chance that two different alleles of them differ (Nei 1978). */
  sampleExpHet: layout.SAMPLE_EXP_HET,
};

/** A value for each SNP; NaN where it is undefined. */
export type SnpStatistics = Record<keyof typeof STATISTICS, Float64Array>;

const SUMS = {
  /** SNPs with a call, those of them that vary, and the sum of `exp_het`. */
  snps: layout.SUM_SNPS,
  polymorphic: layout.SUM_POLYMORPHIC,
  expected: layout.SUM_EXPECTED,
  /** SNPs with a diploid call, those at which such calls vary, and the sums of `obs_het` and `sampleExpHet`. */
  diploidSnps: layout.SUM_DIPLOID_SNPS,
  diploidPolymorphic: layout.SUM_DIPLOID_POLYMORPHIC,
  observed: layout.SUM_OBSERVED,
  unbiased: layout.SUM_UNBIASED,
  /** Where n ≥ 2 calls are diploid: the sums of Ho, and of Hs = n / (n − 1) · (2pq − Ho / 2n) (Nei & Chesser 1983). */
  fisObserved: layout.SUM_FIS_OBSERVED,
  fisExpected: layout.SUM_FIS_EXPECTED,
};

/** A group's sums over SNPs. */
export type DiversitySums = Record<keyof typeof SUMS, number>;

function named<Name extends string, T>(places: Record<Name, number>, at: (place: number) => T): Record<Name, T> {
  return Object.fromEntries(Object.entries<number>(places).map(([name, place]) => [name, at(place)])) as Record<
    Name,
    T
  >;
}

export function snpStatistics({ table, snpCount, samples }: AlleleCounts): SnpStatistics {
  // Arrays a power of two apart would compete for the same lines of the cache.
  const stride = snpCount + 8;
  const length = stride * layout.STATISTIC_COUNT;
  return withScratch((scratch) => {
    const [counts, target] = [scratch.copyIn(table), scratch.reserve(length * 8)];
    kernels<typeof Kernel>().describeSnps(counts, snpCount, samples, target, stride * 8);
    const values = copyOut(Float64Array, target, length);
    return named(STATISTICS, (place) => values.subarray(place * stride, place * stride + snpCount));
  });
}

export function diversityOf({ table, snpCount }: AlleleCounts): DiversitySums {
  return withScratch((scratch) => {
    const [counts, sums] = [scratch.copyIn(table), scratch.zeroed(layout.SUM_COUNT * 8)];
    kernels<typeof Kernel>().sumDiversity(counts, snpCount, sums);
    const values = view(Float64Array, sums, layout.SUM_COUNT);
    return named(SUMS, (place) => values[place]);
  });
}

export function noDiversity(): DiversitySums {
  return named(SUMS, () => 0);
}

export function addDiversity(total: DiversitySums, part: DiversitySums): void {
  for (const key of Object.keys(total) as (keyof DiversitySums)[]) total[key] += part[key];
}

/** FIS = 1 − ΣHo / ΣHs. Null where nothing varies among two or more diploid calls. */
export function fisOf({ fisObserved, fisExpected }: DiversitySums): number | null {
  return fisExpected > 0 ? 1 - fisObserved / fisExpected : null;
}

/** What the filter judges a SNP by, for each SNP. `maf` and `hweP` are NaN where nothing is called. */
export interface SnpQuality {
  missing: Float64Array;
  maf: Float64Array;
  hweP: Float64Array;
}

/** Each SNP's worst values, among `groups` and among the tests of `pValues`. */
export function worstOfGroups(groups: readonly AlleleCounts[], pValues: readonly Float64Array[]): SnpQuality {
  const { snpCount } = groups[0];
  return withScratch((scratch) => {
    const { judgeGroup, keepLowest } = kernels<typeof Kernel>();
    const [missing, maf, hweP] = [0, Number.NaN, Number.NaN].map((start) => {
      const address = scratch.reserve(snpCount * 8);
      view(Float64Array, address, snpCount).fill(start);
      return address;
    });
    for (const { table, samples } of groups) {
      withScratch(() => judgeGroup(scratch.copyIn(table), snpCount, samples, missing, maf));
    }
    for (const values of pValues) withScratch(() => keepLowest(scratch.copyIn(values), snpCount, hweP));
    const copied = (address: number): Float64Array => copyOut(Float64Array, address, snpCount);
    return { missing: copied(missing), maf: copied(maf), hweP: copied(hweP) };
  });
}
