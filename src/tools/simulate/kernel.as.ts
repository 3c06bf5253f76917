// @ts-nocheck: AssemblyScript
// Giving simulated chromosome copies their alleles.

/**
 * Sets a bit in a zeroed row for each copy whose mark (a u16) lies in its population's range. A population has an i32
 * in `sizes`, its samples, and two in `ranges`: the first mark and the number of marks.
 */
export function markCarriers(marks: usize, sizes: usize, ranges: usize, populationCount: i32, row: usize): void {
  let start: u32 = 0;
  for (let population = 0; population < populationCount; population++) {
    const end = start + (load<u32>(sizes + (population << 2)) << 1);
    const lowest = i16x8.splat(<i16>load<i32>(ranges + (population << 3)));
    const width = i16x8.splat(<i16>load<i32>(ranges + (population << 3), 4));
    for (let first = start & ~15; first < end; first += 16) {
      const at = marks + (first << 1);
      // A mark below the range wraps around to a large number, so one comparison checks both ends.
      const low = i16x8.lt_u(i16x8.sub(v128.load(at), lowest), width);
      const high = i16x8.lt_u(i16x8.sub(v128.load(at, 16), lowest), width);
      let bits = i8x16.bitmask(i8x16.narrow_i16x8_s(low, high));
      if (first < start) bits &= -1 << (start - first);
      if (end - first < 16) bits &= (1 << (end - first)) - 1;
      store<u16>(row + (first >> 3), load<u16>(row + (first >> 3)) | <u16>bits);
    }
    start = end;
  }
}
