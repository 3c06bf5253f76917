import { sum } from 'd3-array';
import { dataError } from '../../core/errors.ts';
import { addCounts } from '../../core/histogram/bins.ts';
import { summariseTriangle } from '../../core/matrices/triangle.ts';
import { counted } from '../../core/text/phrases.ts';
import { type Dataset, isSplittable } from '../../jobs/data/dataset.ts';
import { packedCopy } from '../../jobs/data/packed-copy.ts';
import { scan } from '../../jobs/data/scan.ts';
import type { Job } from '../../jobs/job.ts';
import { alleleSharing } from '../../steps/allele-sharing/allele-sharing.ts';
import type { SampleCounts } from '../../steps/snp-statistics/sample-counts.kernel.ts';
import heterozygoteCalls from './heterozygote-calls.task.ts';
import type { AmovaData } from './method.ts';
import countTask from './sample-heterozygotes.task.ts';

export interface Squares extends Pick<AmovaData, 'squares' | 'within'> {
  snpCount: number;
  isHaploid: boolean;
  /** For each sample, the share of SNPs without a call. */
  missing: number[];
}

/**
 * Each pair's d² over the SNPs called in both, scaled to all SNPs. A difference of 1 or 2 copies has the square 1 or 4:
 * twice itself, less 1 where just one sample is heterozygous. Allele sharing gives half the mean of either term.
 */
export async function squaredDifferences(job: Job, input: Dataset): Promise<Squares> {
  const dataset = isSplittable(input) ? input : await packedCopy(job, input);
  const { samples } = dataset;
  const [heterozygotes, missing] = [new Float64Array(samples.length), new Float64Array(2 * samples.length)];
  const merge = (part: SampleCounts): void => {
    addCounts(heterozygotes, part.heterozygotes);
    addCounts(missing, part.missing);
  };
  const { snpCount, tally } = await scan(job, dataset, countTask, {}, merge, { label: 'Counting heterozygotes' });

  const { distances: squares } = await alleleSharing(job, dataset);
  const { undefinedPairs, firstUndefined } = summariseTriangle(squares, samples.length);
  if (firstUndefined) {
    const names = firstUndefined.map((sample) => samples[sample].name).join(' and ');
    const pairs = counted(undefinedPairs, 'pair of samples has', 'pairs of samples have');
    const advice = 'Drop samples with few calls first, with peas filter --mind.';
    throw dataError(`AMOVA needs every distance, but ${pairs} no SNP called in both, such as ${names}. ${advice}`);
  }
  const { distances: oneHeterozygous } = await alleleSharing(job, dataset, heterozygoteCalls);
  for (let pair = 0; pair < squares.length; pair++) {
    squares[pair] = snpCount * (4 * squares[pair] - 2 * oneHeterozygous[pair]);
  }
  const within = sum(heterozygotes, (count, sample) => (snpCount * count) / (snpCount - missing[2 * sample]) / 2);
  return {
    squares,
    within,
    snpCount,
    isHaploid: within === 0 && (tally.haploid ?? 0) > 0,
    missing: samples.map((_, sample) => missing[2 * sample] / snpCount),
  };
}
