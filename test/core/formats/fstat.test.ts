import { expect, test } from 'vitest';
import { readText, refusal, rowsOf } from '../../support/inputs.ts';
import { populationsOf, withCalls } from '../../support/three-samples.ts';

const LINES = ['2 3 4 2', 'a', 'b', 'c', '1 0101 0202 0404', '1  103    0  404', '2 0303 0204 0401'];
const EXPECTED = withCalls('a 0 0 1/3', 'b 0 0 2/4', 'c 0 0 4/1');

test.each([
  ['two digits, with or without the first 0', LINES],
  ['one digit', ['2 3 4 1', 'a', 'b', 'c', '1 11 22 44', '1 13 NA 44', '2 33 24 41']],
])('genotypes of %s are read, with numbered populations', async (_, lines) => {
  const data = await readText(lines.join('\n'));
  expect([data.origin.format, populationsOf(data), rowsOf(data), data.warnings]).toEqual([
    'fstat',
    ['1', '1', '2'],
    EXPECTED,
    [],
  ]);
});

test('a genotype with the digits of one allele is haploid', async () => {
  const data = await readText('1 2 2 1\na\nb\n1 1 2\n1 2 0\n');
  expect([data.calls, data.tally.haploid]).toEqual([
    [
      [0, 2],
      [0, 3],
    ],
    3,
  ]);
});

test.each([
  ['2 4 4 2', /declares 4 loci, but .* name 3/],
  ['2 2 4 2', /starts with "c"/],
  ['2 3 3 2', /up to 3/],
  ['2 3 4 1', /"0101" is no genotype/],
])('the first line %s does not fit the rows', async (first, problem) => {
  expect((await refusal(readText(LINES.with(0, first).join('\n')))).problem).toMatch(problem);
});

test('a population that the first line declares and the rows lack draws a warning', async () => {
  expect((await readText(LINES.slice(0, -1).join('\n'))).warnings.join()).toContain(
    'declares 2 populations, but has 1',
  );
});
