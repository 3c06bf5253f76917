// @ts-nocheck: AssemblyScript
// Products of the standardised genotypes X (SNPs by samples) with a panel of vectors, without unpacking X.
//
// A sample's calls at four SNPs make one byte, its key. For X·V, the samples' lines of V are summed by key, and the 256
// sums are then weighted by what each call stands for. For Xᵀ·Y, a table holds what each key adds to a sample's line.
// Either way one addition of a line serves four SNPs.
//
// Sample s has the slot (s mod 4) × rowBytes + s div 4, the order in which shifts unpack the codes. `values` has four
// f32 for each SNP: its entry of X for each code.

import { LINE_BYTES, TABLE_BYTES } from './layout.as';

/** For each pair of codes at a group's first two SNPs, then at its last two, one SIMD word. */
const HALVES = memory.data(32 * 16, 16);

function quarterOf(row: usize, quarter: i32, place: i32): v128 {
  return i16x8.shl(v128.and(i16x8.shr_u(v128.load(row), quarter << 1), i8x16.splat(3)), place << 1);
}

/** Writes the keys of a strip: for each of its four groups a byte for each slot. */
export function fillStripKeys(rows: usize, rowBytes: usize, keys: usize): void {
  for (let group = 0; group < 4; group++, rows += rowBytes << 2) {
    for (let quarter = 0; quarter < 4; quarter++) {
      for (let at = rows; at < rows + rowBytes; at += 16, keys += 16) {
        const first = v128.or(quarterOf(at, quarter, 0), quarterOf(at + rowBytes, quarter, 1));
        const last = v128.or(quarterOf(at + 2 * rowBytes, quarter, 2), quarterOf(at + 3 * rowBytes, quarter, 3));
        v128.store(keys, v128.or(first, last));
      }
    }
  }
}

function lineOf(table: usize, key: usize): usize {
  return table + usize(load<u8>(key)) * LINE_BYTES;
}

function addLine(line: usize, a: v128, b: v128, c: v128): void {
  v128.store(line, f32x4.add(v128.load(line), a));
  v128.store(line, f32x4.add(v128.load(line, 16), b), 16);
  v128.store(line, f32x4.add(v128.load(line, 32), c), 32);
}

function valueAt(values: usize, code: usize): v128 {
  return v128.load32_splat(values + (code << 2));
}

/** Turns the 16 sums of two SNPs' pairs of codes into one SIMD word of each SNP's line. */
function weighPairs(sums: usize, values: usize, lines: usize): void {
  let first = f32x4.splat(0);
  let second = first;
  for (let pair: usize = 0; pair < 16; pair++) {
    const sum = v128.load(sums + (pair << 4));
    first = f32x4.add(first, f32x4.mul(sum, valueAt(values, pair & 3)));
    second = f32x4.add(second, f32x4.mul(sum, valueAt(values + 16, pair >> 2)));
  }
  v128.store(lines, first);
  v128.store(lines, second, LINE_BYTES);
}

/** Writes the strip's 16 lines of X·V. `tables` must be zero, and is left so. */
export function multiplyStrip(
  keys: usize,
  slots: usize,
  values: usize,
  vectors: usize,
  tables: usize,
  lines: usize,
): void {
  for (let key = keys; key < keys + slots; key++, vectors += LINE_BYTES) {
    const a = v128.load(vectors);
    const b = v128.load(vectors, 16);
    const c = v128.load(vectors, 32);
    inline.always(addLine(lineOf(tables, key), a, b, c));
    inline.always(addLine(lineOf(tables + TABLE_BYTES, key + slots), a, b, c));
    inline.always(addLine(lineOf(tables + 2 * TABLE_BYTES, key + 2 * slots), a, b, c));
    inline.always(addLine(lineOf(tables + 3 * TABLE_BYTES, key + 3 * slots), a, b, c));
  }
  const zero = f32x4.splat(0);
  for (let group = 0; group < 4; group++, tables += TABLE_BYTES, values += 64, lines += 4 * LINE_BYTES) {
    for (let word: usize = 0; word < usize(LINE_BYTES); word += 16) {
      for (let low = HALVES; low < HALVES + 256; low += 16) v128.store(low, zero);
      let at = tables + word;
      for (let high = HALVES + 256; high < HALVES + 512; high += 16) {
        let total = zero;
        for (let low = HALVES; low < HALVES + 256; low += 32, at += 2 * LINE_BYTES) {
          const one = v128.load(at);
          const other = v128.load(at, LINE_BYTES);
          v128.store(at, zero);
          v128.store(at, zero, LINE_BYTES);
          v128.store(low, f32x4.add(v128.load(low), one));
          v128.store(low, f32x4.add(v128.load(low, 16), other), 16);
          total = f32x4.add(total, f32x4.add(one, other));
        }
        v128.store(high, total);
      }
      weighPairs(HALVES, values, lines + word);
      weighPairs(HALVES + 256, values + 32, lines + 2 * LINE_BYTES + word);
    }
  }
}

/** From one SIMD word of two SNPs' lines, what each of their 16 pairs of codes adds. */
function spreadPairs(sums: usize, values: usize, lines: usize): void {
  for (let pair: usize = 0; pair < 16; pair++) {
    const first = f32x4.mul(v128.load(lines), valueAt(values, pair & 3));
    const second = f32x4.mul(v128.load(lines, LINE_BYTES), valueAt(values + 16, pair >> 2));
    v128.store(sums + (pair << 4), f32x4.add(first, second));
  }
}

function sumOfFour(a: usize, b: usize, c: usize, d: usize, word: usize): v128 {
  const first = f32x4.add(v128.load(a + word), v128.load(b + word));
  return f32x4.add(first, f32x4.add(v128.load(c + word), v128.load(d + word)));
}

/** Adds Xᵀ·Y to `product`, where Y is the strip's 16 `lines`. */
export function addTransposedStrip(
  keys: usize,
  slots: usize,
  values: usize,
  lines: usize,
  tables: usize,
  product: usize,
): void {
  for (let group: usize = 0; group < 4; group++, values += 64, lines += 4 * LINE_BYTES) {
    for (let word: usize = 0; word < usize(LINE_BYTES); word += 16) {
      spreadPairs(HALVES, values, lines + word);
      spreadPairs(HALVES + 256, values + 32, lines + 2 * LINE_BYTES + word);
      let at = tables + group * TABLE_BYTES + word;
      for (let high = HALVES + 256; high < HALVES + 512; high += 16) {
        const last = v128.load(high);
        for (let low = HALVES; low < HALVES + 256; low += 32, at += 2 * LINE_BYTES) {
          v128.store(at, f32x4.add(v128.load(low), last));
          v128.store(at, f32x4.add(v128.load(low, 16), last), LINE_BYTES);
        }
      }
    }
  }
  for (let key = keys; key < keys + slots; key++, product += LINE_BYTES) {
    const a = lineOf(tables, key);
    const b = lineOf(tables + TABLE_BYTES, key + slots);
    const c = lineOf(tables + 2 * TABLE_BYTES, key + 2 * slots);
    const d = lineOf(tables + 3 * TABLE_BYTES, key + 3 * slots);
    const first = inline.always(sumOfFour(a, b, c, d, 0));
    const second = inline.always(sumOfFour(a, b, c, d, 16));
    inline.always(addLine(product, first, second, inline.always(sumOfFour(a, b, c, d, 32))));
  }
}
