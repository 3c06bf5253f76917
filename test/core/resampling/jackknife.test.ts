import { deviation } from 'd3-array';
import { expect, test } from 'vitest';
import { blockJackknife } from '../../../src/core/resampling/jackknife.ts';

const of = (...lists) => blockJackknife(...lists.map((list) => Float64Array.from(list)));

test('for the mean of equal blocks it gives the usual standard error, and passes over empty ones', () => {
  const values = [3, 1, 4, 1, 5, 9];
  const weights = [...values.map(() => 1), 0];
  expect(of([...values, 0], weights, weights)).toEqual({
    value: expect.closeTo(23 / 6, 12),
    se: expect.closeTo(deviation(values) / Math.sqrt(6), 12),
    snps: 6,
    blocks: 6,
    effectiveBlocks: expect.closeTo(6, 12),
  });
});

test('gives the plain ratio without an error from four blocks, or where one holds all of the denominator', () => {
  expect(of([1, 2, 3, 4], [5, 5, 5, 5], [1, 1, 1, 1])).toMatchObject({ value: 0.5, se: Number.NaN });
  expect(of([1, 0, 0, 0, 0], [4, 0, 0, 0, 0], [1, 1, 1, 1, 1])).toMatchObject({ value: 0.25, se: Number.NaN });
});
