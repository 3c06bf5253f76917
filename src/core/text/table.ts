import { ByteWriter } from './byte-writer.ts';
import { forTable } from './escape.ts';

export type Cell = string | number | null;

/** For JSON and for views, which have no NaN. */
export function orNull(value: number): number | null {
  return Number.isFinite(value) ? value : null;
}

export function writeCell(writer: ByteWriter, cell: Cell): void {
  if (typeof cell === 'string') writer.text(forTable(cell));
  else if (cell !== null && Number.isInteger(cell)) writer.integer(cell);
  else writer.number(cell ?? Number.NaN);
}

export function writeRow(writer: ByteWriter, cells: readonly Cell[]): void {
  cells.forEach((cell, column) => {
    if (column > 0) writer.tab();
    writeCell(writer, cell);
  });
  writer.newline();
}

/** Rows of a result table: tab-separated, NA for undefined, names kept as text. */
export function tableBytes(rows: Iterable<readonly Cell[]>): Uint8Array {
  const writer = new ByteWriter();
  for (const row of rows) writeRow(writer, row);
  return writer.take();
}
