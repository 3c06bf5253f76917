import { expect, test } from 'vitest';
import { readFiles, readText, refusal, rowsOf, table } from '../../support/inputs.ts';
import { NAMES, said, withCalls } from '../../support/three-samples.ts';

const FAM = NAMES.map((name) => `f ${name} 0 0 1 -9`);
const MAP = table(['1 a 0 5', '1 b 0 6', '2 c 0 7']);
const rows = (calls) => FAM.map((start, sample) => `${start} ${calls[sample]}`);
const PED = rows(['A A C C T T', 'A G 0 0 T T', 'G G C T T A']);
const EXPECTED = withCalls('a 1 5 A/G', 'b 1 6 C/T', 'c 2 7 T/A');
const RAW = 'FID IID PAT MAT SEX PHENOTYPE';

test('a .raw counts the allele in its title, and the other is known only where it is named', async () => {
  const data = await readText(table([`${RAW} a_G(/A) b_1_T c_0(/T)`, ...rows(['0 0 0', '1 NA 0', '2 1 1'])], ' '));
  expect([data.origin.format, data.samples, rowsOf(data)]).toEqual([
    'raw',
    NAMES,
    withCalls('a 0 0 A/G', 'b_1 0 0 /T', 'c 0 0 T/'),
  ]);
});

test('an additive and dominant .raw is no .ped, and the map beside it places its SNPs', async () => {
  const raw = table(
    [`${RAW} a_G a_HET b_T b_HET c_A c_HET`, ...rows(['0 0 0 0 0 0', '1 1 NA NA 0 0', '2 0 1 1 1 1'])],
    ' ',
  );
  expect(rowsOf(await readFiles({ 'x.raw': raw, 'x.map': MAP }))).toEqual(
    withCalls('a 1 5 /G', 'b 1 6 /T', 'c 2 7 /A'),
  );
  expect(
    rowsOf(await readFiles({ 'x.raw': raw, 'x.bim': table(['1 a 0 5 G A', '1 b 0 6 C T', '2 c 0 7 A T']) })),
  ).toEqual(EXPECTED);
  expect((await readFiles({ 'x.raw': raw, 'x.map': '1 a 0 5\n' })).snps.map(({ pos }) => pos)).toEqual([0, 0, 0]);
});

test('dosages in a .raw are refused', async () => {
  expect((await refusal(readText(table([`${RAW} a_G`, ...rows(['0', '0.97', '2'])])))).problem).toContain(
    '"0.97" is an unknown code',
  );
});

test('a .tped is read without phase, and needs its .tfam', async () => {
  const tped = table(
    ['1 a 0.5 5 A A A G G G', '1 b 0 6 C C 0 0 T C', '1 gone 0 -1 A A A A A A', '2 c 0 7 T T T T T A'],
    ' ',
  );
  const data = await readFiles({ 'x.tfam': table(FAM), 'x.tped': tped });
  expect([rowsOf(data), data.snps[0].centimorgans, data.tally]).toEqual([EXPECTED, '0.5', { negativePosition: 1 }]);
  expect(data.phase.flat().some(Boolean)).toBe(false);
  expect((await refusal(readFiles({ 'x.tped': tped }))).problem).toContain('x.tfam is missing');
});

test("VCFtools' matrix is read with its two lists, which must fit it", async () => {
  const set = {
    'x.012': table(['0 0 0 0', '1 1 -1 0', '2 2 1 1']),
    'x.012.indv': 'Ann\nBob\nCy\n',
    'x.012.pos': table(['1 5', '1 6', '2 7']),
  };
  const data = await readFiles(set, {}, 'x.012.pos');
  expect([data.samples, rowsOf(data)]).toEqual([NAMES, withCalls(' 1 5 /', ' 1 6 /', ' 2 7 /')]);
  expect((await refusal(readFiles({ ...set, 'x.012.indv': 'Ann\nBob\n' }))).problem).toContain(
    'more rows than the 2 names',
  );
  expect((await refusal(readFiles({ ...set, 'x.012.pos': '1\t5\n' }))).problem).toMatch(/3 calls, but .* 1/);
});

