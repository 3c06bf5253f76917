import { copyOut, kernels, view, withScratch } from '../wasm/machine.ts';
import type * as Kernel from './packed.kernel.as.ts';
import { rowBytesFor } from './packing.ts';

/** Triples of source column, target column and count, ordered by target. */
export type ColumnRuns = Int32Array;

/** Target columns that no run covers are 0. */
export function copyColumns(rows: Uint8Array, rowBytes: number, runs: ColumnRuns, targetRowBytes: number): Uint8Array {
  const rowCount = rows.length / rowBytes;
  return withScratch((scratch) => {
    const [source, plan] = [scratch.copyIn(rows), scratch.copyIn(runs)];
    const target = scratch.zeroed(rowCount * targetRowBytes);
    kernels<typeof Kernel>().copyColumns(source, rowBytes, rowCount, plan, runs.length / 3, target, targetRowBytes);
    return copyOut(Uint8Array, target, rowCount * targetRowBytes);
  });
}

/** Longer rows are copied where they are, since the way through the kernels' memory would cost more than it saves. */
const SHORT_ROW_BYTES = 256;

export function pickRows(source: Uint8Array, rowBytes: number, rows: Int32Array): Uint8Array {
  if (rowBytes <= SHORT_ROW_BYTES && rows.length * rowBytes * 8 >= source.length) {
    return withScratch((scratch) => {
      const [from, picked] = [scratch.copyIn(source), scratch.copyIn(rows)];
      const target = scratch.reserve(rows.length * rowBytes + 16);
      kernels<typeof Kernel>().pickRows(from, rowBytes, picked, rows.length, target);
      return copyOut(Uint8Array, target, rows.length * rowBytes);
    });
  }
  const target = new Uint8Array(Buffer.allocUnsafeSlow(rows.length * rowBytes).buffer);
  for (let first = 0, end = 1; first < rows.length; first = end++) {
    while (end < rows.length && rows[end] === rows[end - 1] + 1) end++;
    target.set(source.subarray(rows[first] * rowBytes, (rows[end - 1] + 1) * rowBytes), first * rowBytes);
  }
  return target;
}

/** Returns `columnCount` padded rows of `rowCount` codes. */
export function transposeCodes(rows: Uint8Array, rowCount: number, columnCount: number): Uint8Array {
  const targetRowBytes = rowBytesFor(rowCount);
  return withScratch((scratch) => {
    const source = scratch.copyIn(rows);
    const target = scratch.zeroed(columnCount * targetRowBytes);
    kernels<typeof Kernel>().transposeCodes(
      source,
      rowBytesFor(columnCount),
      rowCount,
      columnCount,
      target,
      targetRowBytes,
    );
    return copyOut(Uint8Array, target, columnCount * targetRowBytes);
  });
}

/** What each of the codes 0 to 3 becomes. */
export type Recoding = readonly [number, number, number, number];

export interface RowShape {
  columnCount: number;
  rowBytes: number;
  /** At most 16 bytes longer than the codes need. */
  targetRowBytes: number;
}

export function recodeRows(rows: Uint8Array, recoding: Recoding, shape: RowShape): Uint8Array {
  return recodeFilledRows(rows.length / shape.rowBytes, recoding, shape, (source) => source.set(rows));
}

/** `fill` puts the rows straight into the kernels' memory. */
export function recodeFilledRows(
  rowCount: number,
  recoding: Recoding,
  shape: RowShape,
  fill: (rows: Uint8Array) => void,
): Uint8Array {
  const { columnCount, rowBytes, targetRowBytes } = shape;
  const tables = new Uint8Array(32);
  for (let pair = 0; pair < 16; pair++) {
    tables[pair] = recoding[pair & 3] | (recoding[pair >> 2] << 2);
    tables[16 + pair] = tables[pair] << 4;
  }
  return withScratch((scratch) => {
    const [source, lookup] = [scratch.reserve(rowCount * rowBytes), scratch.copyIn(tables)];
    fill(view(Uint8Array, source, rowCount * rowBytes));
    const target = scratch.reserve(rowCount * targetRowBytes + 16);
    kernels<typeof Kernel>().recodeRows(source, rowBytes, rowCount, columnCount, lookup, target, targetRowBytes);
    return copyOut(Uint8Array, target, rowCount * targetRowBytes);
  });
}
