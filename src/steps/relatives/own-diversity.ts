import { membersOf } from '../../core/genotypes/populations.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { scan } from '../../jobs/data/scan.ts';
import type { Job } from '../../jobs/job.ts';
import { addDiversity, noDiversity } from '../snp-statistics/kernel.ts';
import qualityTask, { type SampleQuality } from '../snp-statistics/sample-quality.task.ts';
import type { Pair } from './method.ts';

/** A smaller population may be replicates of one line, and have no diversity for that reason. */
const FEWEST_SAMPLES = 10;
/** So that a population of clones is still found. */
const LOWEST_SHARE = 0.2;

/**
 * Returns a function that gives the diversity of a pair's own population, as a share of that of all samples. Unrelated
 * members of a population that has little look like one inbred line beside the rest.
 */
export async function ownDiversity(job: Job, dataset: Dataset): Promise<(pair: Pair) => number> {
  const { samples, populations } = dataset;
  const members = [...membersOf(populations), [...samples.keys()]];
  const sums = members.map(noDiversity);
  const merge = ({ diversity }: SampleQuality): void => {
    for (const [group, part] of diversity.entries()) addDiversity(sums[group], part);
  };
  await scan(job, dataset, qualityTask, { sampleCount: samples.length, members }, merge, {
    label: 'Measuring diversity',
  });
  const means = sums.map(({ expected, snps }) => expected / snps);
  const shares = members.map(({ length }, group) =>
    length < FEWEST_SAMPLES ? 1 : Math.max(LOWEST_SHARE, Math.min(1, means[group] / means[members.length - 1])) || 1,
  );
  const { ofSample } = populations;
  return ({ first, second }) => (ofSample[first] === ofSample[second] ? (shares[ofSample[first]] ?? 1) : 1);
}
