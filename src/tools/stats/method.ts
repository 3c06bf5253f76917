/**
 * Ho, Hs and FIS of each population and over all of them (Nei & Chesser 1983), as hierfstat's `basic.stats` has them.
 * Each is a ratio of sums over SNPs, so a bootstrap only weighs those sums anew.
 */
import type { AlleleCounts } from '../../core/genotypes/allele-counts.kernel.ts';
import { orNull } from '../../core/text/table.ts';

export const HETEROZYGOSITIES = ['obs_het', 'hs', 'fis'] as const;
export type Heterozygosity = Record<(typeof HETEROZYGOSITIES)[number], number | null>;

/** A record: the SNPs that have an Ho and its sum; the same of Hs; and the two sums where both are known. */
export const TERMS = 6;

/** With `n` samples, or over populations their harmonic mean and the means of the other two. */
function addTerms(
  sums: Float64Array,
  at: number,
  n: number,
  observed: number,
  twicePq: number,
  isDiploid: boolean,
): void {
  sums[at] += +isDiploid;
  sums[at + 1] += observed;
  if (n < 1 + 1e-9) return;
  const hs = (n * twicePq - observed / 2) / (n - 1);
  sums[at + 2]++;
  sums[at + 3] += hs;
  if (!isDiploid) return;
  sums[at + 4] += observed;
  sums[at + 5] += hs;
}

/**
 * For each run of SNPs, a record for each population and then one over all. `runs` gives each SNP's; without it all are
 * one. Haploid calls count at a SNP only where there is no diploid one.
 */
export function heterozygosityTerms(counts: readonly AlleleCounts[], runs?: Int32Array): Float64Array {
  const [{ snpCount }, stride] = [counts[0], (counts.length + 1) * TERMS];
  const sums = new Float64Array(((runs?.[snpCount - 1] ?? 0) + 1) * stride);
  const hasSeveral = counts.length > 1;
  // For each SNP, of the diploid and then of the haploid populations: their number, Σ1/n, ΣHo and Σ2pq.
  const pooled = new Float64Array(hasSeveral ? snpCount * 8 : 0);
  counts.forEach(({ alleles, copies2, diploids, heterozygotes, homozygotes2 }, population) => {
    for (let snp = 0; snp < snpCount; snp++) {
      if (alleles[snp] === 0) continue;
      const isDiploid = diploids[snp] > 0;
      const n = isDiploid ? diploids[snp] : alleles[snp];
      const each = 1 / n;
      const p = (isDiploid ? homozygotes2[snp] + heterozygotes[snp] / 2 : copies2[snp]) / n;
      const observed = heterozygotes[snp] * each;
      const twicePq = 2 * p * (1 - p);
      addTerms(sums, (runs ? runs[snp] * stride : 0) + population * TERMS, n, observed, twicePq, isDiploid);
      if (!hasSeveral) continue;
      const at = 8 * snp + (isDiploid ? 0 : 4);
      pooled[at]++;
      pooled[at + 1] += each;
      pooled[at + 2] += observed;
      pooled[at + 3] += twicePq;
    }
  });
  for (let snp = 0; snp < pooled.length / 8; snp++) {
    const isDiploid = pooled[8 * snp] > 0;
    const at = 8 * snp + (isDiploid ? 0 : 4);
    const some = pooled[at];
    const last = (runs ? runs[snp] * stride : 0) + stride - TERMS;
    if (some > 0) addTerms(sums, last, some / pooled[at + 1], pooled[at + 2] / some, pooled[at + 3] / some, isDiploid);
  }
  return sums;
}

/** From the record with this number. */
export function heterozygosityOf(sums: Float64Array, record: number): Heterozygosity {
  const [hoSnps, ho, hsSnps, hs, fisHo, fisHs] = sums.subarray(record * TERMS, (record + 1) * TERMS);
  return { obs_het: orNull(ho / hoSnps), hs: orNull(hs / hsSnps), fis: orNull(1 - fisHo / fisHs) };
}
