import incompleteBeta from '@stdlib/math-base-special-betainc';
import { dataError } from '../../core/errors.ts';
import { membersOf } from '../../core/genotypes/populations.ts';
import { checkMemory } from '../../core/limits.ts';
import { addMultiple } from '../../core/linalg/vectors.ts';
import { counted, grouped } from '../../core/text/phrases.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { scan } from '../../jobs/data/scan.ts';
import type { Job } from '../../jobs/job.ts';
import {
  type Placement,
  placementFrom,
  type Sources,
  type Success,
  sourcesOf,
  successOf,
} from '../../steps/assignment/sources.ts';
import { diagnoseOnly } from '../../steps/diagnosis/diagnose.ts';
import { type Fit, fitStatistic } from './method.ts';
import likelihoodsTask, { type SourceSums, sumsOfSample } from './source-likelihoods.task.ts';

export interface Assigned extends Placement {
  logLikelihoods: number[];
  calls: number;
  /** The chance that a member of the assigned source fits it as badly. Null where that cannot be tested. */
  fitP: number | null;
  fits: boolean;
}

export interface Assignments extends Pick<Dataset, 'samples' | 'populations'>, Pick<SourceSums, 'snps'> {
  sources: Sources;
  /** None for a sample without a call. */
  placed: (Assigned | undefined)[];
  success: Success;
}

/** The chance that a run calls any sample a misfit that is none. */
export const FALSE_ALARMS = 0.01;
/** Of a sample and a source, in the tables that are written. */
const CELL_BYTES = 200;

export function describeSkipped({ constant, uncalled }: SourceSums['snps']): string {
  const reasons = [
    constant > 0 && `${grouped(constant)} without variation in the sources`,
    uncalled > 0 && `${grouped(uncalled)} without a call in some source`,
  ];
  return reasons.filter(Boolean).join(', ');
}

function studentBelow({ t, freedom }: { t: number; freedom: number }): number {
  const tail = incompleteBeta(freedom / (freedom + t * t), freedom / 2, 0.5) / 2;
  return t < 0 ? tail : 1 - tail;
}

export async function analyseAssignments(job: Job, dataset: Dataset, unknown: string[] = []): Promise<Assignments> {
  const { samples, populations } = dataset;
  const sources = sourcesOf(populations, unknown, 'Assignment');
  const members = membersOf(sources);
  const width = sumsOfSample(members.length);
  const bytes = samples.length * (CELL_BYTES * members.length + 32 * width * job.threads);
  checkMemory(bytes, job.memoryBytes, `Assigning ${counted(samples.length, 'sample')}`, 'use fewer sources');
  diagnoseOnly(
    dataset,
    members.flat().sort((a, b) => a - b),
  );

  const sums = new Float64Array(samples.length * width);
  const snps = { used: 0, constant: 0, uncalled: 0 };
  const merge = (part: SourceSums): void => {
    addMultiple(sums, 1, part.sums);
    for (const key of ['used', 'constant', 'uncalled'] as const) snps[key] += part.snps[key];
  };
  await scan(job, dataset, likelihoodsTask, sources, merge, { label: 'Assigning' });
  if (snps.used === 0) {
    throw dataError(
      `assignment needs at least one SNP that varies and has a call in every source. Left out: ${describeSkipped(snps)}.`,
      { file: dataset.origins[0]?.path },
    );
  }

  const callsOf = (sample: number): number => sums[(sample + 1) * width - 2];
  const fitOf = (sample: number, source: number): Fit => {
    const calls = sums[(sample + 1) * width - 1];
    return { mean: sums[sample * width + 2 * source + 1] / calls, calls };
  };
  const fits = members.map((own, source) =>
    own.filter((sample) => callsOf(sample) > 0).map((sample) => ({ sample, ...fitOf(sample, source) })),
  );
  const placed = samples.map((_, sample): Assigned | undefined => {
    if (callsOf(sample) === 0) return undefined;
    const logLikelihoods = members.map((_, source) => sums[sample * width + 2 * source]);
    const placement = placementFrom(logLikelihoods);
    const others = fits[placement.group].filter((each) => each.sample !== sample);
    const statistic = fitStatistic(fitOf(sample, placement.group), others);
    const fitP = statistic ? studentBelow(statistic) : null;
    const isMisfit = fitP !== null && fitP < FALSE_ALARMS / samples.length;
    return { ...placement, logLikelihoods, calls: callsOf(sample), fitP, fits: !isMisfit };
  });
  return { samples, populations, sources, snps, placed, success: successOf(sources, placed) };
}
