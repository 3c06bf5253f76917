// @ts-nocheck: AssemblyScript
// Sums a score over SNPs for all pairs of samples, by table look-up (the "Four Russians" method).
//
// A sample's codes at a group of four SNPs make one byte, its key. For a tile of 64 samples, a table gives for each
// of the 256 keys the scores against all 64, a byte each. Adding one table line therefore does 256 comparisons.
//
// Within a tile, sample s has slot 16 × (s mod 4) + s div 4, the order in which shifts unpack the codes.

import { FOUND_LISTS, FOUND_MASK_ROWS, TILE_SAMPLES, TILE_SUMS_BYTES } from './layout.as';

/** A group scores at most 8, and a pass adds its groups up in bytes. */
const PASS_GROUPS: usize = 30;
/** One line more than needed, so that the common keys of all groups do not compete for the same cache sets. */
const TABLE_BYTES: usize = 257 * TILE_SAMPLES;

/** Fewer samples than this do not repay a table of 256 lines, and look up each half of a key. */
const FEW_SAMPLES: usize = 400;
const HALF_TABLES_BYTES: usize = 33 * TILE_SAMPLES;
/** So many groups' half tables fit the processor's first cache. */
const HALF_PASS_GROUPS: usize = 14;

const KEYS = memory.data(<i32>(PASS_GROUPS * TILE_SAMPLES), 64);
/** The 16 lines for a group's first two SNPs, then the 16 for its last two. */
const HALF_TABLES = memory.data(32 * 64, 64);

export function pairTableBytes(): usize {
  return PASS_GROUPS * TABLE_BYTES;
}

/** `scores` is 16 bytes: at 4a + b the score of codes a and b. */
function fillHalfTable(lines: usize, first: v128, second: v128, scores: v128): void {
  const mask = i8x16.splat(3);
  const nextCode = i8x16.splat(4);
  for (let quarter: usize = 0; quarter < 4; quarter++) {
    const firstCodes = v128.and(i16x8.shr_u(first, <i32>quarter * 2), mask);
    let secondIndexes = v128.and(i16x8.shr_u(second, <i32>quarter * 2), mask);
    const against0 = i8x16.swizzle(scores, firstCodes);
    const against1 = i8x16.swizzle(scores, i8x16.add(firstCodes, nextCode));
    const against2 = i8x16.swizzle(scores, i8x16.add(firstCodes, i8x16.splat(8)));
    const against3 = i8x16.swizzle(scores, i8x16.add(firstCodes, i8x16.splat(12)));
    for (let at = lines + quarter * 16; at < lines + 1024; at += 256) {
      const other = i8x16.swizzle(scores, secondIndexes);
      v128.store(at, i8x16.add(against0, other));
      v128.store(at, i8x16.add(against1, other), 64);
      v128.store(at, i8x16.add(against2, other), 128);
      v128.store(at, i8x16.add(against3, other), 192);
      secondIndexes = i8x16.add(secondIndexes, nextCode);
    }
  }
}

function fillHalfTables(target: usize, codes: usize, rowBytes: usize, scores: v128): void {
  fillHalfTable(target, v128.load(codes), v128.load(codes + rowBytes), scores);
  fillHalfTable(target + 1024, v128.load(codes + 2 * rowBytes), v128.load(codes + 3 * rowBytes), scores);
}

function fillTable(table: usize, codes: usize, rowBytes: usize, scores: v128): void {
  fillHalfTables(HALF_TABLES, codes, rowBytes, scores);
  for (let high = HALF_TABLES + 1024; high < HALF_TABLES + 2048; high += 64) {
    const a = v128.load(high);
    const b = v128.load(high, 16);
    const c = v128.load(high, 32);
    const d = v128.load(high, 48);
    for (let low = HALF_TABLES; low < HALF_TABLES + 1024; low += 64) {
      v128.store(table, i8x16.add(a, v128.load(low)));
      v128.store(table, i8x16.add(b, v128.load(low, 16)), 16);
      v128.store(table, i8x16.add(c, v128.load(low, 32)), 32);
      v128.store(table, i8x16.add(d, v128.load(low, 48)), 48);
      table += 64;
    }
  }
}

