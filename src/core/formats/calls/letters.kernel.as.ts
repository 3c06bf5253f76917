// @ts-nocheck: AssemblyScript
// Calls written as text, in two steps: cells of one width become two planes of letters, and letters become codes.
import { cellBytes, packCodes } from './codes.as';
import { COMMON_CHARACTERS, COMMON_LETTERS, NO_LETTER } from './letters.layout.as';

function upperCase(characters: v128): v128 {
  const isLower = i8x16.le_u(i8x16.sub(characters, i8x16.splat(97)), i8x16.splat(25));
  return i8x16.sub(characters, v128.and(isLower, i8x16.splat(32)));
}

/** Through the entries 32 to 95 of a table; every other character becomes 0. */
function translateAny(characters: v128, table: usize): v128 {
  const upper = inline.always(upperCase(characters));
  let letters = i8x16.splat(0);
  for (let from = 32; from < 96; from += 16) {
    letters = v128.or(letters, i8x16.swizzle(v128.load(table + from), i8x16.sub(upper, i8x16.splat(<i8>from))));
  }
  return letters;
}

/** Tries the table's commonest characters first. */
function translate(characters: v128, table: usize): v128 {
  const slots = v128.and(characters, i8x16.splat(15));
  if (i8x16.all_true(i8x16.eq(i8x16.swizzle(v128.load(table, COMMON_CHARACTERS), slots), characters))) {
    return i8x16.swizzle(v128.load(table, COMMON_LETTERS), slots);
  }
  return inline.always(translateAny(characters, table));
}

/** Every third byte of the 46 from `at` on. */
function everyThird(at: usize): v128 {
  const low = i8x16.swizzle(v128.load(at), i8x16(0, 3, 6, 9, 12, 15, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1));
  const middle = i8x16.swizzle(v128.load(at, 16), i8x16(-1, -1, -1, -1, -1, -1, 2, 5, 8, 11, 14, -1, -1, -1, -1, -1));
  const high = i8x16.swizzle(v128.load(at, 32), i8x16(-1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, 1, 4, 7, 10, 13));
  return v128.or(low, v128.or(middle, high));
}

/** The lanes that hold one of the `left` remaining calls. */
function lanesFor(left: i32): v128 {
  return i8x16.gt_s(i8x16.splat(<i8>min(left, 16)), i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15));
}

/** Stores sixteen calls' letters, and returns the lanes in which both are known. */
function storeLetters(firsts: usize, first: v128, seconds: usize, second: v128): v128 {
  v128.store(firsts, first);
  v128.store(seconds, second);
  return i8x16.ne(i8x16.min_u(first, second), i8x16.splat(0));
}

/**
 * Reads `count` cells of `width` characters (H, AG or A/G), each closed by `separator`, through a table for each of
 * the two letters. Returns false where a cell has another shape or a character that the tables lack.
 */
export function scanLetters(
  at: usize,
  count: i32,
  width: i32,
  separator: i32,
  joint: i32,
  firstTable: usize,
  secondTable: usize,
  firsts: usize,
  seconds: usize,
): bool {
  const separators = i8x16.splat(<i8>separator);
  const joints = i8x16.splat(<i8>joint);
  for (let done = 0; done < count; done += 16) {
    let first: v128;
    let second: v128;
    let closed: v128;
    if (width === 1) {
      const a = v128.load(at);
      const b = v128.load(at, 16);
      const low = i16x8.splat(0xff);
      const characters = i8x16.narrow_i16x8_u(v128.and(a, low), v128.and(b, low));
      first = inline.always(translate(characters, firstTable));
      second = inline.always(translate(characters, secondTable));
      closed = i8x16.eq(i8x16.narrow_i16x8_u(i16x8.shr_u(a, 8), i16x8.shr_u(b, 8)), separators);
    } else if (width === 2) {
      const left = inline.always(everyThird(at));
      const right = inline.always(everyThird(at + 1));
      const lowerBit = i8x16.splat(32);
      const isNa = v128.and(
        i8x16.eq(v128.or(left, lowerBit), i8x16.splat(110)),
        i8x16.eq(v128.or(right, lowerBit), i8x16.splat(97)),
      );
      first = v128.bitselect(i8x16.splat(NO_LETTER), inline.always(translate(left, firstTable)), isNa);
      second = v128.bitselect(i8x16.splat(NO_LETTER), inline.always(translate(right, secondTable)), isNa);
      closed = i8x16.eq(inline.always(everyThird(at + 2)), separators);
    } else {
      const a = v128.load(at);
      const b = v128.load(at, 16);
      const c = v128.load(at, 32);
      const d = v128.load(at, 48);
      first = inline.always(translate(inline.always(cellBytes(a, b, c, d, 0)), firstTable));
      second = inline.always(translate(inline.always(cellBytes(a, b, c, d, 2)), secondTable));
      const joined = i8x16.eq(inline.always(cellBytes(a, b, c, d, 1)), joints);
      closed = v128.and(joined, i8x16.eq(inline.always(cellBytes(a, b, c, d, 3)), separators));
    }
    const good = v128.and(closed, inline.always(storeLetters(firsts + done, first, seconds + done, second)));
    if (!i8x16.all_true(good) && v128.any_true(v128.andnot(inline.always(lanesFor(count - done)), good))) return false;
    at += (width + 1) << 4;
  }
  return true;
}

