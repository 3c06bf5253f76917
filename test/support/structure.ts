/** What the tests of pca, kinship and ancestry share. */
import { join } from 'node:path';
import { contentsOf, RECORDS } from './faults.ts';
import { runIn } from './run.ts';
import { ROOT } from './workspace.ts';

const sample = (name) => join(ROOT, 'samples/simulated', name);

export const FOUR_POPS = sample('four-pops.vcf.gz');
export const SIX_POPS = sample('six-pops.vcf.gz');
export const SIX_POPS_TRUTH = {
  kinship: sample('six-pops.true.kinship.tsv'),
  ancestry: sample('six-pops.true.ancestry.tsv'),
};

export const columnOf = (rows, name) => rows.map((row) => Number(row[name]));
export const largestGap = (ours, theirs) => Math.max(...ours.map((value, at) => Math.abs(value - theirs[at])));

/** Simulates nearly unlinked SNPs on 20 chromosomes as sim.vcf.gz, and returns a function that runs a tool on them. */
export async function simulated(space, values) {
  await runIn(space, 'simulate', [], { snps: 4000, chromosomes: 20, spacingKb: 300, seed: 1, ...values, out: 'sim' });
  return (tool, own) => runIn(space, tool, `sim.${values.to ?? 'vcf.gz'}`, { pops: 'sim.pops.tsv', seed: 1, ...own });
}

/** The results of a run with one thread and with three. */
export async function onOneAndThreeThreads(space, run) {
  for (const threads of [1, 3]) await run({ threads, out: `on${threads}/out` });
  return ['on1', 'on3'].map((folder) => contentsOf(space, folder, RECORDS));
}
