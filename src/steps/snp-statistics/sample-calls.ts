import { addCounts } from '../../core/histogram/bins.ts';
import type { Dataset, Reading } from '../../jobs/data/dataset.ts';
import { scan } from '../../jobs/data/scan.ts';
import type { Survey } from '../../jobs/data/survey.ts';
import type { Job } from '../../jobs/job.ts';
import type { Stage } from '../../jobs/runner.ts';
import callsTask from './sample-calls.task.ts';

/** How many calls of each kind each sample has. */
export type SampleCalls = Record<'missing' | 'heterozygotes' | 'haploids', Float64Array> & Reading;

export async function countSampleCalls(job: Job, dataset: Dataset, stage: Stage): Promise<SampleCalls> {
  const [missing, heterozygotes, haploids] = [0, 1, 2].map(() => new Float64Array(dataset.samples.length));
  const merge = (part: { missing: Int32Array; heterozygotes: Int32Array; haploids?: Int32Array }): void => {
    addCounts(missing, part.missing);
    addCounts(heterozygotes, part.heterozygotes);
    addCounts(haploids, part.haploids ?? []);
  };
  return { ...(await scan(job, dataset, callsTask, {}, merge, stage)), missing, heterozygotes, haploids };
}

/** A `mixed` sample has calls of both kinds, as a male has on X and the autosomes. */
export type Ploidy = 'haploid' | 'diploid' | 'mixed';

/** Reads the data only where it has calls of both kinds. */
export async function ploidyOfSamples(job: Job, dataset: Dataset, survey: Survey): Promise<Ploidy[]> {
  const { samples } = dataset;
  if (survey.haploidCalls === 0) return samples.map(() => 'diploid');
  if (survey.haploidCalls + survey.missingCalls === survey.snpCount * samples.length)
    return samples.map(() => 'haploid');
  const { snpCount, missing, haploids } = await countSampleCalls(job, dataset, {
    label: 'Finding the haploid samples',
  });
  return Array.from(haploids, (calls, at) =>
    calls === 0 ? 'diploid' : calls + missing[at] < snpCount ? 'mixed' : 'haploid',
  );
}
