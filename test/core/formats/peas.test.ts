import { describe, expect, test } from 'vitest';
import { randomCalls } from '../../support/genotypes.ts';
import { readText, refusal, rowsOf, table } from '../../support/inputs.ts';

const HEADER = 'SNPID Chrom Position AlleleState Strand';
const SNPS = ['rs41 chr7 1200 C/T +', 'rs52 chr7 3400 A/G –', 'rs63 chr7 5600 G/T +', 'rs74 chr7 7800 A/C –'];
/** Typed like the manual's examples: an en dash, both signs for missing, and a lone 0 among pairs. */
const CALLS = {
  abh: ['B A H', 'H ? A', 'A B U', 'B H H'],
  123: ['2 1 3', '3 ? 1', '1 2 0', '2 3 3'],
  acgt: ['TT CC CT', 'AG ?? AA', 'GG TT NN', 'CC AC AC'],
  1122: ['22 11 12', '12 ?? 11', '11 22 0', '22 12 12'],
};
const EXPECTED = [
  'rs41 chr7 1200 C/T 201',
  'rs52 chr7 3400 A/G 130',
  'rs63 chr7 5600 G/T 023',
  'rs74 chr7 7800 A/C 211',
];

const turned = (lines) =>
  lines[0].split(' ').map((_, column) => lines.map((line) => line.split(' ')[column]).join(' '));
const LAYOUTS = { snps: (lines) => lines, samples: turned };
const linesOf = (calls, names = 'Ann Bob Cy') => [
  `${HEADER} ${names}`,
  ...calls.map((row, index) => `${SNPS[index]} ${row}`),
];

