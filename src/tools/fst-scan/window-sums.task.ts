import { chromosomeKey } from '../../core/genome/chromosomes.ts';
import { alleleCounter } from '../../core/genotypes/allele-counts.kernel.ts';
import type { Snp } from '../../core/genotypes/snp.ts';
import { defineScan } from '../../jobs/data/scan-task.ts';
import { forEachPairsSegments, TERM_COUNT } from '../pop-dist/kernel.ts';

export interface WindowSumsSetup {
  members: number[][];
  /** In base pairs. Window k runs from k * step + 1 to k * step + size. */
  size: number;
  step: number;
}

export interface Window {
  chrom: string;
  index: number;
}

export interface WindowSums {
  /** Those that hold any of the block's SNPs, in order. */
  windows: Window[];
  /** A record for each window and pair, at `(window * pairCount + pair) * TERM_COUNT`. */
  sums: Float64Array;
  last: Pick<Snp, 'chrom' | 'pos'>;
}

function findWindows(snps: readonly Snp[], { size, step }: WindowSumsSetup): { windows: Window[]; bounds: number[] } {
  const windows: Window[] = [];
  const bounds: number[] = [];
  let chrom = snps[0].chrom;
  let [firstOpen, nextIndex] = [0, 0];
  const closeWhile = (row: number, isOver: (window: Window) => boolean): void => {
    while (firstOpen < windows.length && isOver(windows[firstOpen])) bounds[firstOpen++ * 2 + 1] = row;
  };
  snps.forEach((snp, row) => {
    if (snp.chrom !== chrom && chromosomeKey(snp.chrom) !== chromosomeKey(chrom)) {
      closeWhile(row, () => true);
      [chrom, nextIndex] = [snp.chrom, 0];
    }
    closeWhile(row, ({ index }) => index * step + size < snp.pos);
    for (nextIndex = Math.max(nextIndex, Math.ceil((snp.pos - size) / step)); nextIndex * step < snp.pos; nextIndex++) {
      windows.push({ chrom, index: nextIndex });
      bounds.push(row, row);
    }
  });
  closeWhile(snps.length, () => true);
  return { windows, bounds };
}

/** The SNPs must be in genome order. */
export default defineScan('window-sums', (setup: WindowSumsSetup) => {
  const populationCount = setup.members.length;
  const pairCount = (populationCount * (populationCount - 1)) / 2;
  const countAlleles = alleleCounter(setup.members);
  return (block): WindowSums => {
    const { windows, bounds } = findWindows([...block.snps], setup);
    const sums = new Float64Array(windows.length * pairCount * TERM_COUNT);
    if (windows.length > 0) {
      forEachPairsSegments(countAlleles(block), Int32Array.from(bounds), (records, pair) => {
        for (let at = 0; at < records.length; at += TERM_COUNT) {
          sums.set(records.subarray(at, at + TERM_COUNT), at * pairCount + pair * TERM_COUNT);
        }
      });
    }
    const { chrom, pos } = block.snps.at(block.snps.length - 1);
    return { windows, sums, last: { chrom, pos } };
  };
});
