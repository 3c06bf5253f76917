import { wholeChromosomes } from '../../core/genome/windows.ts';
import { pooledAlleleCounter } from '../../core/genotypes/allele-counts.kernel.ts';
import { type Block, concatenateBlocks, sliceSnps } from '../../core/genotypes/block.ts';
import { diploidCallsOf } from '../../core/genotypes/ploidy.kernel.ts';
import type { RowRange } from '../../core/matrices/triangle.ts';
import { release } from '../../core/release.ts';
import { blockReader } from '../../jobs/data/blocks.ts';
import type { PlannedChunk, ReadPlan } from '../../jobs/data/dataset.ts';
import { defineTask } from '../../jobs/task.ts';
import { heterozygotesBySample, missingBySample } from '../../steps/snp-statistics/sample-counts.kernel.ts';
import { forEachQualifyingRange } from './kernel.ts';
import { isRun, type RunRules } from './method.ts';

/** Some chunks, of which the first and last may be there only for the windows that reach into them. */
export interface ChunkRange {
  chunks: PlannedChunk[];
  /** Among the rows of those chunks: the ones to read, and within them the ones to answer for. */
  known: RowRange;
  own: RowRange;
  progress: number;
}

export const [TOUCHES_FIRST, TOUCHES_LAST] = [1, 2];

const TILE_SNPS = 255;

/** Some neighbouring SNPs, with each sample's heterozygous and missing calls there. */
export interface Tile {
  from: number;
  to: number;
  snps: number;
  heterozygotes: Int32Array;
  missing: Int32Array;
}

/** The SNPs with a position that a range has on one chromosome. */
export interface ChromosomeRuns {
  chrom: string;
  from: number;
  to: number;
  snpCount: number;
  /** Sample, from, to and SNPs: of each run, and of whatever touches an end and so may be part of one. */
  runs: number[];
  /** For each of those, which of the two ends it touches. */
  touches: number[];
  tiles: Tile[];
}

export interface RangeRuns {
  chromosomes: ChromosomeRuns[];
  /** SNPs whose minor allele has a frequency under 5%. */
  rare: number;
  /** The sum of 2pq. */
  expected: number;
}

function runsOn(block: Block, chrom: string, known: RowRange, own: RowRange, rules: RunRules): ChromosomeRuns {
  const { positions } = block.snps;
  const found: ChromosomeRuns = {
    chrom,
    from: positions[own.first],
    to: positions[own.end - 1],
    snpCount: own.end - own.first,
    runs: [],
    touches: [],
    tiles: [],
  };
  const isWhole = known.first === own.first && known.end === own.end;
  if (known.end - known.first < rules.windowSnps) return found;
  for (let first = own.first; first < own.end; first += TILE_SNPS) {
    const end = Math.min(own.end, first + TILE_SNPS);
    const rows = { ...block, calls: block.calls.subarray(first * block.rowBytes, end * block.rowBytes) };
    const counts = { heterozygotes: heterozygotesBySample(rows), missing: missingBySample(rows) };
    found.tiles.push({ from: positions[first], to: positions[end - 1], snps: end - first, ...counts });
  }
  forEachQualifyingRange(block, known, own, rules, (sample, first, end) => {
    const touches = isWhole ? 0 : (first === own.first ? TOUCHES_FIRST : 0) | (end === own.end ? TOUCHES_LAST : 0);
    if (touches === 0 && !isRun(rules, positions[first], positions[end - 1], end - first)) return;
    found.runs.push(sample, positions[first], positions[end - 1], end - first);
    found.touches.push(touches);
  });
  return found;
}

function describeAlleles(block: Block): Pick<RangeRuns, 'rare' | 'expected'> {
  const { alleles, copies2 } = pooledAlleleCounter(block.sampleCount)(block);
  let [rare, expected] = [0, 0];
  for (let snp = 0; snp < alleles.length; snp++) {
    const all = alleles[snp];
    const second = copies2[snp];
    rare += +(20 * Math.min(second, all - second) < all);
    expected += (2 * second * (all - second)) / (all * all) || 0;
  }
  return { rare, expected };
}

export default defineTask<{ plan: ReadPlan; rules: RunRules }, ChunkRange, RangeRuns>({
  name: 'roh',
  quick: true,
  async prepare({ plan, rules }) {
    const read = await blockReader(plan);
    return ({ chunks, known, own }) => {
      const blocks = chunks.map((chunk) => diploidCallsOf(read(chunk).block));
      const all = concatenateBlocks(blocks);
      const chromosomes = wholeChromosomes(all.snps).flatMap(({ chrom, first, end }) => {
        let placed = first;
        while (placed < end && all.snps.positions[placed] === 0) placed++;
        const within = (rows: RowRange): RowRange => ({
          first: Math.max(placed, rows.first),
          end: Math.min(end, rows.end),
        });
        const wanted = within(own);
        // PLINK's chromosome 0 holds whatever is unplaced.
        return wanted.first < wanted.end && chrom !== '0' ? [runsOn(all, chrom, within(known), wanted, rules)] : [];
      });
      const block = sliceSnps(all, own.first, own.end);
      const result = { chromosomes, ...describeAlleles(block) };
      for (const { calls } of [...blocks, all]) release(calls);
      return result;
    };
  },
});