describe.each(Object.keys(LAYOUTS))('a PEAS table with %s in rows', (layout) => {
  const read = (lines, values?, separator?) => readText(table(LAYOUTS[layout](lines), separator), values);

  test.each(Object.keys(CALLS))('reads the coding %s, with tabs or spaces', async (coding) => {
    for (const separator of ['\t', ' ']) {
      const data = await read(linesOf(CALLS[coding]), {}, separator);
      expect(rowsOf(data)).toEqual(EXPECTED);
      expect(data.samples).toEqual(['Ann', 'Bob', 'Cy']);
      expect(data.snps.map(({ strand }) => strand)).toEqual(['+', '-', '+', '-']);
      expect(data.origin).toMatchObject({ format: 'peas', coding, layout });
      expect(data.warnings).toEqual([]);
    }
  });

  test.each(Object.keys(CALLS))('finds and keeps extra columns in the coding %s', async (coding) => {
    const calls = CALLS[coding].map((row, index) => `GENE${index} NA 0.9${index} ${row}`);
    const data = await read(linesOf(calls, 'gene note score Ann Bob Cy'));
    expect(rowsOf(data)).toEqual(EXPECTED);
    expect(data.origin.extraColumns).toEqual(['gene', 'note', 'score']);
    expect(data.snps[2].extra).toEqual(['GENE2', 'NA', '0.92']);
    expect(data.summary.map(({ text }) => text).join()).toContain('3 extra columns');
  });

  test('takes --extra-columns for a column that looks like calls', async () => {
    const lines = linesOf(
      CALLS[123].map((row) => `1 ${row}`),
      'batch Ann Bob Cy',
    );
    expect(rowsOf(await read(lines, { extraColumns: 1 }))).toEqual(EXPECTED);
    expect(await refusal(read(lines, { extraColumns: 4 }))).toMatchObject({ parameter: 'extraColumns' });
  });

  test('warns of an empty column that may be no sample', async () => {
    const data = await read(
      linesOf(
        CALLS.abh.map((row) => `NA ${row}`),
        'note Ann Bob Cy',
      ),
    );
    expect(data.samples).toHaveLength(4);
    expect(data.warnings.join()).toMatch(/note.*--extra-columns 1/);
  });

  test('reports a mistyped call in the first sample, rather than take its column for an extra one', async () => {
    const failure = await refusal(read(linesOf(['B A H', 'X A A'])));
    expect(failure).toMatchObject({ sample: 'Ann', line: layout === 'snps' ? 3 : 6 });
    expect(failure.problem).toContain('"X" is an unknown code');
  });

  test('asks whether 0, 1 and 2 are PEAS codes or dosages', async () => {
    const lines = linesOf(['0 1 2', '2 2 1']);
    const failure = await refusal(read(lines));
    expect(failure.parameter).toBe('inCoding');
    expect(failure.choices.map(({ value }) => value)).toEqual(['123', '012']);
    expect((await read(lines, { inCoding: '123' })).calls).toEqual([
      [3, 0, 2],
      [2, 2, 0],
    ]);
    expect((await read(lines, { inCoding: '012' })).calls).toEqual([
      [0, 1, 2],
      [2, 2, 1],
    ]);
  });

  test('reads -1, 9 and NA as missing dosages', async () => {
    expect((await read(linesOf(['-1 9 NA', '0 1 2']), { inCoding: '012' })).calls).toEqual([
      [3, 3, 3],
      [0, 1, 2],
    ]);
  });

  test('reads A/G, A|G and GA as one unphased call', async () => {
    const data = await read(linesOf(['T/T C/C T/C', 'A|G N|N A|A', 'gg T/T --', 'CC CA A|C']));
    expect(rowsOf(data)).toEqual(EXPECTED);
    expect(data.phase.flat()).not.toContain(1);
  });

  test.each([
    ['acgt', 'CT', ['NA', '--', '.', '', './.', 'N', '0', '?', '00']],
    ['1122', '12', ['NA', '--', '.', '', './.', 'N', '0', '?', '00']],
    ['abh', 'H', ['NA', 'na', '--', '.', '', 'u', '?']],
  ])('reads every spelling of missing in the coding %s', async (_, call, spellings) => {
    const names = [...spellings, 'first', 'last'].map((_, index) => `s${index}`).join(' ');
    const data = await read(linesOf([`${call} ${spellings.join(' ')} ${call}`], names));
    expect(data.calls[0].join('')).toBe(`1${'3'.repeat(spellings.length)}1`);
    expect(data.tally).toEqual({});
  });

  test('makes half calls missing, and counts them', async () => {
    for (const row of ['CN CT NT', '10 12 02']) {
      const data = await read(linesOf([row]));
      expect([data.calls, data.tally]).toEqual([[[3, 1, 3]], { halfCall: 2 }]);
    }
  });

  test('reads a lone base among pairs as a haploid call', async () => {
    const data = await read(linesOf(['CT T CC', 'AG AA GG']));
    expect(data.calls).toEqual([
      [1, 2, 0],
      [1, 0, 2],
    ]);
    expect([data.phase, data.tally]).toEqual([
      [
        [0, 3, 0],
        [0, 0, 0],
      ],
      { haploid: 1 },
    ]);
  });

  test('takes lone bases for homozygotes where only heterozygotes have two letters', async () => {
    const data = await read(linesOf(['C/T T C/T', 'A/G A/G G']));
    expect([data.calls, data.tally]).toEqual([
      [
        [1, 2, 1],
        [1, 1, 2],
      ],
      {},
    ]);
  });

  test('keeps the two most frequent of three alleles in their listed order', async () => {
    const data = await read([`${HEADER} a b c d`, 'rs1 1 10 A/C/G + AC GG GG CC', 'rs2 1 20 G/T/A + TT TT AT AA']);
    expect(rowsOf(data)).toEqual(['rs1 1 10 C/G 3220', 'rs2 1 20 T/A 0012']);
    expect(data.tally).toEqual({ multiallelic: 2, otherAllele: 1 });
  });

  test('warns of calls with an allele that the row does not list', async () => {
    const data = await read([`${HEADER} a b c`, 'rs1 1 10 A/G + TT TT TC']);
    expect(rowsOf(data)).toEqual(['rs1 1 10 T/C 001']);
    expect(data.warnings.join()).toContain('does not list');
  });

  test('takes alleles that are unknown or no bases, and invents none', async () => {
    const coded = await read([
      `${HEADER} a b`,
      'rs1 1 10 A/B + A H',
      'rs2 1 20 1/2 + B H',
      'rs3 1 30 N/N . H B',
      'rs4 1 40 C + A A',
    ]);
    expect(rowsOf(coded)).toEqual(['rs1 1 10 A/B 01', 'rs2 1 20 1/2 21', 'rs3 1 30 / 12', 'rs4 1 40 C/ 00']);
    const lettered = await read([
      `${HEADER} a b`,
      'rs1 1 10 A/B + BB AB',
      'rs2 1 20 ?/? + GT TT',
      'rs3 1 30 N/G + AG GG',
    ]);
    expect(rowsOf(lettered)).toEqual(['rs1 1 10 A/B 21', 'rs2 1 20 T/G 10', 'rs3 1 30 A/G 12']);
  });

  test('skips indels, and refuses a file of nothing else', async () => {
    const indels = [`${HEADER} a b`, 'rs1 1 10 I/D + ID DD', 'rs2 1 20 A/- + AA A-'];
    const data = await read([...indels, 'rs3 1 30 A/G + AG GG']);
    expect([rowsOf(data), data.tally.notSnp]).toEqual([['rs3 1 30 A/G 12'], 2]);
    expect((await refusal(read(indels))).problem).toContain('no SNP is left');
  });

  test('refuses a letter that is no allele of its SNP', async () => {
    expect(await refusal(read(linesOf(['TT CC CT', 'AG AA XX'])))).toMatchObject({
      sample: 'Cy',
      line: layout === 'snps' ? 3 : 8,
    });
  });

  test('refuses repeated sample names, and names them', async () => {
    expect((await refusal(read(linesOf(CALLS.abh, 'Ann Bob Ann')))).problem).toContain('repeated: Ann');
  });

  test.each([
    ['short', (line) => line.slice(0, -2)],
    ['long', (line) => `${line} H`],
  ])('refuses a %s row with its line', async (_, damage) => {
    const lines = LAYOUTS[layout](linesOf(CALLS.abh));
    const failure = await refusal(readText(table([...lines.slice(0, -1), damage(lines.at(-1))])));
    expect(failure.line).toBe(lines.length);
    expect(failure.problem).toMatch(/the row has \d columns, but the header has \d/);
  });

  test.each([
    ['abh', ['A', 'H', 'B', 'U']],
    ['acgt', ['AA', 'GA', 'GG', 'NN']],
  ])('reads a table of many chunks in the coding %s', async (_, spelled) => {
    const calls = randomCalls({ snps: 4200, samples: 67 });
    const rows = calls.map((codes, row) => [
      `rs${row}`,
      '1',
      row + 1,
      'A/G',
      '+',
      ...codes.map((code) => spelled[code]),
    ]);
    const cells = [[...HEADER.split(' '), ...calls[0].map((_, column) => `s${column}`)], ...rows];
    const laid = layout === 'snps' ? cells : cells[0].map((_, column) => cells.map((row) => row[column]));
    const data = await readText(laid.map((row) => row.join('\t')).join('\n'), { memory: 1 });
    expect(data.blockCount).toBeGreaterThan(1);
    expect(data.calls.join()).toBe(calls.join());
  });
});

