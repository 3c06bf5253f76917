import { expect, test } from 'vitest';
import { readFiles, readText, refusal, rowsOf } from '../../support/inputs.ts';
import { NAMES, said, withCalls } from '../../support/three-samples.ts';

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

const IDS = ['1|F|0-9:A>G-9:A>G', '2|F|0-9:C>T-9:C>T', '3|F|0-9:T>A-9:T>A'];
const CALLS = [
  [0, 1, 2],
  [0, 3, 1],
  [0, 0, 1],
];
const trimmed = (header, start) =>
  [`${header},Ann,Bob,Cy`, ...ONE_ROW.map((row, snp) => `${start(snp)},${row.slice(-5)}`)].join('\n');

test.each([
  ['AlleleID', (snp) => IDS[snp]],
  ['marker', (snp) => IDS[snp]],
  ['CloneID', (snp) => 1000000 + snp],
  ['id,RepAvg', (snp) => `m${snp},1`],
])('a report trimmed to %s still has 2 for the heterozygote', async (header, start) => {
  const data = await readText(trimmed(header, start), { inLayout: 'snps' });
  expect([data.samples, data.calls, said(data)]).toEqual([
    NAMES,
    CALLS,
    expect.stringContaining('2 is the heterozygote'),
  ]);
  expect((await readText(trimmed(header, start), { inCoding: '012' })).calls[0]).toEqual([0, 2, 1]);
});

test('a trimmed report takes its alleles from the IDs, and may have two rows a SNP', async () => {
  const rows = TWO_ROWS.map(
    (row, at) => `${at % 2 ? IDS[at >> 1] : IDS[at >> 1].replace('-9:', '--9:')},${row.slice(-5)}`,
  );
  const data = await readText(['AlleleID,Ann,Bob,Cy', ...rows].join('\n'));
  expect([data.calls, data.snps.map(({ allele1, allele2 }) => allele1 + allele2)]).toEqual([CALLS, ['AG', 'CT', 'TA']]);
});

test('a report that was turned, so that the IDs are titles, is asked about', async () => {
  const text = `sample,${IDS}\nAnn,0,0,0\nBob,2,-,0\nCy,1,2,2\n`;
  expect(await refusal(readText(text))).toMatchObject({
    parameter: 'inCoding',
    choices: [{ value: 'dart' }, { value: '012' }],
  });
  expect((await readText(text, { inCoding: 'dart' })).calls).toEqual(CALLS);
});

test.each(['Alnus_1', 'Chromis_1'])('a sample called %s is no metric, with the stars or without', async (name) => {
  const whole = (TOP + ONE_ROW.join('\n')).replace('Bob', name);
  for (const text of [whole, whole.replace(/.*\n/, '').replace('OwnMetric', 'RepAvg')])
    expect((await readText(text)).samples).toEqual(['Ann', name, 'Cy']);
});

test('two dashes in every ID do not make two rows a SNP', async () => {
  const rows = ONE_ROW.map((row, snp) => `${snp}|F|0--9:A>G${row.slice(1)}`);
  expect((await readText(TOP + rows.join('\n'))).calls).toEqual(CALLS);
});

test('repeatability and read depths stay with the chosen SNPs', async () => {
  const header = 'AlleleID,CloneID,SNP,AvgCountRef,RepAvg,Ann,Bob\n';
  const text = `${header}a,1,9:A>G,20.5,0.99,0,2\nb,2,9:C>T,7,1,1,0\nc,3,9:C>T,,0.9,1,0\n`;
  const data = await readFiles({ 'x.csv': text, list: 'b\n' }, { exclude: 'list' });
  expect([data.origin.metrics, data.snps.map(({ metrics }) => metrics)]).toEqual([
    ['repeatability', 'depth1'],
    [
      { repeatability: 0.99, depth1: 20.5, depth2: Number.NaN },
      { repeatability: 0.9, depth1: Number.NaN, depth2: Number.NaN },
    ],
  ]);
});
