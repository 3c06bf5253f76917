import { median } from 'd3-array';
import { randomLcg } from 'd3-random';
import { expect, test } from 'vitest';
import { chiSquareAbove } from '../../../src/core/resampling/distributions.ts';
import { calibrated, medianInPlace } from '../../../src/steps/selection/significance.ts';
import { expectDigits } from '../../support/run.ts';

test('the median is that of d3, also among many equal values', () => {
  const random = randomLcg(0.3);
  for (let length = 1; length < 60; length++) {
    for (const levels of [1, 3, 1e6]) {
      const values = Float64Array.from({ length }, () => Math.floor(random() * levels));
      expect(medianInPlace(values.slice())).toBe(median(values));
    }
  }
});

test('the tail of χ² is exact far out', () => {
  // With 2 and 4 degrees of freedom it is e^(−x/2), and that times 1 + x/2.
  expectDigits([chiSquareAbove(1000, 2) / Math.exp(-500), chiSquareAbove(200, 4) / (101 * Math.exp(-100))], [1, 1], 10);
});

test('statistics without any spread are refused', () => {
  expect(() => calibrated(Float64Array.of(0, 0, 0, 5), 1)).toThrow('most SNPs have the same pattern');
});
