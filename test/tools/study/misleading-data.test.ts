/** Simulated data of the kinds on which fixed filters and silent defaults give a wrong number. */
import { randomLcg } from 'd3-random';
import { describe, expect, test } from 'vitest';
import { checksOf, drifted, labelled } from '../../support/drifted.ts';
import { runIn } from '../../support/run.ts';
import { ROOT, workspace } from '../../support/workspace.ts';

/** Only what these tests look at. */
const QUICK = {
  seed: 1,
  bootstrap: 30,
  measure: ['fst', 'fst-wc'],
  matrix: ['tsv'],
  axes: 0,
  components: 0,
  report: ['none'],
};
const fstOf = ({ facts }, measure = 'fst-wc') => facts.distances.map((pair) => pair[measure]);
const textOf = ({ checks }, wanted) => checks.find(({ code }) => code === wanted)?.text;
const warningsOf = (report) => checksOf(report).filter((check) => check.startsWith('warning'));
const said = ({ summary }, wanted) => summary.find(({ label }) => label === wanted)?.text;

test('pseudo-haploid calls of one gene pool: no heterozygote is said, and --ploidy 1 brings every FST to 0', async () => {
  const { run } = labelled(drifted([1, 2].map(() => ({ size: 5, inbreeding: 1 }))));
  const report = await run('study', QUICK);
  expect(fstOf(report, 'fst')[0]).toBeGreaterThan(0.09);
  expect(fstOf(report)[0]).toBeLessThan(0.02);
  expect(said(report, 'FST-WC')).toBeDefined();
  expect(textOf(report, 'inbred')).toMatch(/^No call is heterozygous.*--ploidy 1/);
  expect(textOf(await run('stats'), 'inbred')).toContain('--ploidy 1');
  const haploid = await run('study', { ...QUICK, ploidy: 1 });
  expect(Math.max(...fstOf(haploid, 'fst'), ...fstOf(haploid))).toBeLessThan(0.02);
  expect(textOf(haploid, 'inbred')).toBeUndefined();
  expect(said(haploid, '--hwe auto')).toMatch(/^off.*P1 \(haploid\), P2 \(haploid\)/);
});

describe('selfers whose FST is 0.1', () => {
  const selfers = () => labelled(drifted([40, 40, 8].map((size) => ({ size, drift: 0.1, inbreeding: 0.97 }))));

  test('keep it by default, since --hwe auto passes over them', async () => {
    const report = await selfers().run('study', QUICK);
    for (const fst of fstOf(report)) expect(Math.abs(fst - 0.1)).toBeLessThan(0.012);
    expect([report.facts.failed.hwe, report.facts.hwe_untested]).toEqual([0, ['P1', 'P2', 'P3']]);
    expect(textOf(report, 'inbred')).toMatch(/P1 \(FIS 0\.97\)/);
    expect(textOf(report, 'filter-effect')).toBeUndefined();
  });

  test('lose it to --hwe 1e-6, and the table has the FST of a run without that filter', async () => {
    const { space, run } = selfers();
    const report = await run('study', { ...QUICK, hwe: 1e-6 });
    expect(textOf(report, 'filter-effect')).toMatch(/^The filter on HWE changes FST \(Weir & Cockerham\)/);
    const rows = space.table('out.filter-effects.tsv').filter(({ filter }) => filter === 'hwe');
    const unfiltered = await run('study', { ...QUICK, hwe: 0, bootstrap: 0, out: 'all' });
    rows.forEach(({ snps, fst_with, fst_without }, pair) => {
      expect(Number(snps)).toBe(unfiltered.facts.snps - report.facts.snps);
      expect(Number(fst_with)).toBeCloseTo(fstOf(report)[pair], 5);
      expect(Number(fst_without)).toBeCloseTo(fstOf(unfiltered)[pair], 5);
    });
    expect(rows.map(({ pop1, pop2 }) => pop1 + pop2)).toEqual(['P1P2', 'P1P3', 'P2P3']);
    expect(textOf(await run('filter', { hwe: 1e-6 }), 'inbred')).toContain('--hwe auto');
  });
});

