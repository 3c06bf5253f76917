/** The values of --group. */
import { usageError } from '../../core/errors.ts';
import { type Populations, populationNamed } from '../../core/genotypes/populations.ts';
import { quoted } from '../../core/text/phrases.ts';

/** Reads EAS=CHB+JPT. */
export function parsePool(text: string): { name: string; populations: string[] } {
  const [, name, list] = /^([^=]*)=(.*)$/.exec(text) ?? ['', '', ''];
  const populations = list.split('+').map((population) => population.trim());
  if (name.trim() === '' || populations.includes('')) {
    throw usageError(`${quoted(text)} is not a group such as EAS=CHB+JPT.`);
  }
  return { name: name.trim(), populations };
}

/** The pool of each population that is in one. */
export function poolNames(populations: Populations, pools: readonly string[]): Map<string, string> {
  const fail = (problem: string): never => {
    throw usageError(`--group: ${problem}`, { parameter: 'group' });
  };
  const poolOf = new Map<string, string>();
  const names = new Set<string>();
  for (const pool of pools.map(parsePool)) {
    if (names.has(pool.name)) fail(`two groups are named ${quoted(pool.name)}. Join their populations with +.`);
    names.add(pool.name);
    for (const given of pool.populations) {
      const population = populations.names[populationNamed(populations, given, 'group')];
      if (poolOf.has(population)) fail(`${quoted(population)} is named twice, but can be in only one group.`);
      poolOf.set(population, pool.name);
    }
  }
  const taken = populations.names.find((population) => names.has(population) && !poolOf.has(population));
  if (taken) fail(`${quoted(taken)} is the name of a population outside that group. Choose another name.`);
  return poolOf;
}
