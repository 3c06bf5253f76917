import { dataError } from '../../core/errors.ts';
import { membersOf, type Populations } from '../../core/genotypes/populations.ts';
import { counted, firstFew } from '../../core/text/phrases.ts';
import type { Job } from '../../jobs/job.ts';

/** The members of the populations to compare, of which there must be two or more. */
export function comparedPopulations(job: Job, populations: Populations): number[][] {
  const members = membersOf(populations);
  if (members.length < 2) {
    const found = populations.labelled
      ? `The data has one, ${populations.names[0]}.`
      : 'The samples have no population labels.';
    const advice = 'Name them with --pops FILE, or give a genotype file for each.';
    throw dataError(`Comparing populations needs at least two. ${found} ${advice}`, { parameter: 'pops' });
  }
  const single = populations.names.filter((_, population) => members[population].length === 1);
  if (single.length > 0) {
    const subject = counted(single.length, 'population has', 'populations have');
    job.warn(`${subject} only one sample, which makes distances very rough: ${firstFew(single)}.`);
  }
  return members;
}
