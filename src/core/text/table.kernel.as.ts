// @ts-nocheck: AssemblyScript
// Columns of numbers and labels as tab-separated text.

import { writeNumber } from './numbers.as';
import { CODES, COLUMN_BYTES, KIND, LINES, MISSES, NUMBERS, STARTS, VALUES, VARIED_NUMBERS } from './table.layout.as';

// Counts and their ratios take few values, so the text of small numbers is remembered: its bits, its length, itself.
const MEMO_BITS = 13;
const MEMO_LENGTH = 8;
const MEMO_TEXT = 16;
const MEMO = memory.data(32 << MEMO_BITS, 32);

function writeAnew(at: usize, value: f64, column: usize): usize {
  store<usize>(column, load<usize>(column, MISSES) + 1, MISSES);
  return writeNumber(at, value);
}

function writeRemembered(at: usize, value: f64, column: usize): usize {
  if (abs(value) >= 1e4) return writeAnew(at, value, column);
  const bits = reinterpret<u64>(value);
  const entry = MEMO + (usize(((bits ^ (bits >> 32)) * 0x9e3779b97f4a7c15) >> (64 - MEMO_BITS)) << 5);
  const length = load<usize>(entry, MEMO_LENGTH);
  if (load<u64>(entry) === bits && length > 0) {
    v128.store(at, v128.load(entry, MEMO_TEXT));
    return at + length;
  }
  const written = writeAnew(at, value, column) - at;
  store<u64>(entry, bits);
  store<usize>(entry, written, MEMO_LENGTH);
  v128.store(entry, v128.load(at), MEMO_TEXT);
  return at + written;
}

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
      if (kind === NUMBERS) at = inline.always(writeRemembered(at, load<f64>(values + (row << 3)), column));
      else if (kind === VARIED_NUMBERS) at = inline.always(writeNumber(at, load<f64>(values + (row << 3))));
      else if (kind === LINES) at = inline.always(writeLine(at, column + VALUES));
      else {
        const label = <usize>load<u8>(load<usize>(column, CODES) + row);
        at = inline.always(writeLabel(at, values, load<usize>(column, STARTS), label));
      }
      store<u8>(at++, 9);
    }
    store<u8>(at - 1, 10);
  }
  for (let column = columns; column < columns + columnCount * COLUMN_BYTES; column += COLUMN_BYTES) {
    if (load<usize>(column, MISSES) > endRow >> 1) store<i32>(column, VARIED_NUMBERS, KIND);
  }
  return at;
}
