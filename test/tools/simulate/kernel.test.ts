import { randomInt, randomLcg } from 'd3-random';
import { expect, it } from 'vitest';
import { rowBytesFor } from '../../../src/core/genotypes/packing.ts';
import { carrierRows, MARKS } from '../../../src/tools/simulate/kernel.ts';

it.each([[[1]], [[63]], [[64]], [[65]], [[1, 2, 5, 8, 49]]])(
  'marks the carriers among %j samples as a loop does',
  (sizes) => {
    const draw = randomInt.source(randomLcg(sizes.length + sizes[0]))(MARKS);
    const populations = sizes.flatMap((size, population) => Array(size * 2).fill(population));
    const rowBytes = rowBytesFor(populations.length / 2);
    const expected = new Uint8Array(12 * rowBytes);
    const rows = carrierRows(sizes, 12, (row, marks, carriers) => {
      const ranges = sizes.map(
        () =>
          [
            [0, 0],
            [0, MARKS],
          ][row] ?? [draw(), draw()].sort((a, b) => a - b),
      );
      carriers.set(ranges.flatMap(([from, to]) => [from, to - from]));
      populations.forEach((population, copy) => {
        const [from, to] = ranges[population];
        marks[copy] = [from, to % MARKS, draw()][(copy + row) % 3];
        if (from <= marks[copy] && marks[copy] < to) expected[row * rowBytes + (copy >> 3)] |= 1 << (copy & 7);
      });
    });
    expect(rows).toEqual(expected);
  },
);
