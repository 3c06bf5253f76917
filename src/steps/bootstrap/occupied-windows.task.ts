import { chromosomeKey } from '../../core/genome/chromosomes.ts';
import { windowOf } from '../../core/genome/windows.ts';
import { defineScan } from '../../jobs/data/scan-task.ts';

export interface OccupiedWindows {
  snpCount: number;
  withoutPosition: number;
  /** For each run of SNPs on one chromosome, and each run within one window, its lowest and highest position. */
  runs: { chromosome: string; bounds: number[] }[];
}

export default defineScan('occupied-windows', ({ basePairs }: { basePairs: number }) => ({ snps }): OccupiedWindows => {
  const runs: OccupiedWindows['runs'] = [];
  let withoutPosition = 0;
  for (const { chrom, first, end } of snps.chromosomes) {
    const bounds: number[] = [];
    let window = -1;
    for (let row = first; row < end; row++) {
      const pos = snps.positions[row];
      if (pos === 0) {
        withoutPosition++;
        continue;
      }
      if (windowOf(pos, basePairs) !== window) bounds.push(pos, pos);
      window = windowOf(pos, basePairs);
      bounds[bounds.length - 2] = Math.min(bounds[bounds.length - 2], pos);
      bounds[bounds.length - 1] = Math.max(bounds[bounds.length - 1], pos);
    }
    if (bounds.length > 0) runs.push({ chromosome: chromosomeKey(chrom), bounds });
  }
  return { snpCount: snps.length, withoutPosition, runs };
});
