import { expect, test } from 'vitest';
import { toolNamed } from '../../../src/framework/registry.ts';
import { checkRequest } from '../../../src/framework/request.ts';
import { withSession } from '../../../src/framework/session.ts';
import { drifted, labelled } from '../../support/drifted.ts';
import { vcfOf } from '../../support/genotypes.ts';
import { readAll } from '../../support/read.ts';
import { runIn } from '../../support/run.ts';
import { CEU, reference, workspace, YRI } from '../../support/workspace.ts';

const lines = (name) => reference(`statistics/${name}`).trim().split('\n');
const times = (count, call) => new Array(count).fill(call);

test.each([
  ['geno', { geno: 0.05 }, 550],
  ['maf', { maf: 0.1 }, 542],
  ['hwe', { hwe: 0.01 }, 601],
  ['all', { geno: 0.05, maf: 0.1, hwe: 0.01 }, 490],
])('keeps the SNPs that PLINK keeps: %s', async (name, values, count) => {
  const space = workspace();
  const report = await runIn(space, 'filter', CEU, values);
  const [before, after] = [await readAll(CEU), await readAll(space.path('out.txt'))];
  const wanted = lines(`${name}.snplist`);
  expect(report.facts.snps).toBe(count);
  expect(after.snps.map(({ id }) => id)).toEqual(wanted);
  expect(after.calls).toEqual(before.calls.filter((_, row) => wanted.includes(before.snps[row].id)));
  expect(
    space
      .table('out.filter.tsv')
      .filter(({ kept }) => kept === 'yes')
      .map(({ snp }) => snp),
  ).toEqual(wanted);
});

test('drops samples first, as PLINK does', async () => {
  const space = workspace();
  await runIn(space, 'filter', CEU, { mind: 0.02, geno: 0.02 });
  const { samples, snps } = await readAll(space.path('out.txt'));
  expect(samples).toEqual(lines('mind.fam').map((line) => line.split(/\s/)[1]));
  expect(samples.length).toBeLessThan(90);
  expect(snps.map(({ id }) => id)).toEqual(lines('mind.snplist'));
});

test('keeps a value equal to its threshold, lists every failed test, and bins before and after', async () => {
  const space = workspace();
  const calls = [
    [...times(2, 3), ...times(9, 1), ...times(9, 0)],
    [...times(4, 1), ...times(16, 0)],
    [...times(3, 3), 1, ...times(16, 0)],
    [...times(10, 0), ...times(10, 2)],
    times(20, 3),
  ];
  const values = { geno: 0.1, maf: 0.1, hwe: 0.001, missingBins: [0.1, 0.5], mafBins: [0.25] };
  await runIn(space, 'filter', space.write('in.vcf', vcfOf(calls)), values);
  expect(space.table('out.filter.tsv').map(({ missing, maf, kept, reason }) => [missing, maf, kept, reason])).toEqual([
    ['0.1', '0.25', 'yes', 'NA'],
    ['0', '0.1', 'yes', 'NA'],
    ['0.15', '0.0294118', 'no', 'missing,maf'],
    ['0', '0.5', 'no', 'hwe'],
    ['1', 'NA', 'no', 'missing,maf'],
  ]);
  expect(space.read('out.filter-hist.tsv').replaceAll('\t', ' ').trim().split('\n')).toEqual([
    'measure from to before after',
    'missing 0 0.1 2 1',
    'missing 0.1 0.5 2 1',
    'missing 0.5 1 1 0',
    'maf 0 0.25 2 1',
    'maf 0.25 0.5 2 1',
  ]);
});

function twoPopulations() {
  const space = workspace();
  const calls = [
    [...times(10, 0), ...times(10, 2)],
    [...times(5, 0), ...times(5, 1), ...times(5, 0), ...times(5, 1)],
  ];
  space.write('in.vcf', vcfOf(calls));
  space.write('pops.txt', calls[0].map((call, index) => `s${index + 1}\t${call ? 'B' : 'A'}\n`).join(''));
  return space;
}

test('tests HWE within populations, so a fixed difference stays; without labels it warns', async () => {
  const space = twoPopulations();
  const labelled = await runIn(space, 'filter', 'in.vcf', { hwe: 0.001, pops: 'pops.txt' });
  expect([labelled.facts.snps, labelled.warnings]).toEqual([2, []]);
  const pooled = await runIn(space, 'filter', 'in.vcf', { hwe: 0.001 });
  expect(pooled.facts.snps).toBe(1);
  expect(pooled.warnings.join()).toMatch(/one population.*--pops/);
});