test('--hwe auto still drops a paralog of the outbred population, beside an inbred one', async () => {
  const data = drifted([{ size: 40 }, { size: 40, inbreeding: 0.9 }], { snps: 300 });
  data.calls[7].fill(1, 0, 40);
  const { space, run } = labelled(data);
  const report = await run('filter', { hwe: 'auto' });
  expect(space.table('out.filter.tsv').flatMap(({ snp, kept }) => (kept === 'no' ? [snp] : []))).toEqual(['rs8']);
  expect(said(report, '--hwe auto')).toMatch(/^a p-value of 1e-6 in each population but P2 \(fis 0\.\d\d\)$/);
});

test('two samples of an outgroup keep their own alleles with --maf auto, and --maf 0.01 warns', async () => {
  const { run } = labelled(
    drifted(
      [
        { size: 250, drift: 0.75 },
        { size: 2, drift: 0.75 },
      ],
      { snps: 1500 },
    ),
  );
  const [auto, pooled] = [await run('study', QUICK), await run('study', { ...QUICK, maf: 0.01 })];
  expect(Math.abs(fstOf(auto)[0] - 0.75)).toBeLessThan(0.05);
  expect(textOf(auto, 'filter-effect')).toBeUndefined();
  expect(fstOf(pooled)[0]).toBeLessThan(0.65);
  expect(textOf(pooled, 'filter-effect')).toMatch(/^The filter on allele frequency changes FST.*--maf auto/);
});

test('--maf auto judges the allele that is minor overall, also where a population is fixed for it', async () => {
  const row = (others, own) => [...others, ...new Array(300 - others.length).fill(0), ...own];
  const mirrored = (calls) => calls.map((call) => 2 - call);
  const calls = [
    row([], [2, 2]),
    mirrored(row([], [2, 2])),
    row([1, 1], [0, 0]),
    row([2, 2, 2, 1], [0, 0]),
    row([], [0, 0]),
  ];
  const { space, run } = labelled({ calls, labels: calls[0].map((_, sample) => (sample < 300 ? 'In' : 'Out')) });
  await run('filter', { maf: 'auto' });
  expect(space.table('out.filter.tsv').map(({ kept }) => kept)).toEqual(['yes', 'yes', 'no', 'yes', 'no']);
});

test('dropped samples are listed and counted by population, with those that the other order would keep', async () => {
  const data = drifted(
    [15, 15, 15, 5].map((size) => ({ size, drift: 0.1 })),
    { snps: 1000 },
  );
  // The last 15 lack the same 60% of the SNPs.
  for (const row of data.calls.slice(400)) row.fill(3, 35);
  const { space, run } = labelled(data);
  const report = await run('study', { ...QUICK, bootstrap: 0 });
  expect(checksOf(report)).toContain('warning samples-dropped');
  expect(textOf(report, 'samples-dropped')).toMatch(
    /15 of 50 samples \(30%\): P4 \(5 of 5\), P3 \(10 of 15\).*No sample of P4.*first, 50 would stay/,
  );
  const rows = space.table('out.filter-samples.tsv').map((row) => Object.values(row).join(' '));
  expect([rows.length, rows[34], rows[35]]).toEqual([50, 's35 P3 0 yes NA', 's36 P3 0.6 no missing']);
  await run('filter', { out: 'all' });
  expect(space.table('all.filter-samples.tsv')[35]).toMatchObject({ missing: '0.6', kept: 'yes' });
});

