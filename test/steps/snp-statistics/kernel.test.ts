import { expect, test } from 'vitest';
import { binCounts } from '../../../src/core/histogram/kernel.ts';
import { diversityOf, fisOf, snpStatistics, worstOfGroups } from '../../../src/steps/snp-statistics/kernel.ts';
import { countsOf } from '../../support/genotypes.ts';

test.each([1, 2, 3, 7, 20])(
  'values fall into %i bins by their lower edge, and the last takes its upper one',
  (bins) => {
    const edges = Array.from({ length: bins + 1 }, (_, edge) => edge);
    const values = Float64Array.from([...edges, ...edges.slice(1).map((edge) => edge - 0.25), Number.NaN]);
    const expected = edges.slice(1).map((edge) => (edge === bins ? 3 : 2));
    expect(binCounts(edges, values)).toEqual(expected);
    expect(
      binCounts(
        edges,
        values,
        Uint8Array.from(values, (value) => +(value === 0)),
      ),
    ).toEqual(expected.with(0, expected[0] - 1));
  },
);

test('statistics follow from the counts of A, H, B and missing calls, as worked by hand', () => {
  const counts = countsOf([
    [1, 2, 5, 2],
    [0, 0, 0, 10],
    [10, 0, 0, 0],
  ]);
  const [statistics, diversity] = [snpStatistics(counts), diversityOf(counts)];
  const at = (snp) => Object.fromEntries(Object.entries(statistics).map(([name, values]) => [name, values[snp]]));
  expect(at(0)).toEqual({
    ...{ n: 8, missing: 0.2, a1_count: 4, a2_count: 12, a1_freq: 0.25, a2_freq: 0.75, maf: 0.25 },
    ...{ A: 1, B: 5, H: 2, U: 2, A_freq: 0.1, B_freq: 0.5, H_freq: 0.2, U_freq: 0.2, obs_het: 0.25, exp_het: 0.375 },
    sampleExpHet: 0.4,
  });
  expect(at(1)).toMatchObject({ n: 0, missing: 1, maf: Number.NaN, exp_het: Number.NaN });
  expect(diversity).toMatchObject({ snps: 2, polymorphic: 1, observed: 0.25, expected: 0.375, unbiased: 0.4 });
  // Hs = 8/7 · (3/8 − 1/64) = 23/56.
  expect(fisOf(diversity)).toBeCloseTo(9 / 23, 12);
});

test('a SNP is judged by its worst group, and one without calls has no frequency', () => {
  const none = [0, 0, 0, 10];
  const groups = [
    countsOf([[1, 2, 5, 2], none, none, [5, 0, 5, 0]]),
    countsOf([[9, 1, 0, 0], none, [5, 0, 5, 0], none]),
  ];
  const pValues = [
    Float64Array.of(Number.NaN, Number.NaN, 0.1, 0.5),
    Float64Array.of(0.3, Number.NaN, 0.2, Number.NaN),
  ];
  const { missing, maf, hweP } = worstOfGroups(groups, pValues);
  expect([...missing]).toEqual([0.2, 1, 1, 1]);
  expect([...maf]).toEqual([0.05, Number.NaN, 0, 0]);
  expect([...hweP]).toEqual([0.3, Number.NaN, 0.1, 0.5]);
});
