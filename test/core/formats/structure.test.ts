import { expect, test } from 'vitest';
import { readFiles, readText, refusal, rowsOf, table } from '../../support/inputs.ts';
import { NAMES, populationsOf, said, withCalls } from '../../support/three-samples.ts';

const TWO_ROWS = ['Ann 1 1 2 4', 'Ann 1 1 2 4', 'Bob 1 1 -9 4', 'Bob 1 3 -9 4', 'Cy 2 3 2 4', 'Cy 2 3 4 1'];
const ONE_ROW = ['Ann 1 1 1 2 2 4 4', 'Bob 1 1 3 -9 -9 4 4', 'Cy 2 3 3 2 4 4 1'];
const NUMBERS = withCalls('a 0 0 1/3', 'b 0 0 2/4', 'c 0 0 4/1');
const BASES = withCalls('a 0 0 A/G', 'b 0 0 C/T', 'c 0 0 T/A');
const withZeros = (rows) => rows.map((row) => row.replaceAll('-9', '0'));
const parameters = (values) =>
  Object.entries({ INFILE: 'x.str', NUMLOCI: 3, LABEL: 1, ...values })
    .map(([key, value]) => `#define ${key} ${value} // note\n`)
    .join('');

test.each([
  ['two rows a sample', table(['a b c', ...TWO_ROWS], ' ')],
  ['one row a sample', table(['a b c', ...ONE_ROW], ' ')],
  ["PLINK's map distances and 0 for missing", table(['a b c ', '-1 10 20 ', ...withZeros(ONE_ROW)], ' ')],
  ["PGDSpider's indented names", table(['  a b c', ...TWO_ROWS])],
  ['a title over every column', table(['Label Pop a b c', ...TWO_ROWS], ',')],
  ['a name over each allele', table(['Label Pop a a b b c c', ...ONE_ROW])],
  ['further columns', table(['a b c', ...TWO_ROWS.map((row) => row.replace(/ \d/, '$& 1 7'))])],
])('STRUCTURE with %s is read, and its numbers stay numbers', async (_, text) => {
  const data = await readText(text);
  expect([data.origin.format, data.samples, populationsOf(data), rowsOf(data)]).toEqual([
    'structure',
    NAMES,
    ['1', '1', '2'],
    NUMBERS,
  ]);
  expect(data.phase.flat().some(Boolean)).toBe(false);
});

test('1 to 4 are bases where Stacks wrote the file, or on request', async () => {
  const stacks = `# Stacks v2.41;  Structure v2.3; August 05, 2019\n${table(['  a b c', ...withZeros(TWO_ROWS)])}`;
  expect(rowsOf(await readText(stacks))).toEqual(BASES);
  expect(rowsOf(await readText(table(['a b c', ...TWO_ROWS]), { inCoding: 'acgt' }))).toEqual(BASES);
});

test('0 is an allele where it is in heterozygotes beside -9', async () => {
  const data = await readText(
    table(['a b c', ...TWO_ROWS.map((row) => row.replace(/(?<= \d.* )[1-4]/g, (digit) => digit - 1))]),
  );
  expect(rowsOf(data)).toEqual(NUMBERS);
  expect(said(data)).toContain('0 is 1, 1 is 2');
});

test('a number that may be an allele or a missing one is asked about', async () => {
  const text = table(['a b c', ...TWO_ROWS.map((row) => row.replace('-9', '9'))]);
  expect(await refusal(readText(text))).toMatchObject({
    parameter: 'inMissing',
    choices: [{ value: '9' }, { value: '-9' }],
  });
  expect(rowsOf(await readText(text, { inMissing: 9 }))).toEqual(NUMBERS);
});

test('without locus names, the columns before the alleles are asked for', async () => {
  const files = { 'x.str': table(TWO_ROWS) };
  const { parameter, choices } = await refusal(readFiles(files));
  expect([parameter, choices.map(({ value }) => value)]).toEqual(['extraColumns', ['0', '1']]);
  expect(rowsOf(await readFiles(files, { extraColumns: 1 }))).toEqual(
    withCalls('snp1 0 0 1/3', 'snp2 0 0 2/4', 'snp3 0 0 4/1'),
  );
  const mapped = await readFiles(
    { ...files, map: table(['1 a 0 5', '1 b 0 6', '2 c 0 7']) },
    { extraColumns: 1, map: 'map' },
  );
  expect(rowsOf(mapped)).toEqual(withCalls('a 1 5 1/3', 'b 1 6 2/4', 'c 2 7 4/1'));
});

