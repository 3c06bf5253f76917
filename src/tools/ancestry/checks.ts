import { least, sum } from 'd3-array';
import type { Check } from '../../core/checks.ts';
import { counted, firstFew, listed } from '../../core/text/phrases.ts';
import type { ToolContext } from '../../framework/tool.ts';
import { MOST_TESTED } from '../../steps/components/tracy-widom.ts';
import { checkRegions, checkUsable, DROP_MISSING, type Setting } from '../../steps/structure/present.ts';
import type { Ancestry } from './analyse.ts';
import type { Solution } from './solutions.ts';

/** Two fits whose shares differ by no more than this tell the same story, whatever their likelihoods. */
const SAME_STORY = 0.05;
const HARM = {
  linked: 'The model takes SNPs as independent, so cross-validation then favours too large a K.',
  missing: 'The shares of such samples are less sure than the others.',
  // Missing calls do not bias the shares, and only this many make them much less sure.
  mostMissing: 0.5,
};
const SMALL_CLUSTER = 15;
/** In log-likelihood per SNP. A cluster that is not there gains a little over 1/2, for its one more parameter. */
const CHANCE_GAIN = 0.8;

const namedKs = (solutions: readonly Solution[]): string =>
  `K = ${listed(solutions.map(({ clusters }) => String(clusters)))}`;

function checkFits(context: ToolContext, { solutions, lowest, tracyWidom, starts }: Ancestry): void {
  const unsure = solutions.filter(
    ({ agreeing, runnerUpDifference }) => agreeing === 1 && runnerUpDifference > SAME_STORY,
  );
  if (unsure.length > 0) {
    const most = Math.max(...unsure.map(({ runnerUpDifference }) => runnerUpDifference));
    // With more clusters than the data holds, or too few to go round, there are many fits that are about as good.
    const matters = lowest
      ? unsure.includes(lowest)
      : unsure.some(({ clusters }) => clusters <= (tracyWidom ?? clusters));
    context.check({
      code: 'starts-disagree',
      level: matters ? 'warning' : 'note',
      seen: `At ${namedKs(unsure)}, only one start found the best fit, and the next best differs by up to ${most.toFixed(2)} in a share.`,
      effect: matters
        ? 'A better fit may exist, with other proportions.'
        : 'That is usual away from the K that the data supports; do not read much into those clusters.',
      ...(matters && { advice: 'Give more --starts.', remedy: { set: { starts: Math.min(1000, 3 * starts) } } }),
    });
  }
  const unfinished = solutions.filter(({ converged }) => !converged);
  if (unfinished.length > 0) {
    context.check({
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
function checkSmallClusters(
  context: ToolContext,
  { usable, solutions, lowest, starts }: Ancestry,
  level: Check['level'],
): void {
  const { file, missing } = usable;
  const next = lowest && solutions[solutions.indexOf(lowest) + 1];
  if (!next || next.agreeing < starts) return;
  const gain = (next.logLikelihood - lowest.logLikelihood) / (next.clusters - lowest.clusters) / file.snpCount;
  const sizes = next.shares.map((shares) =>
    sum(shares, (share, sample) => share * (1 - missing[sample] / file.snpCount)),
  );
  if (gain < CHANCE_GAIN || Math.min(...sizes) >= SMALL_CLUSTER) return;
  const size = counted(Math.max(1, Math.round(Math.min(...sizes))), 'sample');
  context.check({
    code: 'small-clusters',
    level,
    seen: `K = ${next.clusters} fits much better than K = ${lowest.clusters}, but its smallest cluster has the calls of only about ${size}.`,
    effect:
      'Cross-validation counts against small clusters, however distinct, so its lowest error may lie at too small a K.',
    advice: `Look at the bars for K = ${next.clusters} and above, and at the PCA.`,
  });
}

/** The two agree where both point beyond the same end of what was tried. LD misleads both, and has its own warning. */
function checkChoiceOfK(context: ToolContext, { solutions, lowest, tracyWidom, usable }: Ancestry): boolean {
  if (!lowest || tracyWidom === null || usable.linkedShare) return false;
  const nearest = least(
    solutions,
    ({ clusters }) => Math.abs(clusters - tracyWidom) - Number(clusters === lowest.clusters) / 2,
  );
  const isBeyond = tracyWidom > MOST_TESTED;
  if (nearest === lowest || (isBeyond && lowest.clusters > tracyWidom)) return false;
  const why =
    tracyWidom > lowest.clusters
      ? 'Cross-validation misses weak or small clusters, and the test counts families and gradual change as clusters too.'
      : 'Inbreeding and LD can lower the error of clusters that are not there.';
  context.check({
    code: 'k-unclear',
    level: 'warning',
    seen: `The cross-validation error is lowest at K = ${lowest.clusters}, but the Tracy-Widom test gives K = ${tracyWidom}${isBeyond ? ' or more' : ''}.`,
    effect: `The data does not settle the number of clusters. ${why}`,
    advice: 'Show the bars of several K, beside the PCA.',
  });
  return true;
}

export interface AncestrySetting extends Setting {
  /** A PCA has checked the same SNPs and samples. */
  afterPca?: boolean;
}

export function checkAncestry(context: ToolContext, result: Ancestry, setting: AncestrySetting): void {
  if (!setting.afterPca) {
    checkUsable(context, result.usable, HARM, setting);
    const shown = (result.lowest ?? result.solutions[result.solutions.length - 1]).clusters - 1;
    checkRegions(context, result.usable, result.regions, shown, 'A cluster that follows this axis of a PCA');
  }
  const names = result.usable.samples.filter((_, sample) => !result.placed.has(sample)).map(({ name }) => name);
  if (names.length > 0) {
    context.check({
      code: 'missing-calls',
      level: 'warning',
      seen: `${counted(names.length, 'sample has', 'samples have')} no call at the SNPs of the ancestry fit: ${firstFew(names)}.`,
      effect: 'The shares are NA in the table, and equal in the .Q files.',
      advice: setting.amongOthers ? DROP_MISSING : undefined,
    });
  }
  checkFits(context, result);
  // Small clusters are then one reason for what has been said.
  checkSmallClusters(context, result, checkChoiceOfK(context, result) ? 'note' : 'warning');
}
