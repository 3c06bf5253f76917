import { alleleCounter } from '../../core/genotypes/allele-counts.kernel.ts';
import { defineScan } from '../../jobs/data/scan-task.ts';
import { weightedTerms } from '../../steps/pair-terms/kernel.ts';

/** The block's record of sums for each pair of populations. */
export default defineScan('pair-terms', ({ members }: { members: number[][] }) => {
  const countAlleles = alleleCounter(members);
  return (block) => weightedTerms(countAlleles(block), Int32Array.of(0, block.snps.length), Uint32Array.of(1));
});
