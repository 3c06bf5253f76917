// @ts-nocheck: AssemblyScript
// Counts each sample's missing calls down the columns. A missing call has both its bits set.

/** A count of this many rows fits four bits. */
const ROWS_PER_NIBBLE: usize = 15;

/** Adds sixteen byte counters to the i32 counters of every fourth sample. */
function spillMissing(counters: v128, target: usize): void {
  const bytes = memory.data(16, 16);
  v128.store(bytes, counters);
  for (let byte: usize = 0; byte < 16; byte++) {
    store<i32>(target + (byte << 4), load<i32>(target + (byte << 4)) + i32(load<u8>(bytes + byte)));
  }
}

/** Adds each sample's missing calls in at most 255 rows to its i32. The target covers the rows' padding too. */
export function addMissingCalls(rows: usize, rowBytes: usize, rowCount: usize, target: usize): void {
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
        const missing = v128.and(calls, i64x2.shr_u(calls, 1));
        even = i8x16.add(even, v128.and(missing, lowBits));
        odd = i8x16.add(odd, v128.and(i64x2.shr_u(missing, 2), lowBits));
      }
      first = i8x16.add(first, v128.and(even, lowNibble));
      second = i8x16.add(second, v128.and(odd, lowNibble));
      third = i8x16.add(third, v128.and(i64x2.shr_u(even, 4), lowNibble));
      fourth = i8x16.add(fourth, v128.and(i64x2.shr_u(odd, 4), lowNibble));
    }
    const counters = target + (offset << 4);
    spillMissing(first, counters);
    spillMissing(second, counters + 4);
    spillMissing(third, counters + 8);
    spillMissing(fourth, counters + 12);
  }
}
