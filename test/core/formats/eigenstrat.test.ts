import { expect, test } from 'vitest';
import { readFiles, refusal, rowsOf } from '../../support/inputs.ts';
import { NAMES, populationsOf, withCalls } from '../../support/three-samples.ts';

const SET = {
  'x.geno': '210\n291\n221\n',
  'x.snp': '   a  1 0.012 5 A G\n   b  1 0.0 6 C T\n   c 90 0.0 7 T X\n',
  'x.ind': '  Ann F North\n  Bob M North\n   Cy U ???\n',
};
const EXPECTED = withCalls('a 1 5 A/G', 'b 1 6 C/T', 'c MT 7 T/');
const record = (bytes) => Buffer.concat([Buffer.from(bytes)], 48);
/** The unused bits of a record are set, as convertf may leave them. */
const PACKED = Buffer.concat(['GENO       3       3 0 0', [0b10010011], [0b10110111], [0b10100111]].map(record));

test.each([
  ['text', SET['x.geno']],
  ['packed', PACKED],
  ['TGENO', Buffer.concat([record('TGENO       3       3 0 0'), Buffer.of(0b10101011, 0b01111011, 0b00010111)])],
])('a %s set counts the reference allele, and may be given by any of its files', async (_, geno) => {
  for (const input of ['x.geno', 'x.ind', 'x']) {
    const data = await readFiles({ ...SET, 'x.geno': geno }, {}, input);
    expect([data.samples, populationsOf(data), rowsOf(data), data.snps[0].centimorgans]).toEqual([
      NAMES,
      ['North', 'North', undefined],
      EXPECTED,
      '1.2',
    ]);
  }
});

test("LEA's lone .geno has no names, positions or alleles", async () => {
  const data = await readFiles({ 'x.geno': SET['x.geno'] });
  expect([data.samples, rowsOf(data)]).toEqual([
    ['sample1', 'sample2', 'sample3'],
    withCalls('snp1 0 0 /', 'snp2 0 0 /', 'snp3 0 0 /'),
  ]);
});

test('a map places the SNPs of a lone .geno, in their order, and gives them no alleles', async () => {
  const data = await readFiles(
    { 'x.geno': SET['x.geno'], 'y.bim': '1 a 0 5 G A\n1 b 0 6 T C\n2 c 0 7 A T\n' },
    { map: 'y.bim' },
  );
  expect(rowsOf(data)).toEqual(withCalls('a 1 5 /', 'b 1 6 /', 'c 2 7 /'));
});

test('a sample labelled Ignore is named in a warning', async () => {
  expect((await readFiles({ ...SET, 'x.ind': SET['x.ind'].replace('???', 'Ignore') })).warnings.join()).toMatch(
    /labelled Ignore.*Cy/,
  );
});

test.each([
  [{ 'x.geno': '210\n291\n' }, /has more SNPs/],
  [{ 'x.geno': '210\n291\n221\n221\n' }, /has fewer SNPs/],
  [{ 'x.geno': '21\n29\n22\n' }, /2 calls, but .* 3 samples/],
  [{ 'x.geno': '210\n29\n221\n' }, /2 calls, but the first has 3/],
  [{ 'x.geno': '210\n231\n221\n' }, /"3" is an unknown code/],
  [{ 'x.geno': PACKED.subarray(0, 150) }, /cut off/],
  [{ 'x.geno': PACKED, 'x.snp': 'a 1 0 5\n' }, /has fewer SNPs/],
  [{ 'x.geno': record('TGENO 3 3 1a 2b') }, /cut off/],
])('a set that does not fit is refused (%#)', async (changed, problem) => {
  expect((await refusal(readFiles({ ...SET, ...changed }))).problem).toMatch(problem);
});

// By hand: A and B hash to 65 * 17 ^ 66 = 0x413, and the one SNP a to 97 = 0x61.
const HASHED = { 'x.geno': Buffer.concat(['GENO 2 1 413 61', [0b10000000]].map(record)), 'x.snp': 'a 1 0 5 A G\n' };

test('an .ind that was sorted after the .geno was packed is refused, unless it was only renamed', async () => {
  const whole = await readFiles({ ...HASHED, 'x.ind': 'A U P\nB U Q\n' });
  expect([whole.calls, whole.warnings]).toEqual([[[0, 2]], []]);
  const sorted = { ...HASHED, 'x.ind': 'B U Q\nA U P\n' };
  expect(await refusal(readFiles(sorted))).toMatchObject({ parameter: 'renamed' });
  expect((await readFiles(sorted, { renamed: true })).samples).toEqual(['B', 'A']);
});

test('a changed .snp, and a population of two words, draw warnings', async () => {
  const { warnings } = await readFiles({ ...HASHED, 'x.snp': 'b 1 0 5 A G\n', 'x.ind': 'A U North Sea\nB U Q\n' });
  expect(warnings.join()).toMatch(/North Sea.*not in the order/);
});

test('genetic positions are centimorgans if any is above 100, as for convertf', async () => {
  const { snps } = await readFiles({ ...SET, 'x.snp': 'a 1 1 5 A G\nb 1 2.5 6 C T\nc 1 300 7 T A\n' });
  expect(snps.map(({ centimorgans }) => centimorgans)).toEqual(['1', '2.5', '300']);
});
