import { dataError } from '../../core/errors.ts';
import { appendBytes } from '../../core/files.ts';
import { rowBytesFor } from '../../core/genotypes/packing.ts';
import { pairCount, rowRanges, type Triangle } from '../../core/matrices/triangle.ts';
import { asBuffer } from '../../core/text/decode.ts';
import { grouped } from '../../core/text/phrases.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { type PartialScan, scan, scanSum } from '../../jobs/data/scan.ts';
import type { Job } from '../../jobs/job.ts';
import type { BootstrapPlan } from '../bootstrap/plan.ts';
import { QUICK_TIPS, type ReplicateSource } from '../matrices/build-tree.ts';
import callsTask, { type BareCalls } from './calls.task.ts';
import countTask from './count-pairs.task.ts';
import { batchSnps, tileCount } from './kernel.ts';
import {
  addCounts,
  convertToDistances,
  distancesIn,
  emptyCounts,
  MAX_SHARING_SNPS,
  type SharingCounts,
} from './method.ts';
import replicateTask from './sharing-replicate.task.ts';

/** This many comparisons of two calls take less time than starting a worker. */
const QUICK_COMPARISONS = 2e9;
const ROWS_BETWEEN_REPORTS = 512;

type CallsTask = typeof callsTask;

function isQuick(sampleCount: number, snpCount: number): boolean {
  return pairCount(sampleCount) * snpCount <= QUICK_COMPARISONS;
}

async function countBatch(job: Job, counts: SharingCounts, calls: Uint8Array): Promise<void> {
  const sampleCount = counts.missing.length;
  const snpCount = calls.length / rowBytesFor(sampleCount);
  const quick = isQuick(sampleCount, snpCount);
  const takers = [...Array(quick ? 1 : Math.min(job.threads, tileCount(sampleCount))).keys()];
  const tilesTaken = new Int32Array(new SharedArrayBuffer(4));
  await job.runner.map({ ...countTask, quick }, { counts, calls, tilesTaken }, takers, () => {}, {});
  counts.snpCount += snpCount;
}

async function countSharing(
  job: Job,
  sampleCount: number,
  scanPart: PartialScan,
  task: CallsTask,
): Promise<SharingCounts> {
  const counts = emptyCounts(sampleCount, true);
  const batch = new Uint8Array(new SharedArrayBuffer(batchSnps(sampleCount) * rowBytesFor(sampleCount)));
  let filled = 0;
  const collect = async ({ calls }: BareCalls): Promise<void> => {
    for (let taken = 0; taken < calls.length; ) {
      const part = calls.subarray(taken, taken + batch.length - filled);
      // Unlike `set`, this copies into shared memory at full speed.
      asBuffer(part).copy(batch, filled);
      taken += part.length;
      filled = (filled + part.length) % batch.length;
      if (filled === 0) await countBatch(job, counts, batch);
    }
  };
  await scanPart(task, {}, collect, 'Comparing individuals');
  if (filled > 0) await countBatch(job, counts, batch.subarray(0, filled));
  return counts;
}

/** The distances between all samples, in one shardable pass. Another `task` may recode the calls first. */
export async function alleleSharing(
  job: Job,
  dataset: Dataset,
  task: CallsTask = callsTask,
): Promise<{ distances: Triangle; snpCount: number }> {
  const size = dataset.samples.length;
  const { total } = await scanSum(job, dataset, (scanPart) => countSharing(job, size, scanPart, task), addCounts);
  if (total.snpCount > MAX_SHARING_SNPS) {
    throw dataError(`allele sharing takes at most ${grouped(MAX_SHARING_SNPS)} SNPs. Thin them with peas sample.`);
  }
  // Counts that have come from the files of shards are not in shared memory.
  const counts = total.pairs.buffer instanceof SharedArrayBuffer ? total : addCounts(emptyCounts(size, true), total);
  for (const range of rowRanges(size, ROWS_BETWEEN_REPORTS)) {
    convertToDistances(counts, range);
    await job.progress('Finishing the distances', range.end / size);
  }
  return { distances: distancesIn(counts), snpCount: counts.snpCount };
}

/** Each replicate is one item of a shardable stage, and reads the calls from a temporary copy without names. */
export function sharingReplicates(job: Job, dataset: Dataset, bootstrap: BootstrapPlan): ReplicateSource {
  return async (plan, take) => {
    const { resampling, firstSnps, snpCount } = bootstrap;
    const stored = {
      path: job.scratchPath('calls'),
      unitsPath: job.scratchPath('units'),
      sampleCount: plan.size,
      snpCount,
    };
    const store = ({ calls, units = new Uint32Array() }: BareCalls): void => {
      appendBytes(stored.path, calls);
      appendBytes(stored.unitsPath, new Uint8Array(units.buffer, units.byteOffset, units.byteLength));
    };
    await scan(job, dataset, callsTask, { bootstrap: { resampling, firstSnps } }, store, { label: 'Packing SNPs' });
    const task = { ...replicateTask, quick: isQuick(plan.size, snpCount) && plan.size <= QUICK_TIPS };
    const replicates = [...Array(resampling.replicates).keys()];
    await job.runner.map(task, { plan, resampling, stored }, replicates, take, { label: 'Bootstrap', shardable: true });
  };
}
