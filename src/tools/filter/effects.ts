import type { AlleleCounts } from '../../core/genotypes/allele-counts.kernel.ts';
import { weightedTerms } from '../../steps/pair-terms/kernel.ts';
import { TESTS } from './method.ts';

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
