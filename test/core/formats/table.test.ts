import { expect, test } from 'vitest';
import { readFiles, readText, refusal, rowsOf, table } from '../../support/inputs.ts';
import { NAMES, populationsOf, said, withCalls } from '../../support/three-samples.ts';
import { workbook } from '../../support/workbook.ts';

const LETTERS = withCalls('a 0 0 A/G', 'b 0 0 C/T', 'c 0 0 T/A');
const COUNTS = withCalls('a 0 0 /', 'b 0 0 /', 'c 0 0 /');
const SPELLINGS = [
  ['pairs of letters', ['AA AG GG', 'CC NN CT', 'TT TT TA'], LETTERS],
  ['letters with a colon', ['A:A A:G G:G', 'C:C ? C:T', 'T:T T:T T:A'], LETTERS],
  ['IUPAC letters', ['A R G', 'C N Y', 'T T W'], LETTERS],
  ['A, H and B', ['A H B', 'A - H', 'A A H'], COUNTS],
  ['0, 1 and 2', ['0 1 2', '0 NA 1', '0 0 1'], COUNTS],
  ['-1 for missing', ['0 1 2', '0 -1 1', '0 0 1'], COUNTS],
  ["pandas' floats", ['0.0 1.0 2.0', '0.0  1.0', '0.0 0.0 1.0'], COUNTS],
  ["a VCF's calls", ['0/0 0/1 1/1', '0/0 ./. 0/1', '0/0 0|0 1|0'], COUNTS],
];
const bySnp = (rows, corner = 'marker') => [`${corner} Ann Bob Cy`, ...rows.map((row, snp) => `${'abc'[snp]} ${row}`)];
const turned = (lines) =>
  lines[0].split(' ').map((_, column) => lines.map((line) => line.split(' ')[column]).join(' '));

test.each(SPELLINGS)('a plain table of %s is read either way', async (_, rows, expected) => {
  for (const lines of [bySnp(rows), turned(bySnp(rows, 'sample'))]) {
    const data = await readText(table(lines, ','));
    expect([data.origin.format, data.samples, rowsOf(data), data.tally]).toEqual(['table', NAMES, expected, {}]);
  }
});

test('a line of no-break spaces under the header is blank', async () => {
  const [header, ...rows] = bySnp(SPELLINGS[0][1]);
  const data = await readText(table([header, '\u00a0 \u00a0', ...rows], ','));
  expect([data.samples, rowsOf(data), data.tally]).toEqual([NAMES, LETTERS, {}]);
});

test('-1, 0 and 1 without a 2 are asked about, also in a PEAS table', async () => {
  const peas = table([
    'SNPID Chrom Position AlleleState Strand Ann Bob Cy',
    'a 1 5 A/G + -1 0 1',
    'b 1 6 C/T + -1 NA 0',
    'c 1 7 T/A + -1 -1 0',
  ]);
  for (const text of [peas, table(turned(bySnp(['-1 0 1', '-1 NA 0', '-1 -1 0'], 'sample')))]) {
    expect(await refusal(readText(text))).toMatchObject({
      parameter: 'inCoding',
      choices: [{ value: '-101' }, { value: '012' }],
    });
    expect((await readText(text, { inCoding: '-101' })).calls).toEqual([
      [0, 1, 2],
      [0, 3, 1],
      [0, 0, 1],
    ]);
  }
});

test('a table that does not show which way it lies is asked about', async () => {
  const text = table(bySnp(SPELLINGS[4][1], 'id'));
  expect(await refusal(readText(text))).toMatchObject({
    parameter: 'inLayout',
    choices: [{ value: 'snps' }, { value: 'samples' }],
  });
  expect((await readText(text, { inLayout: 'snps' })).samples).toEqual(NAMES);
  expect((await readText(text, { inLayout: 'samples' })).samples).toEqual(['a', 'b', 'c']);
});

test("R's row names, with SNPs known by their names", async () => {
  const data = await readText('"rs1" "rs2" "rs3"\n"Ann" 0 0 0\n"Bob" 1 NA 0\n"Cy" 2 1 1\n');
  expect([data.samples, rowsOf(data)]).toEqual([NAMES, withCalls('rs1 0 0 /', 'rs2 0 0 /', 'rs3 0 0 /')]);
});

test('leading columns are found by title, also where they look like calls', async () => {
  const lines = [
    'My study',
    'pos chr gene ref alt Ann Bob Cy',
    '5 1 XKR3 A G 0 1 2',
    '6 1 XKR3 C T 0 9 1',
    '7 2 CCT8 T A 0 0 1',
  ];
  const data = await readText(table(lines));
  expect([rowsOf(data), data.origin.extraColumns]).toEqual([withCalls(' 1 5 A/G', ' 1 6 C/T', ' 2 7 T/A'), ['gene']]);
});

