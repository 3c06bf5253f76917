import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { surveyDataset } from '../../../src/jobs/data/survey.ts';
import { randomCalls, vcfOf } from '../../support/genotypes.ts';
import { readAll } from '../../support/read.ts';
import { runIn } from '../../support/run.ts';
import { CEU, workspace, YRI } from '../../support/workspace.ts';

test('without a terminal, demo prints FST and a tree of individuals, and may run again', () => {
  const space = workspace();
  space.peas('demo', '--quiet');
  const { stdout } = space.peas('demo');
  expect(stdout).toMatch(/CEU\s+YRI\s+0\.1246/);
  expect(stdout).toMatch(/Tree of individuals[\s\S]*CEU \(\d+\)[\s\S]*YRI \(\d+\)/);
  expect(space.list()).toEqual(['peas-demo']);
  expect(space.list('peas-demo')).toEqual(
    expect.arrayContaining(['hapmap.html', 'hapmap.asd.nwk', 'hapmap.asd.tree.svg', 'hapmap.fst.ci.tsv']),
  );
});

test('a study gives the files of its steps run one by one', async () => {
  const space = workspace();
  const filters = { mind: 0.02, geno: 0.02, maf: 0.15, hwe: 0.01 };
  const draws = { bootstrap: 20, blockKb: 'auto', seed: 3 };
  await runIn(space, 'study', [CEU, YRI], { ...filters, ...draws, out: 'whole' });
  await runIn(space, 'filter', [CEU, YRI], { ...filters, out: 'step' });
  // Diversity is measured before the limit on frequency.
  await runIn(space, 'filter', [CEU, YRI], { ...filters, maf: 0, out: 'sound' });
  await runIn(space, 'stats', 'sound.txt', { pops: 'sound.pops.tsv', out: 'step' });
  for (const [tool, values] of [['pop-dist', draws], ['ind-dist']]) {
    await runIn(space, tool, 'step.txt', { pops: 'step.pops.tsv', ...values, out: 'step' });
  }
  const endings = space
    .list()
    .filter((name) => /^step\..*(tsv|meg|phy|nwk)$/.test(name) && name !== 'step.pops.tsv')
    .map((name) => name.slice(4));
  expect(endings.length).toBeGreaterThan(35);
  for (const ending of endings) expect(space.read(`whole${ending}`), ending).toBe(space.read(`step${ending}`));
});

test('the methods paragraph has the parameters that were used, with their citations', async () => {
  const space = workspace();
  await runIn(space, 'study', [CEU, YRI], {
    geno: 0.07,
    measure: ['fst-wc', 'da'],
    bootstrap: 30,
    blockKb: '100',
    seed: 7,
  });
  const page = space.read('out.html');
  for (const text of [
    'more than 7% missing',
    'below 1e-6 in any population',
    '30 replicates of 10 windows of 100 kb (seed 7)',
    'Cockerham CC (1984)',
    'Xu S, Gupta S, Jin L',
  ]) {
    expect(page).toContain(text);
  }
  expect(page).not.toContain('Hill WG (2002)');
});

test('without labels it does not filter by HWE, skips population distances, and says both', async () => {
  const space = workspace();
  const inbred = randomCalls({ snps: 50, samples: 40, missing: 0 }).map((row) =>
    row.map((_, sample) => (row[sample] % 2) * 2),
  );
  const { facts, summary } = await runIn(space, 'study', space.write('in.vcf', vcfOf(inbred)));
  expect(facts.failed.hwe).toBe(0);
  expect(summary.map(({ text }) => text).join('\n')).toMatch(/HWE was not used[\s\S]*distances between populations/);
  expect([space.exists('out.fst.tsv'), space.exists('out.asd.nwk')]).toEqual([false, true]);
  expect(space.read('out.html')).not.toContain('Hardy-Weinberg p-value below');
});

test.each(['vcf', 'vcf.gz', 'bed'])(
  'with one seed, every file is byte-identical on 1, 2 and 5 threads: %s in many chunks',
  async (to) => {
    const space = workspace();
    await runIn(space, 'simulate', [], {
      samples: 90,
      snps: 12_000,
      populations: 4,
      missing: 0.03,
      to,
      seed: 1,
      out: 'in',
    });
    await readAll(space.path(`in.${to}`), {}, async (job, dataset) => {
      expect((await surveyDataset(job, dataset)).chunks.length).toBeGreaterThan(7);
      return dataset;
    });
    const filesOn = async (threads) => {
      const common = { pops: 'in.pops.tsv', seed: 5, threads };
      await runIn(space, 'study', `in.${to}`, { ...common, bootstrap: 10, out: 'run/study' });
      await runIn(space, 'pop-dist', `in.${to}`, { ...common, bootstrap: 5, measure: ['fst'], out: 'run/by-snp' });
      await runIn(space, 'ind-dist', `in.${to}`, { ...common, bootstrap: 5, axes: 0, out: 'run/individuals' });
      await runIn(space, 'filter', `in.${to}`, { ...common, maf: 0.1, out: 'run/filtered' });
      await runIn(space, 'fst-scan', `in.${to}`, { ...common, stepKb: 50, out: 'run/scan' });
      const names = space.list('run').filter((name) => !/\.(log|run\.json)$/.test(name));
      return Object.fromEntries(
        names.map((name) => [
          name,
          createHash('sha256')
            .update(space.bytes(`run/${name}`))
            .digest('hex'),
        ]),
      );
    };
    const single = await filesOn(1);
    expect(Object.keys(single).length).toBeGreaterThan(80);
    expect(await filesOn(2)).toEqual(single);
    expect(await filesOn(5)).toEqual(single);
  },
);
