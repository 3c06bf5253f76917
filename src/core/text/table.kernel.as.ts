// @ts-nocheck: AssemblyScript
// Columns of numbers and labels as tab-separated text.

import { writeNumber } from './numbers.as';
import { CODES, COLUMN_BYTES, KIND, LINES, NUMBERS, STARTS, VALUES } from './table.layout.as';

function writeLabel(at: usize, text: usize, starts: usize, index: usize): usize {
  const start = load<usize>(starts + (index << 2));
  const length = load<usize>(starts + (index << 2), 4) - start;
  for (let copied: usize = 0; copied < length; copied += 16) v128.store(at + copied, v128.load(text + start + copied));
  return at + length;
}

/** Copies the line whose address is stored at `next`, and stores that of the line after it. */
function writeLine(at: usize, next: usize): usize {
  const lineFeed = i8x16.splat(10);
  let from = load<usize>(next);
  let feeds = 0;
  while (feeds === 0) {
    const bytes = v128.load(from);
    v128.store(at, bytes);
    feeds = i8x16.bitmask(i8x16.eq(bytes, lineFeed));
    const length = <usize>ctz(feeds | 0x10000);
    from += length;
    at += length;
  }
  store<usize>(next, from + 1);
  return at;
}

/** Returns the end of the text. */
export function formatRows(columns: usize, columnCount: usize, firstRow: usize, endRow: usize, at: usize): usize {
  for (let row = firstRow; row < endRow; row++) {
    for (let column = columns; column < columns + columnCount * COLUMN_BYTES; column += COLUMN_BYTES) {
      const kind = load<i32>(column, KIND);
      const values = load<usize>(column, VALUES);
      if (kind === NUMBERS) at = inline.always(writeNumber(at, load<f64>(values + (row << 3))));
      else if (kind === LINES) at = inline.always(writeLine(at, column + VALUES));
      else {
        const label = <usize>load<u8>(load<usize>(column, CODES) + row);
        at = inline.always(writeLabel(at, values, load<usize>(column, STARTS), label));
      }
      store<u8>(at++, 9);
    }
    store<u8>(at - 1, 10);
  }
  return at;
}
