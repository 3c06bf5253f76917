import { rowBytesFor } from '../../core/genotypes/packing.ts';
import { copyOut, kernels, view, withScratch } from '../../core/wasm/machine.ts';
import type * as Kernel from './kernel.as.ts';

/** Marks are the whole numbers below this. */
export const MARKS = 2 ** 15;

/**
 * Packed rows with a bit for each chromosome copy, set where its mark is among its population's carriers. Before each
 * row, `step` may change the marks, and gives for each population the first mark that carries and how many do.
 */
export function carrierRows(
  populationSizes: readonly number[],
  rowCount: number,
  step: (row: number, marks: Uint16Array, carriers: Int32Array) => void,
): Uint8Array {
  const sampleCount = populationSizes.reduce((total, size) => total + size);
  const rowBytes = rowBytesFor(sampleCount);
  return withScratch((scratch) => {
    const sizes = scratch.copyIn(Int32Array.from(populationSizes));
    const [marks, ranges] = [scratch.zeroed(sampleCount * 4), scratch.zeroed(populationSizes.length * 8)];
    const rows = scratch.zeroed(rowCount * rowBytes);
    const markView = view(Uint16Array, marks, sampleCount * 2);
    const rangeView = view(Int32Array, ranges, populationSizes.length * 2);
    for (let row = 0; row < rowCount; row++) {
      step(row, markView, rangeView);
      kernels<typeof Kernel>().markCarriers(marks, sizes, ranges, populationSizes.length, rows + row * rowBytes);
    }
    return copyOut(Uint8Array, rows, rowCount * rowBytes);
  });
}
