// @ts-nocheck: AssemblyScript
// Counts, for all pairs of samples, the SNPs at which one has a given call and the other has another.
//
// A list names the SNPs at which the first sample has its call. A plane has a bit for each SNP and each of 128 second
// samples. The counts are then the column sums of the listed rows, which carry-save adders (Harley and Seal) give in
// five operations a row. The commonest call is never listed, so rare alleles and few missing calls cost little.

import { BAND_SNPS, LEAST_PLACES, LIST_BYTES, PLANE_BYTES, TILE_SAMPLES } from './layout.as';

const LOW_BITS: u64 = 0x5555555555555555;
const ROW_OFFSETS = memory.data(256 * 16, 16);

/** The low bit of each code that equals those of `pattern`. */
function matches(codes: u64, pattern: u64): u64 {
  const differing = codes ^ pattern;
  return ~(differing | (differing >> 1)) & LOW_BITS;
}

/** For each byte of two interleaved words of matches, the offsets in a plane of the rows that it names. */
export function prepareRowOffsets(): void {
  for (let byte: usize = 0; byte < 256; byte++) {
    let at = ROW_OFFSETS + (byte << 4);
    for (let bits = byte; bits !== 0; bits &= bits - 1, at += 2) {
      const bit = ctz(bits);
      store<u16>(at, ((bit >> 1) + ((bit & 1) << 5)) << 4);
    }
  }
}

/** From a band with SNPs in rows, makes each tile's plane of `code`. A tile's two halves take the even and odd bits. */
export function fillPlanes(rows: usize, tileCount: usize, code: u64, planes: usize): void {
  const pattern = code * LOW_BITS;
  for (let row: usize = 0; row < usize(BAND_SNPS); row++) {
    for (let tile: usize = 0; tile < tileCount; tile++, rows += TILE_SAMPLES / 4) {
      for (let half: usize = 0; half < 16; half += 8) {
        const even = inline.always(matches(load<u64>(rows + half), pattern));
        const odd = inline.always(matches(load<u64>(rows + half, 16), pattern));
        store<u64>(planes + tile * PLANE_BYTES + (row << 4) + half, even | (odd << 1));
      }
    }
  }
}

/**
 * From a band with samples in rows, lists each sample's SNPs with `code`, and puts their number in `lengths`. A list is
 * padded to a multiple of 8 with the row of zeros.
 */
export function listSnps(sampleRows: usize, sampleCount: usize, code: u64, lists: usize, lengths: usize): void {
  const pattern = code * LOW_BITS;
  const nextByte = i16x8.splat(4 * 16);
  for (let sample: usize = 0; sample < sampleCount; sample++, lists += LIST_BYTES) {
    let end = lists;
    for (let snp = 0; snp < BAND_SNPS; snp += 64, sampleRows += 16) {
      const even = inline.always(matches(load<u64>(sampleRows), pattern));
      let bits = even | (inline.always(matches(load<u64>(sampleRows, 8), pattern)) << 1);
      if (bits === 0) continue;
      let first = i16x8.splat(i16(snp * 16));
      for (let byte = 0; byte < 8; byte++, bits >>= 8) {
        const some = usize(bits) & 255;
        v128.store(end, i16x8.add(first, v128.load(ROW_OFFSETS + (some << 4))));
        end += popcnt(some) << 1;
        first = i16x8.add(first, nextByte);
      }
    }
    v128.store(end, i16x8.splat(i16(BAND_SNPS * 16)));
    store<u32>(lengths + (sample << 2), (end - lists) >> 1);
  }
}

/** Adds each sample's number of SNPs with `code` to its u32 in `totals`. */
export function countSnpsWith(sampleRows: usize, sampleCount: usize, code: u64, totals: usize): void {
  for (let total = totals; total < totals + (sampleCount << 2); total += 4) {
    let count: u64 = 0;
    for (let snp = 0; snp < BAND_SNPS; snp += 32, sampleRows += 8) {
      count += popcnt(inline.always(matches(load<u64>(sampleRows), code * LOW_BITS)));
    }
    store<u32>(total, load<u32>(total) + u32(count));
  }
}

/** The carry of adding three bits; their sum is a ^ b ^ c. */
function carryOf(a: v128, b: v128, c: v128): v128 {
  return v128.or(v128.and(a, b), v128.and(v128.xor(a, b), c));
}

