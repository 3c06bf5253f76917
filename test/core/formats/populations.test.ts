import { describe, expect, test } from 'vitest';
import { populationOf } from '../../../src/core/genotypes/populations.ts';
import { vcfOf } from '../../support/genotypes.ts';
import { readFiles, refusal, table } from '../../support/inputs.ts';
import { readAll } from '../../support/read.ts';
import { workbook } from '../../support/workbook.ts';
import { CEU } from '../../support/workspace.ts';

const VCF = vcfOf([[0, 1, 2]]);
const labelsOf = ({ samples, populations }) => samples.map((_, sample) => populationOf(populations, sample));
const read = (pops, values = {}, vcf = VCF) => readFiles({ 'x.vcf': vcf, pops }, { pops: 'pops', ...values });
const PLINK = {
  'x.ped': table(['f1 1 0 0 1 -9 A A', 'f1 2 0 0 1 -9 A G', 'f2 1 0 0 1 -9 G G']),
  'x.map': '1 rs1 0 100\n',
};

describe('a population file', () => {
  test.each([
    ['two columns', ['s3 P', 's1 P', 's2 Q']],
    ['a header', ['Individual Group', 's1 P', 's2 Q', 's3 P']],
    ['a header of unknown words', ['Tier Rasse', 's1 P', 's2 Q', 's3 P']],
    ['the population first', ['P s1', 'Q s2', 'P s3']],
    ['a PLINK cluster file', ['f s1 P', 'f s2 Q', 'g s3 P']],
    ['a cluster file with the name twice', ['s1 s1 P', 's2 s2 Q', 's3 s3 P']],
    ["PLINK 2's header", ['#FID IID SEX POP', '0 s1 1 P', '0 s2 1 Q', '0 s3 2 P']],
    [
      'a panel like that of 1000 Genomes',
      ['sample pop super_pop gender  ', 's1 P EUR male', 's2 Q AFR female', 's3 P EUR male'],
    ],
    [
      'columns in another order',
      ['Family_ID Population Sex Individual_ID Father', 'a P 1 s1 s2', 'a Q 1 s2 0', 'b P 2 s3 s1'],
    ],
    ["R's row names", ['sample pop', '1 s1 P', '2 s2 Q', '3 s3 P']],
    ['a comment with the word population', ['# the population of each sample, by hand', 's1 P', 's2 Q', 's3 P']],
    ['a row twice', ['s1 P', 's2 Q', 's3 P', 's1 P']],
    ['the PEAS form that numbers samples', ['3', '0', '2', '0 Q', '5 P', '1 5', '3 5', '2 0']],
  ])('may have %s', async (_, lines) => {
    for (const separator of ['\t', ' ', ',']) {
      const data = await read(table(lines, separator));
      expect([labelsOf(data), data.warnings]).toEqual([['P', 'Q', 'P'], []]);
    }
  });

  test('may have spaces in names, the apostrophe of our own tables, and accents stored another way', async () => {
    const vcf = VCF.replace('s1\ts2\ts3', 'Han 1\t=2\tJose\u0301');
    expect(labelsOf(await read("Han 1\tHan Chinese\n'=2\t'-x\nJos\u00e9\tHan Chinese\n", {}, vcf))).toEqual([
      'Han Chinese',
      '-x',
      'Han Chinese',
    ]);
  });

  test('may have line breaks in quoted cells, as a spreadsheet saves them', async () => {
    const data = await read(
      'id,note,pop\ns1,"lame,\nand ""old""\nin 2019","Han\nChinese"\ns2,"5"" tall",Q\ns3,"ends,",Q\n',
    );
    expect([labelsOf(data), data.warnings]).toEqual([['Han Chinese', 'Q', 'Q'], []]);
  });

  test('tells numbered samples from numbered populations', async () => {
    expect(labelsOf(await read('1 2\n2 1\n3 2\n', {}, VCF.replace('s1\ts2\ts3', '1\t2\t3')))).toEqual(['2', '1', '2']);
  });

  test('tells samples of one IID apart by their family', async () => {
    const data = await readFiles({ ...PLINK, pops: table(['f2 1 Q', 'f1 1 P', 'f1 2 P']) }, { pops: 'pops' });
    expect(labelsOf(data)).toEqual(['P', 'P', 'Q']);
    expect(labelsOf(await readFiles(PLINK, { pops: 'fid' }))).toEqual(['f1', 'f1', 'f2']);
  });

  test('gives any column by --pop-column, and asks where none is plainly the population', async () => {
    const rows = ['s1 Oslo north', 's2 Rome south', 's3 Bergen north'];
    const titled = table(['id town side', ...rows]);
    const failure = await refusal(read(titled));
    expect([failure.parameter, failure.choices[1]]).toEqual([
      'popColumn',
      { value: 'side', meaning: '2 groups: north, south' },
    ]);
    expect(labelsOf(await read(titled, { popColumn: 'Side' }))).toEqual(['north', 'south', 'north']);
    expect((await refusal(read(table(rows)))).choices.map(({ value }) => value)).toEqual(['2', '3']);
    expect(labelsOf(await read(table(rows), { popColumn: '2' }))).toEqual(['Oslo', 'Rome', 'Bergen']);
    expect((await refusal(read(titled, { popColumn: 'land' }))).problem).toContain('id, town, side');
  });

  test('counts samples without a label and labels without a sample', async () => {
    const data = await read(table(['s1 P', 's2 NA', 'x1 P', 'x2 Q']));
    expect(labelsOf(data)).toEqual(['P', undefined, undefined]);
    expect(data.warnings.join()).toMatch(/NA in .* no population.*2 samples have no population.*s2, s3/);
    expect(data.summary.map(({ text }) => text).join()).toMatch(/2 labels in .* matched no sample: x1, x2/);
  });

  test('warns of populations that differ only in letter case', async () => {
    expect((await read(table(['s1 CEU', 's2 ceu', 's3 YRI']))).warnings.join()).toContain('CEU and ceu');
  });

  test.each([
    ['no name in common', ['x1 P', 'x2 Q'], 'It has x1, x2; the genotypes have s1, s2, s3', undefined],
    ['a sample in two populations', ['s1 P', 's2 Q', 's1 Q'], 'two populations, P and Q', 3],
    ['a longer row', ['s1 P', 's2 Han Chinese', 's3 P'], 'has 3 columns', 2],
    ['one column', ['s1', 's2'], 'one column', undefined],
    ['another number of samples', ['4', '0', '1', '0 P', '1 0'], 'describes 4 samples, but the genotypes have 3', 1],
    ['an undeclared group', ['3', '0', '1', '0 P', '1 0', '2 7'], 'the group "7"', 6],
    ['a sample number too high', ['3', '0', '1', '0 P', '4 0'], 'from 1 to 3', 5],
    ['a population list', ['1', 'CEU 0 90'], 'Give it as the input', undefined],
  ])('is refused for %s', async (_, lines, problem, line) => {
    const failure = await refusal(read(table(lines, ' ')));
    expect([failure.problem, failure.line]).toEqual([expect.stringContaining(problem), line]);
  });

  test("of the manual finds CEU's 60 parents and 30 children, and warns of its six extra columns", async () => {
    const data = await readAll(CEU, { pops: CEU.replace('CEU.txt', 'CEU.samples.txt') });
    expect(['parent', 'kid'].map((name) => labelsOf(data).filter((label) => label === name).length)).toEqual([60, 30]);
    expect(data.warnings.join()).toContain('declares 6 extra columns');
  });
});

