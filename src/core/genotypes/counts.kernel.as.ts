// @ts-nocheck: AssemblyScript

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
