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
