import { describe, expect, test } from 'vitest';
import { splitPlainBim } from '../../../src/core/formats/bed/bim.kernel.ts';
import { readBim } from '../../../src/core/formats/bed/bim-rows.ts';
import { binCounts } from '../../../src/core/histogram/kernel.ts';
import { diversityOf, fisOf, snpStatistics, worstOfGroups } from '../../../src/steps/snp-statistics/kernel.ts';
import { countsOf } from '../../support/genotypes.ts';

describe('rows of a .bim', () => {
  const read = (text, separator = '\t') => readBim(Buffer.from(text), { bim: 'a.bim', separator }, true);
  const rows = (count) =>
    Array.from({ length: count }, (_, row) => [
      ['1', '1', '11', 'chrX'][(row >> 2) % 4],
      ['.', 'NA', 'a', `rs${row}`, `a_name_of_more_than_sixteen_bytes_${row}`][row % 5],
      ['0', '1.5'][row % 2],
      String(row * 123_456_789),
      ['A', '0', 'g', 'TTA'][row % 4],
      'C',
    ]);

  test.each([1, 63, 64, 65])('%i plain rows are read as the general reader reads them', (count) => {
    for (const separator of ['\t', ' ']) {
      const lines = rows(count).map((cells) => cells.join(separator));
      const [plain, windows] = ['\n', '\r\n'].map((end) => lines.join(end) + end);
      expect(splitPlainBim(Buffer.from(plain)).positions).toHaveLength(count);
      expect(splitPlainBim(Buffer.from(windows))).toBeUndefined();
      expect(read(plain, separator)).toEqual(read(windows, separator));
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

test.each([1, 2, 3, 7, 20])(
  'values fall into %i bins by their lower edge, and the last takes its upper one',
  (bins) => {
    const edges = Array.from({ length: bins + 1 }, (_, edge) => edge);
    const values = Float64Array.from([...edges, ...edges.slice(1).map((edge) => edge - 0.25), Number.NaN]);
    const expected = edges.slice(1).map((edge) => (edge === bins ? 3 : 2));
    expect(binCounts(edges, values)).toEqual(expected);
    expect(
      binCounts(
        edges,
        values,
        Uint8Array.from(values, (value) => +(value === 0)),
      ),
    ).toEqual(expected.with(0, expected[0] - 1));
  },
);

test('statistics follow from the counts of A, H, B and missing calls, as worked by hand', () => {
  const counts = countsOf([
    [1, 2, 5, 2],
    [0, 0, 0, 10],
    [10, 0, 0, 0],
  ]);
  const [statistics, diversity] = [snpStatistics(counts), diversityOf(counts)];
  const at = (snp) => Object.fromEntries(Object.entries(statistics).map(([name, values]) => [name, values[snp]]));
  expect(at(0)).toEqual({
    ...{ n: 8, missing: 0.2, a1_count: 4, a2_count: 12, a1_freq: 0.25, a2_freq: 0.75, maf: 0.25 },
    ...{ A: 1, B: 5, H: 2, U: 2, A_freq: 0.1, B_freq: 0.5, H_freq: 0.2, U_freq: 0.2, obs_het: 0.25, exp_het: 0.375 },
    sampleExpHet: 0.4,
  });
  expect(at(1)).toMatchObject({ n: 0, missing: 1, maf: Number.NaN, exp_het: Number.NaN });
  expect(diversity).toMatchObject({ snps: 2, polymorphic: 1, observed: 0.25, expected: 0.375, unbiased: 0.4 });
  // Hs = 8/7 · (3/8 − 1/64) = 23/56.
  expect(fisOf(diversity)).toBeCloseTo(9 / 23, 12);
});

test('a SNP is judged by its worst group, and one without calls has no frequency', () => {
  const none = [0, 0, 0, 10];
  const groups = [
    countsOf([[1, 2, 5, 2], none, none, [5, 0, 5, 0]]),
    countsOf([[9, 1, 0, 0], none, [5, 0, 5, 0], none]),
  ];
  const pValues = [
    Float64Array.of(Number.NaN, Number.NaN, 0.1, 0.5),
    Float64Array.of(0.3, Number.NaN, 0.2, Number.NaN),
  ];
  const { missing, maf, hweP } = worstOfGroups(groups, pValues);
  expect([...missing]).toEqual([0.2, 1, 1, 1]);
  expect([...maf]).toEqual([0.05, Number.NaN, 0, 0]);
  expect([...hweP]).toEqual([0.3, Number.NaN, 0.1, 0.5]);
});
