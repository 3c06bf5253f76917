import { randomLcg } from 'd3-random';
import { describe, expect, test } from 'vitest';
import { toolNamed } from '../../../src/framework/registry.ts';
import { checkRequest } from '../../../src/framework/request.ts';
import { withSession } from '../../../src/framework/session.ts';
import { fisherP } from '../../../src/steps/filtering/sex-linked.ts';
import { checksOf, drifted, labelled } from '../../support/drifted.ts';
import { vcfOf } from '../../support/genotypes.ts';
import { runIn } from '../../support/run.ts';
import { said } from '../../support/samples.ts';
import { CEU, workspace } from '../../support/workspace.ts';

const times = (count, call) => new Array(count).fill(call);
const reasons = (space) => space.table('out.filter.tsv').map(({ reason }) => reason);
const methodsOf = ({ methods }) => methods.map(({ text }) => text).join(' ');

/** A VCF of rows [chrom, pos, id, cells]. */
function written(rows, format = 'GT') {
  const space = workspace();
  const header = ['#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT', ...rows[0][3].map((_, at) => `s${at + 1}`)];
  const lines = [header, ...rows.map(([chrom, pos, id, cells]) => [chrom, pos, id, 'A G . . .', format, ...cells])];
  space.write(
    'in.vcf',
    `##fileformat=VCFv4.2\n${lines.map((cells) => `${cells.join(' ').replaceAll(' ', '\t')}\n`).join('')}`,
  );
  return { space, run: (values) => runIn(space, 'filter', 'in.vcf', values) };
}

describe('depth and paralogs', () => {
  const snp = (hets, reads, depth = 20) => [
    ...times(hets, `0/1:${reads}:${depth}`),
    ...times(20 - hets, `0/0:${depth},0:${depth}`),
  ];
  const rows = [
    snp(8, '10,10'),
    snp(18, '10,10'),
    snp(13, '10,10'),
    snp(10, '16,4'),
    snp(10, '550,450', 1000),
    snp(2, '10,10'),
  ].map((cells, at) => [1, 1000 * (at + 1), '.', cells]);

  test('--paralogs goes by H beyond chance, and by D where the reads are far from even', async () => {
    const { space, run } = written(rows, 'GT:AD:DP');
    const report = await run({ paralogs: true });
    // 13 of 20 is within chance of a half. D is (160 − 40) / √200, and (5500 − 4500) / √10000.
    expect(
      space
        .table('out.filter.tsv')
        .map(({ reason, het, balance, deviation }) => [reason, het, balance, deviation].join(' ')),
    ).toEqual([
      'NA 0.4 0.5 0',
      'paralog 0.9 0.5 0',
      'NA 0.65 0.5 0',
      'paralog 0.5 0.8 8.48528',
      'NA 0.5 0.55 10',
      'NA 0.1 0.5 0',
    ]);
    expect(space.read('out.filter.in')).toBe('1:1000\n1:3000\n1:5000\n1:6000\n');
    expect(methodsOf(report)).toMatch(/marks of paralogs.*of the reads.*\(2 SNPs\)/);
  });

  test('each SNP is counted once, for the first filter that it fails, in the run and in the preview', async () => {
    const { space, run } = written(rows, 'GT:AD:DP');
    const values = { maxDepth: 'auto', maxHet: 0.6, paralogs: true, mac: 3, maf: 0.1 };
    const report = await run(values);
    expect(reasons(space)).toEqual(['NA', 'het,paralog', 'het', 'paralog', 'depth', 'maf,mac']);
    expect(report.facts.dropped).toEqual({ depth: 1, het: 2, paralog: 1, mac: 1, maf: 0 });
    expect(report.facts.failed).toMatchObject({ paralog: 2, maf: 1 });
    expect(methodsOf(report)).toMatch(
      /depth above 40, twice the median \(1 SNP\).*fewer than 3 copies.*This left 1 SNP/,
    );

    const [tool, inputs] = [await toolNamed('filter'), [space.path('in.vcf')]];
    const settled = checkRequest(tool, { tool: 'filter', inputs, values });
    const preview = await withSession({ threads: 1 }, {}, (session) =>
      tool.preview.gather({ ...session, inputs, reads() {} }, settled),
    );
    const { kept, detail, histogram } = preview(settled, 'maxDepth');
    expect([kept, detail]).toEqual([1, 'depth -1   het -2   paralog -1   MAC -1   MAF -0']);
    expect([histogram.xLabel, histogram.threshold]).toEqual(['Mean depth', 40]);
  });

  test('depth is that of the samples that stay', async () => {
    const { space, run } = written(
      [
        [1, 1, '.', ['0/1:10', '0/0:12', '0/0:500']],
        [1, 2, '.', ['0/1:30', '0/0:30', './.:0']],
      ],
      'GT:DP',
    );
    await run({ mind: 0.2, maxDepth: 20 });
    expect(space.table('out.filter.tsv').map(({ depth, kept }) => [depth, kept])).toEqual([
      ['11', 'yes'],
      ['30', 'no'],
    ]);
  });

  test('--min-gq tells what it does to fis', async () => {
    // Every other heterozygote is doubtful, and the rest are in Hardy-Weinberg proportions.
    const cells = [...times(10, '0/0:99'), ...times(10, '0/1:99'), ...times(10, '0/1:5'), ...times(10, '1/1:99')];
    const report = await written([[1, 1, '.', cells]], 'GT:GQ').run({ minGq: 20 });
    // Hs is 40/39 · (0.5 − 0.5/80), and then 30/29 · (0.5 − (1/3)/60).
    expect(said(report, '--min-gq')).toMatch(/from 0.013 to 0.348/);
    expect(checksOf(report)).toContain('warning filter-effect');
    expect(methodsOf(report)).toMatch(/genotype quality below 20 were set to missing \(10 calls\)/);
  });
});

