import { expect, it } from 'vitest';
import { analyseRobustness, presentRobustness, procrustesCorrelation } from '../../../src/project/paper/robustness.ts';
import { parseTable, reference } from '../../support/workspace.ts';

it.each(['noisy', 'mirrored', 'unrelated'])("gives vegan's Procrustes correlation for a %s copy", (copy) => {
  const rows = parseTable(reference('procrustes/vegan.tsv')).filter((row) => row.copy === copy);
  const plot = (side) => rows.map((row, at) => [`s${at}`, [Number(row[`${side}1`]), Number(row[`${side}2`]), at]]);
  // Neither the order, a third axis nor a sample that one run lacks may matter.
  const other = new Map([['stranger', [50, -50]], ...plot('y').reverse()]);
  expect(procrustesCorrelation(new Map(plot('x')), other)).toBeCloseTo(Number(rows[0].r), 10);
});

/** Results as the three tools give them. The pairs are A-B, A-C and B-C. */
function outcome({ ho = 0.3, fst = 0.1, pairs = [1, 2, 3], turned = false }) {
  const names = turned ? ['BA', 'CA', 'CB'] : ['AB', 'AC', 'BC'];
  const distances = names.map(([pop1, pop2], at) => ({ pop1, pop2, 'fst-wc': pairs[at] }));
  return {
    samples: 30,
    snps: 500,
    results: [{ facts: { overall: { obs_het: ho } } }, { facts: { overall_fst: fst, distances } }, undefined],
  };
}

it('changes one filter at a time, and says which result holds and which does not', async () => {
  const changes = [];
  const outcomes = [{}, { ho: 0.31, turned: true }, { fst: 0.12, pairs: [1, 3, 2] }, { fst: 0.095 }].map(outcome);
  const request = { filters: { geno: 0.2, mac: 3 }, settings: { geno: [0.1], maxHet: [0.6] }, flagged: ['s1', 's2'] };
  const rows = await analyseRobustness(request, async (change) => outcomes[changes.push(change) - 1]);
  expect(changes).toEqual([
    {},
    { filters: { geno: 0.1, mac: 3 } },
    { filters: { geno: 0.2, mac: 3, maxHet: 0.6 } },
    { leaveOut: ['s1', 's2'] },
  ]);
  // Centred, the pairs are (-1, 0, 1) and (-1, 1, 0), so r = 1/2.
  expect(rows.map(({ setting, value, fst_r, pca_r }) => [setting, value, fst_r, pca_r])).toEqual([
    ['main', null, 1, null],
    ['geno', '0.1', 1, null],
    ['max-het', '0.6', 0.5, null],
    ['without-flagged', '2', 1, null],
  ]);
  const { verdict, figures, methods } = presentRobustness(rows);
  expect(verdict).toMatch(/held for mean Ho \(0.300 to 0.310, against 0.300\), but/);
  expect(verdict).toContain('overall FST with heterozygotes per SNP ≤ 60% (0.120, against 0.100)');
  expect(verdict).toContain('pairwise FST with heterozygotes per SNP ≤ 60% (r = 0.500)');
  expect(figures.map(({ id }) => id)).toEqual(['obs_het', 'fst', 'fst_r']);
  expect(JSON.stringify(methods)).not.toContain('Procrustes');
});

it('does not call a result stable that a rerun could not compute', async () => {
  const outcomes = [outcome({}), { samples: 0, snps: 0, results: [] }];
  const rows = await analyseRobustness({ filters: {}, settings: { geno: [0] }, flagged: [] }, async () =>
    outcomes.shift(),
  );
  expect(presentRobustness(rows).verdict).not.toContain('held');
});
