import { randomLcg } from 'd3-random';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { checksOf, drifted, labelled } from '../../support/drifted.ts';
import { expectDigits, runIn } from '../../support/run.ts';
import { columnOf, FOUR_POPS, largestGap, onOneAndThreeThreads, SIX_POPS, simulated } from '../../support/structure.ts';
import { CEU, parseTable, reference, workspace, YRI } from '../../support/workspace.ts';

const dot = (a, b) => a.reduce((sum, value, at) => sum + value * b[at], 0);
/** The factor that brings `theirs` closest to `ours`, and the largest difference that is left. */
function upToFactor(ours, theirs) {
  const factor = dot(ours, theirs) / dot(theirs, theirs);
  return {
    factor: Math.abs(factor),
    gap: largestGap(
      ours,
      theirs.map((value) => value * factor),
    ),
  };
}
const THREE = [20, 25, 30].map((size) => ({ size, drift: 0.1 }));

describe('against the peers', () => {
  it.each([
    ['hapmap', [CEU, YRI], { axes: 4, maf: 0 }],
    ['six-pops', SIX_POPS, {}],
  ])("gives PLINK 2's eigenvalues and eigenvectors of %s", async (name, inputs, values) => {
    const space = workspace();
    const { facts } = await runIn(space, 'pca', inputs, values);
    const eigenvalues = reference(`structure/${name}.eigenval`).trim().split('\n').map(Number);
    expectDigits(facts.eigenvalues, eigenvalues, 6);
    const [ours, theirs] = [space.table('out.pca.tsv'), parseTable(reference(`structure/${name}.eigenvec`))];
    for (let axis = 1; axis <= eigenvalues.length; axis++) {
      const own = columnOf(ours, `pc${axis}`);
      const { factor, gap } = upToFactor(own, columnOf(theirs, `PC${axis}`));
      expect(factor).toBeCloseTo(1, 5);
      expect(gap).toBeLessThan(1e-5);
      expect(Math.max(...own)).toBeGreaterThan(-Math.min(...own));
    }
  });

  it("gives smartpca's share of the variance, and PLINK 2's loadings", async () => {
    const space = workspace();
    await runIn(space, 'pca', [CEU, YRI], { axes: 4, maf: 0, loadings: true });
    expect(Number(space.table('out.pca-variance.tsv')[0].share)).toBeCloseTo(0.12416, 5);
    const [ours, theirs] = [
      space.table('out.pca-loadings.tsv'),
      parseTable(reference('structure/hapmap.eigenvec.var')),
    ];
    expect(ours.map(({ snp }) => snp)).toEqual(theirs.map(({ ID }) => ID));
    for (const axis of [1, 4]) {
      const weights = theirs.map((row, at) => row[`PC${axis}`] * (row.MAJ === ours[at].a2 ? 1 : -1));
      const own = columnOf(ours, `pc${axis}`);
      expect(upToFactor(own, weights).gap).toBeLessThan(1e-5);
      expect(dot(own, own)).toBeCloseTo(1, 5);
    }
  });

  it("projects as smartpca's lsqproject does, up to a factor for each axis", async () => {
    const space = workspace();
    await runIn(space, 'pca', [CEU, YRI], { axes: 3, maf: 0, project: ['YRI'] });
    const theirs = reference('structure/projected.evec').trim().split('\n').slice(91);
    const ours = space.table('out.pca.tsv').slice(90);
    for (const axis of [1, 2, 3]) {
      const column = theirs.map((line) => Number(line.trim().split(/\s+/)[axis]));
      const { factor, gap } = upToFactor(columnOf(ours, `pc${axis}`), column);
      expect(gap).toBeLessThan(2e-4);
      expect(factor).toBeCloseTo(1, 1);
    }
  });
});

it.each([false, true])(
  'finds the axes of many samples as the whole matrix has them, with noScale %s',
  async (noScale) => {
    // More than one panel of the kernel holds.
    const axes = 11;
    const data = drifted(
      [70, 60, 81].map((size) => ({ size, drift: 0.03 })),
      { snps: 150 },
    );
    const calls = data.calls.map((row, snp) =>
      row.map((call, sample) => ((snp * 7 + sample * 3) % 29 === 0 ? 3 : call)),
    );
    const standardised = new Matrix(
      calls.map((row) => {
        const called = row.filter((call) => call < 3);
        const p = called.reduce((sum, call) => sum + call) / (2 * called.length);
        return row.map((call) => (call === 3 ? 0 : (call - 2 * p) / (noScale ? 1 : Math.sqrt(2 * p * (1 - p)))));
      }),
    );
    const covariance = standardised.transpose().mmul(standardised).div(calls.length);
    const whole = new EigenvalueDecomposition(covariance, { assumeSymmetric: true });
    const { space, run } = labelled({ ...data, calls });
    const { facts } = await run('pca', { axes, maf: 0, noScale });
    const expected = whole.realEigenvalues.toReversed().slice(0, axes);
    expectDigits(facts.eigenvalues, expected, 6);
    expectDigits(
      facts.axis_shares,
      expected.map((value) => value / covariance.trace()),
      6,
    );
    for (let axis = 1; axis <= axes; axis++) {
      const ours = columnOf(space.table('out.pca.tsv'), `pc${axis}`);
      expect(upToFactor(ours, whole.eigenvectorMatrix.getColumn(211 - axis)).gap).toBeLessThan(2e-4);
    }
  },
);

