// @ts-nocheck: AssemblyScript
import { increase } from '../wasm/words.as';

/**
 * Adds each f64 that is not NaN to an i32 of its bin: the first of two if its byte in `flags` is 0, or else the second.
 * A bin holds its lower edge.
 */
export function countInBins(
  edges: usize,
  binCount: i32,
  values: usize,
  count: usize,
  flags: usize,
  target: usize,
): void {
  const lowest = load<f64>(edges);
  const last = binCount - 1;
  const perUnit = f64(binCount) / (load<f64>(edges + (binCount << 3)) - lowest);
  for (let index: usize = 0; index < count; index++) {
    const value = load<f64>(values + (index << 3));
    if (!(value >= -f64.MAX_VALUE)) continue;
    // Bins of one width give the place at once, but for rounding. The tests that are seldom true come first.
    let bin = max(0, min(last, i32((value - lowest) * perUnit)));
    while (value < load<f64>(edges + (bin << 3)) && bin > 0) bin--;
    while (value >= load<f64>(edges + (bin << 3), 8) && bin < last) bin++;
    const counter = target + (bin << 3) + (usize(load<u8>(flags + index) !== 0) << 2);
    increase(counter, 1);
  }
}
