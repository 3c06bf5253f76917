// @ts-nocheck: AssemblyScript
// The rows of a .bim as programs write them: six cells of ASCII, one tab or space between them, LF at the end.
import { wholeNumber } from '../../text/numbers.as';
import { BIM_COLUMNS, ID, POSITION } from './bim.layout.as';

/** Below the digits and beyond ASCII are the signs with which a comment, a mark or a spreadsheet's empty row starts. */
function startsRow(byte: u8): bool {
  return byte >= 48 && byte < 128 && byte !== 59;
}

/** A bit for each of 48 bytes that is white space, a quote, ! or not ASCII. */
function stopsAt(at: usize): u64 {
  const firstOrdinary = i8x16.splat(35);
  return (
    u64(i8x16.bitmask(i8x16.lt_s(v128.load(at), firstOrdinary))) |
    (u64(i8x16.bitmask(i8x16.lt_s(v128.load(at, 16), firstOrdinary))) << 16) |
    (u64(i8x16.bitmask(i8x16.lt_s(v128.load(at, 32), firstOrdinary))) << 32)
  );
}

/**
 * Writes where each cell starts (i32, from `text`, and one more for the end) and each row's position (f64). Returns the
 * number of rows, or -1 if any is not plain. The text must end with LF.
 */
export function splitPlainBim(text: usize, length: usize, longestCell: usize, starts: usize, positions: usize): i32 {
  let rows = 0;
  for (let at = text; at < text + length; rows++) {
    if (!startsRow(load<u8>(at))) return -1;
    let seen = at;
    let stops = inline.always(stopsAt(seen));
    for (let column = 0; column < BIM_COLUMNS; column++) {
      while (stops === 0) {
        seen += 48;
        stops = stopsAt(seen);
      }
      const end = seen + usize(ctz(stops));
      stops &= stops - 1;
      const stop = load<u8>(end);
      const isExpected = column === BIM_COLUMNS - 1 ? stop === 10 : stop === 9 || stop === 32;
      if (!isExpected || end - at - 1 >= longestCell) return -1;
      store<usize>(starts + (column << 2), at - text);
      at = end + 1;
    }
    const cell = starts + POSITION * 4;
    const position = inline.always(wholeNumber(text + load<usize>(cell), text + load<usize>(cell, 4) - 1));
    if (position < 0) return -1;
    store<f64>(positions + (rows << 3), position);
    starts += BIM_COLUMNS * 4;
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
    for (let equal: usize = 16; row > 0 && equal === 16 && same < withSeparator; same += equal) {
      equal = ctz(~i8x16.bitmask(i8x16.eq(v128.load(cell + same), v128.load(last + same))));
    }
    if (same < withSeparator) store<i32>(target + (runs++ << 2), row);
    last = cell;
    starts += BIM_COLUMNS * 4;
  }
  return runs;
}

/** Writes a column as `Texts`, with nothing for an ID of . or NA, and returns its length. */
export function gatherBimTexts(
  text: usize,
  starts: usize,
  rows: i32,
  column: i32,
  target: usize,
  targetStarts: usize,
): usize {
  let at = target;
  for (let row = 0; row < rows; row++) {
    const cell = starts + ((row * BIM_COLUMNS + column) << 2);
    const from = text + load<usize>(cell);
    let length = load<usize>(cell, 4) - load<usize>(cell) - 1;
    if (length <= 2 && column === ID && (length === 1 ? load<u8>(from) === 46 : load<u16>(from) === 0x414e)) length = 0;
    store<usize>(targetStarts + (row << 2), at - target);
    for (let copied: usize = 0; copied < length; copied += 16) v128.store(at + copied, v128.load(from + copied));
    store<u8>(at + length, 10);
    at += length + 1;
  }
  store<usize>(targetStarts + (rows << 2), at - target);
  return at - target;
}

/** Writes a byte for each allele: from `singles` for one character, 0 for NA in either case, and otherwise `long`. */
export function gatherBimAlleles(
  text: usize,
  starts: usize,
  rows: i32,
  column: i32,
  singles: usize,
  long: i32,
  target: usize,
): void {
  for (let row = 0; row < rows; row++) {
    const cell = starts + ((row * BIM_COLUMNS + column) << 2);
    const from = text + load<usize>(cell);
    const length = load<usize>(cell, 4) - load<usize>(cell) - 1;
    let code = long;
    if (length === 1) code = load<u8>(singles + load<u8>(from));
    else if (length === 2 && (load<u16>(from) | 0x2020) === 0x616e) code = 0;
    store<u8>(target + row, code);
  }
}

/** The highest number that is a row's whole first cell, or -1 if a line may be no row. */
export function highestChromosomeOf(text: usize, starts: usize, rows: i32): f64 {
  let highest: f64 = 0;
  let last: u32 = 0;
  for (let row = 0; row < rows; row++) {
    let at = text + load<usize>(starts + (row << 2));
    // Three bytes settle a name that is not three digits, and most rows start as the one before.
    const head = load<u32>(at) & 0xffffff;
    if (head === last && row > 0) continue;
    if (!startsRow(load<u8>(at))) return -1;
    let number: f64 = 0;
    for (; u32(load<u8>(at)) - 48 < 10; at++) number = number * 10 + f64(load<u8>(at) - 48);
    if (load<u8>(at) < 65) highest = max(highest, number);
    last = at - text - load<usize>(starts + (row << 2)) < 3 ? head : 0xffffffff;
  }
  return highest;
}
