import { expect, test } from 'vitest';
import { randomCalls, vcfOf } from '../support/genotypes.ts';
import { runIn } from '../support/run.ts';
import { workspace } from '../support/workspace.ts';

test('the run record of ind-dist does not hold the distances of every pair', async () => {
  const [space, samples] = [workspace(), 400];
  await runIn(space, 'ind-dist', space.write('in.vcf', vcfOf(randomCalls({ snps: 50, samples }))), { matrix: 'tsv' });
  expect(space.read('out.ind-dist.run.json').length).toBeLessThan(((samples * (samples - 1)) / 2) * 3);
});
