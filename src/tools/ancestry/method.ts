/**
 * The admixture model (Pritchard, Stephens and Donnelly 2000), fitted by block relaxation (Alexander, Novembre and Lange
 * 2009) with momentum (Nesterov 1983). Every sweep is shared among the threads by bands of SNPs.
 */
import { sum } from 'd3-array';
import { addMultiple } from '../../core/linalg/vectors.ts';
import type { Job } from '../../jobs/job.ts';
import { type Band, bandsOf, type CallFile } from '../../steps/stored-calls/call-file.ts';
import sweepTask, {
  type Model,
  movedShares,
  paddedSnps,
  type SweptBand,
  sampleSumsLength,
} from './ancestry-sweep.task.ts';
import { BOUND } from './layout.as.ts';

export type Problem = Pick<Model, 'file' | 'fold' | 'clusters'>;

/** P as `frequencyAt` lays it out, and Q sample by sample. */
export interface Estimate {
  frequencies: Float32Array;
  shares: Float64Array;
}

export interface Fit extends Estimate {
  logLikelihood: number;
  converged: boolean;
}

/** A fit ends when its last sweeps gain less than this in log-likelihood. The error of a fold needs fewer digits. */
const [LEAST_GAIN, LEAST_GAIN_OF_FOLD] = [0.1, 2];
const LAST_SWEEPS = 3;
const MOST_SWEEPS = 1000;
/** Where even this share of a Newton step loses, the top has been reached. */
const SHORTEST_STEP = 1 / 16;

/** Moves each sample's shares to the nearest that sum to 1 and keep the bound (Michelot 1986). */
export function projectShares(shares: Float64Array, clusters: number): void {
  for (let first = 0; first < shares.length; first += clusters) {
    const own = shares.subarray(first, first + clusters);
    let shift = Number.NEGATIVE_INFINITY;
    for (let before = clusters + 1; ; ) {
      let [total, above] = [0, 0];
      for (const share of own) if (share - shift > BOUND) [total, above] = [total + share, above + 1];
      if (above >= before || above === 0) break;
      [shift, before] = [(total + (clusters - above) * BOUND - 1) / above, above];
    }
    for (let cluster = 0; cluster < clusters; cluster++) own[cluster] = Math.max(BOUND, own[cluster] - shift);
  }
}

/**
 * The sum over hidden calls of g·ln(g/2h) + (2 − g)·ln((2 − g)/(2 − 2h)): how far their log-likelihood falls short of
 * the best possible, which is 0 but for a heterozygote's 2·ln(1/2).
 */
export function devianceOf(logLikelihood: number, heterozygotes: number): number {
  return -logLikelihood - 2 * Math.LN2 * heterozygotes;
}

export function sweepBands(file: CallFile): Band[] {
  return bandsOf(file, 2 ** 21, 256);
}

export async function sweep(job: Job, model: Model, from: Float32Array): Promise<SweptBand> {
  const { file, clusters } = model;
  const sampleSums = new Float64Array(sampleSumsLength(file.sampleCount, clusters));
  const total = {
    frequencies: new Float32Array(from.length),
    sampleSums,
    logLikelihood: 0,
    calls: 0,
    heterozygotes: 0,
  };
  const merge = (part: SweptBand, { first }: Band): void => {
    total.frequencies.set(part.frequencies, first * clusters);
    addMultiple(sampleSums, 1, part.sampleSums);
    for (const key of ['logLikelihood', 'calls', 'heterozygotes'] as const) total[key] += part[key];
  };
  const bands = sweepBands(file).map(({ first, count }) => ({
    first,
    count,
    frequencies: from.slice(first * clusters, paddedSnps(first + count) * clusters),
  }));
  await job.runner.map(sweepTask, model, bands, merge, {});
  return total;
}

/**
 * One climb from a start to a maximum. A sweep brings P close to its best for the given Q, so only Q needs momentum. A
 * sweep that loses is undone, and tried again without momentum, and then with ever shorter steps. `onProgress` is told
 * how far the gain has come down towards its end, from 0 to 1.
 */
export async function climb(
  job: Job,
  problem: Problem,
  start: Estimate,
  onProgress: (fraction: number) => Promise<void>,
): Promise<Fit> {
  const leastGain = problem.fold ? LEAST_GAIN_OF_FOLD : LEAST_GAIN;
  let fit: Fit = { ...start, logLikelihood: Number.NEGATIVE_INFINITY, converged: true };
  /** The shares to try, and where the Newton steps from the last two fits led. */
  let [shares, aim, earlierAim] = [start.shares, start.shares, start.shares];
  let [run, step, progress] = [-1, 1, 0];
  const gains: number[] = [];
  for (let sweeps = 0; sweeps < MOST_SWEEPS; sweeps++) {
    const { frequencies, logLikelihood, sampleSums } = await sweep(job, { ...problem, shares }, fit.frequencies);
    const gain = logLikelihood - fit.logLikelihood;
    if (gain > 0) {
      fit = { frequencies, shares, logLikelihood, converged: true };
      [earlierAim, aim] = [aim, movedShares({ ...problem, shares }, sampleSums)];
      [run, step] = [run + 1, 1];
      gains.push(gain);
      const recent = sum(gains.slice(-LAST_SWEEPS));
      // Gains that rise again are the far side of a saddle.
      if (recent < leastGain && gain <= gains[gains.length - 2]) return fit;
      progress = Math.max(
        progress,
        Math.min(1, 1 - Math.log(recent / leastGain) / Math.log(sum(gains.slice(1)) / leastGain)) || 0,
      );
    } else if (run > 0) run = 0;
    else if (gain > -leastGain / LAST_SWEEPS || step <= SHORTEST_STEP) return fit;
    else step /= 2;
    const [from, momentum] = [fit.shares, run / (run + 2)];
    shares = aim.map((share, at) => from[at] + step * (share - from[at]) + momentum * (share - earlierAim[at]));
    projectShares(shares, problem.clusters);
    await onProgress(progress);
  }
  return { ...fit, converged: false };
}
