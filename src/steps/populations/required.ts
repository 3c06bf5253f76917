import { dataError } from '../../core/errors.ts';
import { type Populations, UNLABELLED } from '../../core/genotypes/populations.ts';
import { firstFew } from '../../core/text/phrases.ts';
import { type Dataset, withSamples } from '../../jobs/data/dataset.ts';

const IN_WORDS = ['none', 'one', 'two', 'three', 'four'];

/** `subject` starts the sentence. */
export function requirePopulations({ names, labelled }: Populations, least: 2 | 3 | 4, subject: string): void {
  if (names.length >= least) return;
  const found = labelled
    ? `The data has ${IN_WORDS[names.length]}: ${firstFew(names)}.`
    : 'The samples have no population labels.';
  const advice = 'Name them with --pops FILE, or give a genotype file for each.';
  throw dataError(`${subject} needs at least ${IN_WORDS[least]} populations. ${found} ${advice}`, {
    parameter: 'pops',
  });
}

/** Without the samples that have no population, of which opening the data has warned. */
export function labelledOnly(dataset: Dataset): Dataset {
  const { ofSample } = dataset.populations;
  return withSamples(
    dataset,
    [...ofSample.keys()].filter((sample) => ofSample[sample] !== UNLABELLED),
  );
}
