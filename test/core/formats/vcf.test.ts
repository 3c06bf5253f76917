import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { snpName } from '../../../src/core/genotypes/snp.ts';
import { randomCalls, vcfOf } from '../../support/genotypes.ts';
import { bgzf, readText, refusal, rowsOf, table } from '../../support/inputs.ts';

const HEADER = ['##fileformat=VCFv4.3', '#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT a b c'];
const read = (rows, values?) => readText(table([...HEADER, ...rows]), values);
const row = (alleles, calls, format = 'GT') => `1 10 rs1 ${alleles} . . . ${format} ${calls}`;

test('keeps the phase of heterozygotes', async () => {
  const data = await read([row('A G', '0|1 1|0 0/1'), row('A G', '|1|0 /0/1 1|1')]);
  expect(data.phase).toEqual([
    [1, 2, 0],
    [2, 0, 0],
  ]);
});

test('keeps phase at a site with more than two alleles, whichever two are kept', async () => {
  const data = await read([row('A C,G', '1|2 2|1 1|1'), row('A C,G', '2|0 0|2 0/2'), row('A C,G,T', '3|1 1|3 0|1')]);
  expect(rowsOf(data)).toEqual(['rs1 1 10 C/G 110', 'rs1 1 10 A/G 111', 'rs1 1 10 C/T 113']);
  expect(data.phase).toEqual([
    [1, 2, 0],
    [2, 1, 0],
    [2, 1, 0],
  ]);
});

test('keeps the two most frequent alleles in their listed order', async () => {
  const data = await read([row('A C,G', '0/1 2/2 1/1')]);
  expect([rowsOf(data), data.tally]).toEqual([['rs1 1 10 C/G 320'], { multiallelic: 1, otherAllele: 1 }]);
});

test('skips indels, symbolic alleles and rows without GT, but keeps a mixed row of mostly bases', async () => {
  const skipped = [
    row('AT A', '0/1 0/0 0/0'),
    row('A <DEL>', '0/1 0/0 0/0'),
    row('A T,*', '2/2 0/0 0/1'),
    row('A G', '3 4 5', 'DP'),
  ];
  const data = await read([...skipped, row('A T,*', '1/1 0/0 0/2')]);
  expect(rowsOf(data)).toEqual(['rs1 1 10 A/T 203']);
  expect(data.tally).toMatchObject({ notSnp: 3, noGenotypes: 1 });
  expect((await refusal(read(skipped))).problem).toMatch(/no SNP is left.*3 rows with indels.*1 row without GT/);
});

test('keeps monomorphic rows, and warns of a call of an ALT that is not there', async () => {
  const data = await read([row('A .', '0/0 ./. 0/0'), row('N G', '0/0 0/0 0/0'), row('C .', '0/0 0|1 0/0')]);
  expect(rowsOf(data)).toEqual(['rs1 1 10 A/ 030', 'rs1 1 10 /G 000', 'rs1 1 10 C/ 030']);
  expect(data.warnings).toEqual(['1 call names an ALT allele in a row that has none, and became missing.']);
});

test('reads dots, half calls, NA and empty cells as missing', async () => {
  const data = await read([row('A G', '. ./. .|.'), row('A G', '0/. ./1 1/1'), row('A G', 'NA  --')]);
  expect([data.calls.map((calls) => calls.join('')), data.tally]).toEqual([['333', '332', '333'], { halfCall: 2 }]);
});

test('reads a haploid call as its homozygote, marked in the phase', async () => {
  const data = await read([row('A G', '0 1 0/1')]);
  expect([data.calls, data.phase, data.tally]).toEqual([[[0, 2, 1]], [[3, 3, 0]], { haploid: 2 }]);
});

test('warns of 0/0 without reads, and masks by --min-depth before alleles are ranked', async () => {
  const rows = [row('A G', '0/0:0,0:0 0/0:9,1:10 0/1:2,2:4', 'GT:AD:DP'), row('A C,G', '1/1:2 0/2:8 0/0:8', 'GT:DP')];
  expect((await read(rows)).warnings.join()).toMatch(/1 call is 0\/0 with DP 0.*--min-depth/);
  const masked = await read(rows, { minDepth: 5 });
  expect([rowsOf(masked), masked.tally.lowDepth]).toEqual([['rs1 1 10 A/G 303', 'rs1 1 10 A/G 310'], 3]);
});

