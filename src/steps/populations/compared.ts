import { dataError } from '../../core/errors.ts';
import { membersOf, type Populations } from '../../core/genotypes/populations.ts';
import { counted, firstFew } from '../../core/text/phrases.ts';
import type { Job } from '../../jobs/job.ts';

/** The members of the populations to compare, of which there must be two or more. */
export function membersToCompare(populations: Populations): number[][] {
  const members = membersOf(populations);
  if (members.length < 2) {
    const found = populations.labelled
      ? `The data has one, ${populations.names[0]}.`
      : 'The samples have no population labels.';
    const advice = 'Name them with --pops FILE, or give a genotype file for each.';
    throw dataError(`Comparing populations needs at least two. ${found} ${advice}`, { parameter: 'pops' });
  }
  return members;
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

/** Both of the above. */
export function comparedPopulations(job: Job, populations: Populations): number[][] {
  const members = membersToCompare(populations);
  checkSingleSamples(job, populations);
  return members;
}