it('ends where many samples span few dimensions', async () => {
  const few = drifted([{ size: 4 }], { snps: 60 }).calls;
  const calls = few.map((row) => Array.from({ length: 240 }, (_, sample) => row[sample % 4]));
  const { run } = labelled({ calls, labels: calls[0].map(() => 'P') });
  const { facts } = await run('pca');
  expect(facts.axis_shares).toHaveLength(3);
  expect(facts.axis_shares.reduce((sum, share) => sum + share)).toBeCloseTo(1, 5);
});

it('projects a copy of a sample onto it, also with half of its calls missing', async () => {
  const data = drifted(THREE, { snps: 3000 });
  const calls = data.calls.map((row, snp) => [...row, row[0], snp % 2 ? row[0] : 3, 3]);
  const { space, run } = labelled({ calls, labels: [...data.labels, 'old', 'old', 'old'] });
  const report = await run('pca', { axes: 2, project: ['old'] });
  const rows = space.table('out.pca.tsv');
  for (const axis of ['pc1', 'pc2']) {
    expect(Number(rows[75][axis])).toBeCloseTo(Number(rows[0][axis]), 5);
    expect(Math.abs(rows[76][axis] - rows[0][axis])).toBeLessThan(0.02);
  }
  expect(rows[77]).toEqual({ sample: 's78', pop: 'old', pc1: 'NA', pc2: 'NA' });
  expect(report.warnings).toEqual([expect.stringContaining('too few calls to be placed by the PCA: s78')]);
  const alone = await labelled(data).run('pca', { axes: 2 });
  expectDigits(report.facts.eigenvalues, alone.facts.eigenvalues, 7);
});

it('counts a haploid call as one allele, warns of haploids among diploids, and projects them to their population', async () => {
  const data = drifted(THREE);
  const calls = data.calls.map((row, snp) =>
    row.map((call, sample) => (sample < 5 ? String(call === 1 ? (snp + sample) % 2 : call / 2) : call)),
  );
  const { space, run } = labelled({ ...data, calls });
  expect(checksOf(await run('pca', { axes: 2, maf: 0, loadings: true }))).toContain('warning haploid');
  const copies = calls[0].reduce((sum, call) => sum + Number(call), 0);
  expect(Number(space.table('out.pca-loadings.tsv')[0].a2_freq)).toBeCloseTo(copies / 145, 5);

  const apart = labelled({ calls, labels: data.labels.map((label, sample) => (sample < 10 ? 'apart' : label)) });
  expect((await apart.run('pca', { axes: 2, project: ['apart'] })).warnings).toEqual([]);
  const rows = apart.space.table('out.pca.tsv');
  const centre = (from, axis) => columnOf(rows.slice(from, from + 5), axis).reduce((sum, value) => sum + value) / 5;
  expect(Math.hypot(centre(0, 'pc1'), centre(0, 'pc2'))).toBeGreaterThan(0.15);
  for (const axis of ['pc1', 'pc2']) expect(Math.abs(centre(0, axis) - centre(5, axis))).toBeLessThan(0.025);
});

it('prunes as the tool does', async () => {
  const space = workspace();
  await runIn(space, 'prune', FOUR_POPS, { out: 'thin' });
  await runIn(space, 'pca', 'thin.vcf.gz', { out: 'after' });
  const report = await runIn(space, 'pca', FOUR_POPS, { prune: true });
  expect(space.read('out.pca.tsv')).toBe(space.read('after.pca.tsv'));
  expect(checksOf(report)).toEqual(['note short-genome']);
  expect(checksOf(await runIn(space, 'pca', FOUR_POPS))).toEqual([
    'note short-genome',
    'warning unpruned',
    'note axis-in-one-region',
  ]);
});

