import { range } from 'd3-array';
import { randomLcg } from 'd3-random';
import { expect, test } from 'vitest';
import { sampleTable } from '../../../src/core/genotypes/sample-table.ts';
import { suggestedVariables } from '../../../src/steps/environment/variables.ts';
import { expectDigits } from '../../support/run.ts';
import { islands, isPlanted, sixPops } from '../../support/selection.ts';

const codesOf = ({ checks }) => checks.map(({ code }) => code);

test('RDA is that of vegan 2.6-4, and LFMM that of LEA 3.17.2', async () => {
  const { space, run } = sixPops();
  const { rda, lfmm } = (await run('gea', { env: ['lat', 'lon'], factors: 4 })).facts;
  expectDigits(
    [...rda.eigenvalues, rda.r2, rda.adjusted_r2, rda.f],
    [925.6631, 455.6896, 0.09665216, 0.08121032, 6.259108],
    6,
  );
  expect(rda).toMatchObject({ beyond_3_sd: 25, permuted: 'populations' });
  expect(lfmm.variables.map(({ flagged }) => flagged)).toEqual([3, 12]);
  const top = space
    .table('out.gea.tsv')
    .find((row) => `${row.snp} ${row.method} ${row.variable}` === 'snp9985 lfmm lat');
  expectDigits([lfmm.variables[0].inflation, Math.abs(top.stat), top.p], [4.127057, 9.895263, 1.111046e-6], 5);

  const partial = (await run('gea', { env: ['lat', 'lon'], method: ['rda'], givenAxes: 1 })).facts.rda;
  expectDigits([...partial.eigenvalues, partial.f], [473.9676, 299.1164, 3.57081], 6);
});

test('SNPs that follow a variable are found by both methods', async () => {
  const columns = { warmth: (island) => island, rain: (island) => (island * 7) % 20 };
  const selected = (_p, island) => 1 / (1 + Math.exp((9.5 - island) / 4));
  const { run, lines } = islands({ count: 20, size: 6, selected, columns, missing: 0.05 });
  const { facts, warnings } = await run('gea', { env: ['warmth', 'rain'], factors: 3 });
  const found = lines('out.gea-candidates.txt');
  expect([found.filter(isPlanted).length, warnings]).toEqual([20, []]);
  expect(found.length).toBeLessThanOrEqual(24);
  expect(facts.flagged_by_both).toBeGreaterThanOrEqual(18);
  expect(facts.rda.p).toBeLessThan(0.01);
});

test.for([
  ['each place', 0, 0],
  ['each place, with a little noise for each sample and an axis taken out', 0.1, 1],
])('a random number for %s is seldom significant', async ([, noise, givenAxes]) => {
  const [{ run, writeSheet }, random] = [islands({ count: 8, size: 5, snps: 200 }), randomLcg(0.7)];
  const ps = [];
  for (const seed of range(40)) {
    const own = range(8).map(() => random());
    writeSheet({ luck: (island) => own[island] + noise * random() });
    ps.push((await run('gea', { env: ['luck'], method: ['rda'], permutations: 99, givenAxes, seed })).facts.rda.p);
  }
  // By the binomial distribution, each bound fails about once in 300 times.
  expect(ps.filter((p) => p <= 0.05).length).toBeLessThanOrEqual(6);
  expect(ps.filter((p) => p <= 0.5).length).toBeGreaterThanOrEqual(12);
});

test('bad variables are named', async () => {
  const columns = {
    warmth: (island, sample) => (sample === 3 ? -9999 : island),
    double: (island) => 2 * island,
    land_cover: (island) => island % 4,
    rain: (island, sample) => (sample === 6 ? 'wet' : island),
    flat: () => 0.1,
  };
  const { run } = islands({ count: 5, size: 5, snps: 200, columns });
  const refuses = (env, message) => expect(run('gea', { env })).rejects.toThrow(message);
  await refuses(['rain'], 'the rain of s7, "wet", is not a number');
  await refuses(['flat'], 'flat is the same for all samples');
  await refuses(['warmth', 'double'], 'double follows wholly from the other variables');
  const few = run('gea', { env: ['double', 'land_cover'], pop: ['P1', 'P2', 'P3'] });
  await expect(few).rejects.toThrow('2 variables need at least 4 places, and the samples come from 3');
  const report = await run('gea', { env: ['warmth', 'double', 'land_cover'], method: ['lfmm'] });
  expect(codesOf(report)).toEqual(expect.arrayContaining(['no-value', 'coded-variable', 'correlated-variables']));
  expect(report.warnings.join()).toContain('1 sample lacks a value: s4 (warmth)');
});

test('a new project gets the variables that are no codes, and not correlated', () => {
  const samples = range(12).map((at) => {
    const cells = {
      plate: at % 5,
      warmth: at,
      frost: 20 - at + (at % 2),
      land_cover: at % 3,
      rain: (at * 5) % 12,
      flat: 1,
    };
    return {
      name: `s${at}`,
      columns: Object.fromEntries(Object.entries(cells).map(([title, cell]) => [title, `${cell}`])),
    };
  });
  expect(suggestedVariables(sampleTable({ samples }))).toEqual(['warmth', 'rain']);
});
