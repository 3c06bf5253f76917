import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { bgzf, readFiles, readText, refusal, rowsOf, table } from '../../support/inputs.ts';

const CELLS = /[^\t\n]+/g;
/** The ways in which people and programs save a table that has tabs and LF. */
const FORMS = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16 from Excel': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
  'big-endian UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'Windows-1252': (text) => Buffer.from(text.replaceAll('–', '\x96').replaceAll('Š', '\x8a'), 'latin1'),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'runs of spaces': (text) => text.replaceAll('\t', '   '),
  'padded cells': (text) => text.replace(CELLS, ' $& '),
  commas: (text) => text.replaceAll('\t', ','),
  semicolons: (text) => text.replaceAll('\t', ';'),
  'quoted cells': (text) => text.replace(CELLS, '"$&"'),
  'quoted cells and commas': (text) => text.replace(CELLS, '"$&"').replaceAll('\t', ','),
  'blank lines': (text) => `\n \n${text.replaceAll('\n', '\n\n\t\t\n')}`,
  'trailing separators': (text) => text.replaceAll('\n', '\t\t\n'),
  "a spreadsheet's empty rows and columns": (text) =>
    `${text.replaceAll('\t', ',').replaceAll('\n', ',,\r\n')},,,,\r\n`,
  'no final newline': (text) => text.trimEnd(),
  'a comment above': (text) => `# typed in 2024, checked twice\n${text}`,
  'a title above': (text) => `Genotypes of the pilot study\n\n${text}`,
  gzip: (text) => gzipSync(text),
  BGZF: (text) => bgzf(text, 50),
};

const NAMES = ['José', 'Š_2', '007'];
const EXPECTED = ['rs1 22 1200 C/T 120', 'rs2 22 3400 G/A 031'];
const SNP_ROWS = [
  `SNPID Chrom Position AlleleState Strand ${NAMES.join(' ')}`,
  'rs1 22 1200 C/T + H B A',
  'rs2 22 3400 G/A – A U H',
];
const SAMPLE_ROWS = ['SNPID rs1 rs2', 'Chrom 22 22', 'Position 1200 3400', 'AlleleState C/T G/A', 'Strand + –'];
const FAM = NAMES.map((name) => `f ${name} 0 0 1 -9`);
const VCF = [
  '##fileformat=VCFv4.2',
  `#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT ${NAMES.join(' ')}`,
  '22 1200 rs1 C T . . . GT 0/1 1/1 0/0',
  '22 3400 rs2 G A . . . GT 0/0 ./. 0/1',
];
/** Worked by hand: 10 is a heterozygote, 00 two copies of column 5, 11 two of column 6 and 01 missing. */
const BED = Uint8Array.of(0x6c, 0x1b, 0x01, 0b110010, 0b100111);
const SETS = {
  'PEAS with SNPs in rows': { 'a.txt': SNP_ROWS },
  'PEAS with samples in rows': { 'a.txt': [...SAMPLE_ROWS, 'José CT GG', 'Š_2 TT NN', '007 CC AG'] },
  HapMap: {
    'a.txt': [
      `rs# alleles chrom pos strand center ${NAMES.join(' ')}`,
      'rs1 C/T 22 1200 + lab CT TT CC',
      'rs2 G/A 22 3400 - lab GG NN AG',
    ],
  },
  VCF: { 'a.vcf': VCF },
  '.bim and .fam': { 'a.bed': BED, 'a.bim': ['22 rs1 0 1200 T C', '22 rs2 0 3400 A G'], 'a.fam': FAM },
  '.ped and .map': {
    'a.ped': ['C T G G', 'T T 0 0', 'C C A G'].map((calls, row) => `${FAM[row]} ${calls}`),
    'a.map': ['22 rs1 0 1200', '22 rs2 0 3400'],
  },
};

function saved(set, form) {
  return Object.fromEntries(
    Object.entries(set).map(([name, lines]) => [name, Array.isArray(lines) ? form(table(lines)) : lines]),
  );
}

describe.each(Object.keys(FORMS))('with %s', (form) => {
  test.each(Object.keys(SETS))('%s gives the clean result', async (set) => {
    const files = saved(SETS[set], FORMS[form]);
    // A .fam has no header, so a title cannot be told from a damaged first sample.
    if (form === 'a title above' && 'a.fam' in files) files['a.fam'] = table(FAM);
    const data = await readFiles(files);
    expect([data.samples, rowsOf(data), data.warnings]).toEqual([NAMES, EXPECTED, []]);
  });

  test('population files and lists give the clean result', async () => {
    const lists = {
      pops: ['sample pop', 'José North', 'Š_2 Süd', '007 North'],
      keep: ['f José', 'f Š_2'],
      extract: ['rs2'],
    };
    const data = await readFiles(
      { 'a.vcf': table(VCF), ...saved(lists, FORMS[form]) },
      { pops: 'pops', keep: 'keep', extract: 'extract' },
    );
    expect([data.samples, data.populations.names, rowsOf(data)]).toEqual([
      ['José', 'Š_2'],
      ['North', 'Süd'],
      ['rs2 22 3400 G/A 03'],
    ]);
  });
});

