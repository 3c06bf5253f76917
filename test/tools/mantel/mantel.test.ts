import { randomLcg } from 'd3-random';
import { expect, test } from 'vitest';
import { countAtLeast, permutationP } from '../../../src/core/resampling/permutation.ts';
import { mantelTest } from '../../../src/tools/mantel/mantel.task.ts';
import { checksOf, drifted, labelled } from '../../support/drifted.ts';
import { placed } from '../../support/placed.ts';
import { expectDigits } from '../../support/run.ts';
import { column, gapFromUniform, peerTable, said, simulatedSample } from '../../support/samples.ts';

test("agrees with vegan, on PLINK's FST and allele sharing", async () => {
  const { space, run } = simulatedSample('six-pops');
  const [samples, populations] = [
    await run('mantel', { level: 'sample', seed: 1 }),
    await run('mantel', { seed: 1, permutations: 9999 }),
  ];
  const peer = peerTable('vegan.tsv');
  expectDigits([populations.facts.r, samples.facts.r], column(peer, 'r'), 5);
  // vegan went through all 720 orders; ours are drawn.
  expect(Math.abs(populations.facts.p - peer[0].p)).toBeLessThan(0.001);
  expect(samples.facts.p).toBe(Number(peer[1].p));
  // The sample has families.
  expect(checksOf(populations)).toEqual(['warning relatives']);
  expect(checksOf(samples)).toEqual(['warning relatives', 'warning clustered-samples']);
  expect(space.table('out.mantel.tsv').length).toBe(15);
});

test('with no structure, p is uniform', () => {
  const random = randomLcg(1);
  const size = 12;
  const matrix = () => {
    const points = Array.from({ length: size }, () => [random(), random()]);
    return points.map(([x, y]) => points.map((other) => Math.hypot(x - other[0], y - other[1])));
  };
  const ps = Array.from({ length: 400 }, (_, seed) => {
    const geographic = Float64Array.from(matrix().flatMap((cells, row) => cells.slice(0, row)));
    const tested = mantelTest({ size, geographic, genetic: Float64Array.from(matrix().flat()) });
    return permutationP(countAtLeast(tested, seed, { first: 0, end: 99 })[0], 99);
  });
  expect(gapFromUniform(ps)).toBeLessThan(1.63 / Math.sqrt(400));
});

test('populations at one place, or at none, are left out and counted', async () => {
  const { space, run } = placed(['0 0', '0 0', '0 1', 'NA NA', '0 3', '0 9']);
  const report = await run('mantel', { seed: 1 });
  expect([report.facts.pairs, checksOf(report)]).toEqual([9, ['warning no-coordinates']]);
  expect(report.methods[0].text).toContain('defined for 9 of the 10 pairs');
  expect(said(report, 'Left out')).toMatch(/^1 pair at the same place/);
  expect(said(report, 'Mantel')).toMatch(/^The test does not show/);
  // A degree of the equator is 6,371 km × π / 180.
  expect(
    space
      .table('out.mantel.tsv')
      .slice(0, 3)
      .map(({ name2, km }) => `${name2} ${km}`),
  ).toEqual(['P2 0', 'P3 111.195', 'P5 333.585']);
});

test('a negative FST stays in the correlation as it is', async () => {
  const { space, run } = labelled({ calls: [[0, 2, 0, 2, 0, 0, 2, 2]], labels: [...'AABBCCDD'] });
  const rows = [...'AABBCCDD'].map((label, at) => `s${at + 1}\t${label}\t0\t${2 ** (at >> 1)}`);
  space.write('pops.txt', ['id\tpop\tlat\tlon', ...rows].join('\n'));
  await run('mantel', { permutations: 0 });
  // A and B each have both homozygotes: a = −1/4 and b = 1/2, so FST is −1, and FST / (1 − FST) is −1/2.
  expect(space.table('out.mantel.tsv')[0]).toMatchObject({ name1: 'A', name2: 'B', genetic: '-0.5' });
});

test('with one sample at each site, samples are compared', async () => {
  const { space, run } = labelled(drifted(Array(6).fill({ size: 1, drift: 0.1 }), { snps: 200 }));
  const rows = [1, 2, 3, 4, 5, 6].map((at) => `s${at}\tP${at}\t0\t${at}`);
  space.write('pops.txt', ['id\tpop\tlat\tlon', ...rows].join('\n'));
  const { facts, warnings } = await run('mantel', { permutations: 9 });
  expect([facts.level, facts.pairs, warnings]).toEqual(['sample', 15, []]);
});

test.each([
  [['0 0', '95 1', '0 2', '0 3'], {}, undefined, /latitude of s4, "95", is out of range/],
  [['0 0', '0 1', '0 2'], { level: 'pop' }, undefined, /at least 4 populations with coordinates, and the data has 3/],
  [['5 5', '5 5'], {}, undefined, /All samples have the same coordinates/],
  [['0 0', '0 1'], {}, 'x\ty', /columns titled lat and lon.* This one has pop, x, y/],
])('%j is refused', async (places, values, header, message) => {
  const { space, run } = placed(places, header);
  await expect(run('mantel', values)).rejects.toThrow(message);
  expect(space.list()).toEqual(['in.vcf', 'pops.txt']);
});

test('samples from few places show no effect of distance or of a variable, also with a GPS reading each', async () => {
  // Six islands that drifted alike, so neither distance nor heat has any effect.
  const data = drifted(Array(6).fill({ size: 6, drift: 0.2 }), { snps: 200 });
  const { space, run } = labelled(data);
  const sheet = (east) => {
    const rows = data.labels.map((pop, at) => [`s${at + 1}`, pop, 0, east(at), [3, 9, 1, 7, 2, 5][Math.floor(at / 6)]]);
    space.write('pops.txt', ['id\tpop\tlat\tlon\theat', ...rows.map((row) => row.join('\t'))].join('\n'));
  };
  const values = { level: 'sample', env: ['heat'], permutations: 99, seed: 1 };
  sheet((at) => Math.floor(at / 6) + at / 1000);
  const report = await run('mantel', values);
  expect(checksOf(report)).toContain('warning clustered-samples');
  expect(said(report, 'Mantel')).toContain('With only 6 places, this does not show that distance matters');
  expect(said(report, 'MMRR')).toContain('an effect of heat is not shown');
  expect(report.methods[0].text).toContain('came from only 6 places');
  sheet((at) => (at * 7) % 36);
  expect(checksOf(await run('mantel', values))).not.toContain('warning clustered-samples');
});
