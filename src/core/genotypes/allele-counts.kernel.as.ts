// @ts-nocheck: AssemblyScript
// Of a call's two bits, H sets the low one, B the high one and a missing call both. A haploid call sets both bits of
// its phase code.

import {
  ALLELES,
  CALLED,
  COPIES2,
  DIPLOIDS,
  HETEROZYGOTES,
  HOMOZYGOTES2,
  WORD_BYTES,
  WORD_MASK,
  WORD_OFFSET,
} from './allele-counts.layout.as';

function setCount(at: usize, columnBytes: usize, column: usize, count: i32): void {
  store<i32>(at + column * columnBytes, count);
}

function lessCount(at: usize, columnBytes: usize, column: usize, count: i32): void {
  store<i32>(at + column * columnBytes, load<i32>(at + column * columnBytes) - count);
}

const LOW_BITS: u64 = 0x5555555555555555;
/** `countWholeWords` takes three vectors at a time, since a field of two bits holds a sum of three. */
const STEP_WORDS: usize = 6;

/** Passes as many steps of a group's first words as are consecutive and all its own, as in a group of all samples. */
function afterWholeWords(words: usize, wordsEnd: usize): usize {
  let count: usize = 0;
  for (let word = words; word < wordsEnd; word += WORD_BYTES, count++) {
    const follows = load<usize>(word, WORD_OFFSET) === load<usize>(words, WORD_OFFSET) + count * 8;
    if (!follows || load<u64>(word, WORD_MASK) !== LOW_BITS) break;
  }
  return words + (count - (count % STEP_WORDS)) * WORD_BYTES;
}

let wholeLows: u64 = 0;
let wholeHighs: u64 = 0;
let wholeMissing: u64 = 0;

/** Adds up the four fields of each byte. */
function byteSums(fields: v128): v128 {
  const pairs = i8x16.splat(0x33);
  const nibbles = i8x16.add(v128.and(fields, pairs), v128.and(i16x8.shr_u(fields, 2), pairs));
  return v128.and(i8x16.add(nibbles, i16x8.shr_u(nibbles, 4)), i8x16.splat(15));
}

function total(bytes: v128): u64 {
  const sums = i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(bytes));
  const halves = u64(i64x2.extract_lane(sums, 0) + i64x2.extract_lane(sums, 1));
  return (halves & 0xffffffff) + (halves >> 32);
}

function countWholeWords(start: usize, end: usize): void {
  const lowBits = i8x16.splat(0x55);
  wholeLows = 0;
  wholeHighs = 0;
  wholeMissing = 0;
  for (let at = start; at < end; ) {
    let lows = i8x16.splat(0);
    let highs = lows;
    let missing = lows;
    // A step adds at most 12 to a byte.
    for (const stop = min(end, at + 21 * STEP_WORDS * 8); at < stop; at += STEP_WORDS * 8) {
      const low0 = v128.and(v128.load(at), lowBits);
      const low1 = v128.and(v128.load(at, 16), lowBits);
      const low2 = v128.and(v128.load(at, 32), lowBits);
      const high0 = v128.and(i16x8.shr_u(v128.load(at), 1), lowBits);
      const high1 = v128.and(i16x8.shr_u(v128.load(at, 16), 1), lowBits);
      const high2 = v128.and(i16x8.shr_u(v128.load(at, 32), 1), lowBits);
      const both = i8x16.add(v128.and(low0, high0), i8x16.add(v128.and(low1, high1), v128.and(low2, high2)));
      lows = i8x16.add(lows, inline.always(byteSums(i8x16.add(low0, i8x16.add(low1, low2)))));
      highs = i8x16.add(highs, inline.always(byteSums(i8x16.add(high0, i8x16.add(high1, high2)))));
      missing = i8x16.add(missing, inline.always(byteSums(both)));
    }
    wholeLows += inline.always(total(lows));
    wholeHighs += inline.always(total(highs));
    wholeMissing += inline.always(total(missing));
  }
}

/** Fills one group's counts of `rowCount` rows, as if every call were diploid. `target` is the first row's place. */
export function countDiploidAlleles(
  rows: usize,
  rowBytes: usize,
  rowCount: usize,
  words: usize,
  wordsEnd: usize,
  samples: i32,
  target: usize,
  columnBytes: usize,
): void {
  const rest = afterWholeWords(words, wordsEnd);
  const wholeStart = load<usize>(words, WORD_OFFSET);
  const wholeEnd = wholeStart + ((rest - words) / WORD_BYTES) * 8;
  for (let at = target; at < target + (rowCount << 2); at += 4, rows += rowBytes) {
    let lows: u64 = 0;
    let highs: u64 = 0;
    let missing: u64 = 0;
    if (wholeEnd > wholeStart) {
      inline.always(countWholeWords(rows + wholeStart, rows + wholeEnd));
      lows = wholeLows;
      highs = wholeHighs;
      missing = wholeMissing;
    }
    for (let word = rest; word < wordsEnd; word += WORD_BYTES) {
      const calls = load<u64>(rows + load<usize>(word, WORD_OFFSET));
      const mask = load<u64>(word, WORD_MASK);
      const low = calls & mask;
      const high = (calls >> 1) & mask;
      lows += popcnt(low);
      highs += popcnt(high);
      missing += popcnt(low & high);
    }
    const called = samples - <i32>missing;
    const heterozygotes = <i32>(lows - missing);
    const homozygotes2 = <i32>(highs - missing);
    setCount(at, columnBytes, ALLELES, 2 * called);
    setCount(at, columnBytes, COPIES2, 2 * homozygotes2 + heterozygotes);
    setCount(at, columnBytes, CALLED, called);
    setCount(at, columnBytes, DIPLOIDS, called);
    setCount(at, columnBytes, HETEROZYGOTES, heterozygotes);
    setCount(at, columnBytes, HOMOZYGOTES2, homozygotes2);
  }
}

/** Corrects those counts for haploid calls: each is one allele fewer, and no diploid homozygote. */
export function discountHaploidCalls(
  rows: usize,
  phase: usize,
  rowBytes: usize,
  rowCount: usize,
  words: usize,
  wordsEnd: usize,
  target: usize,
  columnBytes: usize,
): void {
  for (let at = target; at < target + (rowCount << 2); at += 4, rows += rowBytes, phase += rowBytes) {
    let haploids: u64 = 0;
    let ofAllele2: u64 = 0;
    for (let word = words; word < wordsEnd; word += WORD_BYTES) {
      const offset = load<usize>(word, WORD_OFFSET);
      const calls = load<u64>(rows + offset);
      const marks = load<u64>(phase + offset);
      const haploid = marks & (marks >> 1) & ~calls & load<u64>(word, WORD_MASK);
      haploids += popcnt(haploid);
      ofAllele2 += popcnt(haploid & (calls >> 1));
    }
    lessCount(at, columnBytes, ALLELES, <i32>haploids);
    lessCount(at, columnBytes, DIPLOIDS, <i32>haploids);
    lessCount(at, columnBytes, COPIES2, <i32>ofAllele2);
    lessCount(at, columnBytes, HOMOZYGOTES2, <i32>ofAllele2);
  }
}
