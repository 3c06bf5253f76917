import { expect, test } from 'vitest';
import { copySample } from '../../support/faults.ts';
import { runIn } from '../../support/run.ts';
import { workspace } from '../../support/workspace.ts';

test('an empty list removes nobody, and is an error as a list to keep', async () => {
  const space = workspace();
  copySample(space);
  space.write('none.txt', '');
  const { summary, facts } = await runIn(space, 'filter', 'in.vcf.gz', { remove: 'none.txt', to: 'bed' });
  expect(facts.samples).toBe(120);
  expect(summary).toContainEqual({ label: 'Left out', text: '0 samples by --remove' });
  await expect(runIn(space, 'filter', 'in.vcf.gz', { keep: 'none.txt' })).rejects.toThrow('It has none');
});