it('prunes on the samples that find the axes, and not on those that are projected', async () => {
  const data = drifted(THREE, { snps: 300 });
  // In these, all SNPs go together.
  const calls = data.calls.map((row) => [...row, ...Array.from({ length: 80 }, (_, sample) => 2 * (sample % 2))]);
  const close = (row) => ({ chrom: '1', pos: 1000 * (row + 1) });
  const both = labelled({ calls, labels: [...data.labels, ...new Array(80).fill('old')] }, close);
  const { facts } = await both.run('pca', { axes: 2, prune: true, project: ['old'] });
  const alone = await labelled(data, close).run('pca', { axes: 2, prune: true });
  expect(facts.snps).toBe(alone.facts.snps);
  expect(facts.snps).toBeGreaterThan(200);
});

it('draws no warning from clean data, and gives the same bytes on any threads', async () => {
  const space = workspace();
  const run = await simulated(space, { samples: 204, snps: 8500, missing: 0.02, to: 'bed' });
  const [one, three] = await onOneAndThreeThreads(space, async (values) => {
    expect((await run('pca', { ...values, axes: 3, loadings: true })).checks).toEqual([]);
  });
  expect(three).toEqual(one);
});

it('warns of relatives, of missing calls, and of an axis that follows them', async () => {
  const data = drifted(THREE);
  const twice = data.calls.map((row) => [...row, row[3]]);
  const { warnings } = await labelled({ calls: twice, labels: [...data.labels, 'P1'] }).run('pca');
  expect(warnings).toEqual([expect.stringContaining('1 pair of duplicates: s4 with s76')]);

  // One gene pool, in which a poor batch has lost most calls of allele 2 at a third of the SNPs.
  const pool = drifted([{ size: 60 }]);
  const calls = pool.calls.map((row, snp) =>
    row.map((call, sample) => (sample < 20 && snp % 3 === 0 && call > 0 ? 3 : call)),
  );
  const report = await labelled({ ...pool, calls }).run('pca');
  expect(checksOf(report)).toEqual(['warning missing-calls', 'warning axis-follows-missing']);
  expect(report.warnings[1]).toMatch(/^PC1 follows/);
});

it('names the axes that batches make, which lack as many calls but at other SNPs', async () => {
  const data = drifted([40, 40].map((size) => ({ size, drift: 0.3 })));
  const lacking = (isLost) => data.calls.map((row, snp) => row.map((call, sample) => (isLost(sample, snp) ? 3 : call)));
  const ofAxes = async (calls) =>
    (await labelled({ ...data, calls }).run('pca')).checks.filter(({ code }) => /^axis/.test(code));
  const [batches] = await ofAxes(lacking((sample, snp) => sample % 4 === snp % 4));
  expect(batches.text).toMatch(/^PC2, PC3(,| and) PC4 follow/);
  const random = randomLcg(1);
  expect(await ofAxes(lacking(() => random() < 0.25))).toEqual([]);
});

it('names the region of an inversion that takes the first axis', async () => {
  const data = drifted([{ size: 60 }]);
  // Every third SNP of 100 marks it, so that neighbours show no LD.
  const calls = data.calls.map((row, snp) => (snp >= 550 && snp < 650 && snp % 3 === 1 ? data.calls[0] : row));
  const place = (row) => ({ chrom: String(1 + Math.floor(row / 500)), pos: (1 + (row % 500)) * 1e5 });
  const { warnings } = await labelled({ ...data, calls }, place).run('pca');
  expect(warnings).toEqual([
    expect.stringMatching(/^PC1 has .* in 2:5100000-15000000, which holds 5(\.0)?% of the SNPs/),
  ]);
});

it.each([
  [8, 50, 7],
  [30, 4, 4],
])('gives %i samples at %i SNPs the %i axes that they span', async (size, snps, axes) => {
  const { facts, summary } = await labelled(drifted([{ size }], { snps })).run('pca');
  expect(facts.eigenvalues).toHaveLength(axes);
  expect(summary.find(({ label }) => label === 'Variance').text).toContain(`spans only ${axes} axes`);
});

it.each([
  [{ size: 1 }, 50, {}, 'with 1 sample, a PCA has no axis'],
  [{ size: 31 }, 2, { maf: 0.5 }, 'no SNP is left. Left out: 2 by --maf 0.5'],
  [{ size: 30 }, 50, { project: ['P2'] }, '--project: there is no population "P2"'],
  [{ size: 30 }, 50, { project: ['P1'] }, 'with 0 samples besides those that are projected'],
])('refuses %j with %i SNPs and %j', async (population, snps, values, message) => {
  await expect(labelled(drifted([population], { snps })).run('pca', values)).rejects.toThrow(message);
});
