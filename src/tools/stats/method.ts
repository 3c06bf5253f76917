/**
 * A sample's inbreeding coefficient, as `vcftools --het` has it: 1 − observed / expected heterozygous calls, where each
 * SNP expects 2pq · 2n / (2n − 1). Null where nothing is expected. A population's is `fisOf` in steps/snp-statistics.
 */
export function inbreeding(observed: number, expected: number): number | null {
  // A sample's expectation is a difference of sums, which rounding can leave just above 0.
  return expected > 1e-9 ? 1 - observed / expected : null;
}
