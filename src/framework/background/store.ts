/** Where jobs are kept: jobs/ID/job.json, and a numbered folder beside it for each attempt. */
import { accessSync, constants, existsSync, mkdirSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { onFile, runError, systemCode, toFailure, usageError } from '../../core/errors.ts';
import { packagePath } from '../../core/installation.ts';
import { quoted } from '../../core/text/phrases.ts';
import { identityOf } from '../../jobs/process-identity.ts';
import { readStored, writeStored } from '../../jobs/stored.ts';
import { stateFolder } from '../../jobs/user-folders.ts';
import { JOB_FORMAT, type JobRecord, LAUNCH_FORMAT, type Launch } from './formats.ts';

/** One try at a job. A retry gets a new folder, so a straggler of the last try cannot be taken for it. */
export interface Attempt {
  id: string;
  number: number;
  folder: string;
  job: JobRecord;
}

export function jobsFolder(): string {
  return join(stateFolder(), 'jobs');
}

function numbersIn(folder: string): number[] {
  const names = existsSync(folder) ? onFile(folder, () => readdirSync(folder)) : [];
  return names
    .filter((name) => /^[1-9]\d*$/.test(name))
    .map(Number)
    .sort((a, b) => b - a);
}

/** Newest first. */
export function jobIds(): string[] {
  return numbersIn(jobsFolder()).map(String);
}

/** Making a folder is atomic on shared file systems too, so of two who try, one gets it. */
function claimFolder(folder: string): boolean {
  return onFile(folder, () => {
    try {
      mkdirSync(folder);
      return true;
    } catch (error) {
      if (systemCode(error) === 'EEXIST') return false;
      throw error;
    }
  });
}

export function attemptAt(id: string, number: number, job: JobRecord): Attempt {
  return { id, number, job, folder: join(jobsFolder(), id, String(number)) };
}

export function nextJobId(): string {
  return String(Number(jobIds()[0] ?? 0) + 1);
}

export function writeLaunch({ folder }: Attempt, launch: Partial<Launch> = {}): void {
  writeStored(join(folder, 'launch.json'), LAUNCH_FORMAT, { time: Date.now(), process: identityOf(), ...launch });
}

export function readLaunch({ folder }: Attempt): Launch | undefined {
  return readStored(join(folder, 'launch.json'), LAUNCH_FORMAT);
}

function begin(attempt: Attempt): Attempt {
  if (!claimFolder(attempt.folder)) throw runError(`Job ${attempt.id} is being retried already.`);
  writeLaunch(attempt);
  return attempt;
}

export function createJob(job: JobRecord): Attempt {
  try {
    mkdirSync(jobsFolder(), { recursive: true, mode: 0o700 });
    accessSync(jobsFolder(), constants.W_OK);
  } catch (error) {
    const problem = `${toFailure(error).problem} Jobs are recorded here; set XDG_STATE_HOME to move them.`;
    throw runError(problem, { file: jobsFolder() });
  }
  let id = Number(nextJobId());
  while (!claimFolder(join(jobsFolder(), String(id)))) id++;
  const attempt = begin(attemptAt(String(id), 1, job));
  writeStored(join(dirname(attempt.folder), 'job.json'), JOB_FORMAT, job);
  return attempt;
}

export function nextAttempt({ id, number, job }: Attempt): Attempt {
  return begin(attemptAt(id, number + 1, job));
}

export function readJobRecord(jobFolder: string): JobRecord | undefined {
  return readStored(join(jobFolder, 'job.json'), JOB_FORMAT);
}

export function latestAttempt(id: string): Attempt {
  const folder = join(jobsFolder(), id);
  const job = /^\d+$/.test(id) ? readJobRecord(folder) : undefined;
  if (!job) throw usageError(`There is no job ${quoted(id)}. peas jobs lists them.`);
  return attemptAt(id, numbersIn(folder)[0] ?? 1, job);
}

/** The program and the words that run an attempt. */
export function jobCommand({ folder }: Attempt): string[] {
  return [process.execPath, packagePath('dist', 'peas.cjs'), 'run-job', folder];
}

/** Its presence asks the job to stop, from any host. */
export function cancelMarker({ folder }: Attempt): string {
  return join(folder, 'cancel');
}

/** The name of the log and the status of the process that writes a job's outputs. */
export const MAIN_STEP = 'run';

export function stepFile({ folder }: Attempt, step: string, ending: 'json' | 'log' | 'sh'): string {
  return join(folder, `${step}.${ending}`);
}
