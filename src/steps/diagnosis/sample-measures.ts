/** What is measured of each sample in the genotypes. None of it depends on the populations. */
import { addCounts } from '../../core/histogram/bins.ts';
import type { Triangle } from '../../core/matrices/triangle.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { scan } from '../../jobs/data/scan.ts';
import type { Job } from '../../jobs/job.ts';
import { alleleSharing } from '../allele-sharing/allele-sharing.ts';
import { type ClosestRelative, closestRelatives } from '../relatives/relatives.ts';
import callsTask from '../snp-statistics/sample-calls.task.ts';

/** Shares, by sample. `het` is among the diploid calls, as in the table of `stats`. */
export interface Calls {
  missing: Float64Array;
  het: Float64Array;
}

export interface Likeness {
  relatives: (ClosestRelative | undefined)[];
  /** Of allele sharing. */
  distances?: Triangle;
}

/** The workbench may be on a shared login node, and pairs grow with the square of the samples. */
export const MOST_SAMPLES = { distances: 3000, relatives: 10_000 };

export async function countCalls(job: Job, dataset: Dataset): Promise<Calls> {
  const [missing, heterozygotes, haploids] = [0, 1, 2].map(() => new Float64Array(dataset.samples.length));
  const { snpCount } = await scan(
    job,
    dataset,
    callsTask,
    {},
    (part) => {
      addCounts(missing, part.missing);
      addCounts(heterozygotes, part.heterozygotes);
      if (part.haploids) addCounts(haploids, part.haploids);
    },
    { label: 'Counting calls' },
  );
  return {
    missing: missing.map((count) => count / snpCount),
    het: heterozygotes.map((count, sample) => count / (snpCount - missing[sample] - haploids[sample])),
  };
}

export async function compareSamples(job: Job, dataset: Dataset): Promise<Likeness> {
  const { length } = dataset.samples;
  const relatives = await closestRelatives(job, dataset);
  return {
    relatives,
    distances: length > MOST_SAMPLES.distances ? undefined : (await alleleSharing(job, dataset)).distances,
  };
}
