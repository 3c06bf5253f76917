import { randomLcg } from 'd3-random';
import { describe, expect, test } from 'vitest';
import { codingNamed } from '../../../src/core/formats/calls/codings.ts';
import { LetterRow } from '../../../src/core/formats/calls/letters.kernel.ts';
import { decodeVcfCalls } from '../../../src/core/formats/vcf/read.kernel.ts';
import { codeAt, rowBytesFor } from '../../../src/core/genotypes/packing.ts';
import { withScratch } from '../../../src/core/wasm/machine.ts';

const random = randomLcg(0.5);
const drawn = (count, choices) => Array.from({ length: count }, () => choices[Math.floor(random() * choices.length)]);
const total = (cells, holds) => cells.filter(holds).length;

/** A whole padded row, so that the padding is checked too. */
const unpacked = (row) => Array.from({ length: row.length * 4 }, (_, column) => codeAt(row, 0, column));
const padded = (codes) => [...codes, ...Array(rowBytesFor(codes.length) * 4 - codes.length).fill(0)];

describe.each([1, 15, 16, 17, 63, 64, 65, 200])('with %i calls', (count) => {
  const PLAIN = ['0/0', '0/1', '1|0', '0|1', '1|1', './.'];
  const DEEP = [
    '0/0:0,0:0:3',
    '0/0:12,0:12:36:0,36,420',
    '0|1:5,6:11',
    '1/1:0,9:9:27:1234567,1234567,1234567,0',
    './.',
    '0/0',
    `0/0:${'1,'.repeat(20)}1:0`,
  ];

  test.each([
    ['plain', PLAIN],
    ['with more fields', DEEP],
    ['irregular', [...PLAIN, ...PLAIN, ...DEEP, '.', '1', '0/.', '']],
    ['all missing', ['./.']],
  ])('VCF cells that are %s are decoded as a plain reading does', (_, choices) => {
    const cells = drawn(count, choices);
    const alleles = cells.map((cell) => cell.split(':')[0].split(/[/|]/));
    const codes = alleles.map(([a, b = a]) => (/^\d\d$/.test(a + b) ? Number(a) + Number(b) : 3));
    const request = {
      sampleCount: count,
      alleleCount: 2,
      firstKept: 0,
      secondKept: 1,
      minDepth: 0,
      countAlleles: false,
    };
    const decode = (list) =>
      decodeVcfCalls(Buffer.from(list.join('\t')), request, { gtField: 0, readFields: [2, -1, -1, -1] });

    const decoded = decode(cells);
    expect(decoded.problem).toBeUndefined();
    expect(unpacked(decoded.calls)).toEqual(padded(codes));
    const orders = cells.map((cell) => ({ '0|1': 1, '1|0': 2, 1: 3 })[cell.slice(0, 3)] ?? 0);
    expect(unpacked(decoded.phase ?? new Uint8Array(decoded.calls.length))).toEqual(padded(orders));
    expect(decoded).toMatchObject({
      halfCall: total(cells, (cell) => cell === '0/.'),
      zeroDepth: total(cells, (cell) => /^0\/0:[^:]*:0(:|$)/.test(cell)),
    });
    expect(decode([...cells, '0/0']).problem).toBe('too-many');
    if (count > 1) expect(decode(cells.slice(1)).problem).toBe('too-few');
  });

  test.each([
    ['abh', { A: '11', b: '22', B: '22', H: '12', U: '??', '?': '??' }],
    ['iupac', { A: 'AA', G: 'GG', R: 'AG', S: 'CG', C: 'CC', N: '??' }],
    ['acgt', { AA: 'AA', GA: 'GA', ag: 'AG', GG: 'GG', CG: 'CG', NN: '??', NA: '??', AN: 'A?' }],
    ['acgt', { 'A/G': 'AG', 'G/A': 'GA', 'g/g': 'GG', './.': '??', 'T/T': 'TT' }],
    ['acgt', { NN: '??' }],
  ])('cells in the coding %s become the letters and codes of a plain reading', (name, letters) => {
    const cells = drawn(count, Object.keys(letters));
    const [one, two] = name === 'abh' ? '12' : 'AG';
    const pairs = cells.map((cell) => letters[cell]);
    const codes = pairs.map((pair) =>
      [...pair].every((letter) => letter === one || letter === two) ? pair.split(two).length - 1 : 3,
    );
    withScratch((scratch) => {
      const row = new LetterRow(scratch, count, codingNamed(name), true);
      const scan = (text) => row.scan(Buffer.from(text), cells[0].length, 9, 47);
      const text = cells.join('\t');
      for (const stranger of ['%', '\x01', '\t', '~']) expect(scan(text.slice(0, -1) + stranger)).toBe(false);
      if (count > 1) expect(scan(text.replace(/\t(?=[^\t]*$)/, ' '))).toBe(false);
      expect(scan(text)).toBe(true);

      const packed = row.packSnp(one.charCodeAt(0), two.charCodeAt(0));
      expect(unpacked(packed.calls)).toEqual(padded(codes));
      expect(unpacked(packed.phase)).toEqual(padded(pairs.map((pair) => [one + two, two + one].indexOf(pair) + 1)));
      expect([packed.halfCalls, packed.thirds]).toEqual([
        total(pairs, (pair) => pair === 'A?'),
        total(pairs, (pair) => /[CT]/.test(pair)),
      ]);
    });
  });

  test('each SNP learns its first two letters from the samples, and is marked for a third', () => {
    const columns = { alleles1: new Uint8Array(count), alleles2: new Uint8Array(count), strays: new Uint8Array(count) };
    const seen = Array.from({ length: count }, () => []);
    for (let sample = 0; sample < 4; sample++) {
      const cells = drawn(count, ['AA', 'AA', 'GA', 'GG', 'CT', 'NN']);
      const codes = cells.map((cell, snp) => {
        if (cell !== 'NN') seen[snp] = [...new Set([...seen[snp], ...cell])];
        const places = [...cell].map((letter) => seen[snp].slice(0, 2).indexOf(letter));
        return places.includes(-1) ? 3 : places[0] + places[1];
      });
      withScratch((scratch) => {
        const row = new LetterRow(scratch, count, codingNamed('acgt'), false);
        row.scan(Buffer.from(cells.join(' ')), 2, 32, 0);
        expect(unpacked(row.packSample(columns).calls)).toEqual(padded(codes));
      });
    }
    expect([...columns.alleles2]).toEqual(seen.map((letters) => letters[1]?.charCodeAt(0) ?? 0));
    expect([...columns.strays].map(Boolean)).toEqual(seen.map((letters) => letters.length > 2));
  });
});
