import { cross, range } from 'd3-array';
import { alleleCounter } from '../../core/genotypes/allele-counts.kernel.ts';
import type { SnpColumns } from '../../core/genotypes/snp-columns.ts';
import { type Resampling, unitsOf, unitWeigher } from '../../core/resampling/bootstrap.ts';
import { defineScan } from '../../jobs/data/scan-task.ts';
import { sampleSizeSums } from '../checks/sample-sizes.ts';
import { type DiversitySums, diversityOf } from '../snp-statistics/kernel.ts';
import { overallTerms, type RowRanges, weightedTerms } from './kernel.ts';

export interface PairSumsSetup {
  members: number[][];
  /** Without it, all. */
  pairs?: [number, number][];
  /** Whether the sums of each population, and of all together, are wanted too. */
  describes?: boolean;
  bootstrap?: { resampling: Resampling; firstSnps: number[] };
}

export interface PairSums {
  /** For each pair of populations, a record of sums for each of `rows`. */
  terms: Float64Array;
  /** The units that the block has SNPs of; or, where those are many, 0 for the data and then each replicate. */
  rows: number[];
  described?: { sizes: Float64Array; diversity: DiversitySums[]; overall: Float64Array };
}

/** With so few units, their own sums are less to hand in than those of the replicates, which follow from them. */
export function sumsByUnit({ unitCount, replicates }: Resampling): boolean {
  return unitCount <= Math.min(replicates, MOST_UNITS);
}

const MOST_UNITS = 200;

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

/** Returns a function that gives a block's ranges, and their weights in each row. */
function rangeWeigher({
  bootstrap,
}: PairSumsSetup): (snps: SnpColumns, chunkIndex: number) => [RowRanges, Uint32Array, number[]] {
  if (!bootstrap) return (snps) => [Int32Array.of(0, snps.length), Uint32Array.of(1), [0]];
  const { resampling, firstSnps } = bootstrap;
  const weigherOf = unitWeigher(resampling);
  return (snps, chunkIndex) => {
    const { ranges, rangeUnits } = rangesOf(unitsOf(resampling, snps, firstSnps[chunkIndex]));
    if (sumsByUnit(resampling)) {
      const units = [...new Set(rangeUnits)];
      return [ranges, Uint32Array.from(cross(units, rangeUnits, (unit, own) => +(unit === own))), units];
    }
    const count = rangeUnits.length;
    const weigh = weigherOf(Uint32Array.from(rangeUnits));
    const weights = new Uint32Array(count * (resampling.replicates + 1)).fill(1, 0, count);
    for (let replicate = 0; replicate < resampling.replicates; replicate++) {
      weigh(replicate, weights.subarray((replicate + 1) * count));
    }
    return [ranges, weights, range(resampling.replicates + 1)];
  };
}

export default defineScan('pair-sums', (setup: PairSumsSetup) => {
  const [countAlleles, weighRanges] = [alleleCounter(setup.members), rangeWeigher(setup)];
  return (block, chunkIndex): PairSums => {
    const counts = countAlleles(block);
    const [ranges, weights, rows] = weighRanges(block.snps, chunkIndex);
    const terms = weightedTerms(counts, ranges, weights, setup.pairs);
    if (!setup.describes) return { terms, rows };
    return {
      terms,
      rows,
      described: { sizes: sampleSizeSums(counts), diversity: counts.map(diversityOf), overall: overallTerms(counts) },
    };
  };
});
