import { kernels, view, withScratch } from '../wasm/machine.ts';
import type * as Kernel from './kernel.as.ts';

/** Counts the values that are defined, before and after those are dropped that `flags` marks. Bins are as in `binOf`. */
export function binCountsAround(
  edges: readonly number[],
  values: Float64Array,
  flags?: Uint8Array,
): { before: number[]; after: number[] } {
  const binCount = edges.length - 1;
  return withScratch((scratch) => {
    const [bounds, source] = [scratch.copyIn(new Float64Array(edges)), scratch.copyIn(values)];
    const [marks, target] = [
      flags ? scratch.copyIn(flags) : scratch.zeroed(values.length),
      scratch.zeroed(binCount * 8),
    ];
    kernels<typeof Kernel>().countInBins(bounds, binCount, source, values.length, marks, target);
    const counts = view(Int32Array, target, binCount * 2);
    const after = edges.slice(1).map((_, bin) => counts[bin * 2]);
    return { before: after.map((kept, bin) => kept + counts[bin * 2 + 1]), after };
  });
}

/** Counts the values that are defined and, where `skip` is given, not flagged there. */
export function binCounts(edges: readonly number[], values: Float64Array, skip?: Uint8Array): number[] {
  return binCountsAround(edges, values, skip).after;
}
