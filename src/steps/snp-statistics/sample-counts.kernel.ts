import type { Block } from '../../core/genotypes/block.ts';
import { copyOut, kernels, withScratch } from '../../core/wasm/machine.ts';
import { MOST_COUNTED_ROWS, QUEUE_ENTRY_BYTES, SAMPLE_SUMS_BYTES } from './layout.as.ts';
import type * as Kernel from './sample-counts.kernel.as.ts';

/** A number for each SNP and group, at `group * snpCount + snp`. NaN counts as 0. */
export interface GroupWeights {
  ofSample: Int32Array;
  values: Float64Array;
}

export interface SampleCounts {
  heterozygotes: Int32Array;
  /** Two for each sample: its missing calls, and the sum of its group's weights at those SNPs. */
  missing: Float64Array;
}

export function countBySample({ calls, rowBytes, snps, sampleCount }: Block, weights?: GroupWeights): SampleCounts {
  return withScratch((scratch) => {
    const rows = scratch.copyIn(calls);
    const groups = weights ? scratch.copyIn(weights.ofSample) : scratch.zeroed(sampleCount * 4);
    const queue = scratch.reserve((rowBytes * 4 + 1) * QUEUE_ENTRY_BYTES);
    const values = weights ? scratch.copyIn(weights.values) : scratch.zeroed(snps.length * 8);
    const [heterozygotes, missing] = [scratch.zeroed(rowBytes * 16), scratch.zeroed(sampleCount * SAMPLE_SUMS_BYTES)];
    const { addHeterozygotes, addMissing } = kernels<typeof Kernel>();
    for (let row = 0; row < snps.length; row += MOST_COUNTED_ROWS) {
      const [first, count] = [rows + row * rowBytes, Math.min(MOST_COUNTED_ROWS, snps.length - row)];
      addHeterozygotes(first, rowBytes, count, heterozygotes);
      addMissing(first, rowBytes, count, groups, values + row * 8, snps.length * 8, queue, missing);
    }
    return {
      heterozygotes: copyOut(Int32Array, heterozygotes, sampleCount),
      missing: copyOut(Float64Array, missing, sampleCount * 2),
    };
  });
}

export function haploidCallsBySample(block: Block & { phase: Uint8Array }): Float64Array {
  // The phase code of a haploid call has the bits of a missing call.
  return countBySample({ ...block, calls: block.phase }).missing.filter((_, at) => at % 2 === 0);
}