test.each(Object.keys(SETS))('%s may be in lower case', async (set) => {
  expect(rowsOf(await readFiles(saved(SETS[set], (text) => text.toLowerCase())))).toEqual(EXPECTED);
});

test.each(['PEAS with SNPs in rows', 'PEAS with samples in rows', 'VCF', '.bim and .fam'])(
  '%s may have names with spaces',
  async (set) => {
    const data = await readFiles(saved(SETS[set], (text) => text.replace('José', 'José M Ruiz')));
    expect([data.samples[0], rowsOf(data)]).toEqual(['José M Ruiz', EXPECTED]);
  },
);

test('a quoted name may hold the separator and quotes', async () => {
  const data = await readText(table(SNP_ROWS, ',').replace('José', '"Ruiz, ""Pepe"""'));
  expect(data.samples[0]).toBe('Ruiz, "Pepe"');
});

test('chr22, Chr22 and 22 are one chromosome, and any other name will do', async () => {
  const rows = ['chr22', 'Chr22', '22', 'scaffold_9|x.1'].map((chrom, row) => `rs${row} ${chrom} 5 C/T + H B A`);
  const text = table([SNP_ROWS[0], ...rows]);
  expect((await readText(text, { chr: ['22'] })).snps).toHaveLength(3);
  expect((await readText(text, { notChr: ['CHR22'] })).snps.map(({ chrom }) => chrom)).toEqual(['scaffold_9|x.1']);
});

describe.each(Object.keys(SETS))('a position in %s', (set) => {
  const read = (position) => readFiles(saved(SETS[set], (text) => text.replace('3400', position)));

  test('may be written as a spreadsheet does', async () => {
    const spellings = {
      '1.5E+07': 15e6,
      '1e+05': 1e5,
      '1.4431347E+07': 14431347,
      '14,431,347': 14431347,
      '14.431.347': 14431347,
      '15,000': 15e3,
      '3400.0': 3400,
    };
    for (const [text, position] of Object.entries(spellings)) expect((await read(text)).snps[1].pos).toBe(position);
  });

  test('is refused where digits were lost or it is no whole number', async () => {
    for (const text of ['1.44313E+07', '1.50E+07'])
      expect((await refusal(read(text))).problem).toContain('lost digits');
    for (const text of ['14.431', '14.000', '-5.5', '12a'])
      expect((await refusal(read(text))).problem).toContain('not a whole number');
  });
});

describe('a damaged compressed file', () => {
  const text = table([
    ...VCF,
    ...Array.from({ length: 3000 }, (_, row) => `22 ${row * 7919} . C T . . . GT 0/1 1/1 0/0`),
  ]);

  test('is refused when gzip is cut off', async () => {
    expect((await refusal(readText(gzipSync(text).subarray(0, -500)))).problem).toContain('cut off');
  });

  test('is refused when BGZF lacks its end block', async () => {
    expect((await refusal(readText(bgzf(text).subarray(0, -28)))).problem).toContain('end block');
  });

  test('is refused when a byte of a late BGZF block has changed', async () => {
    const bytes = bgzf(text, 1000);
    bytes[bytes.length - 60] ^= 1;
    expect((await refusal(readText(bytes))).problem).toContain('damaged');
  });
});

test.each([
  ['an old BCF', bgzf('BCF\x02\x01....'), 'version 2.2'],
  ['an Excel workbook', 'PK\x03\x04\x14\0', 'Save the sheet'],
  ['a bzip2 file', 'BZh91AY&SY', 'bunzip2'],
  ['another binary file', Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex'), 'binary file'],
  ['a population file', 's1\tCEU\ns2\tYRI\n', '--pops'],
  ['a PEAS sample information file', '2\n0\n1\n0 all\n1 0\n2 0\n', '--pops'],
  ['an input of PHASE', '1\n2\nP 10 20\nSS\ns1\nAC\nAG\n', '--map'],
  ['FASTA', '>seq1\nACGT\n', 'FASTA'],
  ['a table without its header', table(SNP_ROWS.slice(1)), 'without its header'],
  ['a VCF without its header', table(VCF.slice(2)), '#CHROM'],
  [
    'a VCF of sites only',
    table(['##fileformat=VCFv4.2', '#CHROM POS ID REF ALT QUAL FILTER INFO', '1 5 . A G . . .']),
    'no samples',
  ],
  ['a header alone', table(SNP_ROWS.slice(0, 1)), 'no SNPs'],
  ['an empty file', '', 'empty'],
  ['blank lines', '\n \n', 'blank'],
  ['prose', 'Dear colleague, here are the data.\n', 'not recognised'],
])('%s is refused with advice', async (_, content, advice) => {
  const failure = await refusal(readText(content));
  expect(failure.problem).toContain(advice);
  expect(failure.file).toMatch(/data\.txt$/);
});

test('the content decides, not the name', async () => {
  expect(rowsOf(await readFiles({ 'a.bed': table(VCF) }))).toEqual(EXPECTED);
  expect(rowsOf(await readFiles({ 'a.vcf.gz': table(SNP_ROWS) }))).toEqual(EXPECTED);
});
