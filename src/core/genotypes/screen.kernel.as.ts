// @ts-nocheck: AssemblyScript
// The loops of a screening set. They are plain, and are here because compiling them as JavaScript costs a short job
// more than running them does.

import { COMMON_BONUS, COMMON_ONE_IN } from './screen.layout.as';

/** At least r with a chance of about 2^(-r / 4). */
function rankOfHash(seed: i32, place: i32): i32 {
  let hash = u32(seed ^ place) * 0x9e3779b1;
  hash = (hash ^ (hash >> 15)) * 0x85ebca6b;
  hash = (hash ^ (hash >> 13)) * 0xc2b2ae35;
  const zeros = clz(hash);
  return 4 * zeros + (~((hash << zeros) >> 29) & 3);
}

/**
 * Lists the rows that would reach `least` if they were common, with their ranks as rare SNPs, and returns their number.
 * A row without a position goes by `unplaced` plus its number.
 */
export function listScreenCandidates(
  positions: usize,
  first: i32,
  end: i32,
  seed: i32,
  unplaced: i32,
  least: i32,
  rows: usize,
  ranks: usize,
): i32 {
  let count = 0;
  for (let row = first; row < end; row++) {
    const position = i32(i64(load<f64>(positions + (row << 3))));
    const rank = 1 + inline.always(rankOfHash(seed, position !== 0 ? position : unplaced + row));
    if (rank + COMMON_BONUS < least) continue;
    store<i32>(rows + (count << 2), row);
    store<u8>(ranks + count++, rank);
  }
  return count;
}

export function rankByAlleles(alleles: usize, copies2: usize, ranks: usize, count: i32): void {
  for (let at = 0; at < count; at++) {
    const called = load<i32>(alleles + (at << 2));
    const copies = load<i32>(copies2 + (at << 2));
    const minor = min(copies, called - copies);
    const bonus = minor * COMMON_ONE_IN >= called ? COMMON_BONUS : 0;
    store<u8>(ranks + at, minor > 0 ? load<u8>(ranks + at) + bonus : 0);
  }
}

export function countRanks(ranks: usize, count: i32, counts: usize): void {
  for (let at = 0; at < count; at++) {
    const bin = counts + (usize(load<u8>(ranks + at)) << 2);
    store<i32>(bin, load<i32>(bin) + 1);
  }
}

/** Moves the entries from `first` to `end` that reach `least` down to `kept`, with their rows' positions. Returns the new `kept`. */
export function keepRanks(
  first: i32,
  end: i32,
  least: i32,
  kept: i32,
  rows: usize,
  ranks: usize,
  positions: usize,
): i32 {
  for (let at = first; at < end; at++) {
    const rank = i32(load<u8>(ranks + at));
    if (rank < least) continue;
    const row = load<i32>(rows + (at << 2));
    store<i32>(rows + (kept << 2), row);
    store<f64>(positions + (kept << 3), load<f64>(positions + (row << 3)));
    store<u8>(ranks + kept++, rank);
  }
  return kept;
}

export function numberRows(rows: usize, count: i32): void {
  for (let row = 0; row < count; row++) store<i32>(rows + (row << 2), row);
}
