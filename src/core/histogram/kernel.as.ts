// @ts-nocheck: AssemblyScript
/** Adds each f64 to its bin's i32, unless it is NaN or its byte in `skip` is set. A bin holds its lower edge. */
export function countInBins(
  edges: usize,
  binCount: usize,
  values: usize,
  count: usize,
  skip: usize,
  target: usize,
): void {
  const lowest = load<f64>(edges);
  const last = f64(binCount - 1);
  const perUnit = f64(binCount) / (load<f64>(edges + (binCount << 3)) - lowest);
  for (let index: usize = 0; index < count; index++) {
    const value = load<f64>(values + (index << 3));
    if (!(value >= -f64.MAX_VALUE)) continue;
    // Bins of one width give the place at once, but for rounding.
    const guess = (value - lowest) * perUnit;
    let bin = guess >= 0 ? (guess < last ? usize(i32(guess)) : binCount - 1) : 0;
    while (bin > 0 && value < load<f64>(edges + (bin << 3))) bin--;
    while (bin + 1 < binCount && value >= load<f64>(edges + (bin << 3), 8)) bin++;
    store<i32>(target + (bin << 2), load<i32>(target + (bin << 2)) + i32(load<u8>(skip + index) === 0));
  }
}
