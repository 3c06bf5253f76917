import { counted, firstFew, listed } from '../../core/text/phrases.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import type { Job } from '../../jobs/job.ts';
import { presentScreen } from '../../steps/relatives/present.ts';
import { screenRelatives } from '../../steps/relatives/relatives.ts';
import { checkLinkage, checkMissingCalls } from '../../steps/structure/checks.ts';
import type { StoredCalls } from '../../steps/structure/store-calls.ts';
import type { Solution } from './solutions.ts';

/** Two fits whose shares differ by no more than this tell the same story, whatever their likelihoods. */
const SAME_STORY = 0.05;
/** Missing calls do not bias the shares, and only this many make them much less sure. */
const MANY_MISSING = 0.5;
const SMALL_CLUSTER = 15;
/** In log-likelihood per SNP. A cluster that is not there gains a little over 1/2, for its one more parameter. */
const CHANCE_GAIN = 0.8;

const namedKs = (solutions: readonly Solution[]): string =>
  `K = ${listed(solutions.map(({ clusters }) => String(clusters)))}`;

/** `lowest` is the K with the lowest error, where several were compared. */
export function checkFits(job: Job, solutions: readonly Solution[], lowest?: number): void {
  const unsure = solutions.filter(
    ({ agreeing, runnerUpDifference }) => agreeing === 1 && runnerUpDifference > SAME_STORY,
  );
  if (unsure.length > 0) {
    const most = Math.max(...unsure.map(({ runnerUpDifference }) => runnerUpDifference));
    // With more clusters than the data holds, or too few to go round, there are many fits that are about as good.
    const matters = unsure.some(({ clusters }) => clusters === (lowest ?? clusters));
    job.check({
      code: 'starts-disagree',
      level: matters ? 'warning' : 'note',
      seen: `At ${namedKs(unsure)}, only one start found the best fit, and the next best differs by up to ${most.toFixed(2)} in a share.`,
      effect: matters
        ? 'A better fit may exist, with other proportions.'
        : 'That is usual away from the K with the lowest error; do not read much into those clusters.',
      advice: matters ? 'Give more --starts.' : undefined,
    });
  }
  const unfinished = solutions.filter(({ converged }) => !converged);
  if (unfinished.length > 0) {
    job.check({
      code: 'not-converged',
      level: 'warning',
      seen: `At ${namedKs(unfinished)}, the likelihood was still changing when the fit was stopped.`,
      effect: 'The data hardly decides those proportions.',
      advice: 'Use a smaller --k.',
    });
  }
}

/**
 * A small cluster's frequencies are so rough that it predicts hidden calls badly, however distinct it is. It shows in
 * the next K, which every start finds, and which gains more than a split by chance does.
 */
export function checkSmallClusters(
  job: Job,
  { file, missing }: StoredCalls,
  [lowest, next]: readonly Solution[],
  starts: number,
): void {
  if (!next || next.agreeing < starts) return;
  const gain = (next.logLikelihood - lowest.logLikelihood) / (next.clusters - lowest.clusters) / file.snpCount;
  const sizes = next.shares.map((shares) =>
    shares.reduce((sum, share, sample) => sum + share * (1 - missing[sample] / file.snpCount), 0),
  );
  if (gain < CHANCE_GAIN || Math.min(...sizes) >= SMALL_CLUSTER) return;
  const size = counted(Math.max(1, Math.round(Math.min(...sizes))), 'sample');
  job.check({
    code: 'small-clusters',
    level: 'warning',
    seen: `K = ${next.clusters} fits much better than K = ${lowest.clusters}, but its smallest cluster has the calls of only about ${size}.`,
    effect:
      'Cross-validation counts against small clusters, however distinct, so its lowest error may lie at too small a K.',
    advice: `Look at the bars for K = ${next.clusters} and above, and at the PCA.`,
  });
}

export function checkPlaced(job: Job, { samples }: Dataset, placed: readonly number[]): void {
  const isPlaced = new Set(placed);
  const names = samples.filter((_, sample) => !isPlaced.has(sample)).map(({ name }) => name);
  if (names.length === 0) return;
  job.check({
    code: 'missing-calls',
    level: 'warning',
    seen: `${counted(names.length, 'sample has', 'samples have')} no call at the SNPs of the ancestry fit: ${firstFew(names)}.`,
    effect: 'The shares are NA in the table, and equal in the .Q files.',
  });
}

/** What the model assumes and the data may lack: unlinked SNPs, unrelated samples, and enough calls. */
export async function checkAssumptions(
  job: Job,
  dataset: Dataset,
  stored: StoredCalls,
  pruned: boolean,
): Promise<void> {
  const samples = [...dataset.samples.keys()];
  const linked = 'The model takes SNPs as independent, so cross-validation then favours too large a K.';
  if (!pruned) checkLinkage(job, stored.file, samples, linked);
  checkMissingCalls(
    job,
    dataset,
    stored,
    samples,
    'The shares of such samples are less sure than the others.',
    MANY_MISSING,
  );
  presentScreen(
    job,
    await screenRelatives(job, dataset, { stored }),
    'A family or a duplicate can take a cluster for itself, and raise the best K.',
  );
}
