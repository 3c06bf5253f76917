import { expect, test } from 'vitest';
import { SnpColumns } from '../../../src/core/genotypes/snp-columns.ts';
import { odditiesOf } from '../../../src/core/text/texts.kernel.ts';
import { Texts } from '../../../src/core/text/texts.ts';

const snp = (id, chrom, pos, more) => ({ id, chrom, pos, allele1: 'A', allele2: 'G', strand: '', ...more });
const SNPS = [
  snp('rs1', '1', 10),
  snp('', '1', 5_000_000_000, { allele2: '', centimorgans: '0.5' }),
  snp('søk', 'X', 7, { strand: '-', extra: ['a', 'b\tc'] }),
  snp('rs4', '1', 0, { record: Buffer.from('1\t0\trs4') }),
];
const plain = (snps) => Array.from(snps, (each) => ({ ...each, record: each.record && [...each.record] }));

test('columns give back the SNPs that went in, also in another thread', () => {
  const columns = SnpColumns.of(SNPS);
  expect(plain(new SnpColumns(structuredClone(columns)))).toEqual(plain(SNPS));
  expect(plain(SNPS.map((_, row) => columns.at(row)))).toEqual(plain(SNPS));
  expect(columns.names().all()).toEqual(['rs1', '1:5000000000', 'søk', 'rs4']);
});

test.each([[[]], [[3, 0, 1]], [[2, 2, 3, 1, 2]]])('rows %j are picked in that order', (rows) => {
  expect(plain(SnpColumns.of(SNPS).pick(rows))).toEqual(plain(rows.map((row) => SNPS[row])));
});

test('parts with different details are joined, and a chromosome stays one run', () => {
  const joined = SnpColumns.concatenate([...SNPS.map((each) => SnpColumns.of([each])), SnpColumns.of([])]);
  expect(plain(joined)).toEqual(plain(SNPS));
  expect(joined.chromosomes.map(({ chrom, first, end }) => `${chrom} ${first}-${end}`)).toEqual([
    '1 0-2',
    'X 2-3',
    '1 3-4',
  ]);
  expect(joined.withChromosomeNames(() => 'Un').chromosomes).toEqual([{ chrom: 'Un', first: 0, end: 4 }]);
});

test.each([
  ['a-b=c', undefined],
  ['', 'empty'],
  ...['a b', 'a\t', 'å'].map((name) => [name, 'oddCharacter']),
  ...['=a', '@a', '+a', '-a', "'a", '"a'].map((name) => [name, 'leadingSign']),
])('the name %j is noticed as %s wherever it stands', (name, oddity) => {
  for (let place = 0; place < 20; place++) {
    const found = odditiesOf(Texts.of(new Array(20).fill('rs').with(place, name)));
    expect(Object.keys(found).filter((key) => found[key])).toEqual(oddity ? [oddity] : []);
  }
});
