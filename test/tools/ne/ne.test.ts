import { join } from 'node:path';
import { range } from 'd3-array';
import { randomLcg } from 'd3-random';
import { expect, test } from 'vitest';
import { runTool } from '../../../src/framework/run.ts';
import { sizeFrom } from '../../../src/tools/ne/method.ts';
import pairsTask from '../../../src/tools/ne/size-pairs.task.ts';
import { expectDigits, runIn } from '../../support/run.ts';
import { ROOT, workspace } from '../../support/workspace.ts';

const SIX = join(ROOT, 'samples/simulated/six-pops');

async function simulated(space, values) {
  const usual = {
    samples: 50,
    populations: 1,
    snps: 600,
    chromosomes: 30,
    spacingKb: 500,
    ne: 100,
    seed: 1,
    threads: 1,
  };
  await runTool({ tool: 'simulate', inputs: [], values: { ...usual, ...values, force: true, out: space.path('in') } });
}
const ne = (space, values) => runIn(space, 'ne', 'in.vcf.gz', { seed: 1, ...values });
const codesOf = ({ checks }) => checks.filter(({ level }) => level === 'warning').map(({ code }) => code);

test('gives the estimates and jackknife intervals of NeEstimator', async () => {
  const space = workspace();
  const extract = space.write(
    'snps.txt',
    range(1, 16_000, 16)
      .map((snp) => `snp${snp}\n`)
      .join(''),
  );
  const { headlines } = await runIn(space, 'ne', `${SIX}.vcf.gz`, { pops: `${SIX}.pops.tsv`, extract });
  const [pop1, pop2, , , pop5] = space.table('out.ne.tsv');
  expect(pop5.pairs).toBe('314654');
  expectDigits([pop5.r2, pop5.expected].map(Number), [0.067226, 0.065893], 5);
  const inTenths = ({ ne, low, high }) =>
    [ne, low, high].map((size) => (size === 'Inf' ? size : Number(size).toFixed(1)));
  expect(inTenths(pop5)).toEqual(['229.3', '135.1', '708.2']);
  expect(inTenths(pop1)).toEqual(['33.6', '12.4', 'Inf']);
  expect(pop2.ne).toBe('Inf');
  expect(headlines.slice(0, 2).map(({ label }) => label)).toEqual([
    'Ne of pop1',
    'Lower limit of the infinite Ne of pop2',
  ]);
});

test('the kernel agrees with leaving each sample out in plain code, with missing calls', () => {
  const [random, samples, snps] = [randomLcg(3), 23, 41];
  const calls = range(snps).map((snp) =>
    range(samples).map(() =>
      random() < 0.15 ? 3 : snp === 7 ? 1 : Number(random() < snp / 90) + Number(random() < snp / 90),
    ),
  );
  const units = Int32Array.from(calls, (_, snp) => snp >> 2);
  const sumsWithout = (out) => {
    const sums = [0, 0];
    for (let a = 0; a < snps; a++) {
      for (let b = a + 1; b < snps; b++) {
        const both = range(samples).filter((at) => at !== out && calls[a][at] < 3 && calls[b][at] < 3);
        const mean = (of) => both.reduce((total, at) => total + of(calls[a][at], calls[b][at]), 0) / both.length;
        const [x, y, size] = [mean((g) => g), mean((_, h) => h), both.length];
        if (units[a] === units[b] || Math.min(x, 2 - x, y, 2 - y) * size < Math.max(2, 0.2 * size) - 1e-9) continue;
        const r =
          mean((g, h) => (g - x) * (h - y)) / Math.sqrt(mean((g) => (g - x) ** 2) * mean((_, h) => (h - y) ** 2));
        sums[0] += size ** 2;
        sums[1] += size ** 2 * Math.min(1, (((r || 0) * size) / (size - 1)) ** 2);
      }
    }
    return sums;
  };
  const packed = new Uint8Array(snps * 16);
  for (const [snp, row] of calls.entries())
    for (const [at, call] of row.entries()) packed[snp * 16 + (at >> 2)] |= call << (2 * (at & 3));
  const found = pairsTask.prepare({ drawn: [{ samples, calls: packed, units }], maf: 0.1 })({
    population: 0,
    first: 0,
    end: snps,
  });
  const part = (index) => [...found.subarray(index * (samples + 1), (index + 1) * (samples + 1))];
  const totals = [0, 1].map((index) => part(index).reduce((total, value, size) => total + value * size ** 2, 0));
  expectDigits(totals, sumsWithout(-1), 6);
  for (const out of range(samples))
    expectDigits([totals[0] + part(2)[out], totals[1] + part(3)[out]], sumsWithout(out), 6);
});

