import { expect, test } from 'vitest';
import { readText, refusal, rowsOf } from '../../support/inputs.ts';
import { NAMES, withCalls } from '../../support/three-samples.ts';

const TOP = '*,*,*,*,*,A1,A2,A3\nAlleleID,CloneID,SNP,SnpPosition,OwnMetric,Ann,Bob,Cy\n';
const ONE_ROW = ['a,1,9:A>G,9,1,0,2,1', 'b,2,9:C>T,9,1,0,-,2', 'c,3,9:T>A,9,1,0,0,2'];
const TWO_ROWS = [
  'a-,1,,9,1,1,1,0',
  'a,1,9:A>G,9,1,0,1,1',
  'b-,2,,9,1,1,-,1',
  'b,2,9:C>T,9,1,0,-,1',
  'c-,3,,9,1,1,1,1',
  'c,3,9:T>A,9,1,0,0,1',
];
const EXPECTED = withCalls('a 0 0 A/G', 'b 0 0 C/T', 'c 0 0 T/A');

test.each([
  ['one row', ONE_ROW],
  ['two rows', TWO_ROWS],
])('with %s a SNP the calls are read, and a place in the tag is no position', async (_, rows) => {
  const data = await readText(TOP + rows.join('\n'));
  expect([data.origin.format, data.samples, rowsOf(data)]).toEqual(['dart', NAMES, EXPECTED]);
});

test('spaces after the commas change nothing', async () => {
  expect(rowsOf(await readText((TOP + TWO_ROWS.join('\n')).replaceAll(',', ', ')))).toEqual(EXPECTED);
});

test('positions come from an alignment, where a tag has one', async () => {
  const header = 'AlleleID,CloneID,SNP,Chrom_Pea_v1,ChromPosTag_Pea_v1,ChromPosSnp_Pea_v1,RepAvg,Ann,Bob\n';
  expect(rowsOf(await readText(`${header}a,1,9:A>G,chr2,100,109,1,0,2\nb,2,9:C>T,,0,0,1,1,0\n`))).toEqual([
    'a chr2 109 A/G 01',
    'b 0 0 C/T 20',
  ]);
});

test('replicates are numbered, with a warning', async () => {
  const data = await readText(TOP.replace('Cy', 'Ann') + ONE_ROW.join('\n'));
  expect([data.samples, data.warnings.join()]).toEqual([
    ['Ann_1', 'Bob', 'Ann_2'],
    expect.stringContaining('replicates'),
  ]);
});

test.each([
  ['SilicoDArT', 'CloneID,AlleleSequence,OneRatio,Reproducibility,Ann,Bob\n1,TGCA,0.5,1,0,1\n', /dominant markers/],
  ['read counts', TOP + TWO_ROWS.with(0, 'a-,1,,9,1,14,7,0').join('\n'), /read counts/],
  ['sorted rows', TOP + [0, 3, 2, 1].map((row) => TWO_ROWS[row]).join('\n'), /own order/],
  ['a lost last row', TOP + TWO_ROWS.slice(0, -1).join('\n'), /cut off/],
])('a report of %s is refused', async (_, text, problem) => {
  expect((await refusal(readText(text))).problem).toMatch(problem);
});
