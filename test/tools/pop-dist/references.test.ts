import { expect, test } from 'vitest';
import { givenToPeers, labelled } from '../../support/drifted.ts';
import { expectDigits } from '../../support/run.ts';
import { parseTable, reference } from '../../support/workspace.ts';

const column = (file, name) => parseTable(reference(`measures/${file}`)).map((row) => Number(row[name]));

test('fst equals PLINK 2 on single alleles, nei follows from scikit-allel, and dc from ade4', async () => {
  const { facts } = await labelled(givenToPeers('complete')).run('pop-dist');
  const ours = (measure) => facts.distances.map((row) => row[measure]);
  expect(facts.distances.map(({ pop1, pop2 }) => pop1 + pop2)).toEqual(['P1P2', 'P1P3', 'P2P3']);
  expectDigits(ours('fst'), column('alleles.fst.summary', 'WC_FST'), 6);
  expectDigits(ours('nei'), column('nei.tsv', 'nei'), 9);
  expectDigits(ours('dc'), column('dc.tsv', 'dc'), 7);
});

test("both FSTs of haploids equal hierfstat's", async () => {
  const { calls, labels } = givenToPeers('complete');
  const lowerAlleles = calls.map((row) => row.map((call) => String(call >> 1)));
  const { facts } = await labelled({ calls: lowerAlleles, labels }).run('pop-dist');
  for (const measure of ['fst', 'fst-wc']) {
    expectDigits(
      facts.distances.map((row) => row[measure]),
      column('haploid-fst.tsv', 'fst'),
      9,
    );
  }
});

test("fst-wg equals hierfstat's, and is given only by name", async () => {
  const { space, run } = labelled(givenToPeers('complete'));
  await run('pop-dist');
  expect(space.exists('out.fst-wg.tsv')).toBe(false);
  const { facts } = await run('pop-dist', { measure: ['fst-wg'] });
  expectDigits(
    facts.distances.map((row) => row['fst-wg']),
    column('weir-goudet.tsv', 'fst'),
    9,
  );
});

test("the overall FST equals hierfstat's, with missing calls and for haploids too", async () => {
  const { calls, labels } = givenToPeers('complete');
  const haploids = { calls: calls.map((row) => row.map((call) => String(call >> 1))), labels };
  const ours = [];
  for (const data of [{ calls, labels }, givenToPeers('missing'), haploids])
    ours.push((await labelled(data).run('pop-dist')).facts.overall_fst);
  expectDigits(ours, column('overall-fst.tsv', 'fst'), 9);
});
