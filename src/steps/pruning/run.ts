import { rowBytesFor } from '../../core/genotypes/packing.ts';
import { Texts } from '../../core/text/texts.ts';
import type { ToolContext } from '../../framework/tool.ts';
import { type Batch, planBatches } from '../../jobs/data/batches.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { scan } from '../../jobs/data/scan.ts';
import namesTask from '../../jobs/data/snp-names.task.ts';
import type { Survey } from '../../jobs/data/survey.ts';
import type { Job } from '../../jobs/job.ts';
import { areQuick, checkBatchMemory } from '../linkage/distances.ts';
import correlationTask, { type Correlations } from './correlated-pairs.task.ts';
import { pruningBytesPerSnp } from './kernel.ts';
import { Pruner } from './method.ts';
import { DROPPED_NAMES, KEPT_NAMES } from './outputs.ts';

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
  limits: { reach: number; mostR2: number },
): Promise<Pruning> {
  const sampleCount = dataset.samples.length;
  const batches = planBatches(survey, { reach: limits.reach, cost: (partners) => partners, mostCost: MOST_PAIRS });
  checkBatchMemory(
    job,
    batches,
    rowBytesFor(sampleCount) + pruningBytesPerSnp(rowBytesFor(sampleCount)),
    '--window-kb',
  );

  const pruner = new Pruner(survey.snpCount);
  let [tested, pairsInRange] = [0, 0];
  const merge = (result: Correlations, { parts }: Batch): void => {
    pruner.add(result, parts[parts.length - 1].end);
    tested += result.tested;
    pairsInRange += result.pairsInRange;
  };
  const task = { ...correlationTask, quick: areQuick(batches, rowBytesFor(sampleCount)) };
  const setup = { plan: dataset.plan, sampleCount, ...limits };
  await job.runner.map(task, setup, batches, merge, { label: 'Comparing SNPs' });
  return { kept: pruner.kept(), tested, pairsInRange };
}

export async function writeSnpLists(context: ToolContext, dataset: Dataset, kept: Uint8Array): Promise<void> {
  const keptFile = context.outputs.create(KEPT_NAMES);
  const droppedFile = context.outputs.create(DROPPED_NAMES);
  let first = 0;
  const write = (plain: Texts): void => {
    const names = new Texts(plain);
    const rows: number[][] = [[], []];
    for (let row = 0; row < names.length; row++) rows[kept[first + row]].push(row);
    droppedFile.write(names.pick(new Int32Array(rows[0])).bytes);
    keptFile.write(names.pick(new Int32Array(rows[1])).bytes);
    first += names.length;
  };
  await scan(context, dataset, namesTask, {}, write, { label: 'Listing SNPs' });
}
