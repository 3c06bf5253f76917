import type { WindowSums } from '../../core/genome/window-sums.ts';
import { type WindowGrid, windowsOfBlock } from '../../core/genome/windows.ts';
import { alleleCounter } from '../../core/genotypes/allele-counts.kernel.ts';
import { defineScan } from '../../jobs/data/scan-task.ts';
import { forEachPairsSegments, TERM_COUNT } from '../pop-dist/kernel.ts';

export interface WindowSumsSetup {
  members: number[][];
  grid: WindowGrid;
}

/** A window's sums are a record for each pair. The SNPs must be in genome order. */
export default defineScan('window-sums', (setup: WindowSumsSetup) => {
  const populationCount = setup.members.length;
  const pairCount = (populationCount * (populationCount - 1)) / 2;
  const countAlleles = alleleCounter(setup.members);
  return (block): WindowSums => {
    const { windows, ranges, last } = windowsOfBlock(block.snps, setup.grid);
    const sums = new Float64Array(windows.length * pairCount * TERM_COUNT);
    if (windows.length > 0) {
      forEachPairsSegments(countAlleles(block), ranges, (records, pair) => {
        for (let at = 0; at < records.length; at += TERM_COUNT) {
          sums.set(records.subarray(at, at + TERM_COUNT), at * pairCount + pair * TERM_COUNT);
        }
      });
    }
    return { windows, sums, last };
  };
});
