import { randomLcg } from 'd3-random';
import { describe, expect, test } from 'vitest';
import { checksOf, drifted, labelled } from '../../support/drifted.ts';
import { expectDigits, runIn } from '../../support/run.ts';
import { column, peerTable, said, simulatedSample } from '../../support/samples.ts';
import { CEU, workspace, YRI } from '../../support/workspace.ts';

const windowsOf = (rows) => rows.filter(({ chrom }) => chrom !== 'ALL');
const cells = (rows, names) =>
  rows.map((row) =>
    names
      .split(' ')
      .map((name) => row[name])
      .join(' '),
  );

describe('agrees with', () => {
  test('pixy in π and dxy, with missing calls', async () => {
    const { space, run } = simulatedSample('four-pops', { gaps: true });
    await run('diversity', { windowKb: 500 });
    for (const [name, ours, theirs] of [
      ['pi', 'pop', 'pop'],
      ['dxy', 'pop1 pop2', 'pop1 pop2'],
    ]) {
      const peer = cells(
        peerTable(`pixy_${name}.txt`),
        `${theirs} chromosome window_pos_1 no_sites count_diffs count_comparisons`,
      );
      expect(
        cells(windowsOf(space.table(`out.${name}.tsv`)), `${ours} chrom from sites differences comparisons`).sort(),
      ).toEqual(peer.sort());
    }
  });

  test("scikit-allel in θ and Tajima's D, and poppr in private alleles", async () => {
    const { space, run } = simulatedSample('four-pops');
    await run('diversity', { windowKb: 500 });
    const ours = windowsOf(space.table('out.pi.tsv')).filter(({ pop }) => pop === 'pop1');
    for (const name of ['from', 'segregating', 'theta_pi', 'theta_w', 'tajima_d']) {
      expectDigits(column(ours, name), column(peerTable('allel.tsv'), name), 6);
    }
    expect(cells(space.table('out.richness.tsv'), 'pop private')).toEqual(cells(peerTable('poppr.tsv'), 'pop private'));
  });

  test('hierfstat in richness, and warns that HapMap lacks rare alleles', async () => {
    const report = await runIn(workspace(), 'diversity', [CEU, YRI], { rarefy: 40 });
    expectDigits(column(report.facts.richness, 'richness'), column(peerTable('hierfstat.tsv'), 'richness'), 8);
    expect(checksOf(report)).toEqual(['note snps-only', 'warning frequency-filtered']);
  });
});

// Two samples in each of A and B. A has 1 and 2 of 4 alleles at the SNPs, so 3 + 4 of its 6 + 6 pairs differ.
const LABELS = ['A', 'A', 'B', 'B'];
const SNPS = [
  [0, 1, 2, 2],
  [1, 1, 2, 3],
];
const atPositions =
  (...positions) =>
  (row) => ({ pos: positions[row] });

test("Watterson's θ weighs each site by the alleles called there, and private alleles need a call in all", async () => {
  const calls = [
    [0, 1, 0, 0],
    [1, 3, 0, 0],
    [0, 1, 3, 3],
  ];
  const { facts } = await labelled({ calls, labels: LABELS }).run('diversity');
  // a₁ is 1 + 1/2 + 1/3 for four alleles, and 1 for two.
  expect(facts.pi[0].theta_w).toBeCloseTo(6 / 11 + 1 + 6 / 11, 12);
  expect(column(facts.richness, 'private')).toEqual([2, 0]);
});

test('fixed differences are counted where both have calls, and private alleles in draws of equal size', async () => {
  const calls = [
    [0, 0, 2, 2],
    [2, 3, 0, 0],
    [3, 3, 2, 2],
    [0, 1, 0, 0],
    [0, 1, 2, 2],
  ];
  const { space, run } = labelled({ calls, labels: LABELS });
  const { facts } = await run('diversity', { rarefy: 2 });
  expect(space.table('out.fixed.tsv')).toEqual([{ pop1: 'A', pop2: 'B', snps: '4', fixed: '2' }]);
  // A draw of two from three and one has the rare allele half of the time, and always the common one.
  expectDigits(column(facts.richness, 'private_rarefied'), [1 + 1 + 0.5 + 1, 1 + 1 + 0 + 0.5], 12);
});

test('in one pool, rarefied private alleles do not follow the size of the sample', async () => {
  const random = randomLcg(2);
  const labels = [30, 30, 11, 10].flatMap((size, at) => Array(size).fill(`P${at}`));
  const calls = Array.from({ length: 3000 }, () => 0.005 * 100 ** random()).map((p) =>
    labels.map(() => +(random() < p) + +(random() < p)),
  );
  const { richness } = (await labelled({ calls, labels }).run('diversity')).facts;
  expect(richness[0].private / richness[3].private).toBeGreaterThan(2);
  for (const row of richness)
    expect(Math.abs(row.private_rarefied / richness[0].private_rarefied - 1)).toBeLessThan(0.25);
});

