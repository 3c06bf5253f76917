import { expect, test } from 'vitest';
import { randomCalls, vcfOf } from '../../support/genotypes.ts';
import { runIn } from '../../support/run.ts';
import { workspace } from '../../support/workspace.ts';

// Enough for several chunks, so that some are written before the last SNP shows the disorder.
const calls = randomCalls({ snps: 6000, samples: 30 });
const LAST = calls.length - 1;

test.each([
  ['bed', ['bed', 'bim', 'fam']],
  ['ped', ['ped', 'map']],
])('a .%s that meets an unsorted SNP late is written again from its start', async (to, endings) => {
  const written = async (rows) => {
    const space = workspace();
    const snpAt = (at) => ({ id: `rs${rows[at]}`, chrom: rows[at] < 3000 ? '1' : '2', pos: rows[at] + 1 });
    space.write(
      'in.vcf',
      vcfOf(
        rows.map((row) => calls[row]),
        snpAt,
      ),
    );
    const { summary, files } = await runIn(space, 'convert', 'in.vcf', { to });
    const said = summary.map(({ label }) => label);
    return {
      sorted: said.includes('Sorted'),
      files: files.length,
      texts: endings.map((ending) => space.read(`out.${ending}`)),
    };
  };
  const inOrder = await written([...calls.keys()]);
  expect(inOrder.sorted).toBe(false);
  expect(await written([...calls.keys()].map((at) => (at === LAST ? 0 : at + 1)))).toEqual({
    ...inOrder,
    sorted: true,
  });
});
