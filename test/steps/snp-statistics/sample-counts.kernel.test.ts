import { expect, test } from 'vitest';
import { missingBySample } from '../../../src/steps/snp-statistics/sample-counts.kernel.ts';
import { blockOf, randomCalls } from '../../support/genotypes.ts';

test.each([
  [1, 1, 0.5],
  [67, 16, 0.3],
  [130, 600, 0.1],
  [5, 600, 1],
])('counts the missing calls of %i samples at %i SNPs', (samples, snps, missing) => {
  const calls = randomCalls({ samples, snps, missing });
  const expected = calls[0].map((_, sample) => calls.filter((row) => row[sample] === 3).length);
  expect([...missingBySample(blockOf(calls))]).toEqual(expected);
});
