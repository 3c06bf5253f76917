import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { runIn as runProjectIn, statesOf, tinyProject, vcfOf } from '../support/projects.ts';
import { runIn } from '../support/run.ts';
import { workspace } from '../support/workspace.ts';

const SIX = ['a', 'b', 'c', 'd', 'e', 'f'];
const row = (chrom, pos, id, alt, calls) => [
  chrom,
  pos,
  id,
  'A',
  alt,
  '.',
  '.',
  '.',
  'GT:DP',
  ...calls.split(' ').map((call, at) => `${call}:${20 + at}`),
];
/** Out of order. The ID `twice` is in every set once and in none once. */
const ROWS = [
  row(2, 100, 'twice', 'G', '0|0 0|1 1|1 0|0 1|0 1|1'),
  row(1, 500, 'linked', 'G', '0|0 0|0 0|1 1|1 1|1 0|0'),
  row(1, 100, 'best', 'G', '0|0 0|0 0|1 1|1 1|1 1|0'),
  row(2, 200, 'twice', 'G', './. ./. ./. 0|1 1|1 0|0'),
  row(3, 100, 'rare', 'G', '0|1 0|0 0|0 0|0 0|0 0|0'),
  row(3, 101, 'invariant', '.', '0|0 0|0 0|0 0|0 0|0 0|0'),
  row(4, 100, 'three', 'G,T', '0|1 1|1 0|0 0|2 0|1 0|0'),
  row(5, 100, '.', 'G', '0 1 1 0 1 0'),
];

async function sixProject(analyses, input = 'in.vcf') {
  const space = workspace();
  const vcf = vcfOf(SIX, ROWS);
  space.write(input, input.endsWith('.gz') ? gzipSync(vcf) : vcf);
  space.write('peas.yaml', `data: { input: ${input} }\nfilters: { geno: 0.2, maf: 0.1 }\nanalyses: { ${analyses} }\n`);
  expect((await runProjectIn(space.dir)).failures).toEqual([]);
  return space;
}

test('each set holds what its rule says, whatever the IDs and the order', async () => {
  const space = await sixProject('');
  const list = (set) => space.read(`results/data/${set}.snps.txt`).trim().split('\n');
  expect(list('all')).toEqual(['twice', 'linked', 'best', 'rare', 'invariant', 'three', '5:100']);
  expect(list('common')).toEqual(['twice', 'linked', 'best', 'three', '5:100']);
  expect(list('unlinked')).toEqual(['twice', 'best', 'three', '5:100']);
});

test('a set gives a writer the whole lines of the input: phase, haploid calls, depths and third alleles', async () => {
  const space = await sixProject('convert: { to: vcf, keep-order: true }');
  const lines = space
    .read('results/convert/convert.vcf')
    .split('\n')
    .filter((line) => /^\d/.test(line));
  const calls = (cells) => cells.slice(9).join(' ');
  const written = lines.map((line) => line.split('\t'));
  expect(written.map((cells) => `${cells[0]}:${cells[1]}`)).toEqual([
    '2:100',
    '1:500',
    '1:100',
    '3:100',
    '3:101',
    '4:100',
    '5:100',
  ]);
  expect([calls(written[0]), calls(written[6])]).toEqual([calls(ROWS[0]), calls(ROWS[7])]);
});

test.each(['in.vcf', 'in.vcf.gz'])(
  'analyses of a set of %s equal those of a file with just its rows',
  async (input) => {
    const space = await sixProject('diversity: {}, stats: { report: allele-count }, ld: {}', input);
    space.write('kept.vcf', vcfOf(SIX, ROWS.toSpliced(3, 1)));
    for (const [tool, values] of [
      ['diversity', {}],
      ['stats', { report: 'allele-count' }],
      ['ld', {}],
    ]) {
      const { files } = await runIn(space, tool, 'kept.vcf', { ...values, out: tool });
      const tables = files.filter(({ kind }) => kind === 'table').map(({ path }) => path.split('/').at(-1));
      expect(tables.length).toBeGreaterThan(0);
      if (tool !== 'ld')
        for (const name of tables) expect(space.read(`results/${tool}/${name}`)).toBe(space.read(name));
      else expect(space.read('results/ld/ld.ld.log')).toContain('haplotypes counted from phased data');
    }
  },
);

test('a .bed needs no copy, and gives what its VCF gives', async () => {
  const space = workspace();
  tinyProject(space, 'filters: { geno: 0.1, maf: 0.1, mind: 0.06 }\nanalyses: { pca: { axes: 2, not-chr: 2 } }\n');
  await runProjectIn(space.dir);
  const fromVcf = space.read('results/pca/pca.pca.tsv');
  await runIn(space, 'convert', 'in.vcf', { to: 'bed', out: 'in' });
  space.write('peas.yaml', space.read('peas.yaml').replace('in.vcf', 'in'));
  expect(statesOf(await runProjectIn(space.dir))).toMatchObject({ data: 'ran', pca: 'ran' });
  expect(space.exists('results/data/genotypes.bin')).toBe(false);
  expect(space.read('results/pca/pca.pca.tsv')).toBe(fromVcf);

  space.write('in.bim', space.read('in.bim').replace('A', 'C'));
  await expect(runIn(space, 'stats', 'results/data/all.set')).rejects.toThrow('in.bim: this input has changed');
  await expect(runIn(space, 'stats', 'results/data/all.set', { minDepth: 3 })).rejects.toThrow('cannot change a set');
});

test('the unlinked set of a sorted input, which is surveyed while it is filtered, is what prune keeps', async () => {
  const space = workspace();
  space.peas(
    'simulate',
    '--samples',
    600,
    '--snps',
    20_000,
    '--chromosomes',
    3,
    '--to',
    'bed',
    '--out',
    'in',
    '--seed',
    1,
  );
  space.write('peas.yaml', 'data: { input: in.bed }\nfilters: { maf: 0.2 }\nrobustness: {}\n');
  await runProjectIn(space.dir, { only: ['data'] });
  await runIn(space, 'prune', 'in.bed', { extract: 'results/data/common.snps.txt' });
  expect(space.read('results/data/unlinked.snps.txt')).toBe(space.read('out.prune.in'));
});
