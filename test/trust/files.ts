import { runIn } from '../support/run.ts';
import { workspace } from '../support/workspace.ts';
import { DIRTY } from './conditions.ts';
import { sheetOf, vcfOf } from './world.ts';

export const dirty = (wanted) => DIRTY.find(({ name }) => name === wanted).world();

/** A workspace with a simulated study as in.vcf and pops.tsv, for tests that look closer than the table does. */
export function written(world) {
  const space = workspace();
  space.write('in.vcf', vcfOf(world));
  space.write('pops.tsv', sheetOf(world));
  const run = (tool, values, options) => runIn(space, tool, 'in.vcf', { pops: 'pops.tsv', ...values }, options);
  return { space, run };
}

export const checkOf = ({ checks }, wanted) => checks.find(({ code }) => code === wanted);
export const warningsOf = ({ checks }) => checks.filter(({ level }) => level === 'warning').map(({ code }) => code);
