import { range } from 'd3-array';
import { randomLcg } from 'd3-random';
import { expect, test } from 'vitest';
import { countAtLeast, permutationP } from '../../../src/core/resampling/permutation.ts';
import { regressionTest } from '../../../src/tools/mantel/regression.task.ts';
import { checksOf } from '../../support/drifted.ts';
import { placed } from '../../support/placed.ts';
import { expectDigits } from '../../support/run.ts';
import { column, gapFromUniform, simulatedSample } from '../../support/samples.ts';

test("agrees with algatr's MMRR", async () => {
  const { space, run } = simulatedSample('six-pops');
  const { mmrr } = (await run('mantel', { level: 'sample', env: ['lat'], permutations: 19, seed: 1 })).facts;
  expectDigits(
    [mmrr.r2, ...column(mmrr.terms, 'coefficient'), ...column(mmrr.terms, 't')],
    [0.7039325, 0.8424041, -0.007304715, 115.5519, -1.001982],
    4,
  );
  expect(space.table('out.mantel-test.tsv')).toMatchObject([{ term: 'km', r: '0.838982', p: '0.05' }, { term: 'lat' }]);
});

test('under isolation by distance, a random variable has a uniform p, and one with an effect is found', () => {
  const [random, size] = [randomLcg(1), 20];
  const pOf = (effect, seed) => {
    const [xs, ys, own, variable] = range(4).map(() => Float64Array.from({ length: size }, random));
    const km = (a, b) => Math.hypot(xs[a] - xs[b], ys[a] - ys[b]);
    const apart = (a, b) => km(a, b) + Math.abs(own[a] - own[b]) + effect * Math.abs(variable[a] - variable[b]);
    const tested = regressionTest({
      size,
      geographic: Float64Array.from(range(size).flatMap((a) => range(a).map((b) => km(a, b)))),
      genetic: Float64Array.from(range(size).flatMap((a) => range(size).map((b) => apart(a, b)))),
      environment: [variable],
    });
    return permutationP(countAtLeast(tested, seed, { first: 0, end: 39 })[2], 39);
  };
  expect(gapFromUniform(range(150).map((seed) => pOf(0, seed)))).toBeLessThan(1.63 / Math.sqrt(150));
  expect(range(20).filter((seed) => pOf(1, seed) <= 0.05).length).toBeGreaterThan(17);
});

test('a bad variable is named, and a population without one is counted', async () => {
  const rows = ['0 0 5 1 10 2', '0 1 -9999 1 0 2', '1 3 9 1 18 wet', '2 5 1 1 2 2', '4 2 2 1 4 2', '7 7 4 1 8 3'];
  const { run } = placed(rows, 'lat\tlon\theat\tflat\tdouble\train');
  const report = await run('mantel', { env: ['heat'], permutations: 0 });
  expect([report.facts.pairs, checksOf(report)]).toEqual([10, ['warning no-value']]);
  await expect(run('mantel', { env: ['rain'] })).rejects.toThrow('the rain of s7, "wet", is not a number');
  await expect(run('mantel', { env: ['flat'] })).rejects.toThrow('all populations have the same flat');
  await expect(run('mantel', { env: ['heat', 'double'] })).rejects.toThrow('cannot be told apart');
});

test("a user's matrix is matched by name, and needs no coordinates", async () => {
  const east = { P4: 7, P2: 1, elsewhere: 50, P1: 0, P3: 3 };
  const { space, run } = placed(['0 0', '0 1', '0 3', '0 7', 'NA NA']);
  const straight = await run('mantel', { permutations: 0, linear: true });
  const rows = Object.entries(east).map(([name, own]) => [name, ...Object.values(east).map((x) => Math.abs(x - own))]);
  const distances = space.path(space.write('river.csv', [['', ...Object.keys(east)], ...rows].join('\n')));
  space.write('pops.txt', space.read('pops.txt').replace('lat\tlon', 'a\tb'));
  const given = await run('mantel', { permutations: 0, linear: true, distances });
  expect(given.facts.r).toBeCloseTo(straight.facts.r, 9);
  expect(column(space.table('out.mantel.tsv'), 'km')).toEqual(['1', '3', '7', '2', '6', '4']);
  expect(given.warnings.join()).toContain('without a row in the matrix: P5');
  await expect(run('mantel', { distances, level: 'sample' })).rejects.toThrow('The matrix has P4, P2');
});
