import { randomLcg } from 'd3-random';
import { describe, expect, it } from 'vitest';
import { formatMatrixLines } from '../../../src/core/matrices/text.kernel.ts';
import { distanceAt, rowRanges } from '../../../src/core/matrices/triangle.ts';
import { matrixRows } from '../../../src/core/matrices/write.ts';
import { triangleOf } from '../../support/trees.ts';

function line(style, label, values) {
  const lines = [{ label, cellCount: values.length }];
  return String(Buffer.from(formatMatrixLines({ style, lines, fill: (target) => target.set(values) })));
}

describe('matrix text', () => {
  const awkward = [0, -1e-10, -0.25, 0.999999996, 12.5, 3e-7, Number.NaN, Number.POSITIVE_INFINITY];

  it('has eight decimals for MEGA and PHYLIP, and no minus before zero', () => {
    expect(line('fixed', '', awkward)).toBe(
      '0.00000000 0.00000000 -0.25000000 1.00000000 12.50000000 0.00000030 ? ?\n',
    );
  });

  it('has six digits in a table', () => {
    expect(line('table', '北京', awkward)).toBe('北京\t0\t-1e-10\t-0.25\t1\t12.5\t3e-7\tNA\tNA\n');
  });

  it.each([1, 63, 64, 65])('is the same as toFixed gives for %i names, in bands', (size) => {
    const names = Array.from({ length: size }, (_, index) => `n${index}`);
    const random = randomLcg(size);
    const distances = triangleOf(size, () => random() * 3);
    const cells = (row) => names.map((_, column) => distanceAt(distances, row, column).toFixed(8));
    const text = (format) =>
      String(Buffer.concat(rowRanges(size, 9).map((range) => matrixRows(format, { names, distances }, range))));
    expect(text('phy')).toBe(names.map((name, row) => `${name.padEnd(10)} ${cells(row).join(' ')}\n`).join(''));
    expect(text('meg')).toBe(
      names
        .slice(1)
        .map(
          (_, row) =>
            `${cells(row + 1)
              .slice(0, row + 1)
              .join(' ')}\n`,
        )
        .join(''),
    );
  });
});
