import { expect, test } from 'vitest';
import { percent, percentShares } from '../../../src/core/text/phrases.ts';

test('only the whole is 100%, and only nothing is 0%', () => {
  const shares = [2999 / 3000, 1 - 1e-7, 1, 0.1 * 3 + 0.7, 2 / 3, 1 / 3e6, 0];
  expect(shares.map(percent)).toEqual(['99.97%', '99.99999%', '100%', '100%', '66.7%', '0.0000333%', '0%']);
});

test('rounded shares of one whole never add to more than 100%', () => {
  expect(percentShares([1 / 6, 1 / 6, 2 / 3])).toEqual(['16.6%', '16.6%', '66.6%']);
  expect(percentShares([1 / 6, 2 / 3])).toEqual(['16.7%', '66.7%']);
});
