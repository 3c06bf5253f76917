import { dataError, PeasError } from '../../core/errors.ts';
import { addTally, describeTally } from '../../core/formats/tally.ts';
import { addScreenPart, joinedScreen, type ScreenPart } from '../../core/genotypes/screen.ts';
import type { Job } from '../job.ts';
import type { Items, Stage } from '../runner.ts';
import { plannedChunks } from './blocks.ts';
import { type Dataset, isSplittable, type PlannedChunk, type Reading } from './dataset.ts';
import type { Scanned, ScanTask } from './scan-task.ts';
import surveyTask from './survey.task.ts';

export type Merge<Result> = (result: Result, chunk: PlannedChunk) => void | Promise<void>;

/** A scan of some of a data set's chunks. */
export type PartialScan = <Setup, Result>(
  task: ScanTask<Setup, Result>,
  setup: Setup,
  merge: Merge<Result>,
  label: string,
) => Promise<void>;

interface Pass {
  reading: Reading;
  screen: ScreenPart[];
}

async function scanChunks<Setup, Result>(
  job: Job,
  dataset: Dataset,
  chunks: Items<PlannedChunk>,
  work: { task: ScanTask<Setup, Result>; setup: Setup; merge: Merge<Result>; stage: Stage },
): Promise<Pass> {
  const { plan, screening } = dataset;
  const screenSnps = screening?.isTaken ? undefined : screening?.snps;
  const screen: ScreenPart[] = [];
  const reading: Reading = { snpCount: 0, tally: plan.parts.some(({ chunks }) => chunks) ? { unread: 1 } : {} };
  const linesRead = plan.parts.map(({ lineBase }) => lineBase?.lines ?? 0);

  const mergeChunk = async (scanned: Scanned<Result>, chunk: PlannedChunk, position: number): Promise<void> => {
    if ('fault' in scanned) {
      const { fault } = scanned;
      if (fault.line === undefined) throw new PeasError(fault);
      const { chunks: located, ...whole } = plan.parts[chunk.part];
      if (located) {
        // The lines that were passed over are counted by a pass that meets the fault again.
        const unlocated = { ...dataset, plan: { ...plan, parts: [whole] }, onRead: undefined };
        await scan(job, unlocated, surveyTask, {}, () => {}, { label: 'Locating a fault' });
        throw new PeasError({ ...fault, line: undefined });
      }
      // A shard has not seen the lines before its own. A pass from the start meets the fault again, with its line.
      if (position !== chunk.index) await scan(job, dataset, surveyTask, {}, () => {}, { label: 'Locating a fault' });
      throw new PeasError({ ...fault, line: fault.line + linesRead[chunk.part] });
    }
    linesRead[chunk.part] += scanned.lines;
    reading.snpCount += scanned.snpCount;
    addTally(reading.tally, scanned.tally);
    if (scanned.screen && screenSnps) addScreenPart(screen, scanned.screen, screenSnps);
    if (scanned.snpCount > 0) await work.merge(scanned.result as Result, chunk);
  };
  await job.runner.map(work.task, { plan, setup: work.setup, screenSnps }, chunks, mergeChunk, work.stage);
  return { reading, screen };
}

async function finishReading(dataset: Dataset, { reading, screen }: Pass): Promise<Reading> {
  if (reading.snpCount === 0) {
    const causes = [...describeTally(reading.tally, 'skipped'), ...describeTally(reading.tally, 'unchosen')];
    const problem = causes.length > 0 ? `no SNP is left. Left out: ${causes.join('; ')}.` : 'the file has no SNPs.';
    throw dataError(problem, { file: dataset.origins[0]?.path });
  }
  dataset.onRead?.(reading);
  const { screening, samples } = dataset;
  if (!screening || screening.isTaken) return reading;
  screening.isTaken = true;
  await screening.take(dataset, joinedScreen(screen, screening.snps, samples.length), reading);
  return reading;
}

/** Maps every block of a data set in the threads, and merges the results in the order of the SNPs. */
export async function scan<Setup, Result>(
  job: Job,
  dataset: Dataset,
  task: ScanTask<Setup, Result>,
  setup: Setup,
  merge: Merge<Result>,
  { label, shardable }: Stage,
): Promise<Reading> {
  const stage = { label, shardable: shardable && isSplittable(dataset) };
  return finishReading(
    dataset,
    await scanChunks(job, dataset, plannedChunks(dataset.plan), { task, setup, merge, stage }),
  );
}

/** `Runner.sum` over a data set's chunks. `compute` calls its scan once. */
export async function scanSum<Total>(
  job: Job,
  dataset: Dataset,
  compute: (scanPart: PartialScan) => Promise<Total>,
  add: (total: Total, part: Total) => Total,
): Promise<{ total: Total; reading: Reading }> {
  const computePart = async (chunks: Items<PlannedChunk>): Promise<Pass & { total: Total }> => {
    let pass: Pass = { reading: { snpCount: 0, tally: {} }, screen: [] };
    const total = await compute(async (task, setup, merge, label) => {
      pass = await scanChunks(job, dataset, chunks, { task, setup, merge, stage: { label } });
    });
    return { total, ...pass };
  };
  const chunks = plannedChunks(dataset.plan);
  const whole = !isSplittable(dataset)
    ? await computePart(chunks)
    : await job.runner.sum(chunks, computePart, ({ total, reading, screen }, part) => {
        addTally(reading.tally, part.reading.tally);
        reading.snpCount += part.reading.snpCount;
        return { total: add(total, part.total), reading, screen: [...screen, ...part.screen] };
      });
  return { total: whole.total, reading: await finishReading(dataset, whole) };
}
