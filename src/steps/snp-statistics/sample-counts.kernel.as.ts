// @ts-nocheck: AssemblyScript
// Counts down the columns: for each sample, over a block's SNPs.

import { QUEUE_ENTRY_BYTES, SAMPLE_SUMS_BYTES } from './layout.as';

/** A count of this many rows fits four bits. */
const ROWS_PER_NIBBLE: usize = 15;

/** Adds sixteen byte counters to the i32 counters of every fourth sample. */
function addCounters(counters: v128, target: usize): void {
  const bytes = memory.data(16, 16);
  v128.store(bytes, counters);
  for (let byte: usize = 0; byte < 16; byte++) {
    store<i32>(target + (byte << 4), load<i32>(target + (byte << 4)) + <i32>load<u8>(bytes + byte));
  }
}

/**
 * Adds each sample's missing calls, or its heterozygous ones, in at most `MOST_COUNTED_ROWS` rows to its i32. The target
 * covers the rows' padding too.
 */
export function addCalls(rows: usize, rowBytes: usize, rowCount: usize, ofHeterozygotes: bool, target: usize): void {
  // A missing call has both its bits set, and a heterozygote only the low one.
  const flip = i8x16.splat(ofHeterozygotes ? 0x55 : 0);
  const lowBits = i8x16.splat(0x11);
  const lowNibble = i8x16.splat(0x0f);
  for (let offset: usize = 0; offset < rowBytes; offset += 16) {
    let first = i8x16.splat(0);
    let second = first;
    let third = first;
    let fourth = first;
    for (let row: usize = 0; row < rowCount; row += ROWS_PER_NIBBLE) {
      let even = i8x16.splat(0);
      let odd = even;
      const end = rows + min(rowCount, row + ROWS_PER_NIBBLE) * rowBytes + offset;
      for (let at = rows + row * rowBytes + offset; at < end; at += rowBytes) {
        const calls = v128.load(at);
        const marks = v128.and(calls, v128.xor(i64x2.shr_u(calls, 1), flip));
        even = i8x16.add(even, v128.and(marks, lowBits));
        odd = i8x16.add(odd, v128.and(i64x2.shr_u(marks, 2), lowBits));
      }
      first = i8x16.add(first, v128.and(even, lowNibble));
      second = i8x16.add(second, v128.and(odd, lowNibble));
      third = i8x16.add(third, v128.and(i64x2.shr_u(even, 4), lowNibble));
      fourth = i8x16.add(fourth, v128.and(i64x2.shr_u(odd, 4), lowNibble));
    }
    const counters = target + (offset << 4);
    addCounters(first, counters);
    addCounters(second, counters + 4);
    addCounters(third, counters + 8);
    addCounters(fourth, counters + 12);
  }
}

/**
 * For each missing call, adds 1 to its sample's first f64, and to the second the row's weight for the sample's group.
 * `groups` holds an i32 a sample; a group's f64 weights take `groupBytes`. `queue` has an entry for each column.
 *
 * A row's flags go through a queue, since a branch on whether any are left in a word could not be predicted.
 */
export function addMissing(
  rows: usize,
  rowBytes: usize,
  rowCount: usize,
  groups: usize,
  weights: usize,
  groupBytes: usize,
  queue: usize,
  target: usize,
): void {
  const lowBits = i8x16.splat(0x55);
  for (let row: usize = 0; row < rowCount; row++) {
    let end = queue;
    for (let offset: usize = 0; offset < rowBytes; offset += 16) {
      const calls = v128.load(rows + offset);
      const flags = v128.and(v128.and(calls, i64x2.shr_u(calls, 1)), lowBits);
      // Even bits stand for the first 32 samples and odd bits for the next 32.
      const missing = <u64>i64x2.extract_lane(flags, 0) | ((<u64>i64x2.extract_lane(flags, 1)) << 1);
      end = inline.always(enqueue(end, missing, offset << 2));
    }
    for (let next = queue; next < end; next += QUEUE_ENTRY_BYTES) {
      const missing = load<u64>(next);
      const firstSample = load<usize>(next, 8);
      const bit = <usize>ctz(missing);
      const sample = firstSample + (bit >> 1) + ((bit & 1) << 5);
      const weight = load<f64>(weights + load<usize>(groups + (sample << 2)) * groupBytes);
      const sums = target + sample * SAMPLE_SUMS_BYTES;
      store<f64>(sums, load<f64>(sums) + 1);
      if (weight > 0) store<f64>(sums, load<f64>(sums, 8) + weight, 8);
      end = inline.always(enqueue(end, missing & (missing - 1), firstSample));
    }
    rows += rowBytes;
    weights += 8;
  }
}

/** Returns the queue's new end, which moves only if there are flags. */
function enqueue(end: usize, flags: u64, firstSample: usize): usize {
  store<u64>(end, flags);
  store<usize>(end, firstSample, 8);
  return end + usize(flags !== 0) * QUEUE_ENTRY_BYTES;
}
