import { expect, test } from 'vitest';
import { WindowJoiner } from '../../../src/core/genome/window-sums.ts';
import { windowsOfBlock } from '../../../src/core/genome/windows.ts';
import { SnpColumns } from '../../../src/core/genotypes/snp-columns.ts';
import { plainSnp } from '../../support/genotypes.ts';

const PLACES = ['1:0', '1:1', '1:10', '1:10', '1:11', 'chr1:26', '1:95', '2:5', '3:0', '4:20', '4:21'];

function snpsAt(places) {
  const parts = places.map((place) => place.split(':'));
  return SnpColumns.of(parts.map(([chrom, pos], row) => ({ ...plainSnp(row), chrom, pos: Number(pos) })));
}

/** Counts the SNPs in each window, with the places cut into blocks of `size`. */
function countSnps(grid, size) {
  const closed = [];
  const joiner = new WindowJoiner(({ chrom, from, to }, [snps]) =>
    closed.push(`${chrom.replace('chr', '')}:${from}-${to} ${snps}`),
  );
  for (let first = 0; first < PLACES.length; first += size) {
    const { windows, ranges, last } = windowsOfBlock(snpsAt(PLACES.slice(first, first + size)), grid);
    joiner.add({ windows, last, sums: Float64Array.from(windows, (_, at) => ranges[2 * at + 1] - ranges[2 * at]) });
  }
  joiner.finish();
  return closed;
}

test.each([
  [
    'side by side',
    { width: 10, step: 10 },
    ['1:1-10 3', '1:11-20 1', '1:21-30 1', '1:91-100 1', '2:1-10 1', '4:11-20 1', '4:21-30 1'],
  ],
  [
    'overlapping',
    { width: 20, step: 10 },
    '1:1-20 4,1:11-30 2,1:21-40 1,1:81-100 1,1:91-110 1,2:1-20 1,4:1-20 1,4:11-30 2,4:21-40 1'.split(','),
  ],
  ['with gaps between them', { width: 5, step: 20 }, ['1:1-5 1', '2:1-5 1', '4:21-25 1']],
])('windows %s hold the same SNPs wherever the blocks end', (_, grid, expected) => {
  for (let size = 1; size <= PLACES.length; size++) expect(countSnps(grid, size)).toEqual(expected);
});
