import { bisectRight } from 'd3-array';
import { alleleCounter } from '../../core/genotypes/allele-counts.kernel.ts';
import { screenOf } from '../../core/genotypes/frequency-screen.ts';
import { defineScan } from '../../jobs/data/scan-task.ts';
import { frequenciesOf, SUM_COUNT, sumF3, sumF4 } from './method.ts';

export interface FSumsSetup {
  members: number[][];
  /** Three indexes into `members` for an f3, the target first, and four for an f4. */
  tests: number[][];
  starts: number[];
  firstSnps: number[];
}

export interface FSums {
  /** The jackknife's first block that has a SNP of the chunk. */
  firstBlock: number;
  /** By block from that one on, and then by test. */
  sums: Float64Array;
  screen: Float64Array;
}

export default defineScan('f-sums', ({ members, tests, starts, firstSnps }: FSumsSetup) => {
  const countAlleles = alleleCounter(members);
  return (block, chunkIndex): FSums => {
    const counts = countAlleles(block);
    const frequencies = counts.map(frequenciesOf);
    const [firstSnp, rowCount] = [firstSnps[chunkIndex], block.snps.length];
    const [firstBlock, endBlock] = [bisectRight(starts, firstSnp) - 1, bisectRight(starts, firstSnp + rowCount - 1)];
    const cuts = [0, ...starts.slice(firstBlock + 1, endBlock).map((start) => start - firstSnp), rowCount];
    const sums = new Float64Array((endBlock - firstBlock) * tests.length * SUM_COUNT);
    tests.forEach((test, index) => {
      const [populations, sum] = [test.map((population) => frequencies[population]), test.length === 3 ? sumF3 : sumF4];
      for (let part = 0; part + 1 < cuts.length; part++) {
        sum(populations, cuts[part], cuts[part + 1], sums, (part * tests.length + index) * SUM_COUNT);
      }
    });
    return { firstBlock, sums, screen: screenOf(counts) };
  };
});