/** Gives each lane's letter to the first of its SNP's alleles that is still 0, unless it is one of them already. */
function learnAlleles(letters: v128, called: v128, alleles1: usize, alleles2: usize): void {
  const zero = i8x16.splat(0);
  const known1 = v128.load(alleles1);
  const known2 = v128.load(alleles2);
  const isNew = v128.andnot(called, v128.or(i8x16.eq(letters, known1), i8x16.eq(letters, known2)));
  const asFirst = v128.and(isNew, i8x16.eq(known1, zero));
  v128.store(alleles1, v128.bitselect(letters, known1, asFirst));
  v128.store(alleles2, v128.bitselect(letters, known2, v128.and(v128.andnot(isNew, asFirst), i8x16.eq(known2, zero))));
}

/**
 * Packs letters as copies of allele 2, and as phase codes unless `phase` is 0. Returns how many calls have a third
 * letter; those and the half calls, whose number goes to `halfCalls`, become missing. Where `strays` is 0 the row is one
 * SNP, whose alleles are the first bytes of `alleles1` and `alleles2`. Otherwise each call has its own SNP, which
 * learns alleles that it lacks and is marked in `strays` when it meets a third.
 */
export function packLetters(
  firsts: usize,
  seconds: usize,
  count: i32,
  alleles1: usize,
  alleles2: usize,
  strays: usize,
  calls: usize,
  phase: usize,
  halfCalls: usize,
): i32 {
  const none = i8x16.splat(NO_LETTER);
  const one = i8x16.splat(1);
  let allele1 = v128.load8_splat(alleles1);
  let allele2 = v128.load8_splat(alleles2);
  let halves = 0;
  let thirds = 0;
  for (let done = 0; done < count; done += 16) {
    const lanes = count - done < 16 ? inline.always(lanesFor(count - done)) : i8x16.splat(-1);
    const first = v128.load(firsts + done);
    const second = v128.load(seconds + done);
    const hasFirst = v128.andnot(lanes, i8x16.eq(first, none));
    const hasSecond = v128.andnot(lanes, i8x16.eq(second, none));
    const called = v128.and(hasFirst, hasSecond);
    if (strays !== 0) {
      inline.always(learnAlleles(first, called, alleles1 + done, alleles2 + done));
      inline.always(learnAlleles(second, called, alleles1 + done, alleles2 + done));
      allele1 = v128.load(alleles1 + done);
      allele2 = v128.load(alleles2 + done);
    }
    const firstIs2 = i8x16.eq(first, allele2);
    const secondIs2 = i8x16.eq(second, allele2);
    const listed = v128.and(v128.or(i8x16.eq(first, allele1), firstIs2), v128.or(i8x16.eq(second, allele1), secondIs2));
    const third = v128.andnot(called, listed);
    const half = v128.xor(hasFirst, hasSecond);
    if (v128.any_true(v128.or(third, half))) {
      halves += popcnt(i8x16.bitmask(half));
      thirds += popcnt(i8x16.bitmask(third));
      if (strays !== 0) v128.store(strays + done, v128.or(v128.load(strays + done), third));
    }
    const copies = i8x16.neg(i8x16.add(firstIs2, secondIs2));
    const codes = v128.and(v128.or(copies, v128.not(listed)), v128.and(lanes, i8x16.splat(3)));
    store<u32>(calls + (done >> 2), inline.always(packCodes(codes)));
    if (phase !== 0) {
      const order = v128.and(i8x16.sub(one, firstIs2), i8x16.eq(codes, one));
      store<u32>(phase + (done >> 2), inline.always(packCodes(order)));
    }
  }
  store<i32>(halfCalls, halves);
  return thirds;
}
