import { randomLcg } from 'd3-random';
import { describe, expect, it } from 'vitest';
import { setCode } from '../../../src/core/genotypes/packing.ts';
import { measureLinkage } from '../../../src/steps/linkage/kernel.ts';
import { blockOf } from '../../support/genotypes.ts';
import { dosage, linkedCalls, plainLinkage } from '../../support/linkage.ts';

/** The SNPs are one base pair apart. */
function neighboursOf(calls, reach) {
  const block = blockOf(calls.map((row) => row.map((call) => (call[0] === '.' ? 3 : dosage(call)))));
  block.phase = new Uint8Array(block.calls.length);
  calls.forEach((row, snp) => {
    for (const [sample, call] of row.entries()) {
      setCode(block.phase, snp * block.rowBytes, sample, { '0|1': 1, '1|0': 2 }[call] ?? 0);
    }
  });
  const rows = Int32Array.from(calls.keys());
  return { pieces: [{ block, rows }], positions: Float64Array.from(rows), anchors: calls.length, reach };
}

function measured(calls, phased, reach = 1) {
  const pairs = new Map();
  measureLinkage(neighboursOf(calls, reach), { phased, binWidth: 1, leastR2: 0 }, (first, list) => {
    for (let at = 0; at < list.length; at += 3) pairs.set(`${first} ${list[at]}`, [list[at + 1], list[at + 2]]);
  });
  return pairs;
}

function differences(calls, phased, reach, tolerance) {
  const pairs = measured(calls, phased, reach);
  const differing = [];
  for (let first = 0; first < calls.length; first++) {
    for (let second = first + 1; second <= first + reach && second < calls.length; second++) {
      const [got, wanted] = [pairs.get(`${first} ${second}`), plainLinkage(calls[first], calls[second], phased)];
      const agree = got && wanted ? got.every((value, at) => Math.abs(value - wanted[at]) < tolerance) : got === wanted;
      if (!agree) differing.push({ first, second, got, wanted });
    }
  }
  return differing;
}

/** Two SNPs with the given 3 x 3 table of genotypes. */
function callsOfTable(table) {
  const cells = table.flatMap((count, cell) => Array(count).fill(cell));
  const spell = (copies) => ['0/0', '0/1', '1/1'][copies];
  return [cells.map((cell) => spell(Math.floor(cell / 3))), cells.map((cell) => spell(cell % 3))];
}

describe.each([1, 2, 63, 64, 65])('with %i samples', (samples) => {
  const calls = linkedCalls({ snps: 24, samples, missing: 0.1, seed: samples });
  calls[5] = calls[5].map(() => './.');
  calls[9] = linkedCalls({ snps: 1, samples, missing: 0 })[0];

  it('counts phased haplotypes as the plain version does', () => {
    expect(differences(calls, true, 23, 1e-12)).toEqual([]);
  });

  it('finds the maximum that a search of the likelihood finds', () => {
    expect(differences(calls, false, 6, 1e-3)).toEqual([]);
  });
});

it('measures nothing where every call is missing', () => {
  expect(measured([Array(65).fill('./.'), Array(65).fill('./.')], false).size).toBe(0);
});

it('takes missing calls off the margins across groups of 64 SNPs', () => {
  expect(differences(linkedCalls({ snps: 200, samples: 20, missing: 0.2 }), true, 140, 1e-12)).toEqual([]);
});

it('counts more missing calls at a SNP than a byte holds', () => {
  const calls = linkedCalls({ snps: 6, samples: 1500, missing: 0.6, founders: 3 });
  calls[2] = calls[2].map((_, sample) => (sample < 10 ? '0|1' : '1|1'));
  expect(differences(calls, true, 5, 1e-12)).toEqual([]);
});

it('takes the higher maximum in tables far from Hardy-Weinberg proportions', () => {
  const random = randomLcg(3);
  const differing = Array.from({ length: 600 }, () => {
    const table = Array.from({ length: 9 }, (_, cell) => Math.floor(random() ** 3 * (cell === 4 ? 90 : 8)));
    return differences(callsOfTable(table.with(4, table[4] + 1)), false, 1, 1e-3).map((pair) => ({ table, ...pair }));
  });
  expect(differing.flat()).toEqual([]);
});

it('gives exact values where the answer is known', () => {
  const valuesOf = (table) => measured(callsOfTable(table), false).get('0 1');
  // Hardy-Weinberg proportions of two unlinked SNPs; at frequencies of a half the cubic has a triple root.
  expect(valuesOf([1, 2, 1, 2, 4, 2, 1, 2, 1])).toEqual([0, 0]);
  expect(valuesOf([9, 18, 9, 6, 12, 6, 1, 2, 1])).toEqual([0, 0]);
  // Only double heterozygotes: independence is the least likely state, where EM would stay.
  expect(valuesOf([0, 0, 0, 0, 7, 0, 0, 0, 0])).toEqual([1, 1]);
  // Haplotypes 11, 12 and 22 at 1/2, 1/4 and 1/4: D = 1/8, so r² = (1/64) / (3/16 × 1/4).
  expect(valuesOf([4, 4, 1, 0, 4, 2, 0, 0, 1])).toEqual([1 / 3, 1]);
});
