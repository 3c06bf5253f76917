import { dataError } from '../../core/errors.ts';
import { addCounts } from '../../core/histogram/bins.ts';
import { counted, firstFew, percent } from '../../core/text/phrases.ts';
import { type Dataset, withSamples } from '../../jobs/data/dataset.ts';
import { scan } from '../../jobs/data/scan.ts';
import type { Job } from '../../jobs/job.ts';
import missingTask from './sample-missing.task.ts';

/** Applies --mind, in a pass of its own. */
export async function dropSparseSamples(job: Job, dataset: Dataset, mind: number | undefined): Promise<Dataset> {
  if (mind === undefined) return dataset;
  const { samples, populations } = dataset;
  const missing = new Float64Array(samples.length);
  const stage = { label: 'Checking samples', shardable: true };
  const { snpCount } = await scan(job, dataset, missingTask, {}, (part) => addCounts(missing, part), stage);

  const keeps = (sample: number): boolean => missing[sample] / snpCount <= mind;
  const kept = Array.from(samples.keys()).filter(keeps);
  if (kept.length === 0) {
    const best = percent(missing.reduce((a, b) => Math.min(a, b)) / snpCount);
    const problem = `--mind ${mind} drops all ${counted(samples.length, 'sample')}; the most complete lacks ${best} of its calls.`;
    throw dataError(`${problem} Raise --mind.`, { parameter: 'mind' });
  }
  const dropped = samples.filter((_, sample) => !keeps(sample)).map(({ name }) => name);
  if (dropped.length > 0)
    job.say('Left out', `${counted(dropped.length, 'sample')} by --mind ${mind}: ${firstFew(dropped, 8)}`);
  if (dropped.length > kept.length)
    job.warn(`--mind ${mind} drops ${percent(dropped.length / samples.length)} of the samples.`);

  const rest = withSamples(dataset, kept);
  const lost = populations.names.filter((name) => !rest.populations.names.includes(name));
  if (rest.populations.names.length === 0)
    throw dataError(`--mind ${mind} drops every sample that has a population. Raise --mind.`, { parameter: 'mind' });
  if (lost.length > 0)
    job.warn(`--mind ${mind} drops every sample of ${counted(lost.length, 'population')}: ${firstFew(lost, 8)}.`);
  return rest;
}