test('converts by the curve of the mating system and the sample size', () => {
  // By hand, from an excess of 0.004.
  const sizes = [
    [30, 'random'],
    [29, 'random'],
    [30, 'monogamy'],
    [29, 'monogamy'],
  ].map((each) => sizeFrom(0.004, ...each));
  expectDigits(sizes, [81.21, 75.27, 163.9, 152.35], 4);
});

test('the interval covers a true size of 100 in about 95% of runs', async () => {
  const space = workspace();
  const found = [];
  for (const seed of range(30)) {
    await simulated(space, { seed, missing: seed % 2 ? 0.05 : 0 });
    found.push(...(await ne(space)).facts.populations);
  }
  expect(found.filter(({ low, high }) => low <= 100 && (high === 'Inf' || high >= 100)).length).toBeGreaterThanOrEqual(
    26,
  );
  const harmonic = found.length / found.reduce((total, each) => total + 1 / each.ne, 0);
  expect(Math.abs(harmonic - 100)).toBeLessThan(15);
  expect(found.filter(({ low }) => low > 40).length).toBeGreaterThan(20);
});

test('asks for the number of chromosomes where SNPs lie on contigs, and never corrects true chromosomes', async () => {
  const space = workspace();
  await simulated(space, { chromosomes: 150 });
  const [plain, corrected, needless] = [
    await ne(space),
    await ne(space, { chromosomes: 20 }),
    await ne(space, { chromosomes: 150 }),
  ];
  expect(codesOf(plain)).toContain('linked-contigs');
  expect(plain.methods[0].text).not.toContain('autosomal');
  expect(codesOf(corrected)).not.toContain('linked-contigs');
  // 0.098 + 0.219 ln 20
  expect(plain.facts.populations[0].ne / corrected.facts.populations[0].ne).toBeCloseTo(0.75407, 4);
  expect(needless.facts.populations).toEqual(plain.facts.populations);
});

test('draws at most --max-snps, the same on any threads', async () => {
  const space = workspace();
  await simulated(space, {});
  const [one, three, other] = [
    await ne(space, { maxSnps: 200 }),
    await ne(space, { maxSnps: 200, threads: 3 }),
    await ne(space, { maxSnps: 200, seed: 2 }),
  ];
  expect(one.facts.populations[0].snps).toBe(200);
  expect(three.facts).toEqual(one.facts);
  expect(other.facts).not.toEqual(one.facts);
});

test.each([
  [{ samples: 9 }, /at least 10 samples.*ALL \(9\)/],
  [{ chromosomes: 1 }, /two chromosomes/],
  [{ ploidy: 1, ne: undefined }, /needs diploids/],
])('refuses %j, and says what is needed', async (values, message) => {
  const space = workspace();
  await simulated(space, values);
  await expect(ne(space)).rejects.toThrow(message);
});

test('names a population that is too small, and goes on with the others', async () => {
  const space = workspace();
  await simulated(space, { sizes: '40,6' });
  const { facts, warnings } = await ne(space, { pops: 'in.pops.tsv' });
  expect(facts.populations.map(({ pop }) => pop)).toEqual(['pop1']);
  expect(warnings.join()).toContain('pop2 (6)');
});

test('warns that pooled populations give a tiny size, and not of either alone', async () => {
  const space = workspace();
  await simulated(space, { samples: 60, populations: 2, fst: 0.3 });
  expect(codesOf(await ne(space))).toContain('tiny-ne');
  expect(codesOf(await ne(space, { pops: 'in.pops.tsv' }))).not.toContain('tiny-ne');
});

test('makes no pair within a tag of Stacks, whose positions are made up', async () => {
  const space = workspace();
  const names = range(12).map((sample) => `s${sample}`);
  const rows = range(6).map((snp) => {
    const calls = names.map((_, sample) => ['0/0', '0/1', '1/1'][(sample * (1 + (snp % 2)) + snp) % 3]);
    return ['un', 100 * snp + 1, `${1 + Math.floor(snp / 3)}_${snp + 10}`, 'A', 'G', '.', '.', '.', 'GT', ...calls];
  });
  const titles = ['#CHROM', 'POS', 'ID', 'REF', 'ALT', 'QUAL', 'FILTER', 'INFO', 'FORMAT', ...names];
  space.write('in.vcf', `##fileformat=VCFv4.2\n${[titles, ...rows].map((cells) => `${cells.join('\t')}\n`).join('')}`);
  // Two tags of three SNPs.
  expect((await runIn(space, 'ne', 'in.vcf')).facts.populations[0].pairs).toBe(9);
});
