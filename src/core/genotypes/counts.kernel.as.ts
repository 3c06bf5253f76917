// @ts-nocheck: AssemblyScript
// Counting calls. Of a call's two bits, H sets the low one, B the high one and a missing call both.

/**
 * For each row and group, writes four i32: the numbers of A, H, B and missing calls.
 * A group is two i32 (samples, words); its words follow those of the group before, each a byte offset and a mask.
 */
export function countCalls(
  rows: usize,
  rowBytes: usize,
  rowCount: i32,
  groups: usize,
  groupCount: i32,
  words: usize,
  target: usize,
): void {
  for (let row = 0; row < rowCount; row++) {
    let word = words;
    for (let group = 0; group < groupCount; group++) {
      const wordsEnd = word + (load<usize>(groups + (group << 3), 4) << 4);
      let lows: u64 = 0;
      let highs: u64 = 0;
      let missing: u64 = 0;
      for (; word < wordsEnd; word += 16) {
        const calls = load<u64>(rows + load<usize>(word));
        const mask = load<u64>(word, 8);
        const low = calls & mask;
        const high = (calls >> 1) & mask;
        lows += popcnt(low);
        highs += popcnt(high);
        missing += popcnt(low & high);
      }
      store<i32>(target, load<i32>(groups + (group << 3)) - <i32>(lows + highs - missing));
      store<i32>(target, <i32>(lows - missing), 4);
      store<i32>(target, <i32>(highs - missing), 8);
      store<i32>(target, <i32>missing, 12);
      target += 16;
    }
    rows += rowBytes;
  }
}

/** How many of the codes in `length` bytes (a multiple of 8) equal `code`, which is not 0. */
export function countCode(rows: usize, length: usize, code: u64): f64 {
  const lowBits: u64 = 0x5555555555555555;
  const pattern = code * lowBits;
  let count: u64 = 0;
  for (let at = rows; at < rows + length; at += 8) {
    const differing = load<u64>(at) ^ pattern;
    count += popcnt(~(differing | (differing >> 1)) & lowBits);
  }
  return <f64>count;
}