/** Turns each 4 × 4 square of codes round, so that a byte holds one sample's four SNPs. */
function fillKeys(codes: usize, rowBytes: usize, groups: usize): void {
  const evenCodes = i8x16.splat(0x33);
  const lowHalves = i8x16.splat(0x0f);
  for (let keys = KEYS; keys < KEYS + groups * 64; keys += 64) {
    const a = v128.load(codes);
    const b = v128.load(codes + rowBytes);
    const c = v128.load(codes + 2 * rowBytes);
    const d = v128.load(codes + 3 * rowBytes);
    const evenAB = v128.bitselect(a, i16x8.shl(b, 2), evenCodes);
    const oddAB = v128.bitselect(i16x8.shr_u(a, 2), b, evenCodes);
    const evenCD = v128.bitselect(c, i16x8.shl(d, 2), evenCodes);
    const oddCD = v128.bitselect(i16x8.shr_u(c, 2), d, evenCodes);
    v128.store(keys, v128.bitselect(evenAB, i16x8.shl(evenCD, 4), lowHalves));
    v128.store(keys, v128.bitselect(oddAB, i16x8.shl(oddCD, 4), lowHalves), 16);
    v128.store(keys, v128.bitselect(i16x8.shr_u(evenAB, 4), evenCD, lowHalves), 32);
    v128.store(keys, v128.bitselect(i16x8.shr_u(oddAB, 4), oddCD, lowHalves), 48);
    codes += 4 * rowBytes;
  }
}

function slotOf(sample: usize): usize {
  return ((sample & 3) << 4) | ((sample & 63) >> 2);
}

function addWidened(sums: usize, bytes: v128): void {
  v128.store(sums, i16x8.add(v128.load(sums), i16x8.extend_low_i8x16_u(bytes)));
  v128.store(sums, i16x8.add(v128.load(sums, 16), i16x8.extend_high_i8x16_u(bytes)), 16);
}

/** Adds the lines that the keys of some samples pick, for an even number of groups. */
function addLines(tables: usize, groups: usize, samples: usize, sums: usize): void {
  for (let sample: usize = 0; sample < samples; sample++) {
    let a = i8x16.splat(0);
    let b = a;
    let c = a;
    let d = a;
    let table = tables;
    const keysEnd = KEYS + groups * 64;
    for (let key = KEYS + slotOf(sample); key < keysEnd; key += 128) {
      const one = table + ((<usize>load<u8>(key)) << 6);
      const two = table + TABLE_BYTES + ((<usize>load<u8>(key, 64)) << 6);
      a = i8x16.add(a, i8x16.add(v128.load(one), v128.load(two)));
      b = i8x16.add(b, i8x16.add(v128.load(one, 16), v128.load(two, 16)));
      c = i8x16.add(c, i8x16.add(v128.load(one, 32), v128.load(two, 32)));
      d = i8x16.add(d, i8x16.add(v128.load(one, 48), v128.load(two, 48)));
      table += 2 * TABLE_BYTES;
    }
    inline.always(addWidened(sums, a));
    inline.always(addWidened(sums + 32, b));
    inline.always(addWidened(sums + 64, c));
    inline.always(addWidened(sums + 96, d));
    sums += TILE_SUMS_BYTES;
  }
}

/** As `addLines`, from the two half tables of each group. */
function addHalfLines(tables: usize, groups: usize, samples: usize, sums: usize): void {
  for (let sample: usize = 0; sample < samples; sample++) {
    let a = i8x16.splat(0);
    let b = a;
    let c = a;
    let d = a;
    let table = tables;
    const keysEnd = KEYS + groups * 64;
    for (let at = KEYS + slotOf(sample); at < keysEnd; at += 64, table += HALF_TABLES_BYTES) {
      const key = usize(load<u8>(at));
      const one = table + ((key & 15) << 6);
      const two = table + 1024 + ((key >> 4) << 6);
      a = i8x16.add(a, i8x16.add(v128.load(one), v128.load(two)));
      b = i8x16.add(b, i8x16.add(v128.load(one, 16), v128.load(two, 16)));
      c = i8x16.add(c, i8x16.add(v128.load(one, 32), v128.load(two, 32)));
      d = i8x16.add(d, i8x16.add(v128.load(one, 48), v128.load(two, 48)));
    }
    inline.always(addWidened(sums, a));
    inline.always(addWidened(sums + 32, b));
    inline.always(addWidened(sums + 64, c));
    inline.always(addWidened(sums + 96, d));
    sums += TILE_SUMS_BYTES;
  }
}

/**
 * Adds to `sums`, which has 64 u16 for each sample from the tile's first on, the scores of that sample against the
 * tile's. `rowCount` must be a multiple of `ROW_MULTIPLE`.
 */
