import type { Block } from '../../core/genotypes/block.ts';
import { transposeCodes } from '../../core/genotypes/packed.kernel.ts';
import { rowBytesFor } from '../../core/genotypes/packing.ts';
import { kernels, view, withScratch } from '../../core/wasm/machine.ts';
import type * as Kernel from './kernel.as.ts';

/** The chromosomes to count, as pairs of a chromosome (twice its sample's index, plus 0 or 1) and its group. */
export type Draw = Int32Array;

/**
 * For each set of groups that carries some haplotype: the number of distinct haplotypes that just these groups carry,
 * then the copies of them in each group. Valid during the call only.
 */
export type PatternListener = (draw: number, counts: Int32Array) => void;

/** Counts the haplotypes over the block's rows from `first` up to `end`, once for each draw. */
export type WindowCounter = (first: number, end: number, listener: PatternListener) => void;

/** Gives `work` a function that counts haplotypes in any window of the block. */
export function withHaplotypes(
  block: Block,
  draws: readonly Draw[],
  groupCount: number,
  work: (countWindow: WindowCounter) => void,
): void {
  const { sampleCount, snps } = block;
  const [copies, rowBytes] = [2 * sampleCount, rowBytesFor(snps.length)];
  const { numberHaplotypes, countPatterns } = kernels<typeof Kernel>();
  withScratch((scratch) => {
    const bySample = (rows: Uint8Array): number => scratch.copyIn(transposeCodes(rows, snps.length, sampleCount));
    const calls = bySample(block.calls);
    const phase = block.phase ? bySample(block.phase) : scratch.zeroed(sampleCount * rowBytes);
    const chosen = draws.map((draw) => scratch.copyIn(draw));
    const [alleles, table] = [scratch.reserve(copies * rowBytes), scratch.reserve((4 * copies + 2) * 4)];
    const [haplotypes, patterns] = [scratch.reserve(copies * 4), scratch.reserve(copies * 4)];
    const carriers = scratch.reserve(copies * Math.ceil(groupCount / 64) * 8);
    const counts = scratch.reserve(copies * (groupCount + 1) * 4);

    work((first, end, listener) => {
      const distinct = numberHaplotypes(calls, phase, rowBytes, sampleCount, first, end, alleles, table, haplotypes);
      for (const [draw, address] of chosen.entries()) {
        const size = draws[draw].length / 2;
        const found = countPatterns(haplotypes, distinct, address, size, groupCount, carriers, patterns, table, counts);
        listener(draw, view(Int32Array, counts, found * (groupCount + 1)));
      }
    });
  });
}
