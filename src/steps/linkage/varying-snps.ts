/** From the blocks of a batch to the runs of SNPs that the linkage kernels compare. */
import { bisectLeft } from 'd3-array';
import { alleleCounter } from '../../core/genotypes/allele-counts.kernel.ts';
import { type Block, samplePicker } from '../../core/genotypes/block.ts';
import type { BatchPart } from '../../jobs/data/batches.ts';
import type { Neighbours } from './kernel.ts';

/** The rows of a chunk that one population can use. */
export interface VaryingSnps {
  /** With that population's samples only. */
  block: Block;
  firstSnp: number;
  rows: Int32Array;
  mafs: Float64Array;
  hasHaploid: boolean;
  hasDiploid: boolean;
}

/** Returns a function that finds, for each population, the SNPs that have a position, vary and reach `leastMaf`. */
export function varyingSnpFinder(
  populations: readonly number[][],
  leastMaf: number,
): (block: Block, firstSnp: number) => VaryingSnps[] {
  const countAlleles = alleleCounter(populations);
  const pickers = populations.map((members) => samplePicker(members));
  return (block, firstSnp) => {
    const counts = countAlleles(block);
    const { snps } = block;
    return populations.map((members, population) => {
      const [rows, mafs] = [new Int32Array(snps.length), new Float64Array(snps.length)];
      const { alleles, copies2, called, diploids } = counts[population];
      let [hasHaploid, hasDiploid] = [false, false];
      let found = 0;
      for (let row = 0; row < snps.length; row++) {
        const maf = Math.min(copies2[row], alleles[row] - copies2[row]) / alleles[row];
        if (!(maf > 0 && maf >= leastMaf && snps.positions[row] > 0)) continue;
        hasHaploid ||= called[row] > diploids[row];
        hasDiploid ||= diploids[row] > 0;
        rows[found] = row;
        mafs[found++] = maf;
      }
      const own = members.length === block.sampleCount ? block : pickers[population](block);
      return { block: own, firstSnp, rows: rows.subarray(0, found), mafs, hasHaploid, hasDiploid };
    });
  };
}

export interface NumberedNeighbours extends Neighbours {
  /** Of each SNP: its number in the data set, and its minor allele frequency. */
  indexes: Float64Array;
  mafs: Float64Array;
}

/** A part's usable SNPs and those within its reach, from consecutive chunks. Nothing if it has none of its own. */
export function neighboursOf(
  chunks: readonly VaryingSnps[],
  part: BatchPart,
  reach: number,
): NumberedNeighbours | undefined {
  const before = ({ rows, firstSnp }: VaryingSnps, snp: number): number => bisectLeft(rows, snp - firstSnp);
  const countUpTo = (end: number): number =>
    chunks.reduce((count, chunk) => count + before(chunk, end) - before(chunk, part.first), 0);
  const anchors = countUpTo(part.end);
  if (anchors === 0) return undefined;

  const length = countUpTo(part.reachEnd);
  const [positions, indexes, mafs] = [new Float64Array(length), new Float64Array(length), new Float64Array(length)];
  let filled = 0;
  const pieces = chunks.map((chunk) => {
    const { block, rows, firstSnp } = chunk;
    const [from, to] = [before(chunk, part.first), before(chunk, part.reachEnd)];
    for (let at = from; at < to; at++, filled++) {
      positions[filled] = block.snps.positions[rows[at]];
      indexes[filled] = firstSnp + rows[at];
      mafs[filled] = chunk.mafs[at];
    }
    return { block, rows: rows.subarray(from, to) };
  });
  const mixedPloidy = chunks.some(({ hasHaploid }) => hasHaploid) && chunks.some(({ hasDiploid }) => hasDiploid);
  return { pieces, mixedPloidy, positions, indexes, mafs, anchors, reach };
}
