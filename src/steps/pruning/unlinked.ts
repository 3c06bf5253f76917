import { basePairs } from '../../core/genome/kilobases.ts';
import type { Span } from '../../core/genome/spans.ts';
import { rowBytesFor } from '../../core/genotypes/packing.ts';
import { MEGABYTE } from '../../core/limits.ts';
import { type Batch, planBatches } from '../../jobs/data/batches.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import type { Survey } from '../../jobs/data/survey.ts';
import type { Job } from '../../jobs/job.ts';
import { areQuick, checkBatchMemory, SNP_BYTES } from '../linkage/distances.ts';
import correlationTask, { type Correlations } from './correlated-pairs.task.ts';
import { pruningBytesPerSnp } from './kernel.ts';
import { Pruner } from './method.ts';

/** In one batch; every one of them may turn out correlated, and is then held until the merge. */
const MOST_PAIRS = 2 ** 21;
/**
 * Near a batch's border every pair must be compared, and within it only a SNP with those that stay. So a chromosome
 * with this many SNPs in a window is taken whole, where it fits. The result is the same either way.
 */
const DENSE_PARTNERS = 1000;
const MOST_WHOLE_BYTES = 256 * MEGABYTE;

export const USUAL_PRUNING = { windowKb: 200, r2: 0.2 };

export interface Pruning {
  /** 1 for each SNP that stays. */
  kept: Uint8Array;
  /** The SNPs that have a position and vary. */
  tested: number;
  pairsInRange: number;
}

/** Only the mask, and no file. `dataset` and `survey` are those of `inGenomeOrder`. */
export async function chooseUnlinked(
  job: Job,
  dataset: Dataset,
  survey: Survey,
  { windowKb, r2 }: typeof USUAL_PRUNING,
): Promise<Pruning> {
  const [reach, rowBytes] = [basePairs(windowKb), rowBytesFor(dataset.samples.length)];
  const snpBytes = rowBytes + pruningBytesPerSnp(rowBytes);
  const mostWhole = Math.min(MOST_WHOLE_BYTES, job.memoryBytes / job.threads / 2) / (snpBytes + SNP_BYTES);
  const isWhole = ({ snpCount, from, to }: Span): boolean =>
    snpCount <= mostWhole && snpCount * Math.min(1, reach / (to - from + 1)) > DENSE_PARTNERS;
  const whole = new Set([...survey.spans.keys()].filter((at) => isWhole(survey.spans[at])));
  const batches = planBatches(survey, { reach, cost: (partners) => partners, mostCost: MOST_PAIRS, whole });
  checkBatchMemory(job, batches, snpBytes, '--window-kb');

  const pruner = new Pruner(survey.snpCount);
  let [tested, pairsInRange] = [0, 0];
  const merge = (result: Correlations, { parts }: Batch): void => {
    pruner.add(result, parts[parts.length - 1].end);
    tested += result.tested;
    pairsInRange += result.pairsInRange;
  };
  const task = { ...correlationTask, quick: areQuick(batches, rowBytes) };
  const setup = { plan: dataset.plan, sampleCount: dataset.samples.length, reach, mostR2: r2 };
  await job.runner.map(task, setup, batches, merge, { label: 'Comparing SNPs' });
  return { kept: pruner.kept(), tested, pairsInRange };
}
