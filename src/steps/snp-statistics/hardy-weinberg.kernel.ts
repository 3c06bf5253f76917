import type { CallCounts } from '../../core/genotypes/counts.kernel.ts';
import { copyOut, kernels, withScratch } from '../../core/wasm/machine.ts';
import type * as Kernel from './hardy-weinberg.kernel.as.ts';

const QUANTITIES = ['chi2 statistic', 'chi2', 'exact'] as const;
export type HweTest = 'exact' | 'chi2';

/** The p-value of a test, or Pearson's statistic, for each set of four counts; NaN where nothing is called. */
export function hardyWeinberg(counts: CallCounts, quantity: (typeof QUANTITIES)[number]): Float64Array {
  const count = counts.length / 4;
  return withScratch((scratch) => {
    const [source, target] = [scratch.copyIn(counts), scratch.reserve(count * 8)];
    kernels<typeof Kernel>().hardyWeinberg(source, count, QUANTITIES.indexOf(quantity), target);
    return copyOut(Float64Array, target, count);
  });
}