test.each([
  [{ maxDepth: 50 }, /--max-depth needs the DP of each call/],
  [{ maxDepth: 'auto' }, /--max-depth needs the DP of each call/],
  [{ minRepeat: 0.99 }, /--min-repeat needs the column RepAvg/],
  [{ sexLinked: true }, /needs females and males.*a column sex/],
])('%j says what the file lacks, and writes nothing', async (values, message) => {
  const space = workspace();
  await expect(runIn(space, 'filter', CEU, values)).rejects.toThrow(message);
  expect(space.list()).toEqual([]);
});

test("a DArT report is filtered by RepAvg, and by the sum of its alleles' mean counts", async () => {
  const space = workspace();
  const metrics = ['1,10,5', '0.99,10,12', '0.98,8,8', '1,30,25', ',9,9'];
  const rows = metrics.map((own, at) => `10${at}|F|0-9:A>G-9:A>G,10${at},9:A>G,9,1,${own},0,1,2,0`);
  const titles = 'AlleleID,CloneID,SNP,SnpPosition,CallRate,RepAvg,AvgCountRef,AvgCountSnp,a,b,c,d';
  space.write('in.csv', `${[`${'*,'.repeat(8)}P,P,P,P`, titles, ...rows].join('\n')}\n`);
  const report = await runIn(space, 'filter', 'in.csv', { minRepeat: 0.99, maxDepth: 'auto' });
  expect(space.table('out.filter.tsv').map(({ depth, reason }) => `${depth} ${reason}`)).toEqual([
    '15 NA',
    '22 NA',
    '16 repeat',
    '55 depth',
    '18 NA',
  ]);
  expect(report.summary.map(({ text }) => text)).toContain('1 SNP has no RepAvg, and passed that test.');
  expect(report.warnings.join()).toMatch(/drops 20% of the SNPs: too deep/);
});

test('--paralogs says when it has only heterozygosity to go by', async () => {
  const report = await runIn(workspace(), 'filter', CEU, { paralogs: true });
  expect(said(report, 'Note')).toMatch(/by heterozygosity alone/);
  expect(methodsOf(report)).not.toMatch(/reads/);
});

describe('one SNP a locus', () => {
  const [rare, common, sparse, fixed] = [
    '0/1 0/0 0/0 0/0',
    '0/1 0/1 0/0 0/0',
    '0/1 1/1 0/0 ./.',
    '0/0 0/0 0/0 0/0',
  ].map((row) => row.split(' '));
  const calls = [sparse, rare, common, common, fixed, sparse];
  const locusOf = [7, 7, 7, 7, 9, 9];

  test.each([
    ['stacks', (at) => ['scaffold1', 5000 * (at + 1), `${locusOf[at]}:${at}:-`]],
    ['stacks', (at) => ['un', 10 * (at + 1), `${locusOf[at]}_${at}`]],
    ['ipyrad', (at) => [`locus_${locusOf[at]}`, 1 + 400 * at, '.']],
    ['dart', (at) => [0, 0, `10004${locusOf[at]}|F|0-${at}:C>T`]],
    ['distance', (at) => [1, [1100, 1399, 1698, 1997, 2297, 2298][at], `1:${2000 + at}`]],
  ])('by %s keeps the fullest, then the commonest, then the first, among those that pass', async (rule, place) => {
    const { space, run } = written(calls.map((cells, at) => [...place(at), cells]));
    const { facts } = await run({ onePerLocus: 'best', mac: 1, to: 'bed' });
    expect([facts.locus_rule, facts.loci]).toEqual([rule, 2]);
    expect(reasons(space)).toEqual(['locus', 'locus', 'NA', 'locus', 'mac', 'NA']);
  });

  test('random follows the seed and favours no place, across chunks and on any threads', async () => {
    // The three SNPs of a locus lie far apart in the file, and long cells make many chunks.
    const cells = [`0/1:${'0'.repeat(2000)}`, '0/0'];
    const { space, run } = written(
      Array.from({ length: 900 }, (_, at) => [1, at + 1, `${at % 300}:${Math.floor(at / 300)}:+`, cells]),
      'GT:XX',
    );
    const keptBy = async (values) => {
      await run({ onePerLocus: 'random', to: 'bed', force: true, ...values });
      return space.read('out.filter.in').trim().split('\n');
    };
    const kept = await keptBy({ seed: 1, threads: 2 });
    expect(kept.map((id) => Number.parseInt(id, 10)).sort((a, b) => a - b)).toEqual([...Array(300).keys()]);
    for (const place of [0, 1, 2])
      expect(Math.abs(kept.filter((id) => id.includes(`:${place}:`)).length - 100)).toBeLessThan(30);
    expect(await keptBy({ seed: 1, threads: 1 })).toEqual(kept);
    expect(await keptBy({ seed: 2 })).not.toEqual(kept);
  });

  test('is refused without names or positions', async () => {
    await expect(written(calls.map((cells) => [0, 0, '.', cells])).run({ onePerLocus: 'best' })).rejects.toThrow(
      /cannot tell the loci/,
    );
  });
});

