import { randomLcg } from 'd3-random';
import { expect, test } from 'vitest';
import { countAtLeast, permutationP } from '../../../src/core/resampling/permutation.ts';
import { randomStream } from '../../../src/core/resampling/random.ts';
import { barsLines } from '../../../src/figures/text/bars.ts';
import { amovaTest, waysToGroup } from '../../../src/tools/amova/amova.task.ts';
import { checksOf, drifted, labelled } from '../../support/drifted.ts';
import { expectDigits } from '../../support/run.ts';
import { column, gapFromUniform, peerTable, said, simulatedSample } from '../../support/samples.ts';

test('agrees with ade4, by the regions that it finds in the population file', async () => {
  const report = await simulatedSample('six-pops').run('amova', { permutations: 99, seed: 1 });
  const { levels } = report.facts;
  for (const name of ['df', 'ss', 'variance', 'phi'])
    expectDigits(column(levels, name), column(peerTable('ade4.tsv'), name), 10);
  expect(column(levels, 'level')).toEqual(['groups', 'populations', 'samples', 'within']);
  expect([levels[1].p, report.facts.p_st, report.checks.map(({ code }) => code)]).toEqual([
    0.01,
    0.01,
    ['relatives', 'few-populations'],
  ]);
  expect(said(report, 'Groups')).toContain('from column region');
});

test('a pair is scaled up from the SNPs called in both', async () => {
  // d² is 2, 5, 8, 2, 2 and 1, so all have SS 20/8, and the two populations 2/4 + 1/4. The samples hold 0 + 1 + 1/2 + 0.
  const { facts } = await labelled({
    calls: [
      [0, 1, 2, 2],
      [0, 3, 1, 2],
    ],
    labels: ['A', 'A', 'B', 'B'],
  }).run('amova');
  expect(column(facts.levels, 'ss')).toEqual([1.75, 0.75, 1.5]);
  expect(column(facts.levels, 'variance')).toEqual([(1.75 - 0.375) / 4, 0, 0.375]);
});

test('ΦST is the simulated FST, for outbred, inbred and haploid samples of unequal size', async () => {
  for (const [inbreeding, values, levels] of [
    [0, {}, 3],
    [1, {}, 3],
    [1, { ploidy: 1 }, 2],
  ]) {
    const data = drifted([20, 4, 10].map((size) => ({ size, drift: 0.1, inbreeding })));
    const { facts } = await labelled(data).run('amova', { ...Object(values), permutations: 0 });
    expect(Math.abs(facts.phi_st - 0.1)).toBeLessThan(0.012);
    expect([facts.levels.length, facts.p_st]).toEqual([levels, null]);
  }
});

test('with no structure, each p is uniform', () => {
  const random = randomLcg(1);
  const groupOf = [0, 0, 0, 1, 1, 1, 1, 2, 2];
  const populationOf = groupOf.flatMap((_, population) => Array(2 + (population % 3)).fill(population));
  const ps = Array.from({ length: 150 }, (_, seed) => {
    const points = populationOf.map(() => Array.from({ length: 30 }, () => Math.floor(random() * 3)));
    const squares = points.flatMap((one, row) =>
      points.slice(0, row).map((other) => one.reduce((total, g, at) => total + (g - other[at]) ** 2, 0)),
    );
    const tested = amovaTest({ populationOf, groupOf, squares: Float64Array.from(squares), within: 135 });
    return countAtLeast(tested, seed, { first: 0, end: 59 }).map((count) => permutationP(count, 59));
  });
  for (const statistic of [0, 1, 2]) expect(gapFromUniform(column(ps, statistic))).toBeLessThan(1.63 / Math.sqrt(150));
});

test('ΦSC is tested by moving samples only within their groups', () => {
  // Within a group every pair is equally far apart, so no such move changes ΦSC. A move between groups would.
  const populationOf = [0, 0, 1, 1, 2, 2, 3, 3];
  const squares = populationOf.flatMap((a, row) => populationOf.slice(0, row).map((b) => (a >> 1 === b >> 1 ? 4 : 40)));
  const tested = amovaTest({ populationOf, groupOf: [0, 0, 1, 1], squares: Float64Array.from(squares), within: 8 });
  for (let seed = 0; seed < 20; seed++) expect(tested.permuted(randomStream(seed, 'test'))[1]).toBeCloseTo(0, 12);
});

