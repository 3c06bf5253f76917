// @ts-nocheck: AssemblyScript
// The rows of a .bim as programs write them: six cells of ASCII, one tab or space between them, LF at the end.
import { BIM_COLUMNS } from './bim.layout.as';

const POSITION_COLUMN = 3;
const MOST_DIGITS: usize = 15;

/** -1 unless the cell is digits alone. */
function wholeNumber(start: usize, end: usize): f64 {
  if (end - start > MOST_DIGITS) return -1;
  let value: i64 = 0;
  for (let at = start; at < end; at++) {
    const digit = <u32>load<u8>(at) - 48;
    if (digit > 9) return -1;
    value = value * 10 + digit;
  }
  return <f64>value;
}

/** Where the first byte lies that is white space, a quote, ! or not ASCII. */
function cellEnd(at: usize): usize {
  const firstOrdinary = i8x16.splat(35);
  let stops = i8x16.bitmask(i8x16.lt_s(v128.load(at), firstOrdinary));
  while (stops === 0) {
    at += 16;
    stops = i8x16.bitmask(i8x16.lt_s(v128.load(at), firstOrdinary));
  }
  return at + ctz(stops);
}

/**
 * Writes where each cell starts (i32, from `text`, and one more for the end) and each row's position (f64). Returns the
 * number of rows, or -1 if any is not plain. The text must end with LF.
 */
export function splitPlainBim(text: usize, length: usize, starts: usize, positions: usize): i32 {
  let rows = 0;
  for (let at = text; at < text + length; rows++) {
    // Below the digits are the signs with which a comment or a spreadsheet's empty row starts.
    if (load<u8>(at) < 48 || load<u8>(at) === 59) return -1;
    for (let column = 0; column < BIM_COLUMNS; column++) {
      const end = inline.always(cellEnd(at));
      const stop = load<u8>(end);
      if (end === at || (column === BIM_COLUMNS - 1 ? stop !== 10 : stop !== 9 && stop !== 32)) return -1;
      if (column === POSITION_COLUMN) {
        const position = inline.always(wholeNumber(at, end));
        if (position < 0) return -1;
        store<f64>(positions + (rows << 3), position);
      }
      store<usize>(starts, at - text);
      starts += 4;
      at = end + 1;
    }
  }
  store<usize>(starts, length);
  return rows;
}

/** Writes the first row of each run of rows with the same first cell, and returns how many runs there are. */
export function findChromosomeRuns(text: usize, starts: usize, rows: i32, target: usize): i32 {
  let runs = 0;
  let last: usize = 0;
  for (let row = 0; row < rows; row++) {
    const cell = text + load<usize>(starts);
    const withSeparator = load<usize>(starts, 4) - load<usize>(starts);
    let same: usize = 0;
    while (row > 0 && same < withSeparator && load<u8>(cell + same) === load<u8>(last + same)) same++;
    if (same < withSeparator) store<i32>(target + (runs++ << 2), row);
    last = cell;
    starts += BIM_COLUMNS * 4;
  }
  return runs;
}
