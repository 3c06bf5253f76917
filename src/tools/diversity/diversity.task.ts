import { chromosomeKey } from '../../core/genome/chromosomes.ts';
import { holdsPosition, type Regions } from '../../core/genome/regions.ts';
import { sumRanges } from '../../core/genome/window-sums.ts';
import { alleleCounter } from '../../core/genotypes/allele-counts.kernel.ts';
import { type Block, pickSnps } from '../../core/genotypes/block.ts';
import { screenOf } from '../../core/genotypes/frequency-screen.ts';
import { defineWindowScan } from '../../jobs/data/window-task.ts';
import { pairsOf } from '../../steps/pair-terms/kernel.ts';
import { SUM_COUNT, sumBetween, sumWithin } from './method.ts';
import { type RichnessSums, richnessOf } from './richness.task.ts';

export interface DiversitySetup {
  members: number[][];
  sizes: number[];
  callable?: Regions;
}

export interface BlockTotals {
  /** The record of each section over all of the block's sites, in a window or not. */
  total: Float64Array;
  /** With the first sections only. */
  once?: { richness: RichnessSums; screen: Float64Array };
}

function onRegions(block: Block, regions: Regions): Block {
  const rows: number[] = [];
  for (const { chrom, first, end } of block.snps.chromosomes) {
    const own = regions.get(chromosomeKey(chrom));
    for (let row = first; own && row < end; row++) if (holdsPosition(own, block.snps.positions[row])) rows.push(row);
  }
  return pickSnps(block, rows);
}

/** The sections are the populations, and then their pairs. */
export default defineWindowScan<DiversitySetup, BlockTotals>('diversity', ({ members, sizes, callable }) => {
  const countAlleles = alleleCounter(members);
  const pairs = pairsOf(members.length);
  return {
    choose: callable && ((block) => onRegions(block, callable)),
    sum(block, ranges, sections) {
      const counts = countAlleles(block);
      const length = (sections.end - sections.first) * SUM_COUNT;
      const { sums, total } = sumRanges(ranges, block.snps.length, length, (first, end, part) => {
        for (let section = sections.first, at = 0; section < sections.end; section++, at += SUM_COUNT) {
          if (section < counts.length) sumWithin(counts[section], first, end, part, at);
          else {
            const pair = pairs[section - counts.length];
            sumBetween(counts[pair[0]], counts[pair[1]], first, end, part, at);
          }
        }
      });
      const once = sections.first === 0 ? { richness: richnessOf(counts, sizes), screen: screenOf(counts) } : undefined;
      return { sums, extra: { total, once } };
    },
  };
});
