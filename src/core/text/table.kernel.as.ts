// @ts-nocheck: AssemblyScript
// Columns of numbers and labels as tab-separated text.

import { writeNumber } from './numbers.as';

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

/**
 * A column is three i32: [f64 values, 0, 0], [its next line, 0, 1], or [labels' text, their i32 starts, a byte a row
 * that picks the label]. Returns the end of the text.
 */
export function formatRows(columns: usize, columnCount: usize, firstRow: usize, endRow: usize, at: usize): usize {
  for (let row = firstRow; row < endRow; row++) {
    for (let column = columns; column < columns + columnCount * 12; column += 12) {
      const values = load<usize>(column);
      const starts = load<usize>(column, 4);
      const codes = load<usize>(column, 8);
      if (codes === 0) at = inline.always(writeNumber(at, load<f64>(values + (row << 3))));
      else if (starts === 0) at = inline.always(writeLine(at, column));
      else at = inline.always(writeLabel(at, values, starts, <usize>load<u8>(codes + row)));
      store<u8>(at++, 9);
    }
    store<u8>(at - 1, 10);
  }
  return at;
}
