import fc from 'fast-check';
import { expect, test } from 'vitest';
import { unitDrawer } from '../../../src/core/resampling/bootstrap.ts';
import { plainSnp, populationFileOf, randomCalls, vcfOf } from '../../support/genotypes.ts';
import { callsOfPopulation, referenceDistances } from '../../support/population-formulas.ts';
import { expectDigits, runIn } from '../../support/run.ts';
import { CEU, parseTable, reference, workspace, YRI } from '../../support/workspace.ts';

const MEASURES = ['fst', 'fst-wc', 'latter', 'nei', 'da', 'dc'];
const measuresOf = (row) => MEASURES.map((measure) => row[measure]);

function simulated(calls, populations, snpAt) {
  const space = workspace();
  space.write('in.vcf', vcfOf(calls, snpAt));
  space.write('pops.txt', populationFileOf(calls[0].length, populations));
  return { space, run: (values) => runIn(space, 'pop-dist', 'in.vcf', { pops: 'pops.txt', ...values }) };
}

test('CEU against YRI agrees with PLINK 2, adegenet and the formulas', async () => {
  const space = workspace();
  await runIn(space, 'pop-dist', [CEU, YRI]);
  const written = (measure) => space.table(`out.${measure}.tsv`)[0].YRI;
  expectDigits(MEASURES.map(written), [0.124649, 0.124617, 0.124614, 0.0841936, 0.0327542, 0.128183], 6);
  const peers = [
    parseTable(reference('statistics/wc.fst.summary'))[0].WC_FST,
    parseTable(reference('statistics/hudson.fst.summary'))[0].HUDSON_FST,
    reference('statistics/da.txt'),
  ];
  expectDigits(['fst-wc', 'latter', 'da'].map(written), peers, 6);
});

test.each([3, 63, 64, 65, 130])(
  'every pair follows the formulas with %i samples and many missing calls',
  async (samples) => {
    const calls = [...randomCalls({ snps: 301, samples, missing: 0.4, seed: samples }), new Array(samples).fill(3)];
    const { facts } = await simulated(calls, 3).run({ keepNegative: true });
    expect(facts.distances.map(({ pop1, pop2 }) => pop1 + pop2)).toEqual(['P1P2', 'P1P3', 'P2P3']);
    for (const row of facts.distances) {
      const expected = referenceDistances(
        ...[row.pop1, row.pop2].map((name) => callsOfPopulation(calls, name[1] - 1, 3)),
      );
      for (const measure of MEASURES) {
        if (Number.isNaN(expected[measure])) expect(row[measure]).toBeNull();
        else expect(row[measure]).toBeCloseTo(expected[measure], 10);
      }
    }
  },
);

test('a negative estimate is 0 unless it is asked for', async () => {
  const { run } = simulated([[0, 0, 2, 2]], 2);
  expect((await run({ measure: ['fst'] })).facts.distances[0].fst).toBe(0);
  // MSP = 0, MSG = 2/6, nc = 4.
  expect((await run({ measure: ['fst'], keepNegative: true })).facts.distances[0].fst).toBeCloseTo(-1 / 3, 12);
});

test('a pair without a common SNP is NA, is named, and skips PHYLIP and the tree', async () => {
  const { space, run } = simulated(
    [
      [0, 3, 1, 1, 3, 2],
      [3, 1, 0, 3, 2, 1],
    ],
    3,
  );
  const { warnings } = await run({ measure: ['fst'] });
  expect(space.table('out.fst.tsv')[0].P2).toBe('NA');
  expect(warnings.join()).toMatch(/NA for P1 and P2/);
  expect([space.exists('out.fst.phy'), space.exists('out.fst.nwk')]).toEqual([false, false]);
  const all = await run({ measure: ['fst', 'fst-wc', 'nei'], out: 'all' });
  expect(all.warnings.filter((text) => text.includes('NA for'))).toEqual([
    expect.stringContaining('fst-wc and nei also lack'),
  ]);
});

test('one population is refused with advice', async () => {
  await expect(runIn(workspace(), 'pop-dist', CEU)).rejects.toThrow(/at least two.*--pops/);
});

