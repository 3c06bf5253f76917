import { expect, test } from 'vitest';
import { readFiles, readText, refusal, rowsOf, table } from '../../support/inputs.ts';
import { NAMES, said, withCalls } from '../../support/three-samples.ts';

const CODES = ['AA AB BB', 'AA NoCall AB', 'AA AA AB'];
const ANNOTATIONS = ['1 5 A G 1', '1 6 C T 0', '--- --- T A 1'];
const PLACED = withCalls('a 1 5 A/G', 'b 1 6 C/T', 'c 0 0 T/A');
const report = (titles, rows) =>
  `##batch-folder=x\n${table([`probeset_id ${titles}`, ...rows.map((row, snp) => `${'abc'[snp]} ${row}`)])}`;
const CELS = NAMES.map((name) => `${name}.CEL_call_code`).join(' ');

test('A and B are the alleles of an export without annotations, and the names lose their ending', async () => {
  const data = await readText(report(CELS, CODES));
  expect([data.origin.format, data.samples, rowsOf(data)]).toEqual([
    'axiom',
    NAMES,
    withCalls('a 0 0 A/B', 'b 0 0 A/B', 'c 0 0 A/B'),
  ]);
});

test.each([
  ['call codes', CODES],
  ['numbers', ['0 1 2', '0 -1 1', '0 0 1']],
  ['bases', ['AA AG GG', 'CC --- CT', 'TT TT TA']],
])('annotations after %s give places and alleles, and the others are named', async (_, calls) => {
  for (const samples of [CELS, NAMES.join(' ')]) {
    const titles = `${samples} Chr_id Start Allele_A Allele_B BestProbeset`;
    const data = await readText(
      report(
        titles,
        calls.map((row, snp) => `${row} ${ANNOTATIONS[snp]}`),
      ),
    );
    expect([data.samples, rowsOf(data), said(data)]).toEqual([NAMES, PLACED, expect.stringContaining('BestProbeset')]);
  }
});

test('a lone letter is haploid, a third allele is counted, and an indel is skipped', async () => {
  const data = await readText(
    report(`${CELS} Allele_A Allele_B`, ['A B NoCall_1 A G', 'AC BB OTV C T', 'AA AB BB - TTC']),
  );
  expect([rowsOf(data), data.tally]).toEqual([
    ['a 0 0 A/G 023', 'b 0 0 C/T 323'],
    { haploid: 2, otherAllele: 1, notSnp: 1 },
  ]);
});

test('a short row and an unknown code are refused', async () => {
  expect(await refusal(readText(report(CELS, CODES.with(1, 'AA AB'))))).toMatchObject({ line: 4 });
  expect(await refusal(readText(report(CELS, CODES.with(2, 'AA XY AB'))))).toMatchObject({ line: 5, sample: 'Bob' });
});

test("Axiom's .ped has the names of the samples, and none of the other five columns", async () => {
  const data = await readFiles({
    'x.ped': '#Sample Filename\ta\tb\tc\nAnn 1.CEL\tA A\tC C\tT T\nBob\tA G\t0 0\tT T\nCy\tG G\tC T\tT A\n',
    'x.map': '#Chromosome\tMarker ID\tGenetic distance\tPhysical position\n1\ta\t0\t5\n1\tb\t0\t6\n0\tc\t0\t0\n',
  });
  expect([data.samples, rowsOf(data)]).toEqual([NAMES.with(0, 'Ann 1.CEL'), PLACED]);
});

test('a column of other things among the samples is reported, and does not end them', async () => {
  const rows = CODES.map((row) => row.replace(/ \w+/, ' failed'));
  expect(await refusal(readText(report(NAMES.join(' '), rows)))).toMatchObject({ sample: 'Bob' });
});
