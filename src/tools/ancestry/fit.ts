/** One climb from a start to a maximum of the likelihood. Every sweep is shared among the threads by bands of SNPs. */
import type { Job } from '../../jobs/job.ts';
import { type Band, bandsOf, type CallFile } from '../../steps/stored-calls/call-file.ts';
import likelihoodTask from './ancestry-likelihood.task.ts';
import sweepTask from './ancestry-sweep.task.ts';
import {
  type BandLikelihood,
  type Model,
  type ModelBand,
  movedShares,
  type SweptBand,
  sampleSumsLength,
} from './kernel.ts';
import { Accelerator, clipFrequencies, projectShares } from './method.ts';

export type Problem = Omit<Model, 'shares'>;

/** P, SNP by SNP, and then Q, sample by sample. */
export type Estimate = Float64Array;

export interface Fit {
  estimate: Estimate;
  logLikelihood: number;
  converged: boolean;
}

/** A fit ends when an iteration gains less than this in log-likelihood. */
const LEAST_GAIN = 0.1;
export const MOST_ITERATIONS = 1000;

export function frequenciesIn({ file, clusters }: Problem, estimate: Estimate): Float64Array {
  return estimate.subarray(0, file.snpCount * clusters);
}

export function sharesIn({ file, clusters }: Problem, estimate: Estimate): Float64Array {
  return estimate.subarray(file.snpCount * clusters);
}

export function sweepBands(file: CallFile): Band[] {
  return bandsOf(file, 2 ** 21, 256);
}

function* modelBands({ file, clusters }: Problem, estimate: Estimate): Generator<ModelBand> {
  for (const { first, count } of sweepBands(file)) {
    yield { first, count, frequencies: estimate.slice(first * clusters, (first + count) * clusters) };
  }
}

function modelOf(problem: Problem, estimate: Estimate): Model {
  // A copy, or all of P would go to the workers with it.
  return { ...problem, shares: sharesIn(problem, estimate).slice() };
}

async function sweep(job: Job, problem: Problem, estimate: Estimate): Promise<Estimate> {
  const model = modelOf(problem, estimate);
  const next = new Float64Array(estimate.length);
  const total = new Float64Array(sampleSumsLength(problem.file.sampleCount, problem.clusters));
  const merge = ({ frequencies, sampleSums }: SweptBand, { first }: Band): void => {
    next.set(frequencies, first * problem.clusters);
    for (let at = 0; at < total.length; at++) total[at] += sampleSums[at];
  };
  await job.runner.map(sweepTask, model, modelBands(problem, estimate), merge, {});
  sharesIn(problem, next).set(movedShares(model, total));
  return next;
}

export async function likelihoodOf(job: Job, problem: Problem, estimate: Estimate): Promise<BandLikelihood> {
  const total: BandLikelihood = { logLikelihood: 0, calls: 0, heterozygotes: 0 };
  const add = (part: BandLikelihood): void => {
    for (const key of ['logLikelihood', 'calls', 'heterozygotes'] as const) total[key] += part[key];
  };
  await job.runner.map(likelihoodTask, modelOf(problem, estimate), modelBands(problem, estimate), add, {});
  return total;
}

/** `onProgress` is told how far the gain of an iteration has come down towards its end, from 0 to 1. */
export async function climb(
  job: Job,
  problem: Problem,
  start: Estimate,
  onProgress: (fraction: number) => Promise<void>,
): Promise<Fit> {
  const scored = async (estimate: Estimate): Promise<Omit<Fit, 'converged'>> => ({
    estimate,
    logLikelihood: (await likelihoodOf(job, problem, estimate)).logLikelihood,
  });
  const accelerator = new Accelerator();
  let current = await scored(start);
  let [largestGain, progress] = [1, 0];
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const once = await sweep(job, problem, current.estimate);
    const twice = await sweep(job, problem, once);
    const guess = accelerator.extrapolate(current.estimate, once, twice);
    if (guess) {
      clipFrequencies(frequenciesIn(problem, guess));
      projectShares(sharesIn(problem, guess), problem.clusters);
    }
    // Without a sweep of the guess, flat likelihoods crawl. A guess that gains next to nothing must not end the climb.
    let next = guess && (await scored(await sweep(job, problem, guess)));
    if (!next || !(next.logLikelihood - current.logLikelihood >= LEAST_GAIN)) {
      const plain = await scored(twice);
      if (!next || !(next.logLikelihood > plain.logLikelihood)) next = plain;
    }

    const gain = next.logLikelihood - current.logLikelihood;
    if (Math.abs(gain) < LEAST_GAIN) return { ...(gain > 0 ? next : current), converged: true };
    current = next;
    largestGain = Math.max(largestGain, Math.abs(gain));
    progress = Math.max(progress, Math.log(largestGain / Math.abs(gain)) / Math.log(largestGain / LEAST_GAIN));
    await onProgress(progress);
  }
  return { ...current, converged: false };
}
