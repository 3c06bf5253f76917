import { mean } from 'd3-array';
import { expect, test } from 'vitest';
import { checksOf, drifted, givenToPeers, labelled } from '../../support/drifted.ts';
import { expectDigits } from '../../support/run.ts';
import { parseTable, reference } from '../../support/workspace.ts';

test('with 30% missing, f equals vcftools --het within each population, and fis follows from hierfstat', async () => {
  const { space, run } = labelled(givenToPeers('missing'));
  const { facts } = await run('stats');
  const theirs = ['P1', 'P2', 'P3'].flatMap((pop) => parseTable(reference(`measures/${pop}.het`)));
  const gaps = space.table('out.samples.tsv').map(({ f }, sample) => Math.abs(f - theirs[sample].F));
  expect(gaps).toHaveLength(36);
  expect(Math.max(...gaps)).toBeLessThan(1e-5);
  const fis = parseTable(reference('measures/fis.tsv')).map((row) => Number(row.fis));
  expectDigits(
    facts.diversity.map((row) => row.fis),
    fis,
    8,
  );
});

test('f and fis find the true inbreeding in tiny samples, and are NA for one sample', async () => {
  const sizes = [1, 2, 5, 2, 20];
  const truths = [0, 0, 0, 0.5, 0.5];
  const data = drifted(
    sizes.map((size, at) => ({ size, inbreeding: truths[at] })),
    { snps: 4000 },
  );
  const { space, run } = labelled(data);
  const report = await run('stats');
  const [alone, ...others] = report.facts.diversity;
  const samples = space.table('out.samples.tsv');
  expect([alone.fis, samples[0].f]).toEqual([null, 'NA']);
  for (const [at, { fis }] of others.entries()) expect(fis).toBeCloseTo(truths[at + 1], 1);
  for (const at of [1, 2, 4]) {
    expect(
      mean(
        samples.filter(({ pop }) => pop === `P${at + 1}`),
        ({ f }) => f,
      ),
    ).toBeCloseTo(truths[at], 1);
  }
  expect(checksOf(report)).toContain('note small-samples');
});

test('the share of HWE departures is among SNPs that vary', async () => {
  const row = (cell) => Array.from({ length: 20 }, (_, sample) => cell(sample));
  const calls = [row((sample) => (sample % 2) * 2), row((sample) => +(sample < 4)), row(() => 0), row(() => 2)];
  const { summary } = await labelled({ calls, labels: row(() => 'P') }).run('stats');
  expect(summary.find(({ label }) => label === 'HWE').text).toMatch(/^1 of 2 tests \(50%\) of SNPs that vary/);
});

test("with 30% missing, Ho and Hs of each population, and Ho, Hs and FIS over all, are hierfstat's", async () => {
  const { facts } = await labelled(givenToPeers('missing')).run('stats');
  const theirs = parseTable(reference('measures/basic-stats.tsv'));
  const ours = [...facts.diversity, facts.overall];
  for (const key of ['obs_het', 'hs'])
    expectDigits(
      ours.map((row) => row[key]),
      theirs.map((row) => Number(row[key])),
      8,
    );
  expect(facts.overall.fis).toBeCloseTo(Number(theirs[3].fis), 8);
});

test('Hs of haploids is n / (n − 1) · 2pq', async () => {
  const { facts } = await labelled({ calls: [[0, 0, 0, 2]], labels: Array(4).fill('A') }).run('stats', { ploidy: 1 });
  expect(facts.overall).toEqual({ obs_het: null, hs: 0.5, fis: null });
});

test('the 95% intervals hold the truth about that often, and are the same on any threads', async () => {
  // Sixty populations at ancestral frequencies from 0.1 to 0.9, where 2pq has the mean 0.5 − 2 · 0.8² / 12.
  const [hs, fis] = [0.5 - (2 * 0.64) / 12, 0.2];
  const each = Array.from(
    { length: 60 },
    (_, at) => drifted([{ size: 6, inbreeding: fis }], { snps: 300, seed: (at + 1) / 61 }).calls,
  );
  const labels = each.flatMap((_, at) => Array(6).fill(`P${at + 1}`));
  const data = { calls: each[0].map((_, snp) => each.flatMap((own) => own[snp])), labels };
  const { space, run } = labelled(data, (row) => ({ chrom: `tag${row}`, pos: 1 }));
  const values = { bootstrap: 400, report: ['none'], seed: 1 };
  const { intervals } = (await run('stats', { ...values, threads: 2 })).facts;
  const truths = { obs_het: hs * (1 - fis), hs, fis };
  const holding = intervals.filter(({ measure, low, high }) => low <= truths[measure] && truths[measure] <= high);
  expect(intervals).toHaveLength(183);
  expect(holding.length / 183).toBeGreaterThan(0.89);
  expect(holding.length / 183).toBeLessThan(0.995);
  expect(intervals.at(-1)).toMatchObject({ pop: null, measure: 'fis' });
  await run('stats', { ...values, threads: 1, out: 'one' });
  expect(space.read('one.diversity.ci.tsv')).toBe(space.read('out.diversity.ci.tsv'));
});
