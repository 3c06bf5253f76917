import { expect, test } from 'vitest';
import { unitDrawer } from '../../../src/core/resampling/bootstrap.ts';
import { addSums, addValues, exactSums, valuesOf } from '../../../src/core/resampling/exact-sums.ts';
import { drawDistinct, randomStream } from '../../../src/core/resampling/random.ts';

const sum = (values) => values.reduce((a, b) => a + b, 0);

test.each([1, 20, 1023, 1024, 1025, 10_000])(
  'a replicate draws %i units from as many, whatever the parts',
  (unitCount) => {
    const resampling = { seed: 5, replicates: 2, unitCount };
    const whole = unitDrawer(resampling)(1, 0, unitCount);
    expect(sum(whole)).toBe(unitCount);
    const draw = unitDrawer(resampling);
    const parts = [];
    for (let end = unitCount; end > 0; end -= 700) parts.unshift(...draw(1, Math.max(0, end - 700), end));
    expect(parts).toEqual([...whole]);
  },
);

test('draws are multinomial', () => {
  const [unitCount, replicates] = [5000, 400];
  const draw = unitDrawer({ seed: 1, replicates, unitCount });
  const all = Array.from({ length: replicates }, (_, replicate) => draw(replicate, 0, unitCount));
  // A unit is missed with probability 1/e.
  expect(sum(all.map((counts) => counts.filter((count) => count === 0).length)) / replicates / unitCount).toBeCloseTo(
    1 / Math.E,
    2,
  );
  // The draws from the first 2,048 units are binomial: variance n p q = 1209, known here to 7%.
  const variance = sum(all.map((counts) => (sum(counts.subarray(0, 2048)) - 2048) ** 2)) / replicates;
  expect(Math.abs(variance / 1209 - 1)).toBeLessThan(0.25);
  // No unit is favoured: chi-square with 4,999 degrees of freedom has a standard deviation of 100.
  const totals = Array.from({ length: unitCount }, (_, unit) => sum(all.map((counts) => counts[unit])));
  expect(Math.abs(sum(totals.map((total) => (total - replicates) ** 2 / replicates)) - 4999)).toBeLessThan(400);
});

test('streams differ by seed, purpose and place', () => {
  const streams = [
    [1, 'a'],
    [2, 'a'],
    [2 ** 32 + 1, 'a'],
    [1, 'b'],
    [1, 'a', 0],
    [1, 'a', 1],
    [1, 'a', 0, 1],
    [1, 'a', 1, 0],
  ];
  expect(new Set(streams.map((stream) => randomStream(...stream).fraction())).size).toBe(streams.length);
});

test('distinct draws reach every subset about equally', () => {
  const random = randomStream(1, 'test');
  const seen = new Map();
  for (let trial = 0; trial < 6000; trial++) {
    const subset = drawDistinct(random, 4, 2).join('');
    seen.set(subset, (seen.get(subset) ?? 0) + 1);
  }
  expect([...seen.keys()].sort()).toEqual(['01', '02', '03', '12', '13', '23']);
  for (const count of seen.values()) expect(Math.abs(count - 1000)).toBeLessThan(120);
});

test('exact sums are the same in any order and grouping', () => {
  const total = (values) => {
    const sums = exactSums(1);
    for (const value of values) addValues(sums, Float64Array.of(value));
    return sums;
  };
  const values = [1e15, 0.3, -1e15, 0.9, -0.7];
  expect(sum(values)).not.toBe(sum(values.toReversed()));
  expect(valuesOf(total(values))[0]).toBeCloseTo(0.5, 14);
  expect(addSums(total(values.slice(3)), total(values.slice(0, 3).reverse()))).toEqual(total(values));
});