test('--hwe auto judges inbreeding without the samples that --mind drops', async () => {
  const data = drifted([{ size: 30 }], { snps: 300 });
  // Half of the samples are poorly read: they lack a third of their calls, and every heterozygote.
  const poorly = (call, snp) => (snp % 3 === 0 ? 3 : call === 1 ? 2 * (snp % 2) : call);
  const calls = data.calls.map((row, snp) => row.map((call, sample) => (sample < 15 ? poorly(call, snp) : call)));
  const { run } = labelled({ ...data, calls });
  expect((await run('filter', { hwe: 'auto' })).facts.hwe_untested).toEqual(['P1']);
  expect((await run('filter', { hwe: 'auto', mind: 0.2 })).facts.hwe_untested).toEqual([]);
});

test('--each-pop judges the frequency in each population', async () => {
  const space = twoPopulations();
  expect((await runIn(space, 'filter', 'in.vcf', { maf: 0.1, pops: 'pops.txt' })).facts.snps).toBe(2);
  await runIn(space, 'filter', 'in.vcf', { maf: 0.1, pops: 'pops.txt', eachPop: true });
  expect(space.table('out.filter.tsv').map(({ maf, kept }) => [maf, kept])).toEqual([
    ['0', 'no'],
    ['0.25', 'yes'],
  ]);
});

test('warns of a test that drops most SNPs, and refuses to leave none', async () => {
  const space = workspace();
  const inbred = [...times(10, 0), ...times(10, 2)];
  space.write('in.vcf', vcfOf([inbred, inbred, [1, ...times(19, 0)]]));
  const { warnings } = await runIn(space, 'filter', 'in.vcf', { hwe: 0.001 });
  expect(warnings.join()).toMatch(/drops 66.7% of the SNPs: far from Hardy-Weinberg.*Inbred lines/);
  await expect(runIn(space, 'filter', 'in.vcf', { hwe: 0.001, maf: 0.1, out: 'none/x' })).rejects.toThrow(
    /none of 3 SNPs: 2 fail --hwe 0.001; 1 fail --maf 0.1/,
  );
  expect(space.exists('none')).toBe(false);
});

test('populations named by their files survive the one output file', async () => {
  const space = workspace();
  const { next } = await runIn(space, 'filter', [CEU, YRI], { maf: 0.05 });
  const { facts } = await runIn(space, next[0].tool, next[0].inputs, { ...next[0].values, out: 'next' });
  expect(facts.populations).toEqual(['CEU', 'YRI']);
});

test('the preview counts what PLINK keeps', async () => {
  const tool = await toolNamed('filter');
  const valuesOf = (values) => checkRequest(tool, { tool: 'filter', inputs: [CEU], values });
  const preview = await withSession({ threads: 1 }, {}, (session) =>
    tool.preview.gather({ ...session, inputs: [CEU], reads() {} }, valuesOf({})),
  );
  for (const focus of ['geno', 'maf', 'hwe']) {
    const { kept, total, detail, histogram } = preview(valuesOf({ geno: 0.05, maf: 0.1, hwe: 0.01 }), focus);
    expect([kept, total, detail]).toEqual([490, 603, 'missing -53   HWE -2   MAF -58']);
    expect([histogram.counts, histogram.kept].map((counts) => counts.reduce((a, b) => a + b))).toEqual([603, 490]);
  }
});

test('the preview of auto counts what the run keeps, and says where HWE is passed over', async () => {
  const data = drifted(
    [
      { size: 120, drift: 0.4 },
      { size: 30, drift: 0.4, inbreeding: 0.9 },
      { size: 2, drift: 0.4 },
    ],
    { snps: 600 },
  );
  for (const row of data.calls) row[0] = 3;
  const { space, run } = labelled(data);
  const tool = await toolNamed('filter');
  const inputs = [space.path('in.vcf')];
  const valuesOf = (values) =>
    checkRequest(tool, { tool: 'filter', inputs, values: { pops: space.path('pops.txt'), mind: 0.5, ...values } });
  const preview = await withSession({ threads: 1 }, {}, (session) =>
    tool.preview.gather({ ...session, inputs, reads() {} }, valuesOf({})),
  );
  const counts = [];
  for (const values of [
    { maf: 'auto', hwe: 'AUTO' },
    { maf: 0.01, hwe: 'auto' },
    { maf: 'auto', hwe: 1e-6 },
  ]) {
    const { kept, detail, samples } = preview(valuesOf(values), 'maf');
    expect(kept).toBe((await run('filter', { mind: 0.5, ...values })).facts.snps);
    expect(/not in P2/.test(detail)).toBe(values.hwe !== 1e-6);
    expect(samples[0]).toEqual({ name: 'P1', kept: 119, total: 120 });
    counts.push(kept);
  }
  expect(new Set(counts).size).toBe(3);
  expect(() => valuesOf({ maf: 'often' })).toThrow('"often" is not auto or a number from 0 to 0.5');
});
