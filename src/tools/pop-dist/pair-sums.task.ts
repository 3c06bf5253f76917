import { alleleCounter } from '../../core/genotypes/allele-counts.kernel.ts';
import { type Resampling, unitDrawer, unitsOf } from '../../core/resampling/bootstrap.ts';
import { defineScan } from '../../jobs/data/scan-task.ts';
import { type RowRanges, weightedTerms } from './kernel.ts';

export interface PairSumsSetup {
  members: number[][];
  bootstrap?: { resampling: Resampling; firstSnps: number[] };
}

/** Runs of rows that belong to one unit, and that unit. */
function rangesOf(units: Uint32Array): { ranges: RowRanges; rangeUnits: number[] } {
  const bounds: number[] = [];
  const rangeUnits: number[] = [];
  units.forEach((unit, row) => {
    if (row > 0 && unit === units[row - 1]) bounds[bounds.length - 1]++;
    else {
      bounds.push(row, row + 1);
      rangeUnits.push(unit);
    }
  });
  return { ranges: Int32Array.from(bounds), rangeUnits };
}

/** For each pair of populations, the block's record of sums, followed by that of each replicate. */
export default defineScan('pair-sums', ({ members, bootstrap }: PairSumsSetup) => {
  const countAlleles = alleleCounter(members);
  if (!bootstrap) {
    return (block) => weightedTerms(countAlleles(block), Int32Array.of(0, block.snps.length), Uint32Array.of(1));
  }

  const { resampling, firstSnps } = bootstrap;
  const draw = unitDrawer(resampling);
  return (block, chunkIndex) => {
    const { ranges, rangeUnits } = rangesOf(unitsOf(resampling, block.snps, firstSnps[chunkIndex]));
    const count = rangeUnits.length;
    const lowest = rangeUnits.reduce((a, b) => Math.min(a, b));
    const highest = rangeUnits.reduce((a, b) => Math.max(a, b));
    const weights = new Uint32Array(count * (resampling.replicates + 1)).fill(1, 0, count);
    for (let replicate = 0; replicate < resampling.replicates; replicate++) {
      const drawn = draw(replicate, lowest, highest + 1);
      const row = (replicate + 1) * count;
      for (let range = 0; range < count; range++) weights[row + range] = drawn[rangeUnits[range] - lowest];
    }
    return weightedTerms(countAlleles(block), ranges, weights);
  };
});
