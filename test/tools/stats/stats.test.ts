import { describe, expect, test } from 'vitest';
import { vcfOf } from '../../support/genotypes.ts';
import { expectDigits, runIn } from '../../support/run.ts';
import { CEU, parseTable, reference, workspace, YRI } from '../../support/workspace.ts';

const plink = (name) => parseTable(reference(`statistics/${name}`), /\s+/);
const column = (rows, name) => rows.map((row) => row[name]);

describe.each(['CEU', 'YRI'])('%s agrees with PLINK', (name) => {
  test('on every SNP and every sample', async () => {
    const space = workspace();
    await runIn(space, 'stats', [CEU, YRI]);
    const snps = space.table('out.snps.tsv').filter(({ pop }) => pop === name);
    const hwe = plink(`${name}.hwe`);
    expect(snps.map(({ snp, a1, a2, A, H, B }) => [snp, a2, a1, `${B}/${H}/${A}`])).toEqual(
      hwe.map(({ SNP, A1, A2, GENO }) => [SNP, A1, A2, GENO]),
    );
    expectDigits(column(snps, 'obs_het'), column(hwe, 'O(HET)'), 4);
    expectDigits(column(snps, 'exp_het'), column(hwe, 'E(HET)'), 4);
    expectDigits(column(snps, 'p_exact'), column(hwe, 'P'), 4);
    expectDigits(column(snps, 'a2_freq'), column(plink(`${name}.frq`), 'MAF'), 4);
    expectDigits(column(snps, 'missing'), column(plink(`${name}.lmiss`), 'F_MISS'), 4);

    const samples = space.table('out.samples.tsv').filter(({ pop }) => pop === name);
    const het = plink(`${name}.het`);
    expect(samples.map(({ sample, called }) => [sample, called])).toEqual(het.map((row) => [row.IID, row['N(NM)']]));
    expectDigits(column(samples, 'missing'), column(plink(`${name}.imiss`), 'F_MISS'), 4);
    expectDigits(
      column(samples, 'het'),
      het.map((row) => 1 - row['O(HOM)'] / row['N(NM)']),
      6,
    );
    expectDigits(column(samples, 'f'), column(het, 'F'), 4);
  });
});

test('both HWE tests agree with PLINK 2 and R to six digits', async () => {
  const space = workspace();
  await runIn(space, 'stats', CEU);
  const snps = space.table('out.snps.tsv');
  expect(snps[0]).toMatchObject({ pop: 'ALL', snp: 'rs5993821', A: '44', H: '37', B: '9', chi2: '0.0880185' });
  expectDigits(column(snps, 'p_exact'), column(plink('CEU.hardy'), 'P'), 6);
  expectDigits(column(snps, 'chi2'), column(plink('CEU.chi2'), 'chi2'), 6);
  expectDigits(column(snps, 'p_chi2'), column(plink('CEU.chi2'), 'p'), 6);
});

describe('a case worked by hand', () => {
  const calls = [
    [0, 1, 1, 2, 0],
    [0, 0, 0, 3, 1],
    [3, 3, 3, 3, 1],
    [0, 0, 2, 2, 1],
  ];
  const run = async (values = {}) => {
    const space = workspace();
    space.write('pops.txt', 's1 P\ns2 P\ns3 P\ns4 P\n');
    const report = await runIn(space, 'stats', space.write('in.vcf', vcfOf(calls)), { pops: 'pops.txt', ...values });
    return { space, report };
  };

  test('has NA where nothing is called, and chi2 0 with p 1 where nothing varies', async () => {
    const { space } = await run({ hweTest: 'chi2' });
    expect(space.read('out.snps.tsv').replaceAll('\t', ' ').split('\n').slice(1, 5)).toEqual([
      'P rs1 1 1000 + A G 4 0 4 4 0.5 0.5 0.5 1 1 2 0 0.25 0.25 0.5 0 0.5 0.5 0 1 1 E',
      'P rs2 1 2000 + A G 3 0.25 6 0 1 0 0 3 0 0 1 0.75 0 0 0.25 0 0 0 1 1 E',
      'P rs3 1 3000 + A G 0 1 0 0 NA NA NA 0 0 0 4 0 0 0 1 NA NA NA NA NA NA',
      // chi2 = n = 4. Of the 70 ways to pair four copies of each allele, 6 have no heterozygote.
      'P rs4 1 4000 + A G 4 0 4 4 0.5 0.5 0.5 2 2 0 0 0.5 0.5 0 0 0 0.5 4 0.0455003 0.0857143 D',
    ]);
  });

  test('has diversity over the SNPs with calls, and no f for a sample without a population', async () => {
    const { space, report } = await run();
    // Hs is 4/3 * (1/2 - 1/16) and 4/3 * 1/2, so fis = 1 - 0.5 / 1.25. A sample expects 1/2 * 8/7 at each.
    expect(space.table('out.diversity.tsv')).toEqual([
      {
        pop: 'P',
        samples: '4',
        polymorphic: '2',
        obs_het: '0.166667',
        exp_het: '0.333333',
        fis: '0.6',
        hs: '0.416667',
      },
    ]);
    expect(space.read('out.samples.tsv').replaceAll('\t', ' ').split('\n').slice(2, 6)).toEqual([
      's2 P 3 0.25 0.333333 0.125',
      's3 P 3 0.25 0.333333 0.125',
      's4 P 2 0.5 0 1',
      's5 NA 4 0 0.75 NA',
    ]);
    expect(report.warnings.join()).toMatch(/1 sample has no population.*s5/);
  });

  test('has only the columns that were asked for, in the usual order', async () => {
    const { space } = await run({ report: ['genotype-count', 'allele-freq'], info: ['alleles', 'pos'] });
    expect(space.read('out.snps.tsv').split('\n')[0]).toBe(
      'pop snp pos a1 a2 n missing a1_freq a2_freq maf A B H U'.replaceAll(' ', '\t'),
    );
  });
});

test('names that a spreadsheet would run stay text', async () => {
  const space = workspace();
  space.write('pops.txt', '=s1\t@P\n');
  const vcf = vcfOf([[1]], () => ({ id: '=cmd()', chrom: '+1' })).replace('\ts1', '\t=s1');
  await runIn(space, 'stats', space.write('in.vcf', vcf), { pops: 'pops.txt' });
  expect(space.table('out.snps.tsv')[0]).toMatchObject({ pop: "'@P", snp: "'=cmd()", chrom: "'+1" });
  expect(space.table('out.samples.tsv')[0]).toMatchObject({ sample: "'=s1", pop: "'@P" });
});

test('the figure of frequencies counts the rarer allele, whichever it is', async () => {
  const space = workspace();
  const calls = [
    [1, 0, 0, 0, 0],
    [1, 2, 2, 2, 2],
    [2, 2, 2, 2, 2],
  ];
  const { views } = await runIn(space, 'stats', space.write('in.vcf', vcfOf(calls)));
  const { edges, counts } = views.find(({ id }) => id === 'diversity.maf');
  expect(counts.flatMap((snps, bin) => (snps > 0 ? [[edges[bin], snps]] : []))).toEqual([
    [0, 1],
    [0.1, 2],
  ]);
});
