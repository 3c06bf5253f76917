import { expect, test } from 'vitest';
import { alleleCounter } from '../../../src/core/genotypes/allele-counts.kernel.ts';
import { forEachPairsSegments, overallTerms, pairsOf } from '../../../src/steps/pair-terms/kernel.ts';
import { termsAt, weirCockerham } from '../../../src/steps/pair-terms/method.ts';
import { blockOf, countedByHand, randomCalls, withHaploids } from '../../support/genotypes.ts';

/** Ranges of one row each, which give the terms of every SNP. */
const singleRows = (snpCount) => Int32Array.from({ length: snpCount * 2 }, (_, at) => (at + 1) >> 1);

const GROUPS = [[0], [1], [2, 3, 4], Array.from({ length: 65 }, (_, index) => index + 5)];

test.each([
  ['diploid', () => false],
  ['haploid', () => true],
  ['mixed', (sample, row) => (sample + (row >> 4)) % 3 === 0],
])('the kernel gives the terms of the plain formulas at each SNP of %s calls', (_, isHaploid) => {
  const calls = withHaploids(randomCalls({ snps: 201, samples: 70, missing: 0.3 }), isHaploid);
  const pairs = pairsOf(GROUPS.length);
  const gaps = [];
  forEachPairsSegments(alleleCounter(GROUPS)(blockOf(calls)), singleRows(calls.length), (records, pair) => {
    const countsAt = (row) => pairs[pair].map((group) => countedByHand(GROUPS[group].map((sample) => row[sample])));
    const expected = calls.flatMap((row) => [...termsAt(...countsAt(row))]);
    gaps.push(Math.max(...expected.map((term, at) => Math.abs(term - records[at]))));
  });
  expect(gaps.map((gap) => gap < 1e-11)).toEqual(pairs.map(() => true));
  const ofAll = calls.map((row) => weirCockerham(GROUPS.map((group) => countedByHand(group.map((at) => row[at])))));
  for (const [at, total] of overallTerms(alleleCounter(GROUPS)(blockOf(calls))).entries())
    expect(total).toBeCloseTo(
      ofAll.reduce((sum, terms) => sum + terms[at], 0),
      9,
    );
});

test.each([
  ['diploid', () => false],
  ['mixed', (sample) => sample % 5 === 0],
])('many small populations of %s calls, whose terms are looked up, get the sums of each pair alone', (_, isHaploid) => {
  const calls = withHaploids(randomCalls({ snps: 400, samples: 90, missing: 0.2 }), isHaploid);
  const counts = alleleCounter(Array.from({ length: 30 }, (_, at) => [3 * at, 3 * at + 1, 3 * at + 2]))(blockOf(calls));
  const [ranges, together, alone] = [Int32Array.of(0, 1, 1, 150, 100, 400), [], []];
  forEachPairsSegments(counts, ranges, (records) => together.push(...records));
  for (const pair of pairsOf(30))
    forEachPairsSegments(
      pair.map((at) => counts[at]),
      ranges,
      (records) => alone.push(...records),
    );
  expect(together).toEqual(alone);
});
