/** A small sound input for each parser, made from the HapMap sample. The first file of each is the input. */
import { readFileSync } from 'node:fs';
import { CEU } from '../support/workspace.ts';
import { dialectsOf, lines, type Target } from './dialects.ts';

const [HEADER, ...ROWS] = readFileSync(CEU, 'utf8')
  .split('\n', 19)
  .map((line) => line.split('\t').slice(0, 5 + 19));
const NAMES = HEADER.slice(5);
const SNPS = ROWS.map(([id, chrom, pos, alleles, strand, ...calls]) => ({ id, chrom, pos, alleles, strand, calls }));
const DIALECTS = dialectsOf(NAMES, SNPS);
const [VCF, PEAS] = [DIALECTS.VCF, DIALECTS['PEAS, A B H']].map(({ files }) => String(files.x));
const FAM = NAMES.map((name) => [`f ${name} 0 0 1 -9`]);
const MATRIX = ['a', 'b', 'c', 'd'].map((name, row) => [
  name,
  ...[0, 1, 2, 3].map((column) => Math.abs(row - column) / 8),
]);

const list = (key, content): Target => ({
  files: { 'x.vcf': VCF, list: content },
  values: { [key]: 'list' },
  only: ['list'],
});

export const TARGETS: Record<string, Target> = {
  ...DIALECTS,
  'population table': list(
    'pops',
    lines([['sample pop region'], ...NAMES.map((name, sample) => [name, `P${sample % 3}`, 'EUR'])]),
  ),
  'cluster file': list(
    'pops',
    lines(
      NAMES.map((name, sample) => ['f', name, `P${sample % 3}`]),
      ' ',
    ),
  ),
  'sample information file': list(
    'pops',
    lines([[19], [0], [2], ['0 parent'], ['1 kid'], ...NAMES.map((_, sample) => [sample + 1, sample % 2])], ' '),
  ),
  'population list': { files: { x: '2\nA 1 19\nB 1 19\n', A: PEAS, 'chr22_B.txt': PEAS.replaceAll('NA0', 'YR0') } },
  'list of samples': list('keep', lines(FAM.slice(0, 6), ' ')),
  'list of SNPs': list('extract', lines(SNPS.slice(0, 6).map(({ id }) => [id]))),
  'matrix as a table': { files: { x: lines([['name a b c d'], ...MATRIX]) }, isMatrix: true },
  'PHYLIP matrix': {
    files: { x: `4\n${MATRIX.map(([name, ...row]) => `${name.padEnd(10)} ${row.join(' ')}\n`).join('')}` },
    isMatrix: true,
  },
  'MEGA matrix': {
    files: {
      x: '#mega\n!Title test;\n!Format DataType=Distance DataFormat=LowerLeft NTaxa=3;\n[1] #a\n[2] #b\n[3] #c\n[1]\n[2] 0.1\n[3] 0.2 0.3\n',
    },
    isMatrix: true,
  },
};
