/** All the fits of a run: several starts for each K, and then its folds. Each kind is a stage that a cluster can share. */
import { sum } from 'd3-array';
import { randomStream } from '../../core/resampling/random.ts';
import type { Job } from '../../jobs/job.ts';
import type { Items } from '../../jobs/runner.ts';
import type { StoredCalls } from '../../steps/stored-calls/store-calls.ts';
import { columnsOf, largestDifference, matchingOrder } from './alignment.ts';
import { frequencyAt } from './ancestry-sweep.task.ts';
import { climb, devianceOf, type Estimate, sweep, sweepBands } from './method.ts';
import { componentStart, randomStart } from './starts.ts';

export interface FitPlan {
  ks: number[];
  starts: number;
  folds: number;
  seed: number;
  /** The most fits that the memory holds at a time. */
  mostAtOnce: number;
}

/** The best fit for one K, with its clusters in the order that continues those of the K before. */
export interface Solution {
  clusters: number;
  logLikelihood: number;
  converged: boolean;
  /** For each cluster, each sample's share, and each SNP's frequency of allele 2. */
  shares: Float64Array[];
  frequencies: Float32Array[];
  /** The starts that came within 1 of the best log-likelihood, which is one of them. */
  agreeing: number;
  /** The most that a share differs between the best start and the next best. */
  runnerUpDifference: number;
  cvError: number | null;
}

interface StartResult {
  clusters: number;
  start: number;
  logLikelihood: number;
  converged: boolean;
  shares: Float64Array;
  /** Only the best start of its K keeps this, since P is large. */
  frequencies?: Float32Array;
}

const AGREEMENT = 1;

/** Runs the items of a stage, some at a time where one alone has too few bands to keep all threads busy. */
async function inTurns<Item extends { clusters: number }>(
  job: Job,
  items: Items<Item>,
  { label, atOnce }: { label: string; atOnce: number },
  work: (item: Item, onProgress: (fraction: number) => Promise<void>) => Promise<void>,
): Promise<void> {
  const all: Item[] = [];
  for await (const item of items) all.push(item);
  const costs = all.map(({ clusters }) => clusters ** 2);
  const total = sum(costs);
  const done = all.map(() => 0);
  let next = 0;
  const worker = async (): Promise<void> => {
    for (let index = next++; index < all.length; index = next++) {
      const onProgress = (fraction: number): Promise<void> => {
        done[index] = (fraction * costs[index]) / total;
        return job.progress(label, Math.min(1, sum(done)));
      };
      await onProgress(0);
      await work(all[index], onProgress);
      await onProgress(1);
    }
  };
  await Promise.all(Array.from({ length: atOnce }, worker));
}

/** By K, and the best start first. The outcome is the same in whatever order results arrive. */
function ranked(results: StartResult[]): StartResult[] {
  results.sort((a, b) => a.clusters - b.clusters || b.logLikelihood - a.logLikelihood || a.start - b.start);
  for (const [at, result] of results.entries())
    if (results[at - 1]?.clusters === result.clusters) result.frequencies = undefined;
  return results;
}

function fitStarts(
  job: Job,
  stored: StoredCalls,
  { ks, starts, seed }: FitPlan,
  atOnce: number,
): Promise<StartResult[]> {
  // Start by start, so that each shard gets small and large values of K.
  const items = [...Array(starts).keys()].flatMap((start) => ks.map((clusters) => ({ clusters, start })));
  const compute = async (share: Items<(typeof items)[number]>): Promise<StartResult[]> => {
    const results: StartResult[] = [];
    await inTurns(job, share, { label: 'Fitting ancestry', atOnce }, async ({ clusters, start }, onProgress) => {
      const random = randomStream(seed, 'ancestry start', clusters, start);
      const problem = { file: stored.file, clusters };
      const from =
        start === 0 ? await componentStart(job, stored, clusters, random) : randomStart(stored, clusters, random);
      results.push({ ...(await climb(job, problem, from, onProgress)), clusters, start });
      ranked(results);
    });
    return results;
  };
  return job.runner.sum(items, compute, (total, part) => ranked([...total, ...part]));
}

/** For each K, the mean deviance of the hidden calls. */
async function crossValidate(
  job: Job,
  { file }: StoredCalls,
  best: Map<number, Estimate>,
  { ks, folds, seed }: FitPlan,
  atOnce: number,
): Promise<number[]> {
  type Scored = { clusters: number; index: number; deviance: number; calls: number };
  const dealing = { seed: randomStream(seed, 'ancestry folds').bits(), count: folds };
  const items = [...Array(folds).keys()].flatMap((index) => ks.map((clusters) => ({ clusters, index })));
  const compute = async (share: Items<(typeof items)[number]>): Promise<Scored[]> => {
    const results: Scored[] = [];
    await inTurns(job, share, { label: 'Cross-validating', atOnce }, async ({ clusters, index }, onProgress) => {
      const fold = { ...dealing, index };
      const { shares, frequencies } = await climb(
        job,
        { file, clusters, fold },
        best.get(clusters) as Estimate,
        onProgress,
      );
      const hidden = await sweep(job, { file, clusters, fold: { ...fold, alone: true }, shares }, frequencies);
      results.push({
        clusters,
        index,
        deviance: devianceOf(hidden.logLikelihood, hidden.heterozygotes),
        calls: hidden.calls,
      });
    });
    return results;
  };
  const results = await job.runner.sum(items, compute, (total, part) => [...total, ...part]);
  return ks.map((k) => {
    const own = results.filter(({ clusters }) => clusters === k).sort((a, b) => a.index - b.index);
    return sum(own, ({ deviance }) => deviance) / sum(own, ({ calls }) => calls);
  });
}

export async function findSolutions(job: Job, stored: StoredCalls, plan: FitPlan): Promise<Solution[]> {
  const { file } = stored;
  const atOnce = Math.min(
    plan.mostAtOnce,
    Math.ceil((8 * (job.threads - 1) + 1) / sweepBands(file).length),
    job.threads + 1,
  );
  const results = await fitStarts(job, stored, plan, atOnce);
  const best = new Map(
    results.flatMap(({ clusters, shares, frequencies }) =>
      frequencies ? [[clusters, { shares, frequencies }] as const] : [],
    ),
  );
  const errors = plan.folds > 0 ? await crossValidate(job, stored, best, plan, atOnce) : [];

  let before: Float64Array[] = [];
  return plan.ks.map((clusters, at) => {
    const own = results.filter((result) => result.clusters === clusters);
    const [{ logLikelihood, converged }, runnerUp] = own;
    const unordered = columnsOf(own[0].shares, clusters);
    const { frequencies } = best.get(clusters) as Estimate;
    const order = matchingOrder(unordered, before);
    before = order.map((cluster) => unordered[cluster]);
    return {
      clusters,
      logLikelihood,
      converged,
      shares: before,
      frequencies: order.map((cluster) =>
        new Float32Array(file.snpCount).map((_, snp) => frequencies[frequencyAt(snp, cluster, clusters)]),
      ),
      agreeing: own.filter((result) => result.logLikelihood >= logLikelihood - AGREEMENT).length,
      runnerUpDifference: runnerUp ? largestDifference(unordered, columnsOf(runnerUp.shares, clusters)) : 0,
      cvError: errors[at] ?? null,
    };
  });
}
