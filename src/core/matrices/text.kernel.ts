import { heap, kernels, view, withScratch } from '../wasm/machine.ts';
import type * as Kernel from './text.kernel.as.ts';

const LONGEST_CELL = 22;
const LONGEST_CHARACTER = 3;
const LINE_FEED = 10;
const encoder = new TextEncoder();

export interface MatrixLines {
  /** Six significant digits between tabs, or eight decimals between spaces. */
  style: 'table' | 'fixed';
  /** A line without a label starts with its first number. */
  lines: { label: string; cellCount: number }[];
  /** Puts in the values of all lines, end to end. */
  fill(values: Float64Array): void;
}

export function formatMatrixLines({ style, lines, fill }: MatrixLines): Uint8Array {
  const valueCount = lines.reduce((sum, { cellCount }) => sum + cellCount, 0);
  const labelBytes = lines.reduce((sum, { label }) => sum + label.length * LONGEST_CHARACTER + 1, 0);
  const formatCells = kernels<typeof Kernel>()[style === 'table' ? 'formatTableCells' : 'formatFixedCells'];
  return withScratch((scratch) => {
    let values = scratch.reserve(valueCount * 8);
    const start = scratch.reserve(labelBytes + valueCount * LONGEST_CELL + 32);
    const bytes = heap();
    fill(view(Float64Array, values, valueCount));
    let at = start;
    for (const { label, cellCount } of lines) {
      const cellsStart =
        at + encoder.encodeInto(label, bytes.subarray(at, at + label.length * LONGEST_CHARACTER)).written;
      at = formatCells(values, cellCount, cellsStart) >>> 0;
      if (label === '') bytes.copyWithin(cellsStart, cellsStart + 1, at--);
      bytes[at++] = LINE_FEED;
      values += cellCount * 8;
    }
    return bytes.slice(start, at);
  });
}
