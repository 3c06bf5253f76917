/** Jobs that are one detached process. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, statSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import { onFile } from '../../core/errors.ts';
import { identityOf, livenessOf, type ProcessIdentity, signalProcess } from '../../jobs/process-identity.ts';
import type { JobProgress } from './job.ts';
import { progressOf, readStatus, unfinished } from './status.ts';
import { type Attempt, jobCommand, MAIN_STEP, readLaunch, stepFile, writeLaunch } from './store.ts';

/** A process on another host counts as dead after this long without a sign of life. */
const SILENCE_MS = 5 * 60_000;
/** How long a cancelled process gets to tidy up before it is killed. */
const GRACE_MS = 5000;

/** Slurm ends every process of an allocation with it, detached or not. */
export function allocationWarning(): string | undefined {
  const id = process.env.SLURM_JOB_ID;
  return (
    id &&
    `This is inside the Slurm allocation ${id}, and a job in the background ends with it. Use --slurm for one that must last.`
  );
}

export async function launchLocally(attempt: Attempt): Promise<void> {
  const logPath = stepFile(attempt, MAIN_STEP, 'log');
  const log = onFile(logPath, () => openSync(logPath, 'a'));
  const [program, ...words] = jobCommand(attempt);
  // Node would read these certificates as it starts, which is slow, and a job uses no network.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  try {
    // A session of its own, which the hang-up of the terminal does not reach.
    const child = spawn(program, words, { detached: true, stdio: ['ignore', log, log], cwd: attempt.folder, env });
    child.unref();
    if (child.pid !== undefined) writeLaunch(attempt, { process: identityOf(child.pid) });
    await once(child, 'spawn');
  } finally {
    closeSync(log);
  }
}

function lastSignOfLife(attempt: Attempt): { process?: ProcessIdentity; time: number } {
  const status = readStatus(attempt, MAIN_STEP);
  if (status) return { process: status.process, time: status.updated };
  return readLaunch(attempt) ?? { time: statSync(attempt.folder, { throwIfNoEntry: false })?.mtimeMs ?? 0 };
}

function hasProcess(attempt: Attempt): boolean {
  const { process, time } = lastSignOfLife(attempt);
  const liveness = process ? livenessOf(process) : 'elsewhere';
  return liveness === 'elsewhere' ? Date.now() - time < SILENCE_MS : liveness === 'alive';
}

export function localProgress(attempt: Attempt): JobProgress {
  // Looked at before the status, and twice: a process may finish, or its starter hand over and exit, in between.
  const alive = hasProcess(attempt) || hasProcess(attempt);
  const progress = progressOf(readStatus(attempt, MAIN_STEP));
  if (progress.failure) return unfinished(attempt, progress, progress.failure);
  if (progress.state === 'done' || alive) return progress;
  const { process, time } = lastSignOfLife(attempt);
  const problem =
    `The job's process${process ? ` on ${process.host}` : ''} died without a message: it was killed, ran out of ` +
    `memory, or its host went down. Its log: ${stepFile(attempt, MAIN_STEP, 'log')}`;
  return unfinished(attempt, { ...progress, finished: time }, { kind: 'run', problem });
}

/** A process on another host is never signalled: it finds the cancel marker by itself. */
export async function stopLocally(attempt: Attempt): Promise<void> {
  const deadline = Date.now() + GRACE_MS;
  while (hasProcess(attempt) && Date.now() < deadline) await pause(25);
  const owner = readStatus(attempt, MAIN_STEP)?.process;
  if (!owner) return;
  signalProcess(owner, 'SIGKILL');
  while (livenessOf(owner) === 'alive' && Date.now() < deadline + GRACE_MS) await pause(25);
}
