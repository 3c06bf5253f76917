import { describe, expect, test } from 'vitest';
import { findPlainRows, splitPlainBim } from '../../../src/core/formats/bed/bim.kernel.ts';
import { readBim } from '../../../src/core/formats/bed/read.ts';

describe('rows of a .bim', () => {
  const read = (text, separator = '\t') => readBim(Buffer.from(text), { bim: 'a.bim', separator, width: 6 }, true);
  const rows = (count) =>
    Array.from({ length: count }, (_, row) => [
      ['1', '1', '11', 'chrX'][(row >> 2) % 4],
      ['.', 'NA', 'a', `rs${row}`, `a_name_of_more_than_sixteen_bytes_${row}`][row % 5],
      ['0', '1.5'][row % 2],
      String(row * 123_456_789),
      ['A', '0', 'g', 'TTA', 'na', 'AT', 'N'][row % 7],
      'C',
    ]);

  test.each([1, 63, 64, 65])('%i plain rows are read as the general reader reads them', (count) => {
    for (const separator of ['\t', ' ']) {
      const lines = rows(count).map((cells) => cells.join(separator));
      const [plain, windows] = ['\n', '\r\n'].map((end) => lines.join(end) + end);
      expect(splitPlainBim(Buffer.from(plain)).positions).toHaveLength(count);
      expect(splitPlainBim(Buffer.from(windows))).toBeUndefined();
      expect([...read(plain, separator).snps]).toEqual([...read(windows, separator).snps]);
    }
  });

  test.each([
    '#1 a 0 5 A C',
    '1 "a" 0 5 A C',
    '1 å 0 5 A C',
    '1  a 0 5 A C',
    '1 a 0 5 A',
    '1 a 0 5 A C G',
    '1 a 0 -5 A C',
    '1 a 0 1e5 A C',
    '1 a 0 1234567890123456 A C',
    '',
  ])('"%s" is left to the general reader', (line) => {
    expect(splitPlainBim(Buffer.from(`1 z 0 1 A C\n${line}\n`))).toBeUndefined();
  });

  test('an empty chromosome is 0, in the first row as in any other', () => {
    expect(
      read('\ta\t0\t7\tA\tC\n2\tb\t0\t8\tA\tC\n\tc\t0\t9\tA\tC\n').snps.chromosomes.map(({ chrom }) => chrom),
    ).toEqual(['0', '2', '0']);
  });

  test('a decimal comma becomes a point', () => {
    expect(read('1\ta\t0,5\t7\tA\tC\n').snps.at(0).centimorgans).toBe('0.5');
  });
});

test('the index finds every row and the highest numbered chromosome, and leaves comments to the general reader', () => {
  const names = ['1', '100', '1000', '1000', '1001b', 'X', '2'];
  const lines = Array.from({ length: 7000 }, (_, row) => `${names[row % 7]}\trs${row}\t0\t1\tA\tC\n`);
  const starts = [0];
  for (const { length } of lines.slice(0, -1)) starts.push(starts.at(-1) + length);
  const found = findPlainRows(Buffer.from(lines.join('')));
  expect([Array.from(found.starts), found.highestChromosome]).toEqual([starts, 1000]);
  for (const odd of ['#a\n', '\n', '\r\n'])
    expect(findPlainRows(Buffer.from(lines.with(6000, odd).join('')))).toBeUndefined();
});
