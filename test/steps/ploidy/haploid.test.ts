import { describe, expect, test } from 'vitest';
import { checksOf, labelled } from '../../support/drifted.ts';
import { plainSnp, randomCalls, vcfOf, withHaploids } from '../../support/genotypes.ts';
import { linkedCalls, plainLinkage } from '../../support/linkage.ts';
import { expectDigits, runIn } from '../../support/run.ts';
import { workspace } from '../../support/workspace.ts';

const rowsOf = (text) =>
  text
    .trim()
    .split('\n')
    .filter((line) => line[0] !== '#')
    .map((line) => line.split('\t'));
const cellsOf = (text) => rowsOf(text).map((cells) => cells.slice(9));
const opened = (calls, labels = calls[0].map(() => 'P')) => labelled({ calls, labels }, plainSnp);

test('a haploid call is one allele in every count, and takes no part in HWE, f or observed heterozygosity', async () => {
  const { space, run } = opened([
    ['1', '0', '.', 1, 1, 0],
    ['1', '1', '0', 2, 3, 0],
  ]);
  const { facts } = await run('stats');
  const [first, second] = space.table('out.snps.tsv');
  expect(first).toMatchObject({ n: '5', a1_count: '5', a2_count: '3', maf: '0.375', A: '2', H: '2', B: '1', U: '1' });
  // Among the diploids: two heterozygotes and a homozygote, then two opposite homozygotes.
  expectDigits([first.obs_het, first.chi2, second.chi2, second.p_exact], [2 / 3, 0.75, 2, 1 / 3], 6);
  const samples = space.table('out.samples.tsv');
  expect(samples[0]).toMatchObject({ called: '2', missing: '0', het: 'NA', f: 'NA' });
  expect(samples[2]).toMatchObject({ called: '1', missing: '0.5' });
  // Expected: 2·2·4 / (6·5) and 2·2·2 / (4·3). Hs: 3/2 · (4/9 − 1/9) and 2 · 1/2.
  expectDigits([samples[3].f, facts.diversity[0].fis], [1 - 1 / (8 / 15 + 2 / 3), 1 - 2 / 3 / 1.5], 6);
});

test('filter judges frequencies by alleles, and finds no HWE departure in haploids', async () => {
  const row = (cell) => Array.from({ length: 20 }, (_, sample) => cell(sample));
  const calls = [row((sample) => String(sample % 2)), row((sample) => (sample === 0 ? '1' : 0))];
  const { space, run } = opened(calls);
  await run('filter', { maf: 0.03, hwe: 0.01, to: 'vcf' });
  // The second has 1 allele in 39, and would have 2 in 40 as a homozygote.
  expect(cellsOf(space.read('out.vcf'))).toEqual([calls[0]]);
});

test('allele sharing compares a haploid with what share of the other is its allele', async () => {
  const { space, run } = opened([
    ['0', '1', 1],
    ['1', '1', 2],
  ]);
  await run('ind-dist');
  expect(space.table('out.asd.tsv')[0]).toMatchObject({ s2: '0.5', s3: '0.25' });
});

describe.each([15, 16, 65])('with %i samples', (samples) => {
  const diploid = randomCalls({ snps: 40, samples, missing: 0.1 });
  const spelled = (row, missing) =>
    row.map((call) => (typeof call === 'string' ? call : ['0/0', '0/1', '1/1', missing][call]));
  const calls = withHaploids(diploid, (sample, row) => row < 20 || sample % 2 === 0).map((row, snp) =>
    spelled(row, snp < 20 ? '.' : './.'),
  );

  test('haploid calls come back as they were, from a choice of samples, a sorted copy and a merge', async () => {
    const space = workspace();
    space.write(
      'in.vcf',
      vcfOf(calls, (row) => ({ pos: 100 - row })),
    );
    space.write('first.txt', 's1\ns2\ns4\n');
    await runIn(space, 'convert', 'in.vcf', { to: 'vcf', keep: 'first.txt', out: 'a' });
    await runIn(space, 'convert', 'in.vcf', { to: 'vcf.gz', remove: 'first.txt', out: 'b' });
    const report = await runIn(space, 'merge', ['a.vcf', 'b.vcf.gz'], { to: 'vcf' });
    const order = [0, 1, 3, 2, ...calls[0].keys()].filter((sample, at, all) => all.indexOf(sample) === at);
    const merged = rowsOf(space.read('out.vcf')).sort((a, b) => b[1] - a[1]);
    expect(merged.map((cells) => cells.slice(9))).toEqual(calls.map((row) => order.map((sample) => row[sample])));
    expect(checksOf(report)).toEqual(['note haploid']);
  });

  test('--ploidy 1 writes one allele a call, and counts the heterozygotes that it makes missing', async () => {
    const { space, run } = opened(diploid);
    const expected = diploid.map((row) => row.map((call) => ['0', '.', '1', '.'][call]));
    const { checks } = await run('convert', { to: 'vcf', ploidy: 1 });
    expect(cellsOf(space.read('out.vcf'))).toEqual(expected);
    const heterozygotes = diploid.flat().filter((call) => call === 1).length;
    expect(checks.at(-1)).toMatchObject({
      level: 'warning',
      text: expect.stringContaining(`${heterozygotes} heterozygous`),
    });
    await run('convert', { to: 'bed', out: 'packed' });
    await runIn(space, 'convert', 'packed.bed', { to: 'vcf', ploidy: 1 });
    expect(cellsOf(space.read('out.vcf'))).toEqual(expected);
  });
});