test('uses sex chromosomes with a warning, and never takes a number for one', async () => {
  const rows = ['X', 'chrY', 'MT', 'Z', '23'].map((chrom) => `${chrom} 10 . A G . . . GT 0/0 0/1 1/1`);
  expect((await read(rows)).warnings.join()).toMatch(/4 SNPs are on X.*--autosomes/);
  expect((await read(rows, { autosomes: true })).snps.map(({ chrom }) => chrom)).toEqual(['23']);
});

test('takes unsorted rows and repeated or absent IDs as they come', async () => {
  const data = await read(['2 30 rs1', '1 20 rs1', '1 10 .'].map((start) => `${start} A G . . . GT 0/0 0/1 1/1`));
  expect(data.snps.map(snpName)).toEqual(['rs1', 'rs1', '1:10']);
});

test('leaves out rows that fail their filter on request', async () => {
  const rows = ['PASS', '.', 'LowQual'].map((filter) => `1 10 . A G . ${filter} . GT 0/0 0/1 1/1`);
  expect((await read(rows, { passOnly: true })).tally).toEqual({ notPassed: 1 });
});

test('reads the quotes that Excel puts around cells with commas', async () => {
  const data = await read([row('A "C,G"', '"0/2:3,0,4" 2/2 0/0', 'GT:AD')]);
  expect(rowsOf(data)).toEqual(['rs1 1 10 A/G 120']);
});

test.each([
  ['a polyploid call', row('A G', '0/0 0/1/1/1 0/0'), 'ploidy 4', 'b'],
  ['an unknown code', row('A G', '0/0 0/1 A/G'), 'is not a genotype', 'c'],
  ['an allele beyond ALT', row('A G', '0/2 0/1 0/0'), 'not among', 'a'],
  ['a short row', row('A G', '0/0 0/1'), 'has 11 columns, but the header has 12', undefined],
  ['a long row', row('A G', '0/0 0/1 0/0 0/0'), 'has 13 columns', undefined],
  ['a second header', HEADER[1], 'second #CHROM', undefined],
])('refuses %s with its place', async (_, bad, problem, sample) => {
  const failure = await refusal(read([row('A G', '0/0 0/1 1/1'), '', bad]));
  expect([failure.line, failure.sample]).toEqual([5, sample]);
  expect(failure.problem).toContain(problem);
});

describe.each([
  ['plain', (text) => text],
  ['gzip', (text) => gzipSync(text, { level: 1 })],
  ['BGZF', (text) => bgzf(text, 7001)],
])('a %s file of many chunks', (_, stored) => {
  const calls = randomCalls({ snps: 3000, samples: 100 });

  test('gives every row once', async () => {
    const data = await readText(stored(vcfOf(calls)));
    expect(data.blockCount).toBeGreaterThan(2);
    expect(data.calls.join()).toBe(calls.join());
  });

  test('gives the line of a late fault', async () => {
    const faulty = calls.with(2900, calls[2900].with(50, '0/x'));
    expect(await refusal(readText(stored(vcfOf(faulty))))).toMatchObject({ line: 2904, sample: 's51' });
  });

  test('may have lines longer than a chunk', async () => {
    const noise = (seed) => randomCalls({ snps: 1, samples: 400_000, seed, missing: 0.25 })[0].join('');
    const data = await readText(
      stored(table([...HEADER, ...[1, 2, 3].map((seed) => `1 ${seed} . A G . . N=${noise(seed)} GT 0/0 0/1 1/1`)])),
    );
    expect(rowsOf(data)).toEqual([1, 2, 3].map((pos) => ` 1 ${pos} A/G 012`));
  });
});

test('reads alleles that differ in one base as a SNP at that base, and counts longer substitutions by name', async () => {
  const rows = [
    '1 100 a CAT CGT . . . GT 0/1 0/0 0|1',
    '1 200 b GG TC . . . GT 0/1 1/1 0/0',
    '1 300 c ATT GTT,AT . . . GT 0/1 1/1 0/2',
    '1 400 d ATT ATC,AT . . . GT 0/2 2/2 0/1',
    '1 500 e ATT ACT,AGT . . . GT 1/2 2/2 1/1',
  ];
  const data = await read(rows);
  expect(rowsOf(data)).toEqual(['a 1 101 A/G 101', 'c 1 300 A/G 123', 'e 1 501 C/G 120']);
  expect(data.snps.map(({ reference }) => reference)).toEqual([undefined, undefined, 'T']);
  expect(data.tally).toEqual({ longSubstitution: 1, notSnp: 1, multiallelic: 2, otherAllele: 1 });
  expect(rowsOf(await read(rows, { region: '1:101-101' }))).toEqual(['a 1 101 A/G 101']);
});