test('populations and coordinates come from columns, and positions from rows under the header', async () => {
  const lines = [
    ' ID Pop Lat Lon a b c',
    'chr     1 1 2',
    'pos     5 6 7',
    '1 Ann 1 10.5 -3 0 0 0',
    '2 Bob 1 11 -4 1 NA 0',
    '3 Cy 2 12 -5 2 1 1',
  ];
  const data = await readText(table(lines, ','));
  expect([data.samples, populationsOf(data), rowsOf(data)]).toEqual([
    NAMES,
    ['1', '1', '2'],
    withCalls('a 1 5 /', 'b 1 6 /', 'c 2 7 /'),
  ]);
  expect(data.columns[0]).toMatchObject({ Lat: '10.5', Lon: '-3' });
  expect(said(data)).toContain('The populations come from Pop.');
});

test('with SNPs in rows, a row under the header gives the populations', async () => {
  const data = await readText(table(bySnp(SPELLINGS[0][1]).toSpliced(1, 0, 'population N N S')));
  expect([populationsOf(data), rowsOf(data)]).toEqual([['N', 'N', 'S'], LETTERS]);
});

test.each(['a a b b c c', 'a  b  c ', 'a_1 a_2 b_1 b_2 c_1 c_2', 'a a.1 b b.1 c c.1'])(
  'two columns titled "%s" are one call',
  async (titles) => {
    const lines = [`sample pop ${titles}`, 'Ann N A A C C T T', 'Bob N A G 0 0 T T', 'Cy S G G C T T A'];
    expect(rowsOf(await readText(table(lines, ',')))).toEqual(LETTERS);
    const numbered = lines.map((line) => line.replace(/ [ACGT]\b/g, (base) => ` ${' ACGT'.indexOf(base[1])}`));
    expect(rowsOf(await readText(table(numbered, ',')))).toEqual(withCalls('a 0 0 1/3', 'b 0 0 2/4', 'c 0 0 4/1'));
  },
);

test('titled columns may follow the calls', async () => {
  const snps = await readText(
    table(bySnp(['AA AG GG rerun', 'CC NN CT', 'TT TT TA ']).with(0, 'marker Ann Bob Cy Remarks'), ','),
  );
  expect([snps.samples, rowsOf(snps)]).toEqual([NAMES, LETTERS]);
  const samples = await readText(table(['a b c pop sample', '0 0 0 1 Ann', '1 NA 0 1 Bob', '2 1 1 2 Cy']));
  expect([samples.samples, populationsOf(samples), rowsOf(samples)]).toEqual([NAMES, ['1', '1', '2'], COUNTS]);
});

test('a stray cell in the first row is reported, and does not make that row the header', async () => {
  const failure = await refusal(readText(table(bySnp(['AA AG failed', 'CC NN CT', 'TT TT TA']))));
  expect(failure).toMatchObject({ line: 2, sample: 'Cy' });
});

test('a row of totals is left out and named, in a PEAS table too', async () => {
  const peas = [
    'SNPID Chrom Position AlleleState Strand Ann Bob Cy',
    'a 1 5 A/G + A H B',
    'Total  5     ',
    'Mean  5.5   0.1 0.2 0.3',
  ];
  const data = await readText(table(peas));
  expect([rowsOf(data), said(data)]).toEqual([['a 1 5 A/G 012'], expect.stringContaining('2 rows labelled Total')]);
  for (const lines of [turned(peas.slice(0, 2)), turned(bySnp(SPELLINGS[4][1], 'sample'))]) {
    const bySample = await readText(table([...lines, 'Total 3 1 1']));
    expect([bySample.samples, said(bySample)]).toEqual([NAMES, expect.stringContaining('the row "Total" in line')]);
  }
});

test('a workbook is read from the sheet that has genotypes, and errors name its row', async () => {
  const sheet = (rows) =>
    workbook({ Notes: [['Read me']], Calls: [[], ...bySnp(rows).map((line) => line.split(' '))] });
  const data = await readFiles({ 'x.xlsx': sheet(SPELLINGS[0][1]) });
  expect(rowsOf(data)).toEqual(LETTERS);
  expect(said(data)).toMatch(/row of \S+x\.xlsx is a SNP[\s\S]*the sheet Calls/);
  const failure = await refusal(readFiles({ 'x.xlsx': sheet(['AA AG GG', 'CC NN CT', 'TT failed TA']) }));
  expect(failure).toMatchObject({ file: expect.stringMatching(/x\.xlsx$/), line: 5, sample: 'Bob' });
});

test.each([
  ['microsatellites', ['sample a b', 'x 150/152 200/204', 'y 154/150 208/208'], /microsatellites/],
  [
    'microsatellites in two columns',
    ['sample a_1 a_2 b_1 b_2', 'x 150 152 200 204', 'y 154 150 208 208'],
    /microsatellites/,
  ],
  ['presence and absence', ['sample a b c', 'x 0 1 1', 'y 1 0 1'], /dominant markers.*--in-coding 012/],
  ['tetraploids', ['sample a b c', 'x 0 4 1', 'y 3 2 1'], /polyploids/],
  ['a 3 among the counts', ['sample a b c', 'x 0 3 1', 'y 1 2 1'], /--in-coding 123/],
])('a table of %s is refused by name', async (_, lines, problem) => {
  expect((await refusal(readText(table(lines)))).problem).toMatch(problem);
});