test('few populations cannot make groups significant, and p is the same on any threads', async () => {
  expect(
    [
      [0, 0, 1, 1],
      [0, 1, 2, 2],
      [0, 0, 0, 1, 1, 1],
      [0, 0, 1, 1, 1],
    ].map(waysToGroup),
  ).toEqual([3, 6, 10, 10]);
  const { calls } = drifted(
    [
      { size: 10, drift: 0.2 },
      { size: 10, drift: 0.2 },
    ],
    { snps: 300 },
  );
  const { run } = labelled({ calls, labels: [...'AAAAABBBBBCCCCCDDDDD'] });
  const values = { group: ['West=A+B', 'East=C+D'], seed: 1, permutations: 5000 };
  const report = await run('amova', values);
  expect(report.facts.levels[0].p).toBeCloseTo(1 / 3, 1.5);
  expect(checksOf(report)).toEqual(['note few-populations']);
  expect((await run('amova', { ...values, threads: 2 })).facts).toEqual(report.facts);
});

test('a sample without a call is left out and named', async () => {
  const { calls, labels } = drifted([{ size: 4, drift: 0.1 }, { size: 4 }], { snps: 100 });
  const whole = await labelled({ calls, labels }).run('amova', { seed: 1 });
  const more = await labelled({ calls: calls.map((row) => [3, ...row, 3]), labels: ['P1', ...labels, 'P3'] }).run(
    'amova',
    { seed: 1 },
  );
  expect(more.facts).toEqual(whole.facts);
  expect(more.warnings.join()).toContain('2 samples without any call: s1, s10.');
});

test('a negative component is drawn below the axis, so that the shares add to 100', async () => {
  const { space, run } = labelled({
    calls: [
      [1, 1, 1, 1],
      [0, 0, 1, 2],
    ],
    labels: [...'AABB'],
  });
  const view = (await run('amova', { permutations: 0 })).views.find(({ id }) => id === 'amova');
  const shares = view.bars.map(({ values }) => values[0]);
  expect([shares[1] < 0, Math.round(shares[0] + shares[1] + shares[2])]).toEqual([true, 100]);
  expect(space.read('out.amova.svg')).toMatch(/among samples: [-−]/);
  const rows = barsLines(view, { width: 60, height: 16 }).map((line) => line.map(({ text }) => text).join(''));
  const lowest = rows.findLast((row) => /[█▀]/.test(row));
  expect(lowest.match(/[█▀]+/g).length).toBe(1);
});

test('a region that cuts across the populations is named, with the way to tell them apart', async () => {
  const { space, run } = labelled(drifted(Array(4).fill({ size: 3, drift: 0.2 }), { snps: 100 }));
  const rows = Array.from(
    { length: 12 },
    (_, at) => `s${at + 1}\t${at % 6 < 3 ? 'up' : 'down'}\t${at < 6 ? 'N' : 'S'}`,
  );
  space.write('pops.txt', ['id\tsite\tregion', ...rows].join('\n'));
  const values = { popColumn: 'site', permutations: 0 };
  const { checks } = await run('amova', values);
  expect(checks).toMatchObject([{ code: 'reused-names', text: expect.stringContaining('--pop-column region+site') }]);
  expect((await run('amova', { ...values, groupColumn: 'none' })).checks).toEqual([]);
});

test.each([
  ['AAAA', [[0, 1, 2, 1]], {}, /at least two populations. The data has one: A/],
  ['ABCD', [[0, 1, 2, 1]], {}, /each has one/],
  ['AABB', [[0, 1, 2, 1]], { group: ['G=A+X'] }, /--group: there is no population "X"/],
  ['AABB', [[0, 1, 2, 1]], { group: ['G=A+B'] }, /All populations are in one group/],
  ['AABB', [[0, 1, 2, 1]], { group: ['G=A'] }, /a group of its own/],
  ['AABB', [[0, 1, 2, 1]], { groupColumn: 'land' }, /no column "land"/],
  ['AABB', [[2, 2, 2, 2]], {}, /No SNP varies/],
  [
    'AABB',
    [
      [0, 1, 2, 3],
      [3, 1, 2, 0],
    ],
    {},
    /no SNP called in both, such as s1 and s4/,
  ],
])('%s with %j and %j is refused', async (labels, calls, values, message) => {
  await expect(labelled({ calls, labels: [...labels] }).run('amova', values)).rejects.toThrow(message);
});
