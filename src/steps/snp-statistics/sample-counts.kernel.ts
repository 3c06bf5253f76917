import type { Block } from '../../core/genotypes/block.ts';
import { hasHaploidCalls } from '../../core/genotypes/ploidy.kernel.ts';
import { copyOut, kernels, withScratch } from '../../core/wasm/machine.ts';
import { MOST_COUNTED_ROWS, QUEUE_ENTRY_BYTES, SAMPLE_SUMS_BYTES } from './layout.as.ts';
import type * as Kernel from './sample-counts.kernel.as.ts';

/** A number for each SNP and group, at `group * snpCount + snp`. NaN counts as 0. */
export interface GroupWeights {
  ofSample: Int32Array;
  values: Float64Array;
}

function callsBySample({ calls, rowBytes, sampleCount }: Block, ofHeterozygotes: boolean): Int32Array {
  return withScratch((scratch) => {
    const counts = scratch.zeroed(rowBytes * 16);
    const { addCalls } = kernels<typeof Kernel>();
    for (let start = 0; start < calls.length; start += MOST_COUNTED_ROWS * rowBytes) {
      const rows = calls.subarray(start, start + MOST_COUNTED_ROWS * rowBytes);
      withScratch(() => addCalls(scratch.copyIn(rows), rowBytes, rows.length / rowBytes, ofHeterozygotes, counts));
    }
    return copyOut(Int32Array, counts, sampleCount);
  });
}

export const missingBySample = (block: Block): Int32Array => callsBySample(block, false);
export const heterozygotesBySample = (block: Block): Int32Array => callsBySample(block, true);

/** Undefined where no call is haploid. The phase code of a haploid call has the bits of a missing call. */
export function haploidCallsBySample(block: Block): Int32Array | undefined {
  return hasHaploidCalls(block) ? missingBySample({ ...block, calls: block.phase }) : undefined;
}

/** Two numbers for each sample: its missing calls, and the sum of its group's weights at those SNPs. */
export function weightedMissingBySample(
  { calls, rowBytes, snps, sampleCount }: Block,
  weights: GroupWeights,
): Float64Array {
  return withScratch((scratch) => {
    const [rows, groups, values] = [calls, weights.ofSample, weights.values].map((each) => scratch.copyIn(each));
    const queue = scratch.reserve((rowBytes * 4 + 1) * QUEUE_ENTRY_BYTES);
    const sums = scratch.zeroed(sampleCount * SAMPLE_SUMS_BYTES);
    const { addMissing } = kernels<typeof Kernel>();
    for (let row = 0; row < snps.length; row += MOST_COUNTED_ROWS) {
      const count = Math.min(MOST_COUNTED_ROWS, snps.length - row);
      addMissing(rows + row * rowBytes, rowBytes, count, groups, values + row * 8, snps.length * 8, queue, sums);
    }
    return copyOut(Float64Array, sums, sampleCount * 2);
  });
}
