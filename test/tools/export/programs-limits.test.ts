import { expect, test } from 'vitest';
import { checksOf } from '../../support/drifted.ts';
import { exported } from '../../support/exporting.ts';
import { vcfOf } from '../../support/genotypes.ts';
import { needs } from '../../support/programs.ts';
import { runIn } from '../../support/run.ts';
import { workspace } from '../../support/workspace.ts';

test('TreeMix draws a warning with two populations, and none with three', async () => {
  const rows = ['rs1 1 5 A/G + A H B'];
  expect((await exported('treemix', { rows })).warnings).toEqual([expect.stringMatching(/needs three populations/)]);
  expect((await exported('treemix', { rows, labels: ['A', 'B', 'C'] })).warnings).toEqual([]);
});

test('LDhat gets the span as its length, positions from the first SNP, and only SNPs that vary', async () => {
  const rows = [
    'a 22 15516000 A/G + A A U',
    'b 22 15516658 A/G + A H B',
    'c 22 15600000 A/G + B B B',
    'd 22 15618657 A/G + H H H',
  ];
  const { lines, read, facts, summary } = await exported('ldhat', { rows });
  expect(lines('.locs')).toEqual(['2 102.000 L', '0.001', '102.000']);
  expect([read('.offset.tsv'), facts.sets[0].offset_bp]).toEqual(['chrom\toffset_bp\n22\t15516657\n', 15_516_657]);
  expect(summary).toContainEqual({ label: 'Left out', text: expect.stringMatching(/^2 SNPs without variation/) });
});

test('smartpca is told to keep outlying samples', async () => {
  expect((await exported('eigenstrat')).lines('.smartpca.par')).toContain('numoutlieriter: 0');
});

test('Arlequin: the SNPs within its limit of 5% missing are counted', async () => {
  const calls = [0, 1, 2, 20].map((missing) => Array.from({ length: 20 }, (_, sample) => (sample < missing ? 3 : 1)));
  const { warnings } = await exported('arlequin', { input: vcfOf(calls), labels: null });
  expect(warnings).toEqual([expect.stringMatching(/^Arlequin will use only 2 of the 4 SNPs/)]);
});

test('adegenet reads the .gen file, with dots and clashing names among the SNPs', async (context) => {
  needs(context, 'Rscript');
  const rows = ['a.1 1 10 C/G + B A H', 'a_1 1 20 A/T + H U A', 'c.d.e 1 30 A/G + B H B'];
  const { space, key } = await exported('genepop', { rows });
  const script = `x <- adegenet::read.genepop("tiny.gen", quiet = TRUE); t <- x@tab[, sort(colnames(x@tab), method = "radix")]
    writeLines(c(paste(colnames(t), apply(t, 2, paste, collapse = " ")), paste(x@pop, collapse = " ")))`;
  expect(space.peer('Rscript', ['-e', script]).stdout.trim().split('\n')).toEqual([
    ...['a_1.01 1 NA 2', 'a_1.04 1 NA 0', 'a_1_2.02 0 2 1', 'a_1_2.03 2 0 1', 'c_d_e.01 0 1 0', 'c_d_e.03 2 1 2'],
    's2 s2 s3',
  ]);
  expect(key('snp')).toEqual(['a.1=a_1_2', 'c.d.e=c_d_e']);
});

test('ADMIXTURE gets whole numbers as chromosomes and no SNP without calls, and PLINK reads the set', async (context) => {
  needs(context, 'plink1.9');
  const rows = ['a 2L 10 C/G + B A H', 'b chr3 20 A/T + H U A', 'c X 30 A/G + B H B', 'd chr3 30 A/G + U U U'];
  const { space, key, command } = await exported('admixture', { rows });
  expect([key('chrom'), command]).toEqual([['2L=4', 'chr3=3', 'X=5'], 'admixture --cv tiny.bed 2']);
  space.peer('plink1.9', '--bfile tiny --keep-allele-order --recode transpose --out back --memory 256'.split(' '));
  expect(space.read('back.tped')).toBe('4 a 0 10 G G C C G C\n3 b 0 20 T A 0 0 A A\n5 c 0 30 G G G A G G\n');
  expect(space.read('back.tfam')).toBe('P1 s1 0 0 0 -9\nP1 s2 0 0 0 -9\nP2 s3 0 0 0 -9\n');
});

test.each([
  ['convert', 'bed'],
  ['convert', 'ped'],
  ['export', 'plink'],
])("%s --to %s warns of positions beyond PLINK's last, and of data without any call", async (tool, to) => {
  const space = workspace();
  const run = (calls, snpAt) => runIn(space, tool, space.write('in.vcf', vcfOf(calls, snpAt)), { to });
  const far = await run(
    [
      [1, 0],
      [1, 2],
      [0, 0],
    ],
    (row) => ({ pos: 2_147_483_645 + row }),
  );
  expect(far.checks).toMatchObject([{ code: 'long-chromosome', text: expect.stringMatching(/^1 SNP lies beyond/) }]);
  expect(checksOf(await run([[3, 3, 3]]))).toEqual(['warning no-calls']);
  expect(
    checksOf(
      await run([
        [3, 3, 3],
        [3, 3, 0],
      ]),
    ),
  ).toEqual([]);
});
