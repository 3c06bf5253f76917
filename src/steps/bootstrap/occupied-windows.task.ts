import { chromosomeKey } from '../../core/genome/chromosomes.ts';
import { windowOf } from '../../core/genome/windows.ts';
import { defineScan } from '../../jobs/data/scan-task.ts';

export interface OccupiedWindows {
  snpCount: number;
  /** For each run of SNPs on one chromosome, and each run within one window, its lowest and highest position. */
  runs: { chromosome: string; bounds: number[] }[];
}

export default defineScan('occupied-windows', ({ basePairs }: { basePairs: number }) => ({ snps }): OccupiedWindows => {
  const runs: OccupiedWindows['runs'] = [];
  let bounds: number[] = [];
  let chrom: string | undefined;
  let window = -1;
  for (const { chrom: next, pos } of snps) {
    if (next !== chrom) {
      [chrom, window, bounds] = [next, -1, []];
      runs.push({ chromosome: chromosomeKey(next), bounds });
    }
    if (windowOf(pos, basePairs) !== window) bounds.push(pos, pos);
    window = windowOf(pos, basePairs);
    bounds[bounds.length - 2] = Math.min(bounds[bounds.length - 2], pos);
    bounds[bounds.length - 1] = Math.max(bounds[bounds.length - 1], pos);
  }
  return { snpCount: snps.length, runs };
});