test('families of siblings from one gene pool are counted as close pairs', async () => {
  const parents = drifted([{ size: 16 }], { snps: 3000 }).calls;
  const random = randomLcg(2);
  const passed = (call) => (call === 1 ? Number(random() < 0.5) : call / 2);
  const calls = parents.map((pairs) =>
    Array.from({ length: 40 }, (_, child) =>
      [0, 1].reduce((sum, parent) => sum + passed(pairs[2 * Math.floor(child / 5) + parent]), 0),
    ),
  );
  const report = await labelled({ calls, labels: calls[0].map((_, child) => (child < 20 ? 'A' : 'B')) }).run(
    'study',
    QUICK,
  );
  // Eight families of five have 8 × 10 pairs.
  expect(report.facts.relatives).toMatchObject({ duplicates: 0, first_degree: 80 });
  expect(textOf(report, 'relatives')).toMatch(/80 pairs of first-degree relatives.*raise its FST/);
  expect(report.views.find(({ id }) => id === 'closest-pairs').rows[0]).toContain('siblings');
});

describe('males without heterozygotes on one chromosome', () => {
  async function studyOf(name, { males = true, inbreeding = 0 } = {}) {
    const data = drifted(
      [20, 20].map((size) => ({ size, inbreeding })),
      { snps: 1000 },
    );
    const isMale = (sample) => sample % 2 === 0;
    const calls = data.calls.map((row, snp) =>
      row.map((call, sample) =>
        males && snp >= 900 && isMale(sample) && call === 1 ? 2 * ((snp + sample / 2) % 2) : call,
      ),
    );
    const { space, run } = labelled({ ...data, calls }, (row) => ({
      chrom: row < 900 ? `${1 + Math.floor(row / 100)}` : name,
      pos: (1 + (row % 100)) * 1e6,
    }));
    await run('convert', { to: 'bed', out: 'in' });
    space.write(
      'in.fam',
      data.labels.map((pop, sample) => `${pop} s${sample + 1} 0 0 ${isMale(sample) ? 1 : 2} -9\n`).join(''),
    );
    return runIn(space, 'study', 'in.bed', { ...QUICK, bootstrap: 0, pops: 'pops.txt' });
  }

  test.each([
    ['23', /^The 20 males have next to no heterozygous calls on chromosome 23.*--not-chr 23\.$/],
    ['X', /^100 SNPs are on X.*--autosomes/],
  ])('draw one warning where it is called %s', async (name, text) => {
    const found = (await studyOf(name)).checks.filter(({ code }) => code === 'sex-chromosomes');
    expect(found).toMatchObject([{ code: 'sex-chromosomes', level: 'warning', text: expect.stringMatching(text) }]);
  });

  test.each([0, 1])('are not seen in an autosome 23, with inbreeding %i', async (inbreeding) => {
    expect(textOf(await studyOf('23', { males: false, inbreeding }), 'sex-chromosomes')).toBeUndefined();
  });
});

describe('clean data draws no warning', () => {
  const simulated = (name) => [
    `${ROOT}/samples/simulated/${name}.vcf.gz`,
    { pops: `${ROOT}/samples/simulated/${name}.pops.tsv`, seed: 1 },
  ];

  test.each([0, 0.05])('simulated, with %d of the calls missing', async (missing) => {
    const space = workspace();
    await runIn(space, 'simulate', [], {
      samples: 90,
      populations: 3,
      snps: 4000,
      chromosomes: 20,
      spacingKb: 50,
      missing,
      seed: 3,
      out: 'in',
    });
    expect((await runIn(space, 'study', 'in.vcf.gz', { pops: 'in.pops.tsv', seed: 1 })).warnings).toEqual([]);
  });

  test('the sample of four populations', async () => {
    expect((await runIn(workspace(), 'study', ...simulated('four-pops'))).warnings).toEqual([]);
  });

  test('the sample of six, but for the relatives that were put there', async () => {
    const report = await runIn(workspace(), 'study', ...simulated('six-pops'));
    expect(warningsOf(report)).toEqual(['warning relatives']);
    // A parent with two children, who are siblings and have a child each.
    expect(report.facts.relatives).toMatchObject({ duplicates: 1, first_degree: 5 });
    expect(report.facts.amova.groups).toEqual(['west', 'east']);
    expect(report.facts.mantel).toMatchObject({ level: 'pop', pairs: 15 });
  });
});
