import { expect, test } from 'vitest';
import { qValues } from '../../../src/core/resampling/permutation.ts';
import { drifted, labelled } from '../../support/drifted.ts';
import { expectDigits } from '../../support/run.ts';
import { column, gapFromUniform } from '../../support/samples.ts';

const PLAIN = { measure: ['fst-wc'], matrix: ['tsv'], noTree: true, keepNegative: true, seed: 1 };

test("q-values are those of R's p.adjust, and pass over what was not tested", () => {
  // p.adjust(c(0.04, 0.001, NA, 0.03, 0.5, 0.035), "BH")
  const qs = qValues([0.04, 0.001, Number.NaN, 0.03, 0.5, 0.035]);
  expect(qs[2]).toBeNaN();
  expectDigits(
    [...qs].filter((q) => q >= 0),
    [0.05, 0.005, 0.05, 0.5, 0.05],
    12,
  );
});

test("p is the share of all arrangements whose Weir & Cockerham's FST is at least as large", async () => {
  const { calls } = drifted(
    [
      { size: 2, drift: 0.03, inbreeding: 0.5 },
      { size: 4, drift: 0.03 },
    ],
    { snps: 40, seed: 3 },
  );
  const fsts = [];
  for (let one = 0; one < 6; one++) {
    for (let other = one + 1; other < 6; other++) {
      const labels = calls[0].map((_, at) => (at === one || at === other ? 'A' : 'B'));
      fsts.push((await labelled({ calls, labels }).run('pop-dist', PLAIN)).facts.overall_fst);
    }
  }
  const exact = fsts.filter((fst) => fst >= fsts[0] - 1e-12).length / 15;
  expect(exact > 0.1 && exact < 0.9).toBe(true);
  const { facts } = await labelled({ calls, labels: [...'AABBBB'] }).run('pop-dist', { ...PLAIN, permutations: 9999 });
  expect(Math.abs(facts.tests[0].p - exact)).toBeLessThan(0.02);
});

test('p is uniform in one pool with inbreeding and missing calls, and least for a population that differs', async () => {
  const pool = Array.from({ length: 120 }, (_, at) => ({ size: 3 + (at % 4), inbreeding: 0.3 }));
  const { calls, labels } = drifted([...pool, { size: 12, drift: 0.3 }], { snps: 150 });
  const gaps = calls.map((row, snp) => row.map((call, sample) => ((snp * 7 + sample * 13) % 10 === 0 ? 3 : call)));
  const { space, run } = labelled({ calls: gaps, labels });
  const { facts } = await run('pop-dist', { ...PLAIN, permutations: 49 });
  // These pairs share no population, so they are independent.
  const apart = facts.tests.filter(
    ({ pop1, pop2 }) => pop1.slice(1) % 2 === 1 && pop2 === `P${Number(pop1.slice(1)) + 1}`,
  );
  expect(gapFromUniform(column(apart, 'p'))).toBeLessThan(1.63 / Math.sqrt(60));
  expect(facts.tests.find(({ pop1, pop2 }) => pop1 === 'P4' && pop2 === 'P121').p).toBe(0.02);
  expect(Object.keys(space.table('out.fst-p.tsv')[0])).toEqual(['pop1', 'pop2', 'fst', 'p', 'q']);
});

test('p is the same on any threads, also with a sample that has no call', async () => {
  const { calls, labels } = drifted([{ size: 6 }, { size: 5 }, { size: 5, drift: 0.3 }], { snps: 100 });
  const { run } = labelled({ calls: calls.map((row) => row.with(0, 3)), labels });
  const values = { ...PLAIN, permutations: 4999 };
  const { tests } = (await run('pop-dist', values)).facts;
  expect(tests.map(({ q }) => q < 0.05)).toEqual([false, true, true]);
  expect((await run('pop-dist', { ...values, threads: 2 })).facts.tests).toEqual(tests);
});
