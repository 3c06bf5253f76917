/** Names for samples that a file leaves unnamed, or names alike. */
import type { FailureDetails } from '../errors.ts';
import { checkSamples, type Sample } from '../genotypes/samples.ts';
import { counted, firstFew } from '../text/phrases.ts';
import type { OpenContext } from './reader.ts';

function repeatedIn(names: readonly string[]): Set<string> {
  const [seen, repeated] = [new Set<string>(), new Set<string>()];
  for (const name of names) (seen.has(name) ? repeated : seen).add(name);
  return repeated;
}

export function namedSamples(names: readonly string[], place: FailureDetails): Sample[] {
  const samples = names.map((name) => ({ name }));
  checkSamples(samples, place);
  return samples;
}

export function countedSamples(count: number): Sample[] {
  return Array.from({ length: count }, (_, index) => ({ name: `sample${index + 1}` }));
}

/** For formats in which a name may repeat: each of its samples gets a number, as in Kim_1 and Kim_2. */
export function numberRepeats(samples: Sample[], file: string, context: OpenContext): Sample[] {
  const repeated = repeatedIn(samples.map(({ name }) => name));
  if (repeated.size === 0) return samples;
  context.check({
    code: 'repeated-names',
    level: samples.every(({ name, population }) => !repeated.has(name) || name === population) ? 'note' : 'warning',
    seen: `${counted(repeated.size, 'name stands', 'names stand')} for several samples in ${file}: ${firstFew([...repeated])}.`,
    effect: 'They were numbered, as in NAME_1 and NAME_2, and each counts as an individual.',
    advice: 'If they are replicates, leave all but one out with --remove.',
  });
  const taken = new Set(samples.map(({ name }) => name));
  const lastNumbers = new Map<string, number>();
  return samples.map((sample) => {
    if (!repeated.has(sample.name)) return sample;
    let number = (lastNumbers.get(sample.name) ?? 0) + 1;
    while (taken.has(`${sample.name}_${number}`)) number++;
    lastNumbers.set(sample.name, number);
    return { ...sample, name: `${sample.name}_${number}` };
  });
}

/** Where each population counts its own samples, all are named POPULATION_NAME. */
export function withPopulationPrefix(samples: Sample[], context: OpenContext): Sample[] {
  if (repeatedIn(samples.map(({ name }) => name)).size === 0) return samples;
  const names = samples.map(({ name, population }) => (population ? `${population}_${name}` : name));
  if (repeatedIn(names).size > 0) return samples;
  context.say('Note', 'Samples are named POPULATION_NAME, since the populations use the same names.');
  return samples.map((sample, index) => ({ ...sample, name: names[index] }));
}