function sumOf(a: v128, b: v128, c: v128): v128 {
  return v128.xor(v128.xor(a, b), c);
}

function rowAt(plane: usize, entry: usize): v128 {
  return v128.load(plane + usize(load<u16>(entry)));
}

/** `counters` is a vector for each binary place of the 128 counts. */
function addRows(plane: usize, list: usize, length: usize, counters: usize): void {
  let ones = v128.load(counters);
  let twos = v128.load(counters, 16);
  let fours = v128.load(counters, 32);
  let eights = v128.load(counters, 48);
  let sixteens = v128.load(counters, 64);
  let thirtyTwos = v128.load(counters, 80);
  const end = list + (length << 1);
  while (list < end) {
    // In 64 rows a count passes a multiple of 64 once at most.
    let overflow = i64x2.splat(0);
    for (const pause = min(end, list + 128); list < pause; list += 16) {
      let a = rowAt(plane, list);
      let b = rowAt(plane, list + 2);
      let two = carryOf(a, b, ones);
      ones = sumOf(a, b, ones);
      a = rowAt(plane, list + 4);
      b = rowAt(plane, list + 6);
      let otherTwo = carryOf(a, b, ones);
      ones = sumOf(a, b, ones);
      const four = carryOf(two, otherTwo, twos);
      twos = sumOf(two, otherTwo, twos);

      a = rowAt(plane, list + 8);
      b = rowAt(plane, list + 10);
      two = carryOf(a, b, ones);
      ones = sumOf(a, b, ones);
      a = rowAt(plane, list + 12);
      b = rowAt(plane, list + 14);
      otherTwo = carryOf(a, b, ones);
      ones = sumOf(a, b, ones);
      const otherFour = carryOf(two, otherTwo, twos);
      twos = sumOf(two, otherTwo, twos);

      const eight = carryOf(four, otherFour, fours);
      fours = sumOf(four, otherFour, fours);
      const sixteen = v128.and(eights, eight);
      eights = v128.xor(eights, eight);
      overflow = v128.or(overflow, v128.and(thirtyTwos, v128.and(sixteens, sixteen)));
      thirtyTwos = v128.xor(thirtyTwos, v128.and(sixteens, sixteen));
      sixteens = v128.xor(sixteens, sixteen);
    }
    // The next places always take the carry, which spares most of the branches that cannot be foreseen.
    for (let place = counters + 96; place < counters + LEAST_PLACES * 16 || v128.any_true(overflow); place += 16) {
      const before = v128.load(place);
      v128.store(place, v128.xor(before, overflow));
      overflow = v128.and(before, overflow);
    }
  }
  v128.store(counters, ones);
  v128.store(counters, twos, 16);
  v128.store(counters, fours, 32);
  v128.store(counters, eights, 48);
  v128.store(counters, sixteens, 64);
  v128.store(counters, thirtyTwos, 80);
}

/** Adds the listed rows of one tile's plane to each sample's counters, which have `places` vectors. */
export function addListedRows(
  plane: usize,
  lists: usize,
  lengths: usize,
  sampleCount: usize,
  counters: usize,
  places: usize,
): void {
  for (let sample: usize = 0; sample < sampleCount; sample++) {
    const length = load<u32>(lengths + (sample << 2));
    if (length > 0) addRows(plane, lists + sample * LIST_BYTES, length, counters + sample * (places << 4));
  }
}

/** Writes each sample's 128 counts of one tile as u32, in the order of the tile's samples. */
export function readCounters(counters: usize, sampleCount: usize, places: usize, target: usize, rowBytes: usize): void {
  const lowest = i32x4.splat(1);
  for (let sample: usize = 0; sample < sampleCount; sample++, counters += places << 4, target += rowBytes) {
    for (let bit = 0; bit < 32; bit++) {
      let counts = i32x4.splat(0);
      for (let place = counters + (places << 4); place > counters; ) {
        place -= 16;
        counts = v128.or(i32x4.add(counts, counts), v128.and(i32x4.shr_u(v128.load(place), bit), lowest));
      }
      const at = target + (((bit >> 1) + ((bit & 1) << 6)) << 2);
      store<u32>(at, i32x4.extract_lane(counts, 0));
      store<u32>(at, i32x4.extract_lane(counts, 1), 64);
      store<u32>(at, i32x4.extract_lane(counts, 2), 128);
      store<u32>(at, i32x4.extract_lane(counts, 3), 192);
    }
  }
}
