import { expect, test } from 'vitest';
import { hardyWeinberg } from '../../../src/steps/snp-statistics/hardy-weinberg.kernel.ts';
import { countsOf } from '../../support/genotypes.ts';
import { expectDigits } from '../../support/run.ts';

const factorials = [1n];
const factorial = (n) => {
  while (factorials.length <= n) factorials.push(factorials.at(-1) * BigInt(factorials.length));
  return factorials[n];
};

/** The exact test in whole numbers, so that ties are ties. */
function exactByEnumeration(a, h, b) {
  const ways = (shift) =>
    (factorial(a + h + b) << BigInt(h + 2 * shift)) /
    (factorial(a - shift) * factorial(h + 2 * shift) * factorial(b - shift));
  const observed = ways(0);
  let [tail, total] = [0n, 0n];
  for (let shift = -Math.floor(h / 2); shift <= Math.min(a, b); shift++) {
    const count = ways(shift);
    total += count;
    if (count <= observed) tail += count;
  }
  return Number((tail * 10n ** 300n) / total) / 1e300;
}

const kernel = (cases, quantity) => hardyWeinberg(countsOf(cases), quantity);

test('the exact test equals enumeration, ties and far tails included', () => {
  const cases = [
    [400, 0, 400],
    [0, 700, 0],
    [250, 500, 250],
    [900, 3, 97],
    [480, 430, 90],
  ];
  for (let a = 0; a < 12; a++)
    for (let h = 0; h < 12; h++) for (let b = +(a + h === 0); b < 12; b++) cases.push([a, h, b]);
  const ratios = [...kernel(cases, 'exact')].map((p, index) => p / exactByEnumeration(...cases[index]));
  expectDigits(
    ratios,
    cases.map(() => 1),
    8,
  );
});

test('a p-value too small for a number is 0, and nothing called is undefined', () => {
  expect([
    ...kernel(
      [
        [50_000, 0, 50_000],
        [0, 100_000, 0],
        [0, 0, 0],
      ],
      'exact',
    ),
  ]).toEqual([0, 0, Number.NaN]);
});

test("the chi-square tail equals R's pchisq", () => {
  // Without heterozygotes the statistic is the number of samples.
  const statistics = [2, 15, 16, 17, 100, 1000];
  const expected = [1.572992071e-1, 1.075111767e-4, 6.334248367e-5, 3.73798184e-5, 1.523970605e-23, 1.795832785e-219];
  const ratios = [
    ...kernel(
      statistics.map((n) => [1, 0, n - 1]),
      'chi2',
    ),
  ].map((p, index) => p / expected[index]);
  expectDigits(
    ratios,
    statistics.map(() => 1),
    8,
  );
});