test.each([
  ['measurements', ['plot height width', 'p1 1.5 2.25', 'p2 1.7 2.5', 'p3 1.9 2.75']],
  ['numbers without names', ['0 1 2 0 0 1 2 1', '1 1 0 0 2 1 0 0', '0 0 0 0 1 1 2 2', '2 0 0 0 1 1 2 2']],
  ['regions', ['chr1 100 200', 'chr1 300 400', 'chr2 100 200']],
])('a file of %s is called nothing else', async (_, lines) => {
  expect((await refusal(readText(table(lines)))).problem).toContain('not recognised');
});

test.each(['No Call', 'NoCall', 'Uncallable', 'UND', 'Undetermined', '---'])('%s is a missing call', async (word) => {
  for (const [, rows, expected] of [SPELLINGS[1], SPELLINGS[4]]) {
    const text = table(bySnp(rows), ',').replace(/\?|NA/, word);
    expect(rowsOf(await readText(text))).toEqual(expected);
  }
});

test.each([
  ['dashes', '-,-,-,-,-'],
  ['longer dashes', '------,===,---,---,---'],
  ['units', ',cm,,,'],
  ['labelled units', 'Units,cm,copies,copies,copies'],
])('a row of %s under the header is left out and named', async (_, row) => {
  const samples = await readText(`sample,height,a,b,c\n${row}\nAnn,31.5,0,0,0\nBob,40,1,NA,0\nCy,28,2,1,1\n`);
  expect([samples.samples, rowsOf(samples)]).toEqual([NAMES, COUNTS]);
  const snps = await readText(`marker,pos,Ann,Bob,Cy\n${row}\na,5,0,1,2\nb,6,0,NA,1\nc,7,0,0,1\n`);
  expect(rowsOf(snps)).toEqual(withCalls('a 0 5 /', 'b 0 6 /', 'c 0 7 /'));
  const peas = await readText(`SNPID,Chrom,Position,AlleleState,Strand,Ann,Bob,Cy\n${row},,,\na,1,5,A/G,+,A,H,B\n`);
  expect(rowsOf(peas)).toEqual(['a 1 5 A/G 012']);
  for (const data of [samples, snps, peas]) expect(said(data)).toContain('dashes or units');
});

test('a first sample without any call is no row of dashes', async () => {
  const data = await readText('sample,a,b,c\nDi,-,-,-\nAnn,0,0,0\nBob,1,-,0\nCy,2,1,1\n');
  expect(data.samples).toEqual(['Di', ...NAMES]);
});

test('names may stand under the title family, if each sample has its own', async () => {
  const text = (second) => table(['family population a b', '59 up AA AG', `${second} up AG GG`, '61 low GG AA']);
  expect((await readText(text(60))).samples).toEqual(['59', '60', '61']);
  const shared = await readText(text(59));
  expect([shared.samples[2], said(shared)]).toEqual(['sample3', expect.stringContaining('names the samples')]);
});

test('a table without a header has samples in its rows, unless they are named as SNPs', async () => {
  const samples = await readText(table(['Ann 0 0 0', 'Bob 1 NA 0', 'Cy 2 1 1'], ' '));
  expect([samples.samples, rowsOf(samples)]).toEqual([NAMES, withCalls('snp1 0 0 /', 'snp2 0 0 /', 'snp3 0 0 /')]);
  expect(said(samples)).toContain('has no header');
  const snps = await readText(table(['rs1 AA AG GG', 'rs2 CC NN CT', 'rs3 TT TT TA']));
  expect([snps.samples[2], rowsOf(snps)]).toEqual(['sample3', withCalls('rs1 0 0 A/G', 'rs2 0 0 C/T', 'rs3 0 0 T/A')]);
});

test('without a header, numbers that may be a column for each allele are not taken for counts', async () => {
  const text = table(['Ann 1 1 1 2', 'Bob 0 0 2 2', 'Cy 1 2 1 1']);
  expect((await refusal(readText(text))).problem).toContain('not recognised');
});

test('a header that has lost a name is not taken for one without its corner', async () => {
  const text = table(['marker Ann Cy', 'a 0 1 2', 'b 0 NA 1', 'c 0 0 1']);
  expect((await refusal(readText(text))).problem).toContain('one title fewer');
});

test('the genotypes of a workbook come from a visible sheet, and formulas need their values', async () => {
  const rows = bySnp(SPELLINGS[4][1]).map((line) => line.split(' '));
  const data = await readFiles({ 'x.xlsx': workbook({ hidden: rows.slice(0, 2), Calls: rows }) });
  expect([rowsOf(data), said(data)]).toEqual([COUNTS, expect.stringContaining('Not read: hidden (hidden)')]);
  const total = ['Total', '=SUM(B2:B4)'];
  expect(rowsOf(await readFiles({ 'x.xlsx': workbook({ Calls: [...rows, total] }) }))).toEqual(COUNTS);
  const failure = await refusal(readFiles({ 'x.xlsx': workbook({ Calls: rows.with(3, ['c', 0, '=B4', 1]) }) }));
  expect(failure.problem).toMatch(/cell C4 .* formula/);
});