test('--ploidy 1 keeps the other fields of a call, and counts AC and AN anew', async () => {
  const space = workspace();
  const vcf = vcfOf([['0/0:7', '1|1:8', '0/1:9', './.:0']]).replace('.\tGT\t', 'AC=3;AN=6\tGT:DP\t');
  space.write('in.vcf', vcf);
  await runIn(space, 'convert', 'in.vcf', { to: 'vcf', ploidy: 1 });
  expect(rowsOf(space.read('out.vcf'))[0].slice(7)).toEqual(['AC=1;AN=2', 'GT:DP', '0:7', '1:8', '.:9', '.:0']);
});

test('a format without haploid calls warns of each that it doubled, and left-out haploids draw nothing', async () => {
  const { space, run } = opened([['0', '1', 1, 0]]);
  const { warnings } = await run('convert', { to: 'bed' });
  expect(warnings).toEqual([expect.stringMatching(/^2 haploid calls were written as homozygous.*--ploidy 1/)]);
  space.write('males.txt', 's1\ns2\n');
  expect((await run('convert', { to: 'bed', remove: 'males.txt' })).checks).toEqual([]);
  expect((await run('info')).facts).toMatchObject({ phased: false, haploid_calls: 2 });
});

describe('linked SNPs', () => {
  const phased = linkedCalls({ snps: 12, samples: 70 });
  const isMale = (sample) => sample % 3 > 0;
  const asOnX = phased.map((row) => row.map((call, sample) => (isMale(sample) ? call[0] : call)));
  /** The same haplotypes, each as a homozygous sample of its own. */
  const haplotypes = asOnX.map((row) =>
    row.flatMap((call) => call.split(/[|/]/).map((allele) => `${allele}|${allele}`)),
  );
  const pairsOf = async (calls, values) => {
    const { space, run } = opened(calls);
    await run('ld', { pairs: true, minR2: 0, maf: 0, ...values });
    return space.table('out.ld-pairs.tsv');
  };
  const rowOf = (id) => id.slice(2) - 1;

  test('ld counts one haplotype for a haploid sample', async () => {
    const pairs = await pairsOf(asOnX);
    expect(pairs.length).toBeGreaterThan(30);
    const expected = pairs.map(
      ({ snp1, snp2 }) => plainLinkage(haplotypes[rowOf(snp1)], haplotypes[rowOf(snp2)], true)[0],
    );
    expectDigits(
      pairs.map(({ r2 }) => r2),
      expected,
      5,
    );
  });

  /** Two haploids with the same alleles hold what one homozygote does. */
  const twice = asOnX.map((row) => row.flatMap((call, sample) => (isMale(sample) ? [call, call] : call)));
  const once = asOnX.map((row) => row.map((call, sample) => (isMale(sample) ? `${call}|${call}` : call)));

  test('without phase, two haploids weigh as one homozygote', async () => {
    const [split, joined] = [await pairsOf(twice, { unphased: true }), await pairsOf(once, { unphased: true })];
    expect(split.length).toBeGreaterThan(30);
    expect(split).toEqual(joined);
  });

  test.each([0.05, 0.1, 0.2, 0.4])('and so they do for prune at r² %d', async (r2) => {
    const kept = async (calls) => {
      const { space, run } = opened(calls);
      await run('prune', { r2, to: 'vcf' });
      return rowsOf(space.read('out.vcf')).map((cells) => cells[2]);
    };
    expect(await kept(twice)).toEqual(await kept(once));
  });

  test('haplo-share counts and draws one chromosome of a haploid sample', async () => {
    const calls = [
      ['0', '1|1', '0', '0'],
      ['1', '0|1', '1', '0'],
    ];
    const { run } = opened(calls, ['A', 'A', 'B', 'B']);
    const { facts, warnings } = await run('haplo-share', { windowKb: [5] });
    expect(facts.groups.map(({ chromosomes }) => chromosomes)).toEqual([3, 2]);
    // A has 01, 10 and 11; B has 01 and 00.
    expectDigits(
      facts.window_sizes[0].private.map(({ by_copy }) => by_copy),
      [2 / 3, 1 / 2],
      9,
    );
    expect(warnings.join()).toMatch(/--draw 2 /);
    await expect(run('haplo-share', { windowKb: [5], draw: 3 })).rejects.toThrow(/B has only 2 chromosomes/);
  });
});
