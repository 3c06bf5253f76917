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
  for (let index: usize = 0; index < count; index++) {
    const value = load<f64>(values + (index << 3));
    let bin: usize = 0;
    // A binary search without a branch on the value, which could not be predicted.
    for (let left = binCount; left > 1; left -= left >> 1) {
      bin += (left >> 1) * <usize>(load<f64>(edges + ((bin + (left >> 1)) << 3)) <= value);
    }
    const counts = <i32>(value >= -f64.MAX_VALUE) & <i32>(load<u8>(skip + index) === 0);
    store<i32>(target + (bin << 2), load<i32>(target + (bin << 2)) + counts);
  }
}
