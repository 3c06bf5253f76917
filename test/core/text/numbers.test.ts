import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ByteWriter } from '../../../src/core/text/byte-writer.ts';
import { codedColumns, formatColumns, linesColumn } from '../../../src/core/text/table.kernel.ts';

const text = (bytes) => Buffer.from(bytes).toString();

describe.each([
  ['ByteWriter', (value) => text(new ByteWriter(4).number(value).take())],
  ['the table kernel', (value) => text(formatColumns(1, [Float64Array.of(value)])).trimEnd()],
])('%s', (_, format) => {
  test.each([
    [0, '0'],
    [1, '1'],
    [0.5, '0.5'],
    [-0.25, '-0.25'],
    [1 / 3, '0.333333'],
    [0.9999996, '1'],
    [0.09999996, '0.1'],
    [0.000123456789, '0.000123457'],
    [0.0000123456789, '1.23457e-5'],
    [0.00009999999, '1e-4'],
    [1e-300, '1e-300'],
    [12.5, '12.5'],
    [99999.96, '100000'],
    [100000000, '100000000'],
    [123456789012, '123456789012'],
    [Number.NaN, 'NA'],
    [Number.POSITIVE_INFINITY, 'NA'],
  ])('writes %d as %s', (value, expected) => expect(format(value)).toBe(expected));

  test('keeps six significant digits of any number', () => {
    const numbers = fc.tuple(fc.integer({ min: -1e9, max: 1e9 }), fc.integer({ min: -40, max: 3 }));
    fc.assert(
      fc.property(numbers, ([digits, exponent]) => {
        const value = digits * 10 ** exponent;
        expect(Math.abs(Number(format(value)) - value)).toBeLessThanOrEqual(Math.abs(value) * 5.0001e-6);
      }),
      { seed: 1, numRuns: 3000 },
    );
  });
});

test('fixed point pads with zeros and never writes -0', () => {
  const fixed = (value) => text(new ByteWriter().fixed(value, 8).take());
  expect([0, 0.05, -1e-12, -0.123456789, 123.5].map(fixed)).toEqual([
    '0.00000000',
    '0.05000000',
    '0.00000000',
    '-0.12345679',
    '123.50000000',
  ]);
});

test('labels of any length stand beside numbers', () => {
  const names = ['', 'Ålesund, a name of more than sixteen bytes', 'x'];
  const columns = [
    linesColumn(names.join('\n')),
    Float64Array.of(1, 2, 3),
    codedColumns(['no', 'yes'])(Uint8Array.of(1, 0, 1)),
  ];
  expect(text(formatColumns(3, columns))).toBe(`\t1\tyes\n${names[1]}\t2\tno\nx\t3\tyes\n`);
});
