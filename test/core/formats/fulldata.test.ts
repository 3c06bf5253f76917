import { expect, test } from 'vitest';
import { readText, refusal, rowsOf, table } from '../../support/inputs.ts';
import { NAMES, said, withCalls } from '../../support/three-samples.ts';

const TEXT = table([
  `Index Name Chr Position GenTrain~Score ${NAMES.map((name) => `${name}.GType ${name}.Score ${name}.Top~Alleles`).join(' ')}`,
  '1 a 1 5 0.9 AA 0.8 AA AB 0.8 AG BB 0.8 GG',
  '2 b 1 6 0.9 AA 0.8 CC NC 0 -- AB 0.8 CT',
  '3 c 2 7 0.9 AA 0.8 TT AA 0.8 TT AB 0.8 TA',
]).replaceAll('~', ' ');

test('bases are read before A and B, and the other columns are named', async () => {
  const data = await readText(TEXT);
  expect([data.origin.format, data.samples, rowsOf(data)]).toEqual([
    'fulldata',
    NAMES,
    withCalls('a 1 5 A/G', 'b 1 6 C/T', 'c 2 7 T/A'),
  ]);
  expect(said(data)).toContain('Index, GenTrain Score, Ann.GType');
});

test('A and B are read on request, or where the bases are empty, and NC is no call', async () => {
  for (const data of [await readText(TEXT, { inStrand: 'ab' }), await readText(TEXT.replace(/(?<=0\.8\t)\w\w/g, '--'))])
    expect([rowsOf(data), data.tally]).toEqual([withCalls('a 1 5 A/B', 'b 1 6 A/B', 'c 2 7 A/B'), {}]);
  expect((await refusal(readText(TEXT, { inStrand: 'plus' }))).problem).toContain('top or ab');
});
