/** A small compressed file must not make a reader hold more than the memory that it was given. */
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { readFiles, refusal } from '../../support/inputs.ts';

const MANY = 400_000;
const SAMPLES = 1_000_001;
const REPORT = '[Header]\n[Data]\nSNP Name,Sample ID,Allele1 - AB,Allele2 - AB\n';
const LONG = 'x'.repeat(1001);

test.each([
  ['STRUCTURE', () => `${'a '.repeat(MANY)}\n${`s 1${' 1'.repeat(MANY)}\n`.repeat(2)}`],
  ['Genepop', () => `title\n${'a,'.repeat(MANY)}\nPop\ns, 0101\n`],
  ['GenAlEx', () => `${MANY},1,1,1\n`],
  ['.raw', () => `FID IID PAT MAT SEX PHENOTYPE${' a_A'.repeat(MANY)}\n`],
  ['a plain table', () => `sample${',rs1'.repeat(MANY)}\ns${',2'.repeat(MANY)}\n`],
])('%s with more SNPs than the memory holds is refused before they are made', async (_, text) => {
  expect(await refusal(readFiles({ x: gzipSync(text()) }, { memory: 64 }))).toMatchObject({ parameter: 'memory' });
});

test.each([
  ['a .geno', () => '0'.repeat(SAMPLES)],
  ['a DArT report', () => `AlleleID,CloneID,SNP${',s'.repeat(SAMPLES)}\n`],
  ['a matrix of Illumina', () => `[Header]\n[Data]\n${',s'.repeat(SAMPLES)}\n`],
])('%s with too many samples is refused', async (_, text) => {
  expect((await refusal(readFiles({ x: gzipSync(text()) }))).problem).toContain('more samples than the limit');
});

test.each([
  ['STRUCTURE', `a b\n${LONG} 1 1 2\n${LONG} 1 2 2\n`],
  ['Genepop', `title\na\nPop\n${LONG}, 0101\n`],
  ['a final report', `${REPORT}${LONG},s,A,B\n`],
  ['a plain table', `sample,${LONG},b\ns,0,2\n`],
])('%s with an endless name is refused', async (_, text) => {
  expect((await refusal(readFiles({ x: text }))).problem).toContain('longer than the limit');
});
