// @ts-nocheck: AssemblyScript
// Counts the calls that SNPs have in the samples that another SNP lacks.
//
// Masking each pair with its missing calls would cost three times the rest of its table. But with the genotypes turned
// to samples in rows, one vector holds a sample's calls at 64 SNPs, and each missing call serves 64 pairs at once.

/** SNPs are counted in groups of 64. A group's counts are 64 i32 for each of these, a missing call being in all. */
export const WITH_LOW_BIT = 0;
export const WITH_HIGH_BIT = 256;
export const WITH_BOTH_BITS = 512;
export const GROUP_BYTES = 768;

/** Counts grow in half bytes, then in bytes, then in i32; each is emptied before it can overflow. */
const NIBBLE_MOST = 15;
const BYTE_MOST = 255;
const BYTE_COUNTS = memory.data(192, 16);

/** Where the counts of a SNP stand in its group: those at the same place in a byte of calls are side by side. */
export function placeInGroup(snp: i32): usize {
  return (((snp & 3) << 4) | ((snp >> 2) & 15)) << 2;
}

/** Lists, as i32, the offset of the row of each sample whose call is missing, and returns their number. */
export function listMissing(calls: usize, rowBytes: usize, sampleRowBytes: usize, list: usize): i32 {
  let count = 0;
  for (let at: usize = 0; at < rowBytes; at += 8) {
    const codes = load<u64>(calls + at);
    for (let missing = codes & (codes >> 1) & 0x5555555555555555; missing; missing &= missing - 1) {
      store<usize>(list + (count++ << 2), ((at << 2) + (<usize>ctz(missing) >> 1)) * sampleRowBytes);
    }
  }
  return count;
}

/** The half bytes count the first and third call of each byte, or with `counts` 16 further on, the second and fourth. */
function emptyNibbles(nibbles: v128, counts: usize): void {
  const low = i8x16.splat(15);
  v128.store(counts, i8x16.add(v128.load(counts), v128.and(nibbles, low)));
  v128.store(counts, i8x16.add(v128.load(counts, 32), v128.and(i16x8.shr_u(nibbles, 4), low)), 32);
}

function countFewSamples(group: usize, list: usize, listEnd: usize): void {
  const ones = i8x16.splat(0x11);
  let evenLow = i8x16.splat(0);
  let evenHigh = evenLow;
  let evenBoth = evenLow;
  let oddLow = evenLow;
  let oddHigh = evenLow;
  let oddBoth = evenLow;
  for (let entry = list; entry < listEnd; entry += 4) {
    const calls = v128.load(group + load<usize>(entry));
    let low = v128.and(calls, ones);
    let high = v128.and(i16x8.shr_u(calls, 1), ones);
    evenLow = i8x16.add(evenLow, low);
    evenHigh = i8x16.add(evenHigh, high);
    evenBoth = i8x16.add(evenBoth, v128.and(low, high));
    low = v128.and(i16x8.shr_u(calls, 2), ones);
    high = v128.and(i16x8.shr_u(calls, 3), ones);
    oddLow = i8x16.add(oddLow, low);
    oddHigh = i8x16.add(oddHigh, high);
    oddBoth = i8x16.add(oddBoth, v128.and(low, high));
  }
  inline.always(emptyNibbles(evenLow, BYTE_COUNTS));
  inline.always(emptyNibbles(oddLow, BYTE_COUNTS + 16));
  inline.always(emptyNibbles(evenHigh, BYTE_COUNTS + 64));
  inline.always(emptyNibbles(oddHigh, BYTE_COUNTS + 80));
  inline.always(emptyNibbles(evenBoth, BYTE_COUNTS + 128));
  inline.always(emptyNibbles(oddBoth, BYTE_COUNTS + 144));
}

/** Moves the byte counts to `counts`, of which it keeps the bits in `kept`: none the first time, then all. */
function emptyBytes(counts: usize, kept: v128): void {
  for (let at: usize = 0; at < 192; at += 8) {
    const eight = v128.load8x8_u(BYTE_COUNTS + at);
    const target = counts + (at << 2);
    v128.store(target, i32x4.add(v128.and(v128.load(target), kept), i32x4.extend_low_i16x8_u(eight)));
    v128.store(target, i32x4.add(v128.and(v128.load(target, 16), kept), i32x4.extend_high_i16x8_u(eight)), 16);
    store<u64>(BYTE_COUNTS + at, 0);
  }
}

/** Writes the counts of a group over the listed samples. `group` is its place in the first sample's row. */
export function countInSamples(group: usize, list: usize, count: i32, counts: usize): void {
  for (let first = 0; first < count; first += BYTE_MOST) {
    const end = min(count, first + BYTE_MOST);
    for (let few = first; few < end; few += NIBBLE_MOST) {
      countFewSamples(group, list + (few << 2), list + (min(end, few + NIBBLE_MOST) << 2));
    }
    emptyBytes(counts, i32x4.splat(first > 0 ? -1 : 0));
  }
}
