import { expect, test } from 'vitest';
import { readFiles, readText, refusal, rowsOf } from '../../support/inputs.ts';
import { NAMES, said, withCalls } from '../../support/three-samples.ts';

const TOP = '[Header]\nGSGT Version\t2.0.4\nNum SNPs\t3\nNum Samples\t3\n[Data]\n';
const HEADER = 'SNP Name,Sample ID,Allele1 - AB,Allele2 - AB,Allele1 - Top,Allele2 - Top,GC Score\n';
const ROWS = [
  'a,Ann,A,A,A,A',
  'b,Ann,A,A,C,C',
  'c,Ann,A,A,T,T',
  'a,Bob,A,B,A,G',
  'b,Bob,-,-,-,-',
  'c,Bob,A,A,T,T',
  'a,Cy,B,B,G,G',
  'b,Cy,A,B,C,T',
  'c,Cy,A,B,T,A',
];
const report = (rows) => TOP + HEADER + rows.map((row) => `${row},0.9\n`).join('');
const AB = withCalls('a 0 0 A/B', 'b 0 0 A/B', 'c 0 0 A/B');

test.each([
  ['sample', ROWS],
  ['SNP', ROWS.toSorted()],
])('rows grouped by %s are read, with bases before A and B', async (_, rows) => {
  const data = await readText(report(rows));
  expect([data.samples, data.origin.coding, data.warnings]).toEqual([NAMES, 'Top alleles', []]);
  expect(rowsOf(data)).toEqual(withCalls('a 0 0 A/G', 'b 0 0 C/T', 'c 0 0 T/A'));
  expect(rowsOf(await readText(report(rows), { inCoding: 'abh' }))).toEqual(AB);
});

test.each(['', '|0.81'])('a matrix is read (score: "%s")', async (score) => {
  const rows = ['a\tAA\tAB\tBB', 'b\tAA\t--\tAB', 'c\tAA\tAA\tAB'].join('\n').replace(/\t../g, `$&${score}`);
  const data = await readText(`${TOP}\tAnn\tBob\tCy\n${rows}`);
  expect([data.samples, rowsOf(data)]).toEqual([NAMES, AB]);
});

test("positions come from the report's columns, or from SNP_Map.txt", async () => {
  const placed = withCalls('a 1 5 A/G', 'b 1 6 C/T', 'c 2 7 T/A');
  const own = report(ROWS.map((row, index) => `${row},${['1,5', '1,6', '2,7'][index % 3]}`)).replace(
    'GC',
    'Chr,Position,GC',
  );
  expect(rowsOf(await readText(own))).toEqual(placed);
  const map =
    'Index\tName\tChromosome\tPosition\tGenTrain Score\tSNP\n1\tc\t2\t7\t0.8\t[T/A]\n2\tb\t1\t6\t0.8\t[C/T]\n3\ta\t1\t5\t0.8\t[A/G]\n';
  expect(rowsOf(await readFiles({ x: report(ROWS), map }, { map: 'map' }))).toEqual(placed);
});

test('a report that stops early draws a warning, and one that repeats a call is refused', async () => {
  expect((await readText(report(ROWS.slice(0, 6)))).warnings.join()).toMatch(
    /has 6 calls, but 3 samples and 3 SNPs make 9/,
  );
  expect(await refusal(readText(report([...ROWS, ROWS[0]])))).toMatchObject({ line: 16, sample: 'Ann' });
});

test('a title above the header and a row of totals are passed', async () => {
  const data = await readText(`${report(ROWS).replace('SNP Name', 'Plate 1\nSNP Name')}Total,,,,,,8.1\n`);
  expect([data.samples, data.warnings]).toEqual([NAMES, []]);
});

test('a report of intensities is refused for what it lacks', async () => {
  expect((await refusal(readText(`${TOP}SNP Name,Sample ID,Log R Ratio\na,Ann,0.1\n`))).problem).toContain(
    'lacks the columns for calls',
  );
});

const withPlus = (plus) =>
  report(ROWS.map((row, at) => `${row},${plus(row, at)}`)).replace('GC', 'Allele1 - Plus,Allele2 - Plus,GC');

test('the first strand that is filled is read, unless another is asked for', async () => {
  const text = withPlus(() => '-,-');
  const data = await readText(text);
  expect([data.origin.coding, rowsOf(data)[0], data.warnings]).toEqual(['Top alleles', 'a 0 0 A/G 012', []]);
  expect(rowsOf(await readText(text, { inStrand: 'ab' }))).toEqual(AB);
  expect((await refusal(readText(text, { inStrand: 'design' }))).problem).toContain('plus, top or ab');
});

test('calls that only another strand has are counted', async () => {
  const data = await readText(withPlus((row) => (row[0] === 'c' ? '-,-' : row.slice(-3))));
  expect([data.origin.coding, data.warnings.join()]).toEqual(['Plus alleles', expect.stringContaining('3 calls')]);
});

test('one file of several is not called cut off', async () => {
  const data = await readText(report(ROWS.slice(0, 3)).replace('[Data]', 'File \t1 of 3\n[Data]'));
  expect([data.warnings, said(data)]).toEqual([[], expect.stringContaining('file 1 of the 3')]);
});
