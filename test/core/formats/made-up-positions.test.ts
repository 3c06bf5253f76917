import { expect, test } from 'vitest';
import { refusal } from '../../support/inputs.ts';
import { runIn } from '../../support/run.ts';
import { workspace } from '../../support/workspace.ts';

/** Four alike SNPs, 95 bases apart, on each chromosome. */
function withTags(...chromosomes) {
  const space = workspace();
  const rows = chromosomes.flatMap((chrom) =>
    [1, 2, 3, 4].map((tag) => `${chrom} ${95 * tag} . A G . . . GT 0/0 0/1 1/1 0/0 0/1 1/1`),
  );
  space.write(
    'in.vcf',
    `${['#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT a b c d e f', ...rows].join('\n').replaceAll(' ', '\t')}\n`,
  );
  return space;
}

test("SNPs on Stacks' chromosome un are not pruned, and are written with their numbers", async () => {
  const space = withTags('1', 'un');
  const { warnings } = await runIn(space, 'prune', 'in.vcf', { to: 'bed' });
  expect(space.read('out.prune.in').trim().split('\n')).toEqual(['1:95', 'un:95', 'un:190', 'un:285', 'un:380']);
  expect(warnings.join()).toContain('4 SNPs without a position');
  expect(space.read('out.bim')).toContain('\t380\t');
});

test('with no other chromosome there is nothing to prune by, and no span to speak of', async () => {
  const space = withTags('un');
  expect((await refusal(runIn(space, 'ld', 'in.vcf', {}))).problem).toContain('made up by Stacks');
  const { warnings } = await runIn(space, 'kinship', 'in.vcf', {});
  expect(warnings.join()).toContain('separate loci of 100 kb, and all SNPs then make only 0.4 Mb');
});

test.each([
  ['prune', {}, { kept: 4, dropped: 0 }],
  ['pca', { prune: true }, { snps: 4 }],
  ['study', {}, {}],
])('%s goes on with every SNP of un, and says once that none was pruned', async (tool, values, facts) => {
  const report = await runIn(withTags('un'), tool, 'in.vcf', values);
  expect(report.facts).toMatchObject(facts);
  expect(report.warnings.filter((text) => text.includes('none was pruned'))).toHaveLength(1);
  expect(JSON.stringify(report.methods ?? [])).not.toMatch(/after pruning|were pruned/);
});
