import { randomLcg } from 'd3-random';
import { describe, expect, test } from 'vitest';
import { readPlainRows } from '../../../../src/core/formats/vcf/plain-rows.kernel.ts';
import { VcfRows } from '../../../../src/core/formats/vcf/read.ts';
import { codesOf } from '../../../support/genotypes.ts';

const textOf = (lines, end = '\n') => Buffer.from(lines.map((line) => line.replaceAll(' ', '\t') + end).join(''));

function read(text, { samples = 3, choice = {}, withDetails = true, ...options } = {}) {
  const sampleNames = Array.from({ length: samples }, (_, sample) => `s${sample}`);
  const settings = { file: { path: 'a.vcf' }, separator: '\t', sampleNames, minDepth: 0, passOnly: false, ...options };
  try {
    const { block, tally, lines } = new VcfRows(settings, withDetails, choice).decode(text);
    const snps = [...block.snps].map((snp) => ({ ...snp, record: snp.record && Buffer.from(snp.record).toString() }));
    return { snps, calls: codesOf(block), phase: block.phase && codesOf(block, block.phase), tally, lines };
  } catch (error) {
    if (!error.failure) throw error;
    return { failure: error.failure };
  }
}

const plainRows = (text, options) =>
  readPlainRows(
    text,
    { sampleCount: 3, minDepth: 0, firstKept: 0, secondKept: 1, passOnly: false, takesPhaseSets: false, ...options },
    false,
  );

describe('plain rows among others', () => {
  const lines = [
    '1 10 rs1 A G . . . GT:DP 0|1:9 0/0:0 1/.:4',
    '1 20 rs2 A C,G . . . GT 1/1 1/2 2/2',
    '# a comment',
    '1 30 . C . . . . GT 0/0 ./. 0/0',
    '2 40 rs4 AT A . . . GT 0/1 0/0 0/0',
    '2 50 rs5 T C . . . GT 1/1 0/1 0/0',
    '2 60 rs6 t c . . . GT 0/0 0/0 0/1',
  ];

  test('keep their order, their calls and their counts', () => {
    expect(plainRows(textOf(lines)).block.snps.positions).toEqual(Float64Array.of(10, 30, 50));
    const { snps, calls, phase, tally, lines: lineCount } = read(textOf(lines));
    expect(snps.map(({ chrom, pos, id, allele1, allele2 }) => `${chrom} ${pos} ${id} ${allele1}/${allele2}`)).toEqual([
      '1 10 rs1 A/G',
      '1 20 rs2 C/G',
      '1 30  C/',
      '2 50 rs5 T/C',
      '2 60 rs6 T/C',
    ]);
    expect(calls.map((row) => row.join(''))).toEqual(['103', '012', '030', '210', '001']);
    expect(phase.map((row) => row.join(''))).toEqual(['100', '000', '000', '000', '000']);
    expect(tally).toEqual({ halfCall: 1, zeroDepth: 1, multiallelic: 1, comment: 1, notSnp: 1 });
    expect(lineCount).toBe(7);
  });

  test('count towards the line that an error names', () => {
    expect(read(textOf([...lines, lines[0], '2 70 rs7 A G . . . GT 0/0 0/2 0/0'])).failure).toMatchObject({
      line: 9,
      sample: 's1',
    });
  });

  test('may be as short as a row can be', () => {
    const text = textOf(Array(500).fill('1 1 . A G . . . GT   '));
    expect(plainRows(text).block.snps.length).toBe(500);
    expect(read(text).calls).toEqual(Array(500).fill([3, 3, 3]));
  });
});

test.each([
  '#1 5 rs1 A G . . . GT',
  '1 5.0 rs1 A G . . . GT',
  '1 1234567890123456 rs1 A G . . . GT',
  '1 5 NA A G . . . GT',
  '1 5 "rs1" A G . . . GT',
  '1 5 ås1 A G . . . GT',
  `1 5 ${'x'.repeat(1001)} A G . . . GT`,
  '1 5 rs1 N G . . . GT',
  '1 5 rs1 A . . . END=9 GT',
  '1 5 rs1 A G . q10 . GT',
  '1 5 rs1 A G . . . DP:GT',
  '1 5 rs1 A G . . . GTX',
  '1 5 rs1 A G . . . GT:dp',
  '1 5 rs1 A G . . . GT:PS',
])('the general reader gets row %#', (start) => {
  const { block, gaps } = plainRows(textOf(['1 1 rs0 A G . PASS . GT 0/0 0/0 0/0', `${start} 0/0 0/0 0/0`]), {
    passOnly: true,
  });
  expect(block.snps.length).toBe(1);
  expect(gaps).toMatchObject([{ linesBefore: 1, rowsBefore: 1 }]);
});

test.each([1, 3, 16, 17, 70])(
  'rows of %i samples, whole or damaged, are read as the general reader reads them',
  (samples) => {
    const random = randomLcg(samples);
    const below = (limit) => Math.floor(random() * limit);
    const anyOf = (choices) => choices[below(choices.length)];
    const line = () => {
      const format = anyOf(['GT', 'GT', 'GT:DP', 'GT:AD:DP:GQ', 'GT:DP:PS']);
      const alt = anyOf(['G', 'G', 'T', '.', 'G,T', 'GA']);
      const forms =
        alt === '.'
          ? [['0/0', './.']]
          : [
              ['0/0', '0/1', '1|0', '1/1', './.'],
              ['0', '1', '.'],
              ['0|1', './1', '1'],
            ];
      const calls = anyOf(forms);
      const cell = () => format.replace('GT', anyOf(calls)).replace(/[A-Z]{2}/g, () => anyOf(['0', '3', '12', '.']));
      const start = [
        anyOf(['1', '1', '11', 'scaffold_12345678901']),
        below(10 ** 9),
        anyOf(['.', 'NA', 'rs12']),
        'A',
        alt,
      ];
      const notes = ['.', anyOf(['.', 'PASS', 'q10']), anyOf(['.', 'END=2000000000', 'DP=5;AF=0.5'])];
      return [...start, ...notes, format, ...Array.from({ length: samples }, cell)].join(' ');
    };
    const seen = { plain: 0, refused: 0 };
    for (let round = 0; round < 400; round++) {
      const whole = textOf(Array.from({ length: 12 }, line), anyOf(['\n', '\n', '\r\n']));
      const text = whole.subarray(0, whole.length - below(2));
      if (below(2)) text[below(text.length)] = anyOf([...Buffer.from('\t\n\r "#.:/|02aN,'), 0, 127, 200]);
      const choice = { unphased: anyOf([undefined, [], [0]]), columns: anyOf([undefined, [samples - 1]]) };
      const options = { samples, withDetails: below(2) === 0, minDepth: anyOf([0, 0, 5]), passOnly: below(4) === 0 };
      // A choice of chromosomes, even one that leaves none out, is judged row by row.
      const general = read(text, { ...options, choice: { ...choice, selection: { notChr: ['none'] } } });
      expect(read(text, { ...options, choice })).toEqual(general);
      seen.plain += plainRows(text, { sampleCount: samples }).block.snps.length;
      seen.refused += Number('failure' in general);
    }
    expect(seen.plain).toBeGreaterThan(1000);
    expect(seen.refused).toBeGreaterThan(20);
  },
);
