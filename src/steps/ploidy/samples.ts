import type { Dataset } from '../../jobs/data/dataset.ts';
import { scan } from '../../jobs/data/scan.ts';
import type { Survey } from '../../jobs/data/survey.ts';
import type { Job } from '../../jobs/job.ts';
import ploidyTask, { HAS_DIPLOID, HAS_HAPLOID } from './sample-ploidy.task.ts';

/** A `mixed` sample has calls of both kinds, as a male has on X and the autosomes. */
export type Ploidy = 'haploid' | 'diploid' | 'mixed';

/** Reads the data only where it has calls of both kinds. */
export async function ploidyOfSamples(job: Job, dataset: Dataset, survey: Survey): Promise<Ploidy[]> {
  const { samples } = dataset;
  if (survey.haploidCalls === 0) return samples.map(() => 'diploid');
  if (survey.haploidCalls + survey.missingCalls === survey.snpCount * samples.length)
    return samples.map(() => 'haploid');
  const kinds = new Uint8Array(samples.length);
  const merge = (part: Uint8Array): void => {
    for (let sample = 0; sample < part.length; sample++) kinds[sample] |= part[sample];
  };
  await scan(job, dataset, ploidyTask, {}, merge, { label: 'Finding the haploid samples' });
  return Array.from(kinds, (kind) => (kind & HAS_HAPLOID ? (kind & HAS_DIPLOID ? 'mixed' : 'haploid') : 'diploid'));
}
