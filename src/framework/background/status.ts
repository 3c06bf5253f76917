import { existsSync } from 'node:fs';
import { type Failure, PeasError } from '../../core/errors.ts';
import { identityOf } from '../../jobs/process-identity.ts';
import type { Progress } from '../../jobs/runner.ts';
import { readStored, writeStored } from '../../jobs/stored.ts';
import { STATUS_FORMAT, type Status } from './formats.ts';
import type { JobProgress } from './job.ts';
import { type Attempt, cancelMarker, stepFile } from './store.ts';

/** Even without news the file is written this often, as a sign of life for other hosts. */
const HEARTBEAT_MS = 10_000;
/** After its first minute a job writes at most once a second, to spare a shared file system. */
const SETTLED = { afterMs: 60_000, intervalMs: 1000 };

/** Keeps the status file of this process up to date, and calls `onCancel` once the job is asked to stop. */
export class StatusWriter {
  private readonly path: string;
  private readonly intervalMs: number;
  private readonly status: Status;
  private readonly timer: NodeJS.Timeout;
  private readonly lookForCancel: () => void;
  private changed = false;

  constructor(attempt: Attempt, step: string, intervalMs: number, onCancel: () => void) {
    const now = Date.now();
    const times = { started: now, stageStarted: now, updated: now };
    this.path = stepFile(attempt, step, 'json');
    this.intervalMs = intervalMs;
    this.status = { state: 'running', stage: 'Starting', fraction: 0, ...times, process: identityOf(), warnings: [] };
    this.write();
    this.lookForCancel = () => existsSync(cancelMarker(attempt)) && onCancel();
    const tick = (): void => {
      this.lookForCancel();
      this.writeIfDue(this.changed ? this.pace() : HEARTBEAT_MS);
    };
    this.timer = setInterval(tick, intervalMs).unref();
    tick();
  }

  progress({ stage, fraction }: Progress): void {
    // Work that was cancelled may report once more.
    if (this.status.state !== 'running') return;
    const isNewStage = stage !== this.status.stage;
    if (isNewStage) {
      this.status.stageStarted = Date.now();
      // The last stage begins just before the outputs take their places.
      this.lookForCancel();
    }
    Object.assign(this.status, { stage, fraction: Number.isFinite(fraction) ? fraction : 0 });
    this.changed = true;
    this.writeIfDue(isNewStage ? 0 : this.pace());
  }

  warn(message: string): void {
    this.status.warnings.push(message);
    this.changed = true;
  }

  end(outcome: Partial<Status>): void {
    clearInterval(this.timer);
    Object.assign(this.status, outcome);
    this.write();
  }

  private pace(): number {
    return Math.max(this.intervalMs, Date.now() - this.status.started > SETTLED.afterMs ? SETTLED.intervalMs : 0);
  }

  private writeIfDue(afterMs: number): void {
    try {
      if (Date.now() - this.status.updated >= afterMs) this.write();
    } catch (error) {
      // A home folder that is full for a moment is no reason to lose the run.
      if (!(error instanceof PeasError)) throw error;
    }
  }

  private write(): void {
    this.status.updated = Date.now();
    this.changed = false;
    writeStored(this.path, STATUS_FORMAT, this.status);
  }
}

export function readStatus(attempt: Attempt, step: string): Status | undefined {
  return readStored(stepFile(attempt, step, 'json'), STATUS_FORMAT);
}

export function progressOf(status: Status | undefined): JobProgress {
  if (!status) return { state: 'queued', stage: 'Starting', fraction: 0, warnings: [] };
  const { state, stage, fraction, started, stageStarted, updated, warnings, failure, next } = status;
  const finished = state === 'running' ? undefined : updated;
  return { state, stage, fraction, started, stageStarted, finished, warnings, failure, next };
}

/** The end of a job that did not finish: cancelled if that was asked for, and otherwise failed. */
export function unfinished(attempt: Attempt, progress: JobProgress, failure: Failure): JobProgress {
  if (existsSync(cancelMarker(attempt))) return { ...progress, state: 'cancelled', failure: undefined };
  const signalled: Failure = { kind: 'run', problem: 'The job was stopped by a signal. Nothing was written.' };
  return { ...progress, state: 'failed', failure: failure.kind === 'interrupted' ? signalled : failure };
}
