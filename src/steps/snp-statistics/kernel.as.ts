// @ts-nocheck: AssemblyScript
// What follows from each SNP's four call counts. The order of the results is mirrored in ../snp-statistics.ts.

/** Writes one array's value, and returns the same SNP's place in the next array. */
function put(at: usize, arrayBytes: usize, value: f64): usize {
  store<f64>(at, value);
  return at + arrayBytes;
}

/** Writes seventeen f64 arrays of `snpCount` to `target`, and five f64 to `sums`. */
export function describeSnps(counts: usize, snpCount: usize, target: usize, sums: usize): void {
  const arrayBytes = snpCount << 3;
  let withCalls: f64 = 0;
  let polymorphic: f64 = 0;
  let observed: f64 = 0;
  let expected: f64 = 0;
  let unbiased: f64 = 0;
  for (let snp: usize = 0; snp < snpCount; snp++, counts += 16) {
    const a = <f64>load<i32>(counts);
    const h = <f64>load<i32>(counts, 4);
    const b = <f64>load<i32>(counts, 8);
    const u = <f64>load<i32>(counts, 12);
    const n = a + h + b;
    const frequency1 = (2 * a + h) / (2 * n);
    const frequency2 = (2 * b + h) / (2 * n);
    const expectedHets = 2 * frequency1 * frequency2;
    let at = put(target + (snp << 3), arrayBytes, n);
    at = put(at, arrayBytes, u / (n + u));
    at = put(at, arrayBytes, 2 * a + h);
    at = put(at, arrayBytes, 2 * b + h);
    at = put(at, arrayBytes, frequency1);
    at = put(at, arrayBytes, frequency2);
    at = put(at, arrayBytes, (2 * <f64>min(load<i32>(counts), load<i32>(counts, 8)) + h) / (2 * n));
    at = put(at, arrayBytes, a);
    at = put(at, arrayBytes, b);
    at = put(at, arrayBytes, h);
    at = put(at, arrayBytes, u);
    at = put(at, arrayBytes, a / (n + u));
    at = put(at, arrayBytes, b / (n + u));
    at = put(at, arrayBytes, h / (n + u));
    at = put(at, arrayBytes, u / (n + u));
    at = put(at, arrayBytes, h / n);
    put(at, arrayBytes, expectedHets);
    if (n === 0) continue;
    withCalls++;
    if (expectedHets > 0) polymorphic++;
    observed += h / n;
    expected += expectedHets;
    unbiased += (expectedHets * 2 * n) / (2 * n - 1);
  }
  put(put(put(put(put(sums, 8, withCalls), 8, polymorphic), 8, observed), 8, expected), 8, unbiased);
}

/**
 * Writes three f64 arrays of `snpCount`: the highest missing share and the lowest MAF among `groupCount` groups, and
 * the lowest of `testCount` p-values.
 */
export function judgeSnps(
  counts: usize,
  groupCount: i32,
  pValues: usize,
  testCount: i32,
  snpCount: usize,
  target: usize,
): void {
  for (let snp: usize = 0; snp < snpCount; snp++) {
    let mostMissing: f64 = 0;
    let lowestMaf: f64 = 0.5;
    let allCalled = 0;
    for (let group = 0; group < groupCount; group++, counts += 16) {
      const called = load<i32>(counts) + load<i32>(counts, 4) + load<i32>(counts, 8);
      const minorCopies = 2 * min(load<i32>(counts), load<i32>(counts, 8)) + load<i32>(counts, 4);
      mostMissing = max(mostMissing, <f64>load<i32>(counts, 12) / <f64>(called + load<i32>(counts, 12)));
      lowestMaf = min(lowestMaf, called > 0 ? <f64>minorCopies / <f64>(2 * called) : 0);
      allCalled += called;
    }
    let lowestP = f64.NaN;
    for (let test = 0; test < testCount; test++, pValues += 8) {
      if (load<f64>(pValues) < lowestP || !(lowestP >= 0)) lowestP = load<f64>(pValues);
    }
    const at = put(target + (snp << 3), snpCount << 3, mostMissing);
    store<f64>(put(at, snpCount << 3, allCalled > 0 ? lowestMaf : f64.NaN), lowestP);
  }
}
