import { describe, expect, it } from 'vitest';
import { batchSnps, countPairs, countWeightedPairs, tileCount } from '../../../src/steps/allele-sharing/kernel.ts';
import { addCounts, convertToDistances, distancesIn, emptyCounts } from '../../../src/steps/allele-sharing/method.ts';
import { blockOf, randomCalls } from '../../support/genotypes.ts';
import { plainSharing } from '../../support/trees.ts';

function count(calls, tiles = [...Array(tileCount(calls[0].length)).keys()]) {
  const counts = emptyCounts(calls[0].length, false);
  countPairs(counts, blockOf(calls).calls, () => tiles.shift() ?? Number.POSITIVE_INFINITY);
  return { ...counts, snpCount: calls.length };
}

function distancesOf(counts) {
  convertToDistances(counts, { first: 0, end: counts.missing.length });
  return distancesIn(counts);
}

describe('the allele-sharing kernel', () => {
  const cases = [1, 2, 63, 64, 65, 130].flatMap((samples) =>
    [0, 0.03, 0.3, 1].map((missing) => ({ samples, missing })),
  );
  // Many samples take the whole tables, and few the half ones.
  cases.push({ samples: 470, missing: 0.03 }, { samples: 470, missing: 0.3 });
  it.each(cases)('equals the definition for $samples samples, $missing missing', ({ samples, missing }) => {
    const calls = randomCalls({ snps: 263, samples, missing });
    const counts = count(calls);
    expect([...counts.missing]).toEqual(calls[0].map((_, sample) => calls.filter((row) => row[sample] === 3).length));
    expect(distancesOf(counts)).toEqual(plainSharing(calls));
  });

  it.each([1, 3, 4, 7, 8, 9, 119, 120, 121, 241])('takes %i SNPs', (snps) => {
    const calls = randomCalls({ snps, samples: 70, missing: 0.1, seed: snps });
    expect(distancesOf(count(calls))).toEqual(plainSharing(calls));
  });

  it('does not overflow on a full batch of the highest scores', () => {
    const snps = batchSnps(4);
    const { pairs, missing } = count(Array(snps).fill([0, 2, 3, 3]));
    expect([pairs[0], pairs.at(-1), ...missing]).toEqual([2 * snps, snps, 0, 0, snps, snps]);
  });

  it('counts a SNP as often as its weight', () => {
    const calls = randomCalls({ snps: 100, samples: 66, missing: 0.04 });
    const weights = Uint32Array.from(calls, (_, snp) => [0, 1, 2, 5, 1000][snp % 5]);
    const counts = emptyCounts(66, false);
    countWeightedPairs(counts, blockOf(calls).calls, weights);
    expect(distancesOf({ ...counts, snpCount: 20 * 1008 })).toEqual(plainSharing(calls, weights));
  });

  it('gives the same counts when threads share out the tiles', () => {
    const calls = randomCalls({ snps: 50, samples: 260, missing: 0.03 });
    const shared = addCounts(count(calls, [1, 4]), count(calls, [0, 2, 3]));
    expect(distancesOf({ ...shared, snpCount: 50 })).toEqual(plainSharing(calls));
  });
});