test('a table with tabs between its leading columns may have spaces between its calls', async () => {
  const lines = linesOf(CALLS.abh).map((line) =>
    line.replace(/^(\S+) (\S+) (\S+) (\S+) (\S+) /, '$1\t$2\t$3\t$4\t$5\t'),
  );
  expect(rowsOf(await readText(lines.join('\n')))).toEqual(EXPECTED);
});

test('--in-format reads a table whose header has other names', async () => {
  const text = table(['marker lg where bases side Ann Bob Cy', ...linesOf(CALLS.abh).slice(1)]);
  expect(JSON.stringify((await readText(text)).summary)).toContain('Nothing is taken from where, bases, side');
  expect(rowsOf(await readText(text, { inFormat: 'peas' }))).toEqual(EXPECTED);
});

describe('a HapMap table', () => {
  const NAMES = 'assembly# center protLSID assayLSID panelLSID';
  const read = (header, extra, calls) =>
    readText(
      table(
        [
          '# made for a test',
          `${header} 4226 B73 33-16`,
          `rs1 C/T chr7 1200 + ${extra} ${calls[0]}`,
          '# more',
          `rs2 A/G chr7 3400 - ${extra} ${calls[1]}`,
        ],
        ' ',
      ),
    );

  test.each([
    [
      'a dump',
      `rs# alleles chrom pos strand ${NAMES} QCcode`,
      'b36 lab urn:1 urn:2 urn:3 QC+',
      ['TT CC CT', 'AG NN AA'],
    ],
    [
      'an older dump',
      `rs# SNPalleles chrom pos strand ${NAMES}`,
      'b34 lab urn:1 urn:2 urn:3',
      ['TT CC CT', 'AG NN AA'],
    ],
    ['TASSEL', `rsnum alleles chrom pos strand ${NAMES} QCcode`, 'NA NA NA NA NA NA', ['T C Y', 'R N A']],
  ])('is read as %s writes it', async (_, header, extra, calls) => {
    const data = await read(header, extra, calls);
    expect(rowsOf(data)).toEqual(['rs1 chr7 1200 C/T 201', 'rs2 chr7 3400 A/G 130']);
    expect(data.samples).toEqual(['4226', 'B73', '33-16']);
    expect(data.origin.format).toBe('hapmap');
    expect(data.snps[0].extra).toEqual(extra.split(' '));
    expect(data.warnings).toEqual([]);
  });
});
