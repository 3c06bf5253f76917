import { expect, test } from 'vitest';
import { vcfOf } from '../../support/genotypes.ts';
import { readText } from '../../support/inputs.ts';
import { runIn } from '../../support/run.ts';
import { workspace } from '../../support/workspace.ts';

const VCF = vcfOf([[0, 1, 2]]);

test.each([
  [{ inCoding: 'dart' }, '--in-coding'],
  [{ inMissing: 0 }, '--in-missing'],
  [{ extraColumns: 0 }, '--extra-columns'],
  [{ inLayout: 'samples' }, '--in-layout'],
  [{ inStrand: 'top' }, '--in-strand'],
  [{ renamed: true }, '--renamed'],
])('%j is said to have no effect on a VCF', async (values, flag) => {
  expect((await readText(VCF, values)).warnings).toEqual([expect.stringContaining(`${flag} has no effect`)]);
});

test.each(['n_missing', 'Missing data', 'Heterozygosity'])('a last column %s is no SNP', async (title) => {
  const { calls } = await readText(`sample,rs1,rs2,${title}\na,0,1,0\nb,2,NA,1\nc,1,2,0\n`);
  expect(calls).toHaveLength(2);
});

test('the surplus columns of a .fam are named', async () => {
  const space = workspace();
  space.write('x.tped', '1 rs1 0 5 A A A G\n');
  space.write('x.tfam', 'f a 0 0 1 -9 Tay 3\nf b 0 0 2 -9 Dee 4\n');
  const { summary } = await runIn(space, 'info', 'x.tped', {});
  expect(summary.map(({ text }) => text).join()).toContain('Nothing is taken from columns 7 to 8');
});