test('a .bim may have five columns, and a negative position leaves its SNP out', async () => {
  const bed = Buffer.of(0x6c, 0x1b, 1, 0b001011, 0b100111, 0b101111);
  const read = (bim) => readFiles({ 'x.bed': bed, 'x.bim': table(bim), 'x.fam': table(FAM) });
  expect(rowsOf(await read(['1 a 5 G A', '1 b 6 T C', '2 c 7 A T']))).toEqual(EXPECTED);
  const data = await read(['1 a 0 5 G A', '1 b 0 -6 T C', '2 c 0 7 A T']);
  expect([rowsOf(data), data.tally]).toEqual([[EXPECTED[0], EXPECTED[2]], { negativePosition: 1 }]);
});

test('a negative position in a .map leaves its SNP out, and is counted', async () => {
  const data = await readFiles({ 'x.ped': table(PED), 'x.map': MAP.replace('5', '-5') });
  expect([rowsOf(data), said(data)]).toEqual([
    EXPECTED.slice(1),
    expect.stringContaining('1 SNP with a negative position'),
  ]);
});

test('a name in a .ped may hold spaces where tabs give the right count', async () => {
  const data = await readFiles({
    'x.ped': table(PED).replace(/^f/gm, 'Genus mexicana').replace('Bob', 'Bob B 2'),
    'x.map': MAP,
  });
  expect([data.samples, rowsOf(data)]).toEqual([['Ann', 'Bob B 2', 'Cy'], EXPECTED]);
});

test('counts of alleles that are read as a .ped stop the run', async () => {
  const map = table(Array.from({ length: 20 }, (_, snp) => `1 s${snp} 0 ${snp + 1}`));
  const failure = await refusal(
    readFiles({ 'x.ped': table(rows(Array(3).fill(Array(10).fill('0 1 2 2').join(' ')))), 'x.map': map }),
  );
  expect(failure.problem).toMatch(/^30 of 60 calls lack one of their two alleles, so the file is being misread/);
});

const HAPMAP = 'rs# alleles chrom pos strand Ann Bob Cy';

test.each(['+/- 1 1 + ++ -- +-', 'NA 1 1 + ++ NN ++', 'ACT/A 1 1 + ACT/A A/A ACT/ACT'])(
  'the insertion %s is skipped and counted',
  async (row) => {
    const data = await readText(table([HAPMAP, `i ${row}`, 'a A/G 1 5 + AA AG GG']));
    expect([rowsOf(data), data.tally]).toEqual([[EXPECTED[0]], { notSnp: 1 }]);
  },
);

test('chromosome 1.0 is 1, and --autosomes leaves out PAR1 and PAR2', async () => {
  const text = table([HAPMAP, ...['1.0', 'PAR1', 'chrPAR2', '10'].map((chrom) => `a A/G ${chrom} 5.0 + AA AG GG`)]);
  expect(rowsOf(await readText(text, { chr: ['1'] }))).toEqual([EXPECTED[0]]);
  expect((await readText(text, { autosomes: true })).snps.map(({ chrom }) => chrom)).toEqual(['1', '10']);
});

test('a .fam with a row too few or too many is noticed even where the size of the .bed fits', async () => {
  const set = (names) => ({
    'x.bed': Buffer.from([0x6c, 0x1b, 1, ...Array.from({ length: 100 }, (_, snp) => (snp % 2 ? 0b111011 : 0b101110))]),
    'x.bim': Array.from({ length: 100 }, (_, snp) => `1 rs${snp} 0 ${snp + 1} A G\n`).join(''),
    'x.fam': [...names].map((name) => `f ${name} 0 0 0 -9\n`).join(''),
  });
  const warned = async (names) => (await readFiles(set(names))).warnings.join();
  expect([await warned('ab'), await warned('abc'), await warned('abcd')]).toEqual([
    expect.stringContaining('more samples than the 2'),
    '',
    expect.stringContaining('fewer samples than the 4'),
  ]);
});
