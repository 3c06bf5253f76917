import type { Block } from '../../core/genotypes/block.ts';
import type { RowRange } from '../../core/matrices/triangle.ts';
import { heap, kernels, view, withScratch } from '../../core/wasm/machine.ts';
import type * as Kernel from './kernel.as.ts';
import { leastPassing, type RunRules } from './method.ts';

/** A count of two bytes for each of a byte's four samples. */
const COUNT_BYTES = 8;

/**
 * Tells `found` of each sample's consecutive qualifying SNPs among the rows `wanted`, cut at gaps. `known` is the rows
 * of one chromosome: at least a window of them, and a window's reach on both sides of those wanted, or to its end.
 */
export function forEachQualifyingRange(
  { calls, rowBytes, sampleCount, snps: { positions } }: Block,
  known: RowRange,
  wanted: RowRange,
  { windowSnps, mostHets, mostMissing, extraMissing, mostGap }: RunRules,
  found: (sample: number, first: number, end: number) => void,
): void {
  const { markPassing, markReaching, listChangedMarks } = kernels<typeof Kernel>();
  withScratch((scratch) => {
    const rows = scratch.copyIn(calls.subarray(known.first * rowBytes, known.end * rowBytes)) - known.first * rowBytes;
    const [hets, missing, passed] = [0, 0, 0].map(() => scratch.zeroed(rowBytes * COUNT_BYTES));
    const [none, windowRing, snpRing] = [1, windowSnps + 1, 2].map((count) => scratch.zeroed(count * rowBytes));
    const list = scratch.reserve(rowBytes * 16);
    const changed = view(Int32Array, list, rowBytes * 4);
    // A sample's count starts as far below 0 as its limit is higher. See kernel.as.ts for the order of the counts.
    const missingCounts = new Int16Array(heap().buffer, missing, rowBytes * 4);
    extraMissing?.forEach((extra, sample) => {
      missingCounts[(sample & ~63) + ((sample & 7) << 3) + ((sample & 63) >> 3)] = -extra;
    });
    const starts = new Int32Array(sampleCount).fill(-1);

    // A window goes by its first row.
    const lastWindow = known.end - windowSnps;
    const windowMarks = (row: number): number =>
      row < known.first || row > lastWindow ? none : windowRing + (row % (windowSnps + 1)) * rowBytes;
    const change = (before: number, after: number, row: number): void => {
      const count = listChangedMarks(before, after, rowBytes, list);
      for (let at = 0; at < count && changed[at] < sampleCount; at++) {
        const sample = changed[at];
        if (starts[sample] >= 0) found(sample, starts[sample], row);
        starts[sample] = starts[sample] < 0 ? row : -1;
      }
    };

    for (let row = known.first; row < known.first + windowSnps - 1; row++) {
      markPassing(rows + row * rowBytes, none, rowBytes, mostHets, mostMissing, hets, missing, snpRing);
    }
    let previous = none;
    for (let row = known.first; row < wanted.end; row++) {
      if (row <= lastWindow) {
        const leaving = row > known.first ? rows + (row - 1) * rowBytes : none;
        markPassing(
          rows + (row + windowSnps - 1) * rowBytes,
          leaving,
          rowBytes,
          mostHets,
          mostMissing,
          hets,
          missing,
          windowMarks(row),
        );
      }
      const windows = Math.min(row, lastWindow) - Math.max(known.first, row - windowSnps + 1) + 1;
      const marks = snpRing + (row & 1) * rowBytes;
      markReaching(windowMarks(row), windowMarks(row - windowSnps), rowBytes, leastPassing(windows), passed, marks);
      if (row < wanted.first) continue;
      if (previous !== none && positions[row] - positions[row - 1] > mostGap) {
        change(previous, none, row);
        previous = none;
      }
      change(previous, marks, row);
      previous = marks;
    }
    change(previous, none, wanted.end);
  });
}