test('a column under an unknown title that may be the population is asked about', async () => {
  const text = table(['Label Lake a b c', ...TWO_ROWS]);
  expect((await refusal(readText(text))).parameter).toBe('extraColumns');
  expect(rowsOf(await readText(text, { extraColumns: 1 }))).toEqual(NUMBERS);
});

test('mainparams gives the layout, the phase and the ploidy', async () => {
  const phased = await readFiles({ 'x.str': table(TWO_ROWS), mainparams: parameters({ POPDATA: 1, PHASED: 1 }) });
  expect(phased.phase).toEqual([
    [0, 1, 0],
    [0, 0, 1],
    [0, 0, 1],
  ]);
  const haploid = await readFiles({
    'x.str': table(['Ann 1 2 4', 'Bob 1 5 4', 'Cy 3 2 4']),
    'x.mainparams': parameters({ PLOIDY: 1, MISSING: 5 }),
  });
  expect([haploid.calls, haploid.phase]).toEqual([
    [
      [0, 0, 2],
      [0, 3, 0],
      [0, 0, 0],
    ],
    [
      [3, 3, 3],
      [3, 0, 3],
      [3, 3, 3],
    ],
  ]);
});

test("another file's mainparams is not used", async () => {
  expect(
    rowsOf(await readFiles({ 'y.str': table(['a b c', ...TWO_ROWS]), mainparams: parameters({ PLOIDY: 4 }) })),
  ).toEqual(NUMBERS);
});

test.each([
  ['microsatellites', ['a b', 'x 1 150 200', 'x 1 152 204', 'y 1 154 208', 'y 1 150 200'], /microsatellites/],
  ['dominant markers', ['a b c', '0 0 0', 'x 1 1 0 1', 'x 1 1 0 1', 'y 1 0 0 1', 'y 1 0 0 1'], /dominant/],
  ['a lost row', ['a b c', ...TWO_ROWS.slice(0, -1)], /lacks its second row/],
  ['a short row', ['a b c', ...TWO_ROWS.slice(0, -1), 'Cy 2 3 4'], /has 4 columns, but the others have 5/],
  ['a word among the alleles', ['a b c', ...TWO_ROWS.with(2, 'Bob 1 1 x 4')], /"x" is no allele/],
])('STRUCTURE with %s is refused', async (_, rows, problem) => {
  expect((await refusal(readText(table(rows)))).problem).toMatch(problem);
});

const readStr = (lines, values) => readFiles({ 'x.str': table(lines) }, values);

test.each([{}, { extraColumns: 1 }])('a name for each column shows haploids, with %j', async (values) => {
  const data = await readStr(['a b c d', 'Ann 1 1 2 4 1', 'Bob 1 1 -9 4 3', 'Cy 2 3 4 1 3'], values);
  expect([rowsOf(data), data.tally.haploid]).toEqual([
    ['a 0 0 1/3 002', 'b 0 0 2/4 032', 'c 0 0 4/1 002', 'd 0 0 3/1 200'],
    11,
  ]);
});

test.each([
  ['1a', '1b', '1'],
  ['_1', '_2', ''],
  ['', '.1', ''],
])('rows named NAME%s and NAME%s are one sample', async (first, second, kept) => {
  const rows = TWO_ROWS.map((row, at) => row.replace(' ', `${at % 2 ? second : first} `));
  const data = await readStr(['a b c', ...rows], { extraColumns: 1 });
  expect([data.samples, rowsOf(data)]).toEqual([NAMES.map((name) => name + kept), NUMBERS]);
});

test('a title for each allele, or for the population too, names the loci', async () => {
  expect(rowsOf(await readStr(['a_1 a_2 b_1 b_2 c_1 c_2', ...ONE_ROW]))).toEqual(NUMBERS);
  expect(rowsOf(await readStr(['pop a b c', ...TWO_ROWS]))).toEqual(NUMBERS);
});

test('--extra-columns may not contradict the names of the loci', async () => {
  expect((await refusal(readStr(['a b c', ...TWO_ROWS], { extraColumns: 0 }))).problem).toMatch(
    /names 3 loci, but .* 4/,
  );
});

test('a first sample is not lost for a short row or a # in its name, nor a last one against NUMINDS', async () => {
  const short = ['Di 1 1 1 2 2 4', ...ONE_ROW];
  expect(await refusal(readStr(short, { extraColumns: 1 }))).toMatchObject({ line: 1 });
  expect(said(await readStr(['a b c', '#4 1 1 1 2 2 4 4', ...ONE_ROW]))).toContain('"#4" in line 2');
  const mainparams = parameters({ POPDATA: 1, NUMINDS: 4 });
  expect((await readFiles({ 'x.str': table(TWO_ROWS), mainparams })).warnings.join()).toMatch(/declares 4 samples/);
});
