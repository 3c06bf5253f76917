/** --per-pop */
import { dataError } from '../../core/errors.ts';
import { membersOf, UNLABELLED } from '../../core/genotypes/populations.ts';
import { drawDistinct, randomStream } from '../../core/resampling/random.ts';
import { counted, firstFew, grouped } from '../../core/text/phrases.ts';
import { type Dataset, withSamples } from '../../jobs/data/dataset.ts';
import type { Job } from '../../jobs/job.ts';

export function reportIndividuals(job: Job, { populations }: Dataset, perPop: number): void {
  const members = membersOf(populations);
  if (members.length === 0)
    throw dataError('--per-pop: none of these samples has a population.', { parameter: 'pops' });
  job.say('Drawn', `${counted(perPop, 'individual')}${populations.labelled ? ' from each population' : ''}`);
  const unlabelled = populations.ofSample.filter((population) => population === UNLABELLED).length;
  if (unlabelled > 0) job.say('Left out', `${counted(unlabelled, 'sample')} without a population, by --per-pop`);
  const small = members.flatMap(({ length }, at) => (length < perPop ? [`${populations.names[at]} ${length}`] : []));
  if (small.length === 0) return;
  const subject = counted(small.length, 'population has', 'populations have');
  job.check({
    code: 'small-samples',
    level: 'warning',
    seen: `${subject} fewer than ${grouped(perPop)} individuals, which are all taken: ${firstFew(small, 5)}.`,
  });
}

/** Without replacement, and in the order of the input. */
export function drawIndividuals(dataset: Dataset, perPop: number, seed: number, replicate: number): Dataset {
  const random = randomStream(seed, 'sample individuals', replicate);
  const drawn = membersOf(dataset.populations).flatMap((members) =>
    Array.from(drawDistinct(random, members.length, Math.min(perPop, members.length)), (at) => members[at]),
  );
  return withSamples(
    dataset,
    drawn.sort((a, b) => a - b),
  );
}
