import { alleleCounter } from '../../core/genotypes/allele-counts.kernel.ts';
import type { Block } from '../../core/genotypes/block.ts';
import { membersOf, type Populations } from '../../core/genotypes/populations.ts';
import { type HweTest, hardyWeinberg } from '../../steps/snp-statistics/hardy-weinberg.kernel.ts';
import { type SnpQuality, worstOfGroups } from '../../steps/snp-statistics/kernel.ts';

export interface QualityMethod {
  populations: Populations;
  /** Take the worst population's missing share and MAF, rather than those of all samples. */
  eachPop: boolean;
  hweTest: HweTest;
}

/** A value equal to its threshold passes. */
export interface Thresholds {
  geno?: number;
  maf?: number;
  hwe?: number;
}

/** Test k sets bit k of a SNP's failures. */
export const TESTS = ['missing', 'maf', 'hwe'] as const;

export function qualityMeter({ populations, eachPop, hweTest }: QualityMethod): (block: Block) => SnpQuality {
  const members = membersOf(populations);
  const countByPopulation = alleleCounter(members);
  const everyone = Array.from(populations.ofSample.keys());
  const isOneGroup = members.length === 1 && members[0].length === everyone.length;
  const countPooled = eachPop || isOneGroup ? undefined : alleleCounter([everyone]);

  return (block) => {
    const byPopulation = countByPopulation(block);
    // Pooled populations lack heterozygotes (Wahlund 1928), so HWE is always tested within each.
    const pValues = byPopulation.map((counts) => hardyWeinberg(counts, hweTest));
    return worstOfGroups(countPooled?.(block) ?? byPopulation, pValues);
  };
}

/** For each SNP the bits of the tests that it fails. A SNP without calls has no minor allele. */
export function failuresOf({ missing, maf, hweP }: SnpQuality, thresholds: Thresholds): Uint8Array {
  const { geno = 1, maf: leastMaf = 0, hwe = 0 } = thresholds;
  const failures = new Uint8Array(missing.length);
  for (let snp = 0; snp < failures.length; snp++) {
    failures[snp] =
      +(missing[snp] > geno) | (+(leastMaf > 0 && !(maf[snp] >= leastMaf)) << 1) | (+(hweP[snp] < hwe) << 2);
  }
  return failures;
}

/** How many SNPs pass all tests, and how many fail each; a SNP may fail several. */
export function countFailures(failures: Uint8Array): { kept: number; failed: number[] } {
  const byPattern = new Int32Array(1 << TESTS.length);
  for (let snp = 0; snp < failures.length; snp++) byPattern[failures[snp]]++;
  const failing = (test: number): number => byPattern.reduce((sum, snps, bits) => sum + ((bits >> test) & 1) * snps, 0);
  return { kept: byPattern[0], failed: TESTS.map((_, test) => failing(test)) };
}
