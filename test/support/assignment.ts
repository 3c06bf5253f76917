import { join } from 'node:path';
import { simulate, vcfOf } from '../trust/world.ts';
import { ROOT, workspace } from './workspace.ts';

export const SIX = join(ROOT, 'samples/simulated/six-pops');
export const codesOf = ({ checks }, wanted) => checks.filter(({ level }) => level === wanted).map(({ code }) => code);

/** A workspace with in.vcf and pops.tsv. `change` may alter the world; a sample whose label it empties has none. */
export function studyOf(design, change = () => {}) {
  const [space, world] = [workspace(), simulate({ chromosomes: 10, snpsEach: 100, ...design })];
  change(world);
  space.write('in.vcf', vcfOf(world));
  const rows = world.samples.filter(({ label }) => label).map(({ name, label }) => `${name}\t${label}\n`);
  space.write('pops.tsv', `sample\tpop\n${rows.join('')}`);
  return { space, world };
}
