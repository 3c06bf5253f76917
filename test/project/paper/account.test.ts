import { expect, it } from 'vitest';
import { runIn, vcfOf } from '../../support/projects.ts';
import { parseTable, workspace } from '../../support/workspace.ts';

it('has the counts and seeds of the methods in its tables', async () => {
  const space = workspace();
  const usual = '0/0:9 0/1:9 1/1:9 0/0:9 0/1:9 1/1:9';
  const row = (locus, position, calls) => [
    `locus${locus}`,
    position,
    '.',
    'A',
    'G',
    '.',
    '.',
    '.',
    'GT:DP',
    ...calls.split(' '),
  ];
  const rows = [
    ...Array.from({ length: 20 }, (_, locus) => row(locus, 10, usual)),
    row(0, 20, usual),
    row(1, 20, '0/0:2 0/1:2 1/1:2 0/0:9 0/1:9 1/1:9'),
    row(2, 20, '0/0:9 0/1:9 0/0:9 0/0:9 0/0:9 0/0:9'),
  ];
  space.write('in.vcf', vcfOf([...'abcdef'], rows));
  const lines = [
    'seed: 1234567',
    'data: { input: in.vcf, min-depth: 5 }',
    'filters: { geno: 0.2, hwe: 1e-6, mac: 2 }',
    'analyses: { stats: { bootstrap: 20 } }',
  ];
  space.write('peas.yaml', lines.join('\n'));
  expect((await runIn(space.dir, { withPaper: true })).failures).toEqual([]);
  const table = (number) => parseTable(space.read(`results/paper/table-s${number}.tsv`));
  // What was removed, with a minus, and what then is left.
  const counts = table(2).map((step) => (step.SNPs === 'NA' ? `-${step['SNPs removed']}` : step.SNPs));
  expect(counts.join(' ')).toBe('23 -1 -0 22 -1 21 -1 20');
  expect(table(3)).toMatchObject([{ SNPs: '22', Seed: '1234567' }]);
  expect(space.read('results/report.html').match(/set to missing \(3 calls\)/g)).toHaveLength(2);
  expect(space.read('results/paper/methods.md')).toMatch(/below 10⁻⁶ .* of 20 whole loci \(seed 1234567\)/s);
});
