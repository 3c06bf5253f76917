import { join } from 'node:path';
import { expect } from 'vitest';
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

/** Eight populations at FST 0.05. The origin of one sample of each is unknown, and that of all twelve of the last. */
export const nearStrangers = () =>
  studyOf({ populations: Array.from({ length: 8 }, () => ({ size: 12, drift: 0.05 })) }, ({ samples }) => {
    for (const [at, sample] of samples.entries()) if (at % 12 === 0 || at >= 84) sample.label = '';
  });

export function expectStrangers(report, named) {
  const strangers = named.filter((name) => name.slice(1) > 84).length;
  expect(strangers).toBeGreaterThan(8);
  expect(named.length - strangers).toBeLessThan(3);
  expect(codesOf(report, 'warning')).toContain('no-source');
}
