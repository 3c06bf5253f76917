/** The inside of a job: what its processes do. */
import { existsSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { describeFailure, onFile, PeasError, runError, toFailure, usageError } from '../../core/errors.ts';
import { VERSION } from '../../core/installation.ts';
import { MEGABYTE } from '../../core/limits.ts';
import { checkUnchanged } from '../../jobs/fingerprint.ts';
import { removeFolder } from '../../jobs/owned-folders.ts';
import { usableMemoryBytes } from '../../jobs/resources.ts';
import { PartialWriter, partialPath, readPartial, shardName } from '../../jobs/slurm/partials.ts';
import { NO_SUCH_STAGE, ShareDone, shardRunner } from '../../jobs/slurm/shard-runner.ts';
import { runTool } from '../run.ts';
import type { RunOptions } from '../session.ts';
import type { RunRequest } from '../tool.ts';
import type { JobRecord, SlurmPlan } from './formats.ts';
import { PROJECT_JOB } from './job.ts';
import { forgetOldJobs, startJob } from './jobs.ts';
import { writeReport } from './report-file.ts';
import { BUDGET_SHARE } from './slurm/plan.ts';
import { StatusWriter } from './status.ts';
import { type Attempt, MAIN_STEP, readJobRecord } from './store.ts';

export interface Share {
  stage: number;
  shard: number;
}

/** Hundreds of shards write to one shared file system, so they report less often. */
const STATUS_INTERVAL_MS = { local: 100, slurm: 2000 };

function attemptIn(folder: string): Attempt {
  const job = readJobRecord(dirname(folder));
  if (!job) throw usageError('this is not the folder of a job.', { file: folder });
  return { id: basename(dirname(folder)), number: Number(basename(folder)), folder, job };
}

/** Shards only fit together if all of them saw the same program and the same files. */
function checkSameWork({ peasVersion }: JobRecord, { stages, inputs }: SlurmPlan): void {
  if (stages > 0 && peasVersion !== VERSION) {
    throw runError(`The job was submitted by PEAS Workbench ${peasVersion}, and this is ${VERSION}. Submit it anew.`);
  }
  for (const input of inputs) checkUnchanged(input, 'the job was submitted. Submit it anew.');
}

function requestOf({ request, slurm }: JobRecord): RunRequest {
  if (!slurm) return request;
  const memory = request.values.memory ?? Math.floor((usableMemoryBytes() * BUDGET_SHARE) / MEGABYTE);
  return { ...request, values: { ...request.values, memory } };
}

/** Whether a shard has already run the tool to its end without meeting this stage. */
function isKnownAbsent(plan: SlurmPlan, stage: number): boolean {
  const { folder, shards } = plan;
  const paths = Array.from({ length: shards }, (_, index) => partialPath(folder, stage, index + 1));
  const finished = paths.find((path) => existsSync(path));
  if (!finished) return stage > 1 && isKnownAbsent(plan, stage - 1);
  const [header] = readPartial(finished);
  return header === NO_SUCH_STAGE;
}

async function runShard(job: JobRecord, plan: SlurmPlan, share: Share, options: RunOptions): Promise<void> {
  const writer = new PartialWriter(partialPath(plan.folder, share.stage, share.shard));
  const wrapRunner: RunOptions['wrapRunner'] = (...local) => shardRunner(...local, plan, { ...share, writer });
  try {
    if (!isKnownAbsent(plan, share.stage)) await runTool(requestOf(job), { ...options, wrapRunner, dropOutputs: true });
    writer.write(NO_SUCH_STAGE);
    writer.finish();
  } catch (error) {
    if (!(error instanceof ShareDone)) throw error;
    writer.finish();
  } finally {
    writer.close();
  }
}

/** Returns the ID of the job that follows, if there is one. */
async function runWhole(attempt: Attempt, work: typeof runTool, options: RunOptions): Promise<string | undefined> {
  const { slurm, cache, followers } = attempt.job;
  const wrapRunner: RunOptions['wrapRunner'] = slurm && ((...local) => shardRunner(...local, slurm));
  const report = await work(requestOf(attempt.job), { ...options, wrapRunner, cache });
  if (slurm) removeFolder(slurm.folder);
  let next: string | undefined;
  try {
    const [follower, ...later] = followers;
    next =
      follower && (await startJob(follower, slurm ? { on: 'slurm', ...slurm.asked } : { on: 'local', cache }, later));
  } catch (error) {
    const warning = `The next step, ${followers[0].tool}, could not start: ${describeFailure(toFailure(error))}`;
    report.warnings.push(warning);
    options.onWarning?.(warning);
  }
  writeReport(attempt, report);
  return next;
}

/** Runs the attempt in `folder`, or one share of it. Projects lie above this layer, so the caller says how one runs. */
export async function executeJob(folder: string, runProject: typeof runTool, share?: Share): Promise<void> {
  const attempt = attemptIn(folder);
  const { job } = attempt;
  const cancel = new AbortController();
  const stop = (): void => cancel.abort();
  process
    .on('SIGINT', stop)
    .on('SIGTERM', stop)
    .on('SIGHUP', () => {});
  const step = share ? shardName(share.stage, share.shard) : MAIN_STEP;
  const status = new StatusWriter(attempt, step, STATUS_INTERVAL_MS[job.slurm ? 'slurm' : 'local'], stop);
  const options: RunOptions = {
    signal: cancel.signal,
    onProgress: (progress) => status.progress(progress),
    onWarning: (message) => status.warn(message),
  };
  try {
    onFile(job.directory, () => process.chdir(job.directory));
    if (job.slurm) checkSameWork(job, job.slurm);
    if (job.slurm && share) await runShard(job, job.slurm, share, options);
    const work = job.request.tool === PROJECT_JOB ? runProject : runTool;
    status.end({ state: 'done', fraction: 1, next: share ? undefined : await runWhole(attempt, work, options) });
  } catch (error) {
    const failure = toFailure(error);
    status.end({ state: 'failed', failure });
    throw new PeasError(failure);
  }
  if (!share) await forgetOldJobs();
}
