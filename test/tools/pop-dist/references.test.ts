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