describe('values are per base', () => {
  const INVARIANT = Array.from({ length: 8 }, () => [0, 0, 0, 0]);
  const allSites = (spacing) =>
    labelled({ calls: [...SNPS, ...INVARIANT, [0, '1/2', 0, 0]], labels: LABELS }, (row) => ({
      pos: 1 + row * spacing,
      allele2: row === 10 ? 'G,T' : row < 2 ? 'G' : '.',
    }));

  test('in a file of all sites, without those of three alleles', async () => {
    const report = await allSites(1).run('diversity');
    expect(report.facts.pi[0]).toMatchObject({ per: 'base', sites: 10, differences: 7, comparisons: 60, pi: 7 / 60 });
    // 3 × 4 + 2 × 2 differences; the missing call takes 8 from 10 × 16 comparisons.
    expect(report.facts.dxy[0]).toMatchObject({ per: 'base', differences: 16, comparisons: 152 });
    expect(said(report, 'Skipped')).toBe('1 site with more than two alleles');
    expect(report.warnings.join()).toContain('1 site has more than two alleles: 33.3% of those that vary.');
  });

  test('never from SNPs alone, nor from the monomorphic SNPs of a chip or of one population', async () => {
    for (const { space, run } of [
      labelled({ calls: SNPS, labels: LABELS }, atPositions(1, 2)),
      allSites(5000),
      allSites(3),
    ]) {
      const report = await run('diversity');
      expect(new Set(['pi', 'dxy'].flatMap((name) => column(space.table(`out.${name}.tsv`), 'per')))).toEqual(
        new Set(['snp']),
      );
      expect(JSON.stringify([report.views, said(report, 'Diversity')])).not.toContain('base');
      expect(checksOf(report)).toContain('note snps-only');
    }
  });

  test('for the whole genome, with a callable length', async () => {
    const { space, run } = labelled({ calls: SNPS, labels: LABELS }, atPositions(1, 2));
    expect((await run('diversity', { callable: '1,000' })).facts.pi[0]).toMatchObject({ sites: 1000, pi: 7 / 6000 });
    expect(cells(space.table('out.pi.tsv'), 'chrom per').slice(0, 2)).toEqual(['1 snp', 'ALL base']);
    await expect(run('diversity', { callable: '1' })).rejects.toThrow(/fewer bases than the 2 sites/);
  });

  test('in every window with a BED file, also where no SNP lies', async () => {
    const { space, run } = labelled({ calls: [...SNPS, [1, 1, 1, 1]], labels: LABELS }, atPositions(1100, 1200, 1501));
    const callable = space.path(
      space.write('ok.bed', 'track name=x\nchr1\t900\t1300\nchr1\t1250\t1500\n1\t4000\t4010\n9\t0\t50\n'),
    );
    const report = await run('diversity', { callable, windowKb: 1 });
    expect(cells(space.table('out.pi.tsv'), 'from sites differences comparisons pi per').slice(0, 4)).toEqual([
      '1 100 0 NA 0 base',
      '1001 500 7 3000 0.00233333 base',
      '4001 10 0 NA 0 base',
      'NA 610 7 3660 0.00191257 base',
    ]);
    expect(said(report, 'Left out')).toBe('1 site outside --callable');
    expect(checksOf(report)).toContain('warning callable-length');
    space.write('ok.bed', '1\t5\t900\n1\t1300\t1200\n');
    await expect(run('diversity', { callable })).rejects.toMatchObject({ failure: { line: 2 } });
    space.write('ok.bed', '1\t5\t900\n');
    await expect(run('diversity', { callable })).rejects.toThrow(/none of the SNPs lies in its regions/);
  });
});

test('the row for ALL counts each site once, whether windows overlap, leave gaps or cannot be laid', async () => {
  const data = drifted([{ size: 6 }], { snps: 300 });
  const differences = data.calls
    .map((calls) => calls.reduce((a, b) => a + b))
    .reduce((total, k) => total + k * (12 - k), 0);
  for (const [spacing, values, check] of [
    [100, { windowKb: 5, stepKb: 1 }, 'note snps-only'],
    [100, { windowKb: 1, stepKb: 5 }, 'warning window-gaps'],
    [0, {}, 'warning no-positions'],
  ]) {
    const { space, run } = labelled(data, (row) => ({ pos: (row + 1) * Number(spacing) }));
    expect(checksOf(await run('diversity', values))).toContain(check);
    expect(cells(space.table('out.pi.tsv'), 'chrom sites differences').at(-1)).toBe(`ALL 300 ${differences}`);
  }
});

test('a haploid call is one allele, and inbred lines draw a warning until they are read so', async () => {
  const lines = labelled(
    drifted([
      { size: 4, inbreeding: 1 },
      { size: 4, inbreeding: 1 },
    ]),
  );
  const [doubled, haploid] = [await lines.run('diversity'), await lines.run('diversity', { ploidy: 1 })];
  // Frequencies are uniform from 0.1 to 0.9, so 2pq has the mean 0.393. Doubling loses a seventh.
  expect(haploid.facts.pi[0].pi).toBeCloseTo(0.393, 1.7);
  expect(doubled.facts.pi[0].pi / haploid.facts.pi[0].pi).toBeCloseTo(6 / 7, 10);
  expect([doubled.facts.rarefied_to, haploid.facts.rarefied_to]).toEqual([8, 4]);
  expect([doubled, haploid].map((report) => checksOf(report).includes('warning inbred'))).toEqual([true, false]);
});

test('richness says when missing calls leave it few sites, and refuses a draw that no sample allows', async () => {
  const { calls, labels } = drifted([{ size: 5 }, { size: 5 }], { snps: 100 });
  const { run } = labelled({ calls: calls.map((row, snp) => (snp > 2 ? row.with(snp % 10, 3) : row)), labels });
  expect((await run('diversity')).warnings.join()).toMatch(/Only 3 of 100 sites.*--rarefy 8 uses 100%/);
  await expect(run('diversity', { rarefy: 11 })).rejects.toThrow(/P1 has at most 10 alleles/);
});
