import { expect, test } from 'vitest';
import { runIn as runProjectIn } from '../../support/projects.ts';
import { expectDigits } from '../../support/run.ts';
import { islands, isPlanted, sixPops } from '../../support/selection.ts';

const selected = (_p, _island, drifted) => drifted(0.5);

test('the statistics are those of pcadapt 4.4.1 and OutFLANK 0.2', async () => {
  const { space, run } = sixPops();
  const { facts, views } = await run('outliers', { axes: 4, noPrune: true });
  expect(facts).toMatchObject({
    tested: 14_292,
    outliers: 0,
    pca: { flagged: 33 },
    fst: { tested: 14_144, flagged: 0 },
  });
  const rows = space.table('out.outliers.tsv');
  const [first, top] = ['snp1', 'snp9985'].map((name) => rows.find(({ snp }) => snp === name));
  expectDigits(
    [facts.inflation, first.pca_stat, top.pca_stat, top.fst, facts.fst.mean_fst],
    [1.221988, 9.126989, 82.3666, 0.655072, 0.1073416],
    6,
  );
  expectDigits([top.pca_p * 1e14, facts.fst.df, top.fst_p], [8.013172, 4.427065, 3.147293e-5], 4);
  expect(views.map(({ kind }) => kind)).toEqual(['genome', 'genome', 'scatter', 'histogram', 'histogram']);
});

test('islands without selection have no outlier, and no warning', async () => {
  const { facts, warnings } = await islands().run('outliers');
  expect([facts.outliers, facts.pca.axes, warnings]).toEqual([0, 9, []]);
});

test('planted SNPs are found among missing calls, and the lists part SNPs that have no IDs', async () => {
  const { space, run, lines } = islands({ selected, missing: 0.1 });
  const { facts } = await run('outliers', { axes: 9 });
  const found = lines('out.outliers.txt');
  expect(found.filter(isPlanted).length).toBeGreaterThanOrEqual(15);
  expect(found.filter((name) => !isPlanted(name)).length).toBeLessThanOrEqual(1);
  const fewer = await run('outliers', { axes: 8, method: ['pca'], out: 'fewer' });
  expect(facts.pca.by_axes[0]).toEqual({ axes: 8, flagged: fewer.facts.outliers });

  const project =
    'outliers: { axes: 9 }\n  rest: { tool: stats, snps: neutral }\n  top: { tool: stats, snps: outliers }';
  space.write('peas.yaml', `version: 1\nseed: 1\ndata: { input: in.vcf, pops: pops.tsv }\nanalyses:\n  ${project}\n`);
  await runProjectIn(space.dir);
  const used = (name) =>
    Number(/SNPs:?\s+([\d,]+)/.exec(space.read(`results/${name}/${name}.stats.log`))[1].replace(',', ''));
  expect([used('top'), used('rest')]).toEqual([found.length, 2000 - found.length]);
});

test('where SNPs share an ID the lists hold places, and threads change no byte', async () => {
  const { space, run, lines } = islands({ selected, snps: 600, id: (snp) => `locus${snp >> 1}` });
  const { facts } = await run('outliers', { axes: 9 });
  await run('outliers', { axes: 9, threads: 2, out: 'two' });
  expect(space.read('two.outliers.tsv')).toBe(space.read('out.outliers.tsv'));
  expect(lines('out.outliers.txt').filter(isPlanted).length).toBeGreaterThan(3);
  expect(lines('out.neutral.txt').length).toBe(600 - facts.outliers);
});

test('two populations are warned that drift hides selection', async () => {
  const { checks } = await islands({ count: 2, size: 4 * 2, snps: 400 }).run('outliers', { fdr: 0.001 });
  expect(checks.map(({ code }) => code)).toContain('deep-drift');
});

test.for([
  [{ count: 2, size: 5, snps: 200 }, {}, 'at least 12 samples, and has 10'],
  [{ snps: 50 }, {}, 'at least 100 SNPs'],
  [{ count: 1, snps: 200 }, { method: ['fst'] }, 'at least two populations'],
  [{ count: 1, snps: 200 }, { axes: 14 }, '14 axes need at least 17 samples'],
])('too little data is refused: %j %j', async ([design, values, message]) => {
  await expect(islands(design).run('outliers', values)).rejects.toThrow(message);
});
