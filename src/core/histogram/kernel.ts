import { kernels, view, withScratch } from '../wasm/machine.ts';
import type * as Kernel from './kernel.as.ts';

/** Counts the values that are defined and, where `skip` is given, not flagged there. Bins are as in `binOf`. */
export function binCounts(edges: readonly number[], values: Float64Array, skip?: Uint8Array): number[] {
  const binCount = edges.length - 1;
  return withScratch((scratch) => {
    const [bounds, source] = [scratch.copyIn(new Float64Array(edges)), scratch.copyIn(values)];
    const [flags, target] = [skip ? scratch.copyIn(skip) : scratch.zeroed(values.length), scratch.zeroed(binCount * 4)];
    kernels<typeof Kernel>().countInBins(bounds, binCount, source, values.length, flags, target);
    return Array.from(view(Int32Array, target, binCount));
  });
}
