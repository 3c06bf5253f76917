import { expect, test } from 'vitest';
import { readText, refusal, rowsOf } from '../../support/inputs.ts';
import { NAMES, withCalls } from '../../support/three-samples.ts';

const EXPECTED = withCalls('snp1 0 0 A/G', 'snp2 0 0 C/T', 'snp3 0 0 T/A');
const WHOLE = '3 3\nAnn ACT\nBob RNT\nCy GYW\n';

test.each([
  ['a line each', WHOLE, NAMES],
  ["Stacks' last comment", '3\t3\nAnn\tact\nBob\tr-t\nCy\tgyw\n# Stacks v2.6\n', NAMES],
  ['names of ten columns', ' 3 3\nAnn Lee   ACT\nBob4567890R?T\nCy        GYW\n', ['Ann Lee', 'Bob4567890', 'Cy']],
  ['interleaved lines', '3 3\nAnn AC\nBob RN\nCy  GY\n\nT\nT\nW\n', NAMES],
  ['wrapped lines', '3 3\nAnn AC\nT\nBob R\nN T\nCy GYW\n', NAMES],
])('an alignment with %s is read', async (_, text, names) => {
  const data = await readText(text);
  expect([data.origin.format, data.samples, rowsOf(data)]).toEqual(['phylip', names, EXPECTED]);
});

test.each([
  ['3 3', '4 3', /4 sequences, but the file has 3/],
  ['3 3', '2 3', /there are more/],
  ['3 3', '3 4', /4 sites, but the sequence has 3/],
  ['3 3', '3 2', /beyond them/],
  ['RNT', 'R.T', /"\." is an unknown code/],
])('"%s" changed to "%s" is refused', async (from, to, problem) => {
  expect((await refusal(readText(WHOLE.replace(from, to)))).problem).toMatch(problem);
});
