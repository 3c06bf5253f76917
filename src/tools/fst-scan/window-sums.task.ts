import { alleleCounter } from '../../core/genotypes/allele-counts.kernel.ts';
import { defineWindowScan } from '../../jobs/data/window-task.ts';
import { forEachPairsSegments, pairsOf, TERM_COUNT } from '../../steps/pair-terms/kernel.ts';

/** The sections are the pairs of populations, and their sums the records of pop-dist. */
export default defineWindowScan('window-sums', ({ members }: { members: number[][] }) => {
  const countAlleles = alleleCounter(members);
  const allPairs = pairsOf(members.length);
  return {
    sum(block, ranges, { first, end }) {
      const pairs = allPairs.slice(first, end);
      const sums = new Float64Array((ranges.length / 2) * pairs.length * TERM_COUNT);
      const store = (records: Float64Array, pair: number): void => {
        for (let at = 0; at < records.length; at += TERM_COUNT) {
          const to = at * pairs.length + pair * TERM_COUNT;
          for (let term = 0; term < TERM_COUNT; term++) sums[to + term] = records[at + term];
        }
      };
      if (ranges.length > 0) forEachPairsSegments(countAlleles(block), ranges, store, pairs);
      return { sums, extra: undefined };
    },
  };
});