test.each([
  ['single SNPs', undefined, (row) => row],
  ['windows', '7', (row) => Math.floor(row / 7)],
])('each replicate of %s is the distance on the SNPs that were drawn, across chunks', async (_, blockKb, unitOf) => {
  const calls = randomCalls({ snps: 3000, samples: 60, seed: 4 });
  const { space, run } = simulated(calls, 2);
  await run({ bootstrap: 3, blockKb, seed: 9, keepNegative: true });
  const unitCount = unitOf(calls.length - 1) + 1;
  const draw = unitDrawer({ seed: 9, replicates: 3, unitCount });
  const expected = [0, 1, 2].map((replicate) => {
    const drawn = draw(replicate, 0, unitCount);
    const weights = calls.map((_, row) => drawn[unitOf(row)]);
    return referenceDistances(callsOfPopulation(calls, 0, 2), callsOfPopulation(calls, 1, 2), weights);
  });
  for (const measure of MEASURES) {
    const written = [...space.read(`out.${measure}.boot.phy`).matchAll(/^P2\s+(\S+)/gm)].map(([, value]) => value);
    expect(written).toEqual(expected.map((row) => row[measure].toFixed(8)));
  }
  const [a, b, c] = expected.map(({ da }) => da).sort((x, y) => x - y);
  const [{ low, high }] = space.table('out.da.ci.tsv');
  expectDigits([low, high], [a + 0.05 * (b - a), b + 0.95 * (c - b)], 6);
});

test('on the sample, windows give a wider interval than linked SNPs, which draw a warning', async () => {
  const space = workspace();
  const interval = async (blockKb) => {
    const { warnings } = await runIn(space, 'pop-dist', [CEU, YRI], {
      measure: ['fst'],
      bootstrap: 2000,
      blockKb,
      seed: 1,
    });
    return { ...space.table('out.fst.ci.tsv')[0], warnings: warnings.join() };
  };
  const [bySnp, byBlock] = [await interval(undefined), await interval('100')];
  const gaps = [bySnp.low - 0.11, bySnp.high - 0.14, byBlock.low - 0.09, byBlock.high - 0.17];
  expect(Math.max(...gaps.map(Math.abs))).toBeLessThan(0.01);
  expect(bySnp.warnings).toMatch(/under 10 kb apart/);
  expect(byBlock.warnings).not.toMatch(/under 10 kb apart/);
});

test.each([
  [19, 5_000_000, null],
  [20, 5_000_000, 5_000_000],
  [100, 100_000, 500_000],
  [100, 2000, 10_000],
])('auto on %i SNPs %i bp apart takes the largest window that gives 20', async (snps, gap, basePairs) => {
  const { run } = simulated(randomCalls({ snps, samples: 8 }), 2, (row) => ({ pos: (row + 1) * gap }));
  const { facts, checks } = await run({
    measure: ['latter'],
    keepNegative: true,
    matrix: ['tsv'],
    bootstrap: 2,
    blockKb: 'auto',
  });
  expect(facts.bootstrap.block_bp).toBe(basePairs);
  expect(checks.map(({ code }) => code)).toEqual(snps * gap < 5e6 ? ['one-region'] : []);
});

test('distances do not change with the order of samples or SNPs, with swapped alleles or with the format', async () => {
  const calls = randomCalls({ snps: 40, samples: 9, seed: 3 });
  const { space, run } = simulated(calls, 3);
  const byPair = ({ facts }) =>
    facts.distances
      .map((row) => [[row.pop1, row.pop2].sort().join(), measuresOf(row)])
      .sort()
      .flatMap(([, values]) => values);
  const expected = byPair(await run({ keepNegative: true }));
  const shuffled = (length) => fc.shuffledSubarray([...new Array(length).keys()], { minLength: length });
  const swaps = fc.array(fc.boolean(), { minLength: 40, maxLength: 40 });
  const formats = fc.constantFrom(
    ['peas', 'txt'],
    ['hapmap', 'hmp.txt'],
    ['vcf.gz', 'vcf.gz'],
    ['bed', 'bed'],
    ['ped', 'ped'],
  );
  await fc.assert(
    fc.asyncProperty(shuffled(40), shuffled(9), swaps, formats, async (rows, samples, swapped, [to, ending]) => {
      const changed = rows.map((row) =>
        samples.map((sample) => (swapped[row] ? [2, 1, 0, 3][calls[row][sample]] : calls[row][sample])),
      );
      const snpAt = (at) => ({ ...plainSnp(rows[at]), ...(swapped[rows[at]] && { allele1: 'G', allele2: 'A' }) });
      space.write(
        'other.vcf',
        vcfOf(changed, snpAt).replace(/\ts(\d+)/g, (_, column) => `\ts${samples[column - 1] + 1}`),
      );
      await runIn(space, 'convert', 'other.vcf', { to, out: 'converted' });
      const report = await runIn(space, 'pop-dist', `converted.${ending}`, { pops: 'pops.txt', keepNegative: true });
      expectDigits(byPair(report), expected, 10);
    }),
    { seed: 1, numRuns: 15 },
  );
});
