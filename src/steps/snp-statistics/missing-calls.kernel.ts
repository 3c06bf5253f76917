import type { Block } from '../../core/genotypes/block.ts';
import { copyOut, kernels, withScratch } from '../../core/wasm/machine.ts';
import { MOST_COUNTED_ROWS } from './layout.as.ts';
import type * as Kernel from './missing-calls.kernel.as.ts';

/** Each sample's missing calls. */
export function missingBySample({ calls, rowBytes, sampleCount }: Block): Int32Array {
  return withScratch((scratch) => {
    const counts = scratch.zeroed(rowBytes * 16);
    const { addMissingCalls } = kernels<typeof Kernel>();
    for (let start = 0; start < calls.length; start += MOST_COUNTED_ROWS * rowBytes) {
      const rows = calls.subarray(start, start + MOST_COUNTED_ROWS * rowBytes);
      withScratch(() => addMissingCalls(scratch.copyIn(rows), rowBytes, rows.length / rowBytes, counts));
    }
    return copyOut(Int32Array, counts, sampleCount);
  });
}
