/** Of the finite values; NaN without any. */
export function median(values: readonly number[]): number {
  const sorted = Float64Array.from(values.filter(Number.isFinite)).sort();
  return (sorted[sorted.length >> 1] + sorted[(sorted.length - 1) >> 1]) / 2;
}

/** A standard deviation that odd samples do not inflate: 1.4826 times the median distance from each group's median. */
export function robustDeviation(...groups: (readonly number[])[]): number {
  const deviations = groups.flatMap((values) => {
    const middle = median(values);
    return values.map((value) => Math.abs(value - middle));
  });
  return 1.4826 * median(deviations);
}
