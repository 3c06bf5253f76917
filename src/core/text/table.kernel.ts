import { copyOut, kernels, withScratch } from '../wasm/machine.ts';
import type * as Kernel from './table.kernel.as.ts';
import { CODES, COLUMN_BYTES, KIND, LABELS, LINES, NUMBERS, STARTS, VALUES } from './table.layout.as.ts';

/** A cell for each row, each ended by a line feed. */
interface Lines {
  lines: Uint8Array;
}

/** A few cells, of which a code for each row picks one. */
interface Choices {
  /** The cells end to end. */
  text: Uint8Array;
  /** One more than there are cells. */
  starts: Int32Array;
  longest: number;
  codes: Uint8Array;
}

export type Column = Float64Array | Lines | Choices;

/** Takes the cells as they are, with line feeds between them. */
export function linesColumn(joined: string): Column {
  return { lines: Buffer.from(`${joined}\n`) };
}

/** Returns a function that makes the column in which row r holds `cells[codes[r]]`. */
export function codedColumns(cells: readonly string[]): (codes: Uint8Array) => Column {
  const lengths = cells.map((cell) => Buffer.byteLength(cell));
  const starts = new Int32Array(cells.length + 1);
  lengths.forEach((length, index) => {
    starts[index + 1] = starts[index] + length;
  });
  const [text, longest] = [Buffer.from(cells.join('')), Math.max(...lengths)];
  return (codes) => ({ text, starts, longest, codes });
}

const LONGEST_NUMBER = 21;
const ROWS_PER_CALL = 256;

/** Tab-separated rows, several times faster than ByteWriter makes them. */
export function formatColumns(rowCount: number, columns: readonly Column[]): Uint8Array {
  return withScratch((scratch) => {
    let mostBytes = 32;
    const words = new Uint32Array((columns.length * COLUMN_BYTES) >> 2);
    columns.forEach((column, index) => {
      const set = (field: number, value: number): void => {
        words[(index * COLUMN_BYTES + field) >> 2] = value;
      };
      if ('lines' in column) {
        mostBytes += column.lines.length;
        set(KIND, LINES);
        set(VALUES, scratch.copyIn(column.lines));
      } else if ('text' in column) {
        mostBytes += rowCount * (1 + column.longest);
        set(KIND, LABELS);
        set(VALUES, scratch.copyIn(column.text));
        set(STARTS, scratch.copyIn(column.starts));
        set(CODES, scratch.copyIn(column.codes));
      } else {
        mostBytes += rowCount * (1 + LONGEST_NUMBER);
        set(KIND, NUMBERS);
        set(VALUES, scratch.copyIn(column));
        // Columns a power of two apart would compete for the same lines of the cache.
        scratch.reserve(64);
      }
    });
    const table = scratch.copyIn(words);
    const start = scratch.reserve(mostBytes);
    let end = start;
    for (let row = 0; row < rowCount; row += ROWS_PER_CALL) {
      end =
        kernels<typeof Kernel>().formatRows(
          table,
          columns.length,
          row,
          Math.min(rowCount, row + ROWS_PER_CALL),
          end,
        ) >>> 0;
    }
    return copyOut(Uint8Array, start, end - start);
  });
}
