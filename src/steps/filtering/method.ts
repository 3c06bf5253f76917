import { type AlleleCounts, alleleCounter } from '../../core/genotypes/allele-counts.kernel.ts';
import type { Block } from '../../core/genotypes/block.ts';
import { membersOf, type Populations } from '../../core/genotypes/populations.ts';
import { weightedTerms } from '../pair-terms/kernel.ts';
import { type HweTest, hardyWeinberg } from '../snp-statistics/hardy-weinberg.kernel.ts';
import { type SnpQuality, worstOfGroups } from '../snp-statistics/kernel.ts';

export interface QualityMethod {
  populations: Populations;
  /** Take the worst population's missing share and MAF, rather than those of all samples. */
  eachPop: boolean;
  hweTest: HweTest;
  /** The populations in which HWE is tested. */
  tested: number[];
  /** Whether `isLocal` is wanted. */
  findsLocal: boolean;
}

/** What `auto` stands for. A small, distant population has alleles of its own, which are rare among all samples. */
export const AUTO = { maf: 0.01, localMaf: 0.05, hwe: 1e-6 };

/** A value equal to its threshold passes. */
export interface Thresholds {
  geno?: number;
  maf?: number;
  /** A SNP that `isLocal` passes the MAF test. */
  sparesLocal?: boolean;
  hwe?: number;
}

export interface Quality extends SnpQuality {
  /** 1 where the minor allele is below `AUTO.maf` among all samples, but reaches `AUTO.localMaf` in a population. */
  isLocal?: Uint8Array;
}

/** Test k sets bit k of a SNP's failures. */
export const TESTS = ['missing', 'maf', 'hwe'] as const;

export const MEASURES = ['missing', 'maf'] as const;
export type Measure = (typeof MEASURES)[number];

/** The SNPs in each bin of a measure: all, and those that are kept. */
export interface Distribution {
  before: number[];
  after: number[];
}

function localAlleles(maf: Float64Array, pooled: AlleleCounts, populations: readonly AlleleCounts[]): Uint8Array {
  const isLocal = new Uint8Array(maf.length);
  for (let snp = 0; snp < maf.length; snp++) {
    if (!(maf[snp] > 0 && maf[snp] < AUTO.maf)) continue;
    const minorIs2 = 2 * pooled.copies2[snp] < pooled.alleles[snp];
    // The allele that is minor overall: a population in which it is fixed has a MAF of 0.
    const isCommon = ({ alleles, copies2 }: AlleleCounts): boolean =>
      (minorIs2 ? copies2[snp] : alleles[snp] - copies2[snp]) / alleles[snp] >= AUTO.localMaf;
    isLocal[snp] = +populations.some(isCommon);
  }
  return isLocal;
}

export function qualityMeter(
  method: QualityMethod,
): (block: Block) => { quality: Quality; byPopulation: AlleleCounts[] } {
  const { populations, eachPop, hweTest, tested, findsLocal } = method;
  const members = membersOf(populations);
  const countByPopulation = alleleCounter(members);
  const everyone = Array.from(populations.ofSample.keys());
  const isOneGroup = members.length === 1 && members[0].length === everyone.length;
  const countPooled = eachPop || isOneGroup ? undefined : alleleCounter([everyone]);

  return (block) => {
    const byPopulation = countByPopulation(block);
    const pooled = countPooled?.(block);
    // Pooled populations lack heterozygotes (Wahlund 1928), so HWE is always tested within each.
    const pValues = tested.map((population) => hardyWeinberg(byPopulation[population], hweTest));
    const worst = worstOfGroups(pooled ?? byPopulation, pValues);
    const isLocal = findsLocal && pooled ? localAlleles(worst.maf, pooled[0], byPopulation) : undefined;
    return { quality: { ...worst, isLocal }, byPopulation };
  };
}

/** For each SNP the bits of the tests that it fails. A SNP without calls has no minor allele. */
export function failuresOf({ missing, maf, hweP, isLocal }: Quality, thresholds: Thresholds): Uint8Array {
  const { geno = 1, maf: leastMaf = 0, hwe = 0 } = thresholds;
  const failures = new Uint8Array(missing.length);
  for (let snp = 0; snp < failures.length; snp++) {
    failures[snp] =
      +(missing[snp] > geno) | (+(leastMaf > 0 && !(maf[snp] >= leastMaf)) << 1) | (+(hweP[snp] < hwe) << 2);
  }
  if (isLocal && thresholds.sparesLocal)
    for (let snp = 0; snp < failures.length; snp++) failures[snp] &= ~(isLocal[snp] << 1);
  return failures;
}

export interface FailureCounts {
  kept: number;
  /** For each test the SNPs that fail it, and those that fail no other. */
  failed: number[];
  alone: number[];
}

export function countFailures(failures: Uint8Array): FailureCounts {
  const byPattern = new Int32Array(1 << TESTS.length);
  for (let snp = 0; snp < failures.length; snp++) byPattern[failures[snp]]++;
  const failing = (test: number): number => byPattern.reduce((sum, snps, bits) => sum + ((bits >> test) & 1) * snps, 0);
  return {
    kept: byPattern[0],
    failed: TESTS.map((_, test) => failing(test)),
    alone: TESTS.map((_, test) => byPattern[1 << test]),
  };
}

/** The SNPs that are kept, and then those that fail each test and no other. */
export const EFFECT_GROUPS = 1 + TESTS.length;

/** For each pair of populations and each of those groups of SNPs, a record of the sums that make the distances. */
export function termsByReason(counts: readonly AlleleCounts[], failures: Uint8Array): Float64Array {
  const bounds = [0];
  for (let row = 1; row < failures.length; row++) if (failures[row] !== failures[row - 1]) bounds.push(row, row);
  bounds.push(failures.length);
  const runs = bounds.length / 2;
  const weights = new Uint32Array(EFFECT_GROUPS * runs);
  for (let run = 0; run < runs; run++) {
    const bits = failures[bounds[run * 2]];
    const failsAtMostOne = (bits & (bits - 1)) === 0;
    if (failsAtMostOne) weights[(32 - Math.clz32(bits)) * runs + run] = 1;
  }
  return weightedTerms(counts, Int32Array.from(bounds), weights);
}
