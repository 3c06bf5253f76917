// @ts-nocheck: AssemblyScript
// The rows of a .bim as programs write them: six cells of ASCII, one tab or space between them, LF at the end.
import { BIM_COLUMNS, ID, POSITION } from './bim.layout.as';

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

/** Below the digits and beyond ASCII are the signs with which a comment, a mark or a spreadsheet's empty row starts. */
function startsRow(byte: u8): bool {
  return byte >= 48 && byte < 128 && byte !== 59;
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
export function splitPlainBim(text: usize, length: usize, longestCell: usize, starts: usize, positions: usize): i32 {
  let rows = 0;
  for (let at = text; at < text + length; rows++) {
    if (!startsRow(load<u8>(at))) return -1;
    for (let column = 0; column < BIM_COLUMNS; column++) {
      const end = inline.always(cellEnd(at));
      const stop = load<u8>(end);
      if (end - at - 1 >= longestCell || (column === BIM_COLUMNS - 1 ? stop !== 10 : stop !== 9 && stop !== 32))
        return -1;
      if (column === POSITION) {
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

/** Writes the i32 offset after each line feed from `from` up to `to`, and returns how many there are. */
export function findLineEnds(text: usize, from: usize, to: usize, target: usize): i32 {
  const lineFeed = i8x16.splat(10);
  let next = target;
  for (let at = from; at < to; at += 32) {
    const low = i8x16.bitmask(i8x16.eq(v128.load(text + at), lineFeed));
    let feeds = low | (i8x16.bitmask(i8x16.eq(v128.load(text + at, 16), lineFeed)) << 16);
    if (to - at < 32) feeds &= (1 << i32(to - at)) - 1;
    for (; feeds !== 0; feeds &= feeds - 1) {
      store<usize>(next, at + ctz(feeds) + 1);
      next += 4;
    }
  }
  return i32((next - target) >> 2);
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
