import { expect, it } from 'vitest';
import { halfDecayDistance } from '../../../src/tools/ld/method.ts';

const curveOf = (means) => means.map((meanR2, bin) => ({ from: bin * 1000, to: (bin + 1) * 1000, pairs: 1, meanR2 }));

it('interpolates the first fall to half between the middles of two bins', () => {
  // Half of 0.75 lies halfway from 0.5 at 1,500 to 0.25 at 2,500.
  expect(halfDecayDistance(curveOf([0.75, 0.5, 0.25, 0.5, 0.1]))).toBe(2000);
  expect(halfDecayDistance(curveOf([0.8, 0.4]))).toBe(1500);
});

it('has no half-decay distance where r² never falls that far', () => {
  for (const means of [[], [0.5], [0.5, 0.3], [0, 0]]) expect(halfDecayDistance(curveOf(means))).toBeNull();
});
