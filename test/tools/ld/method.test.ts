import { expect, it } from 'vitest';
import { decayDistance, halfDecayDistance } from '../../../src/tools/ld/method.ts';

const curveOf = (means) => means.map((mean_r2, bin) => ({ from: bin * 1000, to: (bin + 1) * 1000, pairs: 1, mean_r2 }));

it('interpolates the first fall to half between the middles of two bins', () => {
  // Half of 0.75 lies halfway from 0.5 at 1,500 to 0.25 at 2,500.
  expect(halfDecayDistance(curveOf([0.75, 0.5, 0.25, 0.5, 0.1]))).toBe(2000);
  expect(halfDecayDistance(curveOf([0.8, 0.4]))).toBe(1500);
});

it('has no half-decay distance where r² never falls that far', () => {
  for (const means of [[], [0.5], [0.5, 0.3], [0, 0]]) expect(halfDecayDistance(curveOf(means))).toBeNull();
});

it('ranks two curves as they lie by the fall to 0.2, where half-decay ranks them the other way', () => {
  const [high, low] = [curveOf([0.8, 0.4, 0.3, 0.1]), curveOf([0.3, 0.2, 0.15, 0.1])];
  expect([high, low].map(halfDecayDistance)).toEqual([1500, 2500]);
  expect([high, low].map((curve) => Math.round(decayDistance(curve, 0.2)))).toEqual([3000, 1500]);
  for (const means of [
    [0.19, 0.1],
    [0.5, 0.3],
  ])
    expect(decayDistance(curveOf(means), 0.2)).toBeNull();
});