describe('sex-linked SNPs', () => {
  test("Fisher's test is R's", () => {
    // fisher.test(matrix(c(a, n1 - a, b, n2 - b), 2))$p.value
    expect(fisherP(3, 4, 1, 4)).toBeCloseTo(0.4857143, 7);
    expect(fisherP(2, 162, 40, 211) / 7.2120334e-9).toBeCloseTo(1, 6);
    expect(fisherP(30, 50, 20, 61) / 0.0069848498).toBeCloseTo(1, 6);
  });

  /** Of 400 SNPs, 20 on X with the males written homozygous, 4 on Y alone, and 4 fixed between X and Y. */
  function planted(each, sexOf = (sample) => sample % 2) {
    const random = randomLcg(2);
    const copy = () => Number(random() < 0.5);
    const data = drifted([{ size: 2 * each }], { snps: 400 });
    const calls = data.calls.map((row, snp) =>
      row.map((call, sample) => {
        const isMale = sample % 2 === 1;
        if (snp < 20) return isMale ? 2 * copy() : copy() + copy();
        if (snp < 28) return snp < 24 ? (isMale ? 0 : 3) : Number(isMale);
        return call;
      }),
    );
    const { space, run } = labelled({ ...data, calls });
    space.write(
      'pops.txt',
      `sample\tpop\tsex\n${data.labels.map((pop, at) => `s${at + 1}\t${pop}\t${'FM'[sexOf(at)]}\n`).join('')}`,
    );
    return { space, run: () => run('filter', { sexLinked: true, geno: 0.2 }) };
  }

  test('are found, and counted before the missing calls', async () => {
    const { space, run } = planted(50);
    const report = await run();
    expect(reasons(space).flatMap((reason, snp) => (reason === 'NA' ? [] : snp))).toEqual([...Array(28).keys()]);
    expect(report.facts.dropped).toEqual({ 'sex-linked': 28, missing: 0 });
    expect(said(report, 'Sex-linked')).toBe('4 Y-linked, 20 X-linked and 4 gametologs, among 50 females and 50 males');
    expect(report.warnings).toEqual([]);
  });

  test('are not found with sexes that have nothing to do with the calls', async () => {
    expect(said(await planted(50, (sample) => (sample >> 1) % 2).run(), 'Sex-linked')).toMatch(/^none found/);
  });

  test('are not said to be absent where the samples are too few', async () => {
    const report = await planted(5).run();
    expect(report.warnings.join()).toMatch(/5 females and 5 males.*little power/);
    expect(report.summary.map(({ text }) => text).join()).not.toMatch(/none found/);
  });
});

test('--snps-first saves the samples that lack only sparse SNPs', async () => {
  const space = workspace();
  const calls = [
    [3, 3, 1, 0, 0],
    [3, 3, 1, 0, 0],
    [0, 1, 1, 0, 3],
    [1, 1, 0, 0, 3],
    [1, 0, 0, 1, 0],
  ];
  space.write('in.vcf', vcfOf(calls));
  const usual = await runIn(space, 'filter', 'in.vcf', { mind: 0.35, geno: 0.25, out: 'usual' });
  expect([usual.facts.samples, usual.checks.find(({ code }) => code === 'samples-dropped').remedy]).toEqual([
    2,
    { set: { snpsFirst: true } },
  ]);
  await runIn(space, 'filter', 'in.vcf', { mind: 0.35, geno: 0.25, snpsFirst: true });
  expect(space.table('out.filter-samples.tsv').map(({ kept }) => kept)).toEqual(['yes', 'yes', 'yes', 'yes', 'no']);
  expect(space.table('out.filter.tsv').map(({ missing, kept }) => `${missing} ${kept}`)).toEqual([
    '0.4 no',
    '0.4 no',
    '0.2 yes',
    '0.2 yes',
    '0 yes',
  ]);
});
