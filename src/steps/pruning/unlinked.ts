import { basePairs } from '../../core/genome/kilobases.ts';
import { rowBytesFor } from '../../core/genotypes/packing.ts';
import { type Batch, planBatches } from '../../jobs/data/batches.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import type { Survey } from '../../jobs/data/survey.ts';
import type { Job } from '../../jobs/job.ts';
import { areQuick, checkBatchMemory } from '../linkage/distances.ts';
import correlationTask, { type Correlations } from './correlated-pairs.task.ts';
import { pruningBytesPerSnp } from './kernel.ts';
import { Pruner } from './method.ts';

/** In one batch; every one of them may turn out correlated, and is then held until the merge. */
const MOST_PAIRS = 2 ** 21;

export const USUAL_PRUNING = { windowKb: 200, r2: 0.2 };

export interface Pruning {
  /** 1 for each SNP that stays. */
  kept: Uint8Array;
  /** The SNPs that have a position and vary. */
  tested: number;
  pairsInRange: number;
}

export async function chooseUnlinked(
  job: Job,
  dataset: Dataset,
  survey: Survey,
  { windowKb, r2 }: typeof USUAL_PRUNING,
): Promise<Pruning> {
  const [reach, rowBytes] = [basePairs(windowKb), rowBytesFor(dataset.samples.length)];
  const batches = planBatches(survey, { reach, cost: (partners) => partners, mostCost: MOST_PAIRS });
  checkBatchMemory(job, batches, rowBytes + pruningBytesPerSnp(rowBytes), '--window-kb');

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
