import { expect, test } from 'vitest';
import { drifted, labelled } from '../../support/drifted.ts';
import { runIn } from '../../support/run.ts';

const manyPopulations = (count) => labelled(drifted(new Array(count).fill({ size: 2, drift: 0.1 }), { snps: 60 }));
const PLAIN = { seed: 1, measure: ['fst-wc'], matrix: ['tsv'], noTree: true, axes: 0, components: 0, maf: 0, hwe: 0 };

test('pairs that are summed in several passes give the bytes of one pass', async () => {
  const { space, run } = manyPopulations(101);
  const stages = new Set();
  const draws = { ...PLAIN, bootstrap: 40, blockKb: 'auto' };
  const onProgress = ({ stage }) => stages.add(stage);
  await runIn(
    space,
    'study',
    'in.vcf',
    { ...draws, pops: 'pops.txt', report: 'none', noReplicates: true },
    { onProgress },
  );
  expect([...stages]).toContain('Comparing populations, pass 2 of 2');
  const { seed, measure, matrix, noTree, bootstrap, blockKb } = draws;
  await run('pop-dist', { seed, measure, matrix, noTree, bootstrap, blockKb, memory: 2000, out: 'whole' });
  expect(space.read('out.fst-wc.ci.tsv')).toBe(space.read('whole.fst-wc.ci.tsv'));
  expect(['out.snps.tsv', 'out.fst-wc.boot.phy', 'out.diversity.tsv'].map(space.exists)).toEqual([false, false, true]);
});

test('the bulky files of many populations are written by default, as scripts expect', async () => {
  const { space, run } = manyPopulations(101);
  await run('study', { ...PLAIN, bootstrap: 1 });
  expect(['out.snps.tsv', 'out.fst-wc.boot.phy'].map(space.exists)).toEqual([true, true]);
});

test('a study that cannot fit the memory refuses before it reads a SNP', async () => {
  const stages = [];
  const values = { pops: 'pops.txt', memory: 400 };
  const run = runIn(manyPopulations(300).space, 'study', 'in.vcf', values, {
    onProgress: ({ stage }) => stages.push(stage),
  });
  await expect(run).rejects.toThrow(/Comparing 300 populations in 100 replicates would need/);
  expect(stages).toEqual([]);
});

test('--report none leaves out the table of SNPs, and changes no other', async () => {
  const { space, run } = manyPopulations(3);
  await run('stats');
  await run('stats', { report: 'none', out: 'lean' });
  expect(space.exists('lean.snps.tsv')).toBe(false);
  for (const ending of ['.samples.tsv', '.diversity.tsv'])
    expect(space.read(`lean${ending}`)).toBe(space.read(`out${ending}`));
  await expect(run('stats', { report: 'none,hwe' })).rejects.toThrow('--report: "none" is not one of');
});
