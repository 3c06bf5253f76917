/** A background job as the command line shows it. */
import { relative, resolve } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { describeFailure, PeasError, runError } from '../core/errors.ts';
import { forTerminal } from '../core/text/escape.ts';
import { counted, grouped } from '../core/text/phrases.ts';
import { type BackgroundJob, isActive, PROJECT_JOB } from '../framework/background/job.ts';
import { listJobs, readJob, readJobReport } from '../framework/background/jobs.ts';
import { allocationWarning } from '../framework/background/local.ts';
import { latestAttempt } from '../framework/background/store.ts';
import { UNSTATED_MEGABYTES } from '../jobs/resources.ts';
import { type DisplayFlags, printWarning, repeatsWarnings } from './foreground.ts';
import { progressDisplay } from './progress.ts';
import { printReport } from './report.ts';

const POLL_MS = 100;

/** A path of the job as seen from here. */
export function pathFromHere({ directory }: BackgroundJob, path: string): string {
  if (directory === process.cwd()) return path;
  const fromHere = relative('.', resolve(directory, path));
  return fromHere.startsWith('..') ? resolve(directory, path) : fromHere;
}

/** Once released, a key stays. */
export function jobJson(job: BackgroundJob): Record<string, unknown> {
  const { id, request, state, fraction, out, on, stage, directory, command, created, failure } = job;
  const more = { on, stage, directory, command, created: new Date(created).toISOString() };
  return {
    id,
    tool: request.tool,
    state,
    progress: fraction,
    out,
    ...more,
    error: failure ? describeFailure(failure) : null,
  };
}

function describePlace(id: string): string {
  const { job, number } = latestAttempt(id);
  const { slurm } = job;
  if (!slurm) return 'runs in the background';
  if (number > 1) return 'is submitted to Slurm again, for what it lacks';
  const whole = slurm.asked.shards ? 'one job, since this run cannot be split' : 'one job';
  const shape = slurm.stages > 0 ? `${counted(slurm.shards, 'shard')} and a merge` : whole;
  const memory = slurm.megabytes === UNSTATED_MEGABYTES ? '' : ` and ${grouped(slurm.megabytes)} MB`;
  const resources = slurm.asked.sbatch ? '' : `, with ${counted(slurm.cpus, 'CPU')}${memory}`;
  return `is submitted to Slurm as ${shape}${resources}`;
}

/** Standard output gets only the ID, for scripts, or with --wait only the summary. */
export async function announceJob(id: string, flags: DisplayFlags & { wait?: boolean }): Promise<void> {
  if (!flags.wait) process.stdout.write(`${flags.json ? JSON.stringify(jobJson(await readJob(id))) : id}\n`);
  const hint = flags.wait ? '' : ` Follow it with: peas jobs wait ${id}`;
  if (!flags.quiet) process.stderr.write(`Job ${id} ${describePlace(id)}.${hint}\n`);
  const warning = !flags.wait && !latestAttempt(id).job.slurm && allocationWarning();
  if (warning) printWarning(warning);
  if (flags.wait) await followJob(id, flags);
}

async function untilEnded(id: string, quiet?: boolean): Promise<BackgroundJob> {
  const progress = quiet ? undefined : progressDisplay(process.stderr);
  let interrupted = false;
  const stop = (): void => {
    interrupted = true;
  };
  process.once('SIGINT', stop);
  try {
    for (; !interrupted; await pause(POLL_MS)) {
      const job = await readJob(id);
      if (!isActive(job)) return job;
      progress?.show(job);
    }
    throw new PeasError({ kind: 'interrupted', problem: `Job ${id} goes on. To stop it: peas jobs cancel ${id}` });
  } finally {
    progress?.clear();
    process.off('SIGINT', stop);
  }
}

/** Waits for the job, and ends as the run would have ended in the foreground. */
export async function followJob(id: string, flags: DisplayFlags): Promise<void> {
  const job = await untilEnded(id, flags.quiet);
  if (job.state !== 'done' || !repeatsWarnings(flags)) for (const warning of job.warnings) printWarning(warning);
  if (job.failure) throw new PeasError(job.failure);
  if (job.state === 'cancelled') throw runError(`Job ${id} was cancelled.`);
  const report = await readJobReport(id);
  if (job.request.tool === PROJECT_JOB) {
    const { projectRunIn } = await import('../project/background.ts');
    return (await import('./project-report.ts')).printStatus({ folder: job.directory }, projectRunIn(report), flags);
  }
  const files = report.files.map((file) => ({ ...file, path: pathFromHere(job, file.path) }));
  await printReport({ ...report, files }, flags);
}

const HEADER = ['ID', 'Tool', 'On', 'State', 'Submitted', 'Out'];

function localTime(time: number): string {
  const shifted = new Date(time - new Date(time).getTimezoneOffset() * 60_000);
  return shifted.toISOString().slice(0, 16).replace('T', ' ');
}

function noteOn(job: BackgroundJob): string | undefined {
  if (job.failure) return describeFailure(job.failure);
  return isActive(job) ? `${job.stage}${job.fraction > 0 ? `, ${Math.floor(job.fraction * 100)}%` : ''}` : undefined;
}

function jobTable(jobs: BackgroundJob[]): string[] {
  const rows = jobs.map((job) => [
    job.id,
    job.request.tool,
    job.on,
    job.state,
    localTime(job.created),
    pathFromHere(job, job.out),
  ]);
  const widths = HEADER.map((name, column) => Math.max(name.length, ...rows.map((row) => row[column].length)));
  const line = (cells: string[]): string =>
    cells
      .map((cell, column) => cell.padEnd(widths[column]))
      .join('  ')
      .trimEnd();
  const withNote = (job: BackgroundJob, index: number): string[] => {
    const note = noteOn(job);
    return [line(rows[index]), ...(note ? [`${' '.repeat(widths[0] + 2)}${note}`] : [])];
  };
  return [line(HEADER), ...jobs.flatMap(withNote)];
}

/** The newest job comes last, next to the prompt. */
export async function printJobs(asJson?: boolean): Promise<void> {
  const jobs = (await listJobs((error) => printWarning(error.message))).reverse();
  const table = jobs.length > 0 ? jobTable(jobs) : ['No jobs. Add --detach or --slurm to a command to start one.'];
  process.stdout.write(`${asJson ? JSON.stringify(jobs.map(jobJson)) : table.map(forTerminal).join('\n')}\n`);
}
