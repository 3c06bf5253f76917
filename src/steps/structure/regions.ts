/** Finds axes whose weight lies in one region, as that of an inversion does. */
import { range } from 'd3-array';
import type { UsableSnps } from './usable-snps.ts';

/**
 * A region is the run of SNPs whose squared loadings most exceed `times` their mean. It holds an axis where that
 * excess is `share` of the whole, and `snps` times the mean, which chance does not reach.
 */
const REGION = { times: 3, share: 0.15, snps: 40 };
export const AXES_TESTED_FOR_REGIONS = 4;

export interface AxisRegion {
  axis: number;
  chrom: string;
  from: number;
  to: number;
  /** Its shares of the axis's squared loadings, and of the SNPs. */
  share: number;
  snpShare: number;
}

function regionOfAxis({ places, file }: UsableSnps, loadings: Float32Array, axis: number): AxisRegion[] {
  const [axes, usual] = [loadings.length / file.snpCount, REGION.times / file.snpCount];
  let most = Math.max(REGION.share, REGION.snps / file.snpCount);
  let found: AxisRegion | undefined;
  let [snp, excess, count, from, to, before] = [0, 0, 0, 0, 0, ''];
  for (const { chrom, positions } of places) {
    if (chrom !== before) excess = 0;
    before = chrom;
    for (let at = 0; at < positions.length; at++, snp++) {
      const position = positions[at];
      // A region does not reach across SNPs that are out of order or have no position.
      if (excess <= 0 || position < to || position === 0) [excess, count, from] = [0, 0, position];
      excess += loadings[snp * axes + axis] ** 2 - usual;
      count++;
      to = position;
      if (excess <= most || count < 2) continue;
      most = excess;
      found = { axis, chrom, from, to, share: excess + count * usual, snpShare: count / file.snpCount };
    }
  }
  return found ? [found] : [];
}

/** `loadings` has an entry for each SNP and axis, and `usable` must have been stored with its places. */
export function regionsOfAxes(usable: UsableSnps, loadings: Float32Array): AxisRegion[] {
  const axes = Math.min(AXES_TESTED_FOR_REGIONS, loadings.length / usable.file.snpCount);
  return range(axes).flatMap((axis) => regionOfAxis(usable, loadings, axis));
}
