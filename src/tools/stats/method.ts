export { addDiversity, noDiversity } from '../../steps/snp-statistics/kernel.ts';

/** 1 - observed / expected heterozygosity; null where nothing is expected. */
export function inbreeding(observed: number, expected: number): number | null {
  // A sample's expectation is a difference of sums, which rounding can leave just above 0.
  return expected > 1e-9 ? 1 - observed / expected : null;
}
