import { expect, test } from 'vitest';
import { inGenomeOrder } from '../../../src/jobs/data/genome-order.ts';
import { randomCalls, vcfOf } from '../../support/genotypes.ts';
import { readAll } from '../../support/read.ts';
import { workspace } from '../../support/workspace.ts';

const ordered = (options) => async (job, dataset) => (await inGenomeOrder(job, dataset, options)).dataset;

test('SNPs are sorted with their calls, in several bands, and ties keep their order', async () => {
  const space = workspace();
  const calls = randomCalls({ snps: 10_000, samples: 10 });
  const chromosomes = ['2', '10', 'X', 'MT', 'scaffold9', 'scaffold10'];
  const snps = calls.map((_, row) => ({
    id: `rs${row}`,
    chrom: chromosomes[5 - (row % 6)],
    pos: 1 + ((row * 7919) % 997),
  }));
  const input = space.path(
    space.write(
      'in.vcf',
      vcfOf(calls, (row) => snps[row]),
    ),
  );
  const sorted = await readAll(input, { memory: 1 }, ordered());
  const rank = (row) => chromosomes.indexOf(snps[row].chrom) * 1000 + snps[row].pos;
  const rows = [...calls.keys()].sort((a, b) => rank(a) - rank(b));
  expect(sorted.snps.map(({ id }) => id)).toEqual(rows.map((row) => snps[row].id));
  expect(sorted.calls).toEqual(rows.map((row) => calls[row]));
});

test('whole sorted chromosomes stay in their order unless a tool needs another', async () => {
  const space = workspace();
  const input = space.path(
    space.write(
      'in.vcf',
      vcfOf([[0], [1], [2]], (row) => ({ chrom: ['X', '10', '2'][row] })),
    ),
  );
  expect((await readAll(input, {}, ordered())).calls).toEqual([[0], [1], [2]]);
  expect((await readAll(input, {}, ordered({ orderChromosomes: true }))).calls).toEqual([[2], [1], [0]]);
});
