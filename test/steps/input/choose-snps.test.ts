import { expect, test } from 'vitest';
import { plainSnp, vcfOf } from '../../support/genotypes.ts';
import { readAll } from '../../support/read.ts';
import { CEU, workspace } from '../../support/workspace.ts';

const NUMBERED = ['1 10 1', '1 20 2', '2 30 3', '3 40 4'];
const NAMED = ['chr1 10 a', 'chr1 20 b', 'chr2 30 .', 'chr3 40 d'];

/** Each SNP is "chrom pos id". Returns the positions that stay, and what was said. */
async function read(snps, values, files = 1) {
  const space = workspace();
  const snpAt = (row) => {
    const [chrom, pos, id] = snps[row].split(' ');
    return { ...plainSnp(row), chrom, pos: Number(pos), id };
  };
  const vcf = vcfOf(
    snps.map(() => [0, 1]),
    snpAt,
  );
  const inputs = [vcf, vcf.replace('s1\ts2', 't1\tt2')]
    .slice(0, files)
    .map((text, at) => space.path(space.write(`${at}.vcf`, text)));
  const given = Object.entries(values).map(([key, value]) => [
    key,
    typeof value === 'string' ? space.path(space.write(`${key}.txt`, value)) : value,
  ]);
  const data = await readAll(inputs, Object.fromEntries(given));
  return { kept: data.snps.map(({ pos }) => pos), warnings: data.warnings, said: JSON.stringify(data.summary) };
}

test.each([
  [NUMBERED, '2\t30\n', [30]],
  [NUMBERED, '2:30\n', [30]],
  [NUMBERED, '2\n', [20]],
  [NUMBERED, 'CHROM POS\n1 20\n3 40\n', [20, 40]],
  [NUMBERED, 'snp\tchrom\tpos\n4\t3\t40\n', [40]],
  [NUMBERED, '3 4 0 40 A G\n2 3 0 30 A G\n1 1 0 10 A G\n1 2 0 20 A G\n', [10, 20, 30, 40]],
  [NUMBERED, 'Outliers\nchrom,pos\n-,-\n1.0,20.0\n2,30\n', [20, 30]],
  [NUMBERED, '4 77\n3 78\n', [30, 40]],
  [NAMED, '1:20\n2:30\n', [20, 30]],
  [NAMED, 'chr1,20\n2,3e+01\n', [20, 30]],
  [NAMED, 'track name=x\nchr1\t10\t20\tgene\nchr3\t0\t39\tgene\n', [20]],
  [NAMED, 'chrom\tfrom\tto\n1\t10\t19\n', [10]],
  [NAMED, '#CHROM\tPOS\tID\nchr1\t10\ta\nchr2\t30\t.\n', [10, 30]],
  [NAMED, 'a 1 10\nd 3 40\n', [10, 40]],
  [NAMED, '1 99 b\n', [20]],
  [['7 35 7:34', '7 36 7:35'], '7:35\n', [36]],
])('among %j, the list %j names the SNPs at %j', async (snps, list, positions) => {
  const all = snps.map((snp) => Number(snp.split(' ')[1]));
  expect((await read(snps, { extract: list })).kept).toEqual(positions);
  if (positions.length === all.length) return;
  const others = { kept: all.filter((pos) => !positions.includes(pos)), warnings: [] };
  expect(await read(snps, { exclude: list })).toMatchObject(others);
});

test('places are found in joined files too', async () => {
  expect(await read(NUMBERED, { exclude: '2 30\n', notChr: ['3'] }, 2)).toMatchObject({ kept: [10, 20], warnings: [] });
});

test('a list that fits both as IDs and as places is refused', async () => {
  await expect(read(['1 2 1', '1 5 2', '1 9 3'], { exclude: '1 2\n' })).rejects.toThrow(
    /as IDs, and also as places such as 1:2/,
  );
});

test.each(['rs1\nrs2\n', '2 31\n', '9\t0\t100\n'])(
  'the list %j, which matches nothing, is said to',
  async (exclude) => {
    const warnings = [expect.stringMatching(/^Nothing in .*exclude.txt matched a SNP/)];
    expect(await read(NUMBERED, { exclude })).toMatchObject({ kept: [10, 20, 30, 40], warnings });
  },
);

test('the part of a list that is not in the data is counted, and an empty list draws no word', async () => {
  expect(await read(NAMED, { extract: 'snp\na\nx\ny\n' })).toMatchObject({
    warnings: [],
    said: expect.stringContaining('2 of the 3 SNPs'),
  });
  expect((await read(NAMED, { exclude: '\n' })).warnings).toEqual([]);
});

test.each([
  ['extract', 'snp\tchrom\tpos\tkept\na\t1\t10\tyes\nb\t1\t20\tno\n'],
  ['keep', 'sample\tkept\ns1\tyes\ns2\tno\n'],
])('a table with kept is said to be no list for --%s', async (flag, table) => {
  expect((await read(NAMED, { [flag]: table })).warnings).toEqual([
    expect.stringContaining('a column kept, and not a list'),
  ]);
});

test('chromosomes that match nothing are named, with the numbers that PLINK gives them', async () => {
  const human = ['1 10 a', '23 20 b', '24 30 c', '26 40 d'];
  expect(await read(human, { notChr: ['X', 'Y', 'MT'] })).toMatchObject({
    kept: [10, 20, 30, 40],
    warnings: [expect.stringMatching(/chromosomes X, Y, MT.*has 23, 24 and 26.*--not-chr 23,24,26/)],
  });
  expect((await read(human, { chr: ['1-22', '42'] })).warnings).toEqual([expect.stringMatching(/chromosome 42,/)]);
  expect(await read(human, { notChr: ['23-26'] })).toMatchObject({ kept: [10], warnings: [] });
});

test('--autosomes and --pass-only say when there is nothing for them to judge', async () => {
  expect((await read(NUMBERED, { autosomes: true })).said).toContain('all were taken for autosomal');
  const withX = await read(['1 10 a', 'X 20 b'], { autosomes: true, passOnly: true });
  expect([withX.kept, withX.warnings, withX.said.includes('autosomal')]).toEqual([[10], [], false]);
  expect((await readAll(CEU, { passOnly: true })).warnings).toEqual([expect.stringContaining('has no FILTER')]);
});
