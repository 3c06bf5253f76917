import { expect, test } from 'vitest';
import { readFiles, readText, refusal, rowsOf } from '../../support/inputs.ts';
import { NAMES, populationsOf, withCalls } from '../../support/three-samples.ts';

const BODY = 'Pop\nAnn , 0101 0202 0404\nBob , 0103 0000 0404\nPop\nCy , 0303 0204 0401\n';
const TEXT = `A title, with a comma\na\nb\nc\n${BODY}`;
const NUMBERS = withCalls('a 0 0 1/3', 'b 0 0 2/4', 'c 0 0 4/1');

test.each([
  ['a locus on each line', TEXT],
  ['loci between commas, and a blank title', `\na, b,c\n${BODY}`],
  ['three digits an allele', TEXT.replace(/(\d\d)(\d\d)/g, '0$10$2')],
  ['tabs and POP', TEXT.replaceAll(' , ', ',\t').replaceAll('Pop', 'POP\t\t')],
  ['genotypes that go on in the next line', TEXT.replaceAll(' 0404', '\n 0404')],
])('Genepop with %s is read, and a population is called after its last sample', async (_, text) => {
  const data = await readText(text);
  expect([data.origin.format, data.samples, populationsOf(data), rowsOf(data)]).toEqual([
    'genepop',
    NAMES,
    ['Bob', 'Bob', 'Cy'],
    NUMBERS,
  ]);
});

test("Stacks' numbers are bases, and a map places the loci by name", async () => {
  const data = await readFiles(
    { x: `# Stacks v2.60; GenePop v4.1.3\na,b,c\n${BODY}`, map: '2 c 0 7\n1 a 0 5\n' },
    { map: 'map' },
  );
  expect(rowsOf(data)).toEqual(withCalls('a 1 5 A/G', 'b 0 0 C/T', 'c 2 7 T/A'));
  expect(data.warnings.join()).toMatch(/1 SNP is not in .*: b/);
});

test("PGDSpider's 100, 110, 120 and 130 are ranked", async () => {
  expect(
    rowsOf(await readText(TEXT.replace(/0([1-4])/g, (_, digit) => 90 + 10 * digit).replace('0000', '000000'))),
  ).toEqual(NUMBERS);
});

test("samples that bear only their population's name are numbered", async () => {
  const data = await readText(TEXT.replace(/Ann|Bob/g, 'Lake A'));
  expect([data.samples, populationsOf(data), data.warnings]).toEqual([
    ['Lake A_1', 'Lake A_2', 'Cy'],
    ['Lake A', 'Lake A', 'Cy'],
    [],
  ]);
});

test('a name on the line Pop is taken, and populations of one name stay apart', async () => {
  expect(populationsOf(await readText(TEXT.replace('Pop', 'Pop North')))).toEqual(['North', 'North', 'Cy']);
  expect(populationsOf(await readText(TEXT.replace('Cy', 'Bob')))).toEqual(['Bob', 'Bob', 'pop2']);
});

test('two digits are a haploid call, and a missing allele makes a half call', async () => {
  const data = await readText('t\na,mt\nPop\nAnn, 0101 0101\nBob, 0100 01\nCy, 0102 02\nDi, 0101 00\n');
  expect([data.calls, data.phase[1], data.tally]).toEqual([
    [
      [0, 3, 1, 0],
      [0, 0, 2, 3],
    ],
    [0, 3, 3, 0],
    { halfCall: 1, haploid: 2 },
  ]);
});

test('the first Pop is found under thousands of loci', async () => {
  const loci = Array.from({ length: 3000 }, (_, locus) => `L${locus}\n`).join('');
  expect((await readText(`t\n${loci}Pop\nAnn,${' 0102'.repeat(3000)}\n`)).snps.length).toBe(3000);
});

test.each([
  ['microsatellites', 't\na,b\nPop\nx, 150152 200204\ny, 154156 208200\n', /microsatellites.*2 of 2 loci/],
  ['a lost genotype', TEXT.replace(' 0000', ''), /has 2 genotypes, but .* 3 loci/],
  ['leading zeros lost', TEXT.replace(/ 0(\d)/g, ' $1'), /"101" is no genotype.*spreadsheet/],
])('Genepop with %s is refused', async (_, text, problem) => {
  expect((await refusal(readText(text))).problem).toMatch(problem);
});
