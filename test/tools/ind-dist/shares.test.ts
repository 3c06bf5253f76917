import { expect, test } from 'vitest';
import { vcfOf } from '../../support/genotypes.ts';
import { runIn } from '../../support/run.ts';
import { workspace } from '../../support/workspace.ts';

test('axes that exceed the trace are shares of the positive eigenvalues, and the summary says so', async () => {
  // The corners of a square, with sides of 0.5 and diagonals of 1: the eigenvalues are 0.5, 0.5, 0 and -0.25.
  const space = workspace();
  space.write(
    'in.vcf',
    vcfOf([
      [0, 2, 0, 2],
      [0, 0, 2, 2],
    ]),
  );
  const { facts, summary } = await runIn(space, 'ind-dist', 'in.vcf');
  expect(facts.axis_shares).toEqual([expect.closeTo(0.5, 9), expect.closeTo(0.5, 9)]);
  expect(summary.find(({ label }) => label === 'Coordinates').text).toMatch(/^50%, 50% of .* positive eigenvalues/);
});
