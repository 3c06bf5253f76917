/** Runs that outlive the process that started them. Everything here works from the jobs' files, on any host. */
import { dirname, resolve } from 'node:path';
import { PeasError, runError, usageError } from '../../core/errors.ts';
import { VERSION } from '../../core/installation.ts';
import { outputFolder } from '../../jobs/outputs.ts';
import { clearAbandonedScratch, removeFolder } from '../../jobs/owned-folders.ts';
import { hasSlurm, sbatchWords, scancel } from '../../jobs/slurm/commands.ts';
import { clearAbandonedStaging } from '../../jobs/staging.ts';
import { writeWhole } from '../../jobs/stored.ts';
import { prepareRun } from '../run.ts';
import type { RunReport, RunRequest } from '../tool.ts';
import type { JobRecord, SlurmPlan } from './formats.ts';
import { type BackgroundJob, isActive, type JobProgress, type SlurmChoices, type Where } from './job.ts';
import { launchLocally, localProgress, stopLocally } from './local.ts';
import { readReport } from './report-file.ts';
import { planForSlurm } from './slurm/plan.ts';
import { slurmProgress } from './slurm/progress.ts';
import { describeSubmission, jobSet, submit } from './slurm/submit.ts';
import { readStatus } from './status.ts';
import {
  type Attempt,
  attemptAt,
  cancelMarker,
  createJob,
  jobIds,
  latestAttempt,
  MAIN_STEP,
  nextAttempt,
  nextJobId,
  readLaunch,
} from './store.ts';

export { hasSlurm };

const JOBS_KEPT = 200;
/** Reading a job on Slurm opens a file for each running shard, on a shared file system. */
const SLURM_READING_MS = 500;

async function recordFor(request: RunRequest, where: Where, followers: RunRequest[]): Promise<JobRecord> {
  const run = await prepareRun(request);
  return {
    peasVersion: VERSION,
    request: { tool: request.tool, inputs: request.inputs, values: { ...request.values, seed: run.settled.seed } },
    command: run.command,
    out: run.settled.out,
    directory: process.cwd(),
    created: Date.now(),
    cache: where.on === 'local' && where.cache === true,
    followers,
    slurm: where.on === 'slurm' ? await planForSlurm(request, run, where) : undefined,
  };
}

function launch(attempt: Attempt, sbatch: string[]): Promise<void> {
  return attempt.job.slurm ? submit(attempt, attempt.job.slurm, sbatch) : launchLocally(attempt);
}

/**
 * Returns the job's ID. What shows without reading data (wrong values, outputs in the way) is thrown here, and so is
 * Slurm's refusal. Each of `followers` becomes a job in the same place once the one before it is done.
 */
export function startJob(request: RunRequest, where: Where, followers: RunRequest[] = []): Promise<string> {
  return startRecord(where, () => recordFor(request, where, followers));
}

/** Likewise for a job that is no run of one tool. */
export async function startRecord(where: Where, record: () => Promise<JobRecord>): Promise<string> {
  if (where.on === 'slurm' && !hasSlurm()) {
    throw runError("Slurm's sbatch is not installed on this host. Use --detach to run here in the background.");
  }
  const attempt = createJob(await record());
  try {
    await launch(attempt, sbatchWords(attempt.job.slurm?.asked.sbatch));
  } catch (error) {
    forget(attempt);
    throw error;
  }
  return attempt.id;
}

/** The scripts that `startJob` would submit. */
export async function previewSubmission(request: RunRequest, choices: SlurmChoices): Promise<string> {
  return previewRecord(await recordFor(request, { on: 'slurm', ...choices }, []));
}

export function previewRecord(job: JobRecord): string {
  const plan = job.slurm as SlurmPlan;
  return describeSubmission(attemptAt(nextJobId(), 1, job), plan, sbatchWords(plan.asked.sbatch));
}

const slurmReadings = new Map<string, { time: number; progress: Promise<JobProgress> }>();

function progressOfAttempt(attempt: Attempt): JobProgress | Promise<JobProgress> {
  if (!attempt.job.slurm) return localProgress(attempt);
  let reading = slurmReadings.get(attempt.folder);
  if (!reading || Date.now() - reading.time > SLURM_READING_MS) {
    reading = { time: Date.now(), progress: slurmProgress(attempt, attempt.job.slurm) };
    slurmReadings.set(attempt.folder, reading);
  }
  return reading.progress;
}

