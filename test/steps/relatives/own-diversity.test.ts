import { expect, test } from 'vitest';
import { drifted, labelled } from '../../support/drifted.ts';

test('unrelated members of a population with little diversity are not one line, but a copy among them is', async () => {
  // P2 has 3.5% of the first diversity left, so its lines differ by under a twentieth of what all samples do.
  const data = drifted(
    [
      { size: 20, inbreeding: 1 },
      { size: 12, drift: 0.965, inbreeding: 1 },
    ],
    { snps: 4000 },
  );
  for (const row of data.calls) row[31] = row[30];
  const { space, run } = labelled(data);
  expect((await run('kinship', { pops: undefined })).facts.degrees.duplicate).toBeGreaterThan(50);
  await run('kinship');
  expect(space.table('out.kinship.tsv').map(({ sample1, sample2, degree }) => [sample1, sample2, degree])).toEqual([
    ['s31', 's32', 'duplicate'],
  ]);
});
