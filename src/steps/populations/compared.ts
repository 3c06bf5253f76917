import { dataError } from '../../core/errors.ts';
import { membersOf, type Populations, UNLABELLED } from '../../core/genotypes/populations.ts';
import { counted, firstFew } from '../../core/text/phrases.ts';
import { type Dataset, withSamples } from '../../jobs/data/dataset.ts';
import type { Job } from '../../jobs/job.ts';

const IN_WORDS = ['none', 'one', 'two', 'three', 'four'];

/** `subject` starts the sentence. */
export function requirePopulations({ names, labelled }: Populations, least: 2 | 3 | 4, subject: string): void {
  if (names.length >= least) return;
  const found = labelled
    ? `The data has ${IN_WORDS[names.length]}: ${firstFew(names)}.`
    : 'The samples have no population labels.';
  const advice = "Name them with --pops FILE (--pops fid takes PLINK's family IDs), or give a genotype file for each.";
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

export function checkSingleSamples(job: Job, populations: Populations): void {
  const members = membersOf(populations);
  const single = populations.names.filter((_, population) => members[population].length === 1);
  if (single.length === 0) return;
  job.check({
    code: 'small-samples',
    level: 'warning',
    seen: `${counted(single.length, 'population has', 'populations have')} only one sample: ${firstFew(single)}.`,
    effect: 'That makes distances very rough.',
  });
}