/** Cheap enough to call ten times a second. */
export async function readJob(id: string): Promise<BackgroundJob> {
  const attempt = latestAttempt(id);
  const { request, command, directory, out, created, slurm } = attempt.job;
  const progress = await progressOfAttempt(attempt);
  return { id, on: slurm ? 'slurm' : 'local', request, command, directory, out, created, ...progress };
}

async function readJobs(ids: string[], onUnreadable?: (error: PeasError) => void): Promise<BackgroundJob[]> {
  const jobs: BackgroundJob[] = [];
  for (const id of ids) {
    try {
      jobs.push(await readJob(id));
    } catch (error) {
      if (!(error instanceof PeasError)) throw error;
      // A folder without its record is a job that is being created.
      if (error.failure.kind !== 'usage') onUnreadable?.(error);
    }
  }
  return jobs;
}

/** Newest first. A job whose files cannot be read is left out, and `onUnreadable` is told why. */
export function listJobs(onUnreadable?: (error: PeasError) => void): Promise<BackgroundJob[]> {
  return readJobs(jobIds(), onUnreadable);
}

/** Of a job that is done. */
export async function readJobReport(id: string): Promise<RunReport> {
  const report = readReport(latestAttempt(id));
  if (!report) throw runError(`Job ${id} has no results: it is ${(await readJob(id)).state}.`);
  return report;
}

async function withdrawFromSlurm(attempt: Attempt): Promise<void> {
  const submission = readLaunch(attempt)?.slurm;
  if (submission) await scancel(jobSet(attempt, submission));
}

function clearLeftovers(attempt: Attempt, hasEndedInSlurm: boolean): void {
  const { directory, out } = attempt.job;
  const ended = hasEndedInSlurm ? readStatus(attempt, MAIN_STEP)?.process : undefined;
  clearAbandonedStaging(resolve(directory, outputFolder(out)), ended);
  clearAbandonedScratch();
}

/**
 * Resolves when the job has stopped, or after a few seconds where that cannot be seen. A job that is done stays so.
 * The results of finished shards are given up, also those of a job that has failed.
 */
export async function cancelJob(id: string): Promise<BackgroundJob> {
  const attempt = latestAttempt(id);
  const { slurm } = attempt.job;
  const before = await readJob(id);
  if (before.state === 'done') return before;
  writeWhole(cancelMarker(attempt), '');
  await (slurm ? withdrawFromSlurm(attempt) : stopLocally(attempt));
  if (slurm) removeFolder(slurm.folder);
  clearLeftovers(attempt, false);
  slurmReadings.delete(attempt.folder);
  return readJob(id);
}

/** Starts a failed or cancelled job again under its ID and with its seed. `sbatch` is added to its earlier options. */
export async function retryJob(id: string, sbatch?: string): Promise<void> {
  const last = latestAttempt(id);
  const job = await readJob(id);
  if (isActive(job) || job.state === 'done') throw runError(`Job ${id} is ${job.state}, so there is nothing to retry.`);
  if (sbatch !== undefined && !last.job.slurm) throw usageError(`--sbatch does not apply: job ${id} is not on Slurm.`);
  const words = [
    ...(readLaunch(last)?.slurm?.sbatch ?? sbatchWords(last.job.slurm?.asked.sbatch)),
    ...sbatchWords(sbatch),
  ];
  await withdrawFromSlurm(last);
  clearLeftovers(last, job.on === 'slurm' && job.state === 'failed');
  const attempt = nextAttempt(last);
  try {
    await launch(attempt, words);
  } catch (error) {
    removeFolder(attempt.folder);
    throw error;
  }
}

function forget({ folder, job }: Attempt): void {
  if (job.slurm) removeFolder(job.slurm.folder);
  removeFolder(dirname(folder));
}

/** Removes the records of all but the newest jobs, never their outputs. */
export async function forgetOldJobs(): Promise<void> {
  for (const job of await readJobs(jobIds().slice(JOBS_KEPT))) if (!isActive(job)) forget(latestAttempt(job.id));
}