export function addPairScores(
  rows: usize,
  rowBytes: usize,
  rowCount: usize,
  sampleCount: usize,
  firstSample: usize,
  scores: usize,
  tables: usize,
  sums: usize,
): void {
  const isFew = sampleCount - firstSample < FEW_SAMPLES;
  const passGroups = isFew ? HALF_PASS_GROUPS : PASS_GROUPS;
  for (let row: usize = 0; row < rowCount; row += passGroups * 4) {
    const groups = min(passGroups, (rowCount - row) >> 2);
    const pass = rows + row * rowBytes;
    for (let group: usize = 0; group < groups; group++) {
      const codes = pass + group * 4 * rowBytes + (firstSample >> 2);
      if (isFew) fillHalfTables(tables + group * HALF_TABLES_BYTES, codes, rowBytes, v128.load(scores));
      else fillTable(tables + group * TABLE_BYTES, codes, rowBytes, v128.load(scores));
    }
    for (let sample = firstSample; sample < sampleCount; sample += TILE_SAMPLES) {
      const samples = min(usize(TILE_SAMPLES), sampleCount - sample);
      const target = sums + (sample - firstSample) * TILE_SUMS_BYTES;
      fillKeys(pass + (sample >> 2), rowBytes, groups);
      if (isFew) addHalfLines(tables, groups, samples, target);
      else addLines(tables, groups, samples, target);
    }
  }
}

const LOW_BITS: u64 = 0x5555555555555555;
const LIST_END: u32 = 0xffffffff;

function missingBits(address: usize): u64 {
  const codes = load<u64>(address);
  return codes & (codes >> 1) & LOW_BITS;
}

function countMissing(row: usize, rowBytes: usize): usize {
  let count: u64 = 0;
  for (let at = row; at < row + rowBytes; at += 8) count += popcnt(inline.always(missingBits(at)));
  return <usize>count;
}

function listMissing(row: usize, rowBytes: usize, list: usize): usize {
  for (let at: usize = 0; at < rowBytes; at += 8) {
    for (let bits = inline.always(missingBits(row + at)); bits !== 0; bits &= bits - 1) {
      store<u32>(list, <u32>(at * 4) + (<u32>ctz(bits) >> 1));
      list += 4;
    }
  }
  store<u32>(list, LIST_END);
  return list + 4;
}

/** Two SNPs share a row of masks: the low bit of each code is missing at the first, the high bit at the second. */
function maskMissing(row: usize, rowBytes: usize, masks: usize, isSecond: bool): void {
  for (let at: usize = 0; at < rowBytes; at += 8) {
    const bits = inline.always(missingBits(row + at));
    store<u64>(masks + at, isSecond ? load<u64>(masks + at) | (bits << 1) : bits);
  }
}

/**
 * Describes each SNP's missing calls: up to `mostListed` of them as a list of samples, whose address goes to
 * `cursors`, and more as a mask. `found` gets how many lists and how many rows of masks there are.
 */
export function describeMissing(
  rows: usize,
  rowBytes: usize,
  rowCount: usize,
  mostListed: usize,
  lists: usize,
  cursors: usize,
  masks: usize,
  found: usize,
): void {
  let listed: usize = 0;
  let masked: usize = 0;
  for (let row = rows; row < rows + rowCount * rowBytes; row += rowBytes) {
    const missing = countMissing(row, rowBytes);
    if (missing > mostListed) {
      maskMissing(row, rowBytes, masks + (masked >> 1) * rowBytes, (masked & 1) === 1);
      masked++;
    } else if (missing > 0) {
      store<usize>(cursors + listed++ * 4, lists);
      lists = listMissing(row, rowBytes, lists);
    }
  }
  store<usize>(found + FOUND_LISTS * 4, listed);
  store<usize>(found + FOUND_MASK_ROWS * 4, (masked + 1) >> 1);
}

/** Adds 1 to `sums` for each two samples of a list. Tiles must come in ascending order, since the cursors move on. */
export function addListedPairs(cursors: usize, listCount: usize, firstSample: u32, sums: usize): void {
  for (let cursor = cursors; cursor < cursors + listCount * 4; cursor += 4) {
    let at = load<usize>(cursor);
    while (load<u32>(at) < firstSample) at += 4;
    for (; load<u32>(at) < firstSample + <u32>TILE_SAMPLES; at += 4) {
      const column = sums + slotOf(load<u32>(at)) * 2 - firstSample * TILE_SUMS_BYTES;
      for (let later = at; load<u32>(later) !== LIST_END; later += 4) {
        const sum = column + load<u32>(later) * TILE_SUMS_BYTES;
        store<u16>(sum, load<u16>(sum) + 1);
      }
    }
    store<usize>(cursor, at);
  }
}

/** Copies the rows whose u32 in `weights` is `weight`, and returns how many they are. */
export function gatherRowsOfWeight(
  rows: usize,
  rowBytes: usize,
  rowCount: usize,
  weights: usize,
  weight: u32,
  target: usize,
): usize {
  let count: usize = 0;
  for (let row: usize = 0; row < rowCount; row++) {
    if (load<u32>(weights + row * 4) !== weight) continue;
    const from = rows + row * rowBytes;
    const to = target + count++ * rowBytes;
    for (let at: usize = 0; at < rowBytes; at += 16) v128.store(to + at, v128.load(from + at));
  }
  return count;
}
