import type { Failure } from '../../core/errors.ts';
import type { RunRequest } from '../tool.ts';

/** Stands in a request where a tool's name would, for a job that runs a project. */
export const PROJECT_JOB = 'run';

export type JobState = 'queued' | 'running' | 'done' | 'failed' | 'cancelled';

export interface SlurmChoices {
  shards?: number;
  /** Further options for sbatch, as they would be typed in a shell. */
  sbatch?: string;
}

/** `cache` lets the run use and fill the cache of packed inputs. */
export type Where = { on: 'local'; cache?: boolean } | ({ on: 'slurm' } & SlurmChoices);

/** How far a job is. Times are milliseconds since 1970. */
export interface JobProgress {
  state: JobState;
  stage: string;
  /** Of this stage, from 0 to 1. */
  fraction: number;
  started?: number;
  stageStarted?: number;
  finished?: number;
  warnings: string[];
  /** When it has failed. */
  failure?: Failure;
  /** When it is done: the ID of the job that it has started to follow it. */
  next?: string;
}

/** A run in another process, as its files show it now. */
export interface BackgroundJob extends JobProgress {
  id: string;
  on: Where['on'];
  /** With its seed. */
  request: RunRequest;
  command: string;
  /** Where its relative paths start, those of its report too. */
  directory: string;
  out: string;
  created: number;
}

export function isActive({ state }: JobProgress): boolean {
  return state === 'queued' || state === 'running';
}
