import { randomLcg } from 'd3-random';
import { expect, test } from 'vitest';
import { treeLayout } from '../../../src/figures/tree-layout.ts';
import { checksOf, drifted, labelled } from '../../support/drifted.ts';
import { withHaploids } from '../../support/genotypes.ts';
import { runIn } from '../../support/run.ts';
import { CEU, workspace, YRI } from '../../support/workspace.ts';

const FSTS = ['fst', 'fst-wc', 'latter'];
const alike = (count, population) => new Array(count).fill(population);

test('clean data draws no check, and the summary and the figures lead with fst-wc', async () => {
  const report = await labelled(drifted(alike(4, { size: 12, drift: 0.1 }), { snps: 600 })).run('pop-dist', {
    bootstrap: 10,
    blockKb: 'auto',
  });
  expect(report.checks).toEqual([]);
  expect(report.summary.map(({ label }) => label).filter((label) => /^FST/.test(label))).toEqual(['FST-WC']);
  const shown = report.views.filter(({ secondary }) => !secondary);
  expect(shown.map(({ id }) => id)).toEqual(['distances.table', 'fst-wc.tree']);
  expect(shown[0].columns).toEqual(['pop1', 'pop2', 'fst', 'fst-wc', 'latter', 'nei', 'da', 'dc']);
});

test('every way to draw two haploids twice from one pool gives FST 0', async () => {
  const calls = Array.from({ length: 16 }, (_, row) => [...row.toString(2).padStart(4, '0')]);
  const report = await labelled({ calls, labels: ['A', 'A', 'B', 'B'] }).run('pop-dist', { keepNegative: true });
  for (const measure of [...FSTS, 'nei']) expect(report.facts.distances[0][measure]).toBeCloseTo(0, 12);
  expect(checksOf(report)).toContain('note haploid');
});

test('one pool written as homozygous has FST near 0 with --ploidy 1, and not without', async () => {
  const { run } = labelled(drifted(alike(2, { size: 5, inbreeding: 1 }), { snps: 4000 }));
  const [[doubled], [single]] = [
    (await run('pop-dist')).facts.distances,
    (await run('pop-dist', { ploidy: 1, keepNegative: true })).facts.distances,
  ];
  expect(doubled.fst).toBeGreaterThan(0.1);
  for (const measure of FSTS) expect(Math.abs(single[measure])).toBeLessThan(0.012);
});

test.each([
  ['males among females', 0, (sample) => sample % 4 > 0 && sample < 14],
  ['haploids with most calls missing', 0.7, () => true],
])('FST is unbiased for %s', async (_, missing, isHaploid) => {
  const { calls, labels } = drifted(alike(2, { size: 8, drift: 0.1 }), { snps: 8000 });
  const random = randomLcg(3);
  const called = calls.map((row) => row.map((call) => (random() < missing ? 3 : call)));
  const { facts } = await labelled({ calls: withHaploids(called, isHaploid), labels }).run('pop-dist');
  for (const measure of FSTS) expect(Math.abs(facts.distances[0][measure] - 0.1)).toBeLessThan(0.02);
});

test('samples of three draw a warning for da and dc, and none for the measures that allow for size', async () => {
  const { run } = labelled(
    drifted(
      [40, 3, 40, 3].map((size) => ({ size, drift: 0.02 })),
      { snps: 500 },
    ),
  );
  const { checks } = await run('pop-dist', { measure: ['dc'] });
  expect(checks).toMatchObject([{ code: 'small-samples', level: 'warning' }]);
  expect(checks[0].text).toMatch(/P2 \(3 samples\), P4 \(3 samples\)\. That raises Chord distance/);
  expect((await run('pop-dist')).checks.map(({ text }) => text).join()).not.toMatch(/Chord|DA|Latter/);
  expect(checksOf(await run('pop-dist', { measure: ['latter', 'nei'] }))).not.toContain('warning small-samples');
});

test.each([
  [100, 4, true],
  [4, 100, true],
  [30, 30, false],
])('with unequal drift, samples of %i and %i point to fst-wg: %s', async (first, second, warns) => {
  const data = drifted([
    { size: first, drift: 0.02 },
    { size: second, drift: 0.3 },
  ]);
  const report = await labelled(data).run('pop-dist', { measure: ['fst-wc', 'latter'] });
  const [row] = report.facts.distances;
  expect(Math.abs(row.latter - 0.16)).toBeLessThan(0.015);
  expect(Math.abs(row['fst-wc'] - 0.16) > 0.02).toBe(warns);
  expect(checksOf(report)).toEqual(warns ? ['warning unequal-samples'] : []);
});

test('selfers beside many outbred samples of one pool draw one warning, and fst-wg is right', async () => {
  const { run } = labelled(drifted([{ size: 6, inbreeding: 1 }, { size: 40 }], { snps: 4000 }));
  const report = await run('pop-dist');
  expect(report.facts.distances[0]['fst-wc']).toBeGreaterThan(0.02);
  expect(checksOf(report)).toEqual(['warning inbred']);
  expect(report.checks[0].remedy).toEqual({ set: { measure: ['fst-wg'] }, words: 'Report FST (Weir & Goudet)' });
  const mended = await run('pop-dist', { measure: ['fst-wg'], matrix: ['tsv'], keepNegative: true });
  expect([Math.abs(mended.facts.distances[0]['fst-wg']) < 0.005, mended.checks]).toEqual([true, []]);
});