describe('the column of populations', () => {
  const FOUR = vcfOf([[0, 1, 2, 1]]);
  const of = (lines, values = {}) => read(table(lines), values, FOUR);
  const said = ({ summary }) => summary.find(({ label }) => label === 'Populations').text;
  const rows = (...columns) => [0, 1, 2, 3].map((row) => columns.map((cells) => cells.split(' ')[row]).join(' '));
  const [IDS, POPS] = ['s1 s2 s3 s4', 'A A B B'];

  test.each([
    ['two titles', ['id population pop', ...rows(IDS, POPS, 'w x y z')], 'population', /also be in column pop \(w, x/],
    ['a population before the name and a sex after it', rows(POPS, IDS, 'M F M F'), '1', /column 3 \(M, F\)/],
    ['a cluster file whose families are large', rows('f g f g', IDS, POPS), '3', /column 1 \(f, g\)/],
    ['a group that cuts across them', ['id group pop', ...rows(IDS, 'x y x y', POPS)], 'pop', /column group/],
  ])('is named, and so is its rival, in %s', async (_, lines, column, warning) => {
    const data = await of(lines);
    expect(labelsOf(data).join(' ')).toBe(POPS);
    expect(said(data)).toContain(`from column ${column} of`);
    expect(data.warnings).toEqual([expect.stringMatching(warning)]);
    expect((await of(lines, { popColumn: column })).warnings).toEqual([]);
  });

  test.each([
    ['a .fam', rows(POPS, IDS, '0 0 0 0', '0 0 0 0', '1 2 0 1', '-9 -9 -9 -9'), '1'],
    ['a .psam', ['#FID IID SEX', ...rows(POPS, IDS, '1 2 1 2')], 'FID'],
    ['a code and a name', ['id pop_name pop_code', ...rows(IDS, 'Alps Alps Baltic Baltic', POPS)], 'pop_code'],
    ['a higher group', ['id group pop', ...rows(IDS, 'x x x x', POPS)], 'pop'],
    ['a site with its coordinates', ['id lat site lon', ...rows(IDS, '1 1 2 2', POPS, '3 3 4 4')], 'site'],
  ])('has no rival in %s', async (_, lines, column) => {
    const data = await of(lines);
    expect([labelsOf(data).join(' '), data.warnings]).toEqual([POPS, []]);
    expect(said(data)).toContain(`from column ${column} of`);
  });

  test('is not needed beside coordinates', async () => {
    const data = await of(['id lat lon year', ...rows(IDS, '1 1 2 2', '3 3 4 4', '1999 1999 2001 2001')]);
    expect([data.populations.labelled, data.warnings]).toEqual([false, []]);
  });

  test('holds one population where a name has two Unicode forms, and --pop finds it in either', async () => {
    const lines = rows(IDS, 'Que\u0301bec Qu\u00e9bec B B');
    expect([...(await of(lines)).populations.ofSample]).toEqual([0, 0, 1, 1]);
    expect((await of(lines, { pop: ['Qu\u00e9bec'] })).samples).toEqual(['s1', 's2']);
  });

  test('is not made of family IDs that are all 0', async () => {
    const zeros = { ...PLINK, 'x.ped': table(['0 a 0 0 1 -9 A A', '0 b 0 0 1 -9 A G']) };
    expect((await refusal(readFiles(zeros, { pops: 'fid' }))).problem).toContain('name no population');
    expect((await refusal(of(['0 s1 0 0 1 -9', '0 s2 0 0 1 -9']))).problem).toContain('name no population');
  });
});

describe('a population list', () => {
  const peas = (names, ...rows) => table([`SNPID Chrom Position AlleleState Strand ${names}`, ...rows]);
  const [ONE, TWO] = ['rs1 1 10 A/G +', 'rs2 2 20 C/T +'];
  const FILES = {
    N: peas('n1 n2', `${ONE} A H`, `${TWO} B B`),
    'E.inp': peas('e1', `${ONE} B`, `${TWO} H`),
    'S.txt': peas('s1', `${ONE} H`, `${TWO} A`),
    'chr2_W.txt': peas('w1', `${TWO} U`),
    'chr1_W.txt': peas('w1', `${ONE} A`),
  };
  const open = (lines, files = FILES) => readFiles({ '4pops.inp': table(lines, ' '), ...files }, {}, '4pops');

  test('finds the files beside it under each of their names', async () => {
    const data = await open(['4', 'N 0 2', 'E 0 1', 'S 0 1', 'W 0 1']);
    expect([labelsOf(data), data.calls]).toEqual([
      ['N', 'N', 'E', 'S', 'W'],
      [
        [0, 1, 2, 1, 0],
        [2, 2, 1, 0, 3],
      ],
    ]);
  });

  test('warns of extra columns that a file does not have, and is believed where the sample size bears it out', async () => {
    expect((await open(['1', 'N 6 2'])).warnings.join()).toMatch(/declares 6 extra columns, but .*N has 0/);
    const data = await open(['1', 'N 1 1']);
    expect([data.samples, data.warnings]).toEqual([['n2'], []]);
  });

  test.each([
    [['2', 'N 0 2', 'E 0 5'], 'declares 5 samples for E', 3],
    [['3', 'N 0 2', 'E 0 1'], 'declares 3 populations, but has 2', 1],
    [['2', 'N 0 2', 'X 0 1'], 'chr*_X.txt', 3],
    [['2', 'N 0 2', 'N 0 2'], 'listed twice', 3],
    [['1', '4pops 0 2'], 'not other lists', undefined],
  ])('%j is refused', async (lines, problem, line) => {
    const failure = await refusal(open(lines));
    expect([failure.problem, failure.line]).toEqual([expect.stringContaining(problem), line]);
  });
});

describe('a list of samples', () => {
  const keep = (list, files: object = { 'x.vcf': VCF }) => readFiles({ ...files, list }, { keep: 'list' });

  test.each([
    ['names', 's1\ns3\n'],
    ['a header and a comment', '# chosen\nIID\ns1\ns3\n'],
    ['FID and IID', '#FID IID\nfam s1\n0 s3\n'],
    ['the rows of a .fam', 's2 s1 0 0 1 -9\ns2 s3 0 0 1 -9\n'],
    ['names with their populations', 's1\tP\ns3\tQ\n'],
    ['all names on one line', 's1, s3\n'],
    ['lines of spaces beyond ASCII', '\u00a0\ns1\n\u3000 \u2029\ns3\n'],
    ['a no-break space in Windows-1252', Buffer.from('s1\n\xa0\ns3\n', 'latin1')],
  ])('may have %s', async (_, list) => {
    const data = await keep(list);
    expect([data.samples, data.warnings]).toEqual([['s1', 's3'], []]);
  });

  test('tells samples of one IID apart by their family, for --keep and --remove', async () => {
    expect((await keep('f2 1\n', PLINK)).samples).toEqual(['f2_1']);
    expect((await readFiles({ ...PLINK, list: 'f2 1\n' }, { remove: 'list' })).samples).toEqual(['f1_1', 'f1_2']);
  });

  test('warns of names that match nothing, and is refused if none does', async () => {
    expect((await keep('s1\nx9\n')).warnings.join()).toContain('matched no sample: x9');
    expect(await refusal(keep('x9\n'))).toMatchObject({ parameter: 'keep' });
  });
});

describe('a workbook', () => {
  const given = (key, sheets) =>
    readFiles(
      {
        'x.vcf': vcfOf([
          [0, 1, 2],
          [1, 1, 1],
        ]),
        'a.xlsx': workbook(sheets),
      },
      { [key]: 'a.xlsx' },
    );

  test('may be the population file, whose first sheet of samples is read and named', async () => {
    const rows = [
      ['Table S1'],
      ['Sample', 'Latitude', 'Population'],
      ['s1', 1.5, 'Han Chinese'],
      ['s2', 2, 7],
      ['s3', 3, 7],
    ];
    const data = await given('pops', { About: [['Read me first']], Samples: rows });
    expect([labelsOf(data), data.warnings]).toEqual([['Han Chinese', '7', '7'], []]);
    expect(data.summary.map(({ text }) => text).join()).toContain('Samples was read');
  });

  test('may list samples, or on its one sheet SNPs', async () => {
    expect((await given('remove', { Bad: [['ID'], ['s2']] })).samples).toEqual(['s1', 's3']);
    expect((await given('extract', { Good: [['rs2']] })).snps.map(({ id }) => id)).toEqual(['rs2']);
    expect((await refusal(given('extract', { Good: [['rs2']], Bad: [['rs1']] }))).problem).toContain('several sheets');
  });
});
