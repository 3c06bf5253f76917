import type { AlleleCounts } from '../../core/genotypes/allele-counts.kernel.ts';
import { copyOut, kernels, withScratch } from '../../core/wasm/machine.ts';
import type * as Kernel from './hardy-weinberg.kernel.as.ts';
import { CHI_SQUARE, CHI_SQUARE_P, EXACT_P } from './layout.as.ts';

const QUANTITIES = { 'chi2 statistic': CHI_SQUARE, chi2: CHI_SQUARE_P, exact: EXACT_P };
export type HweTest = 'exact' | 'chi2';

/** The p-value of a test, or Pearson's statistic, for each SNP; NaN where no call is diploid. */
export function hardyWeinberg({ table, snpCount }: AlleleCounts, quantity: keyof typeof QUANTITIES): Float64Array {
  return withScratch((scratch) => {
    const [counts, target] = [scratch.copyIn(table), scratch.reserve(snpCount * 8)];
    kernels<typeof Kernel>().hardyWeinberg(counts, snpCount, QUANTITIES[quantity], target);
    return copyOut(Float64Array, target, snpCount);
  });
}
