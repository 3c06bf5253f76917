import { alleleCounter } from '../../core/genotypes/allele-counts.kernel.ts';
import type { SnpColumns } from '../../core/genotypes/snp-columns.ts';
import { type Resampling, unitsOf, unitWeigher } from '../../core/resampling/bootstrap.ts';
import { defineScan } from '../../jobs/data/scan-task.ts';
import { sampleSizeSums } from '../checks/sample-sizes.ts';
import { type DiversitySums, diversityOf } from '../snp-statistics/kernel.ts';
import { type RowRanges, weightedTerms } from './kernel.ts';

export interface PairSumsSetup {
  members: number[][];
  /** Without it, all. */
  pairs?: [number, number][];
  bootstrap?: { resampling: Resampling; firstSnps: number[] };
}

export interface PairSums {
  /** For each pair of populations, the block's record of sums, followed by that of each replicate. */
  terms: Float64Array;
  sizes: Float64Array;
  diversity: DiversitySums[];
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

/** Returns a function that gives a block's ranges, and their weights in the data and then in each replicate. */
function rangeWeigher({
  bootstrap,
}: PairSumsSetup): (snps: SnpColumns, chunkIndex: number) => [RowRanges, Uint32Array] {
  if (!bootstrap) return (snps) => [Int32Array.of(0, snps.length), Uint32Array.of(1)];
  const { resampling, firstSnps } = bootstrap;
  const weigherOf = unitWeigher(resampling);
  return (snps, chunkIndex) => {
    const { ranges, rangeUnits } = rangesOf(unitsOf(resampling, snps, firstSnps[chunkIndex]));
    const count = rangeUnits.length;
    const weigh = weigherOf(Uint32Array.from(rangeUnits));
    const weights = new Uint32Array(count * (resampling.replicates + 1)).fill(1, 0, count);
    for (let replicate = 0; replicate < resampling.replicates; replicate++) {
      weigh(replicate, weights.subarray((replicate + 1) * count));
    }
    return [ranges, weights];
  };
}

export default defineScan('pair-sums', (setup: PairSumsSetup) => {
  const [countAlleles, weighRanges] = [alleleCounter(setup.members), rangeWeigher(setup)];
  return (block, chunkIndex): PairSums => {
    const counts = countAlleles(block);
    return {
      terms: weightedTerms(counts, ...weighRanges(block.snps, chunkIndex), setup.pairs),
      sizes: sampleSizeSums(counts),
      diversity: counts.map(diversityOf),
    };
  };
});