test('unequal samples of few SNPs draw no warning by chance', async () => {
  for (let seed = 1; seed <= 10; seed++) {
    const data = drifted(
      [40, 4, 6].map((size) => ({ size, drift: 0.02 })),
      { snps: 300, seed },
    );
    expect((await labelled(data).run('pop-dist', { matrix: ['tsv'] })).warnings).toEqual([]);
  }
});

test('equal samples of selfers draw a warning only for a measure that was named and is off', async () => {
  const { run } = labelled(drifted(alike(2, { size: 6, drift: 0.1, inbreeding: 1 })));
  expect(checksOf(await run('pop-dist'))).toEqual([]);
  for (const measure of ['fst', 'latter', 'nei'])
    expect(checksOf(await run('pop-dist', { measure: ['fst-wc', measure] }))).toEqual(['warning inbred']);
});

test("the heat map has the order of the tree's tips", async () => {
  const { calls } = drifted(
    [0.3, 0.01, 0.1].map((drift) => ({ size: 8, drift })),
    { snps: 300 },
  );
  const { views } = await labelled({ calls, labels: [...'AAAADDDDEEEEBBBBCCCCFFFF'] }).run('pop-dist');
  const [map, tree] = ['matrix', 'tree'].map((id) => views.find((view) => view.id === `fst-wc.${id}`));
  expect(map.names).toEqual(treeLayout(tree).tips.map(({ name }) => name));
});

test('paralogs in one gene pool give counted negative values, intervals below 0 and no support', async () => {
  const { calls, labels } = drifted(alike(5, { size: 10 }), { snps: 1000 });
  const withParalogs = calls.map((row, snp) => (snp % 3 === 0 ? row.map(() => 1) : row));
  const { space, run } = labelled({ calls: withParalogs, labels });
  const { checks } = await run('pop-dist', { measure: ['fst'], bootstrap: 50, seed: 1 });
  expect(checks.find(({ code }) => code === 'negative-fst')).toMatchObject({
    level: 'note',
    text: expect.stringMatching(/^10 negative estimates were set to 0/),
  });
  expect(space.read('out.fst.nwk')).toMatch(/^[(),:0P1-5]+;\n$/);
  expect(space.read('out.fst.nwk')).not.toMatch(/\)\d/);
  const intervals = space.table('out.fst.ci.tsv');
  expect(intervals.map(({ value, low, high }) => value === '0' && +low < +high && high < 0)).toEqual(alike(10, true));
});

test.each(['pop-dist', 'ind-dist'])('%s draws SNPs without a position singly, beside the windows', async (tool) => {
  const data = drifted(alike(2, { size: 10, drift: 0.05 }));
  const snpAt = (row) => (row % 4 > 0 ? { chrom: '0', pos: 0 } : { chrom: '1', pos: 1 + row * 1e5 });
  const { space, run } = labelled(data, snpAt);
  const { summary, warnings } = await run(tool, { bootstrap: tool === 'pop-dist' ? 400 : 2, blockKb: 'auto', seed: 1 });
  const said = summary.find(({ label }) => label === 'Bootstrap').text;
  expect(said).toMatch(/ of 40 windows of 5000 kb and 1,500 single SNPs without a position/);
  expect(warnings).toEqual([]);
  if (tool !== 'pop-dist') return;
  // The SNPs are unlinked, so drawing them all singly is right too.
  const [mixed] = space.table('out.fst.ci.tsv');
  await run(tool, { bootstrap: 400, seed: 1 });
  const [single] = space.table('out.fst.ci.tsv');
  expect((mixed.high - mixed.low) / (single.high - single.low)).toBeCloseTo(1, 0);
  expect(Math.abs(mixed.low - single.low)).toBeLessThan(0.002);
});

test('a bootstrap of one short region says that it describes only that', async () => {
  const values = { measure: ['fst-wc'], bootstrap: 10, blockKb: 'auto' };
  expect(checksOf(await runIn(workspace(), 'pop-dist', [CEU, YRI], values))).toEqual(['warning one-region']);
});

test.each([
  ['haploids', { ploidy: 1 }, ['fst', 'fst-wc', 'latter']],
  ['selfers', { selfing: '0.95' }, ['fst-wc']],
])('the FST of simulated %s is the one that was asked for, from samples of 4 and 5', async (_, kind, measures) => {
  const space = workspace();
  const genome = { snps: 10_000, chromosomes: 500, to: 'vcf', seed: 1, out: 'sim' };
  await runIn(space, 'simulate', [], { sizes: '4,5', fst: 0.1, ...kind, ...genome });
  const [row] = (await runIn(space, 'pop-dist', 'sim.vcf', { pops: 'sim.pops.tsv' })).facts.distances;
  for (const measure of measures) expect(Math.abs(row[measure] - 0.1)).toBeLessThan(0.025);
  expect(row.fst > 0.15).toBe('selfing' in kind);
});
