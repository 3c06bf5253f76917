import { setImmediate as nextTurn } from 'node:timers/promises';
import { type CheckText, describeCheck } from '../core/checks.ts';
import { interruption } from '../core/errors.ts';
import { MEGABYTE } from '../core/limits.ts';
import { freeAddressBytes, shareAddressSpace } from '../jobs/address-space.ts';
import type { Job } from '../jobs/job.ts';
import type { Outputs } from '../jobs/outputs.ts';
import { clearAbandonedScratch, ScratchFolder } from '../jobs/owned-folders.ts';
import { Pool } from '../jobs/pool.ts';
import { usableMemoryBytes, usableThreads } from '../jobs/resources.ts';
import { type Progress, type Runner, threadRunner } from '../jobs/runner.ts';
import type { SummaryLine, Tool } from './tool.ts';

export interface RunOptions {
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
  onWarning?(message: string): void;
  /** Lets the run read its inputs from packed copies in the cache, and make them. */
  cache?: boolean;
  /** Puts another way of mapping, such as a cluster's shards, around the threads of this process. */
  wrapRunner?(threads: Runner, progress: Job['progress']): Runner;
  /** The process is a shard: it writes no outputs. */
  dropOutputs?: boolean;
  /** The data has had its diagnosis, as in a project, so an analysis does not repeat those findings. */
  diagnosed?: boolean;
  /** Threads that several runs share, one after another. Whoever gives them stops them. */
  pool?: Pool;
  /** For a run that is no tool of the menu, or whose files do not follow a prefix. */
  tool?: Tool;
  outputs?: Outputs;
  /** The last word on whether these files may take their places. */
  beforeCommit?(paths: string[]): void;
  /** The inputs are large enough that workers will be needed. */
  expectsWorkers?: boolean;
}

export interface Session extends Job {
  cache: boolean;
  diagnosed?: boolean;
  summary: SummaryLine[];
  warnings: string[];
  checks: CheckText[];
  passes: CheckText[];
}

export interface Resources {
  threads: number;
  /** In MB. */
  memory: number;
}

/** What a thread takes for its heap and its chunks in flight. */
const THREAD_MEGABYTES = 130;
/** Under `ulimit -v`, what it only reserves counts too. */
const THREAD_ADDRESS_MEGABYTES = 200;

/** Fills in what is not given, and keeps the threads within the memory. */
export function settleResources(given: Partial<Resources>): Resources {
  const { threads = usableThreads(), memory: asked = Math.floor(usableMemoryBytes() / 2 / MEGABYTE) } = given;
  const addressable = Math.floor(freeAddressBytes() / 2 / MEGABYTE);
  const memory = Math.min(asked, addressable);
  const mostThreads = Math.min(memory / THREAD_MEGABYTES, addressable / THREAD_ADDRESS_MEGABYTES);
  return { threads: Math.max(1, Math.min(threads, Math.floor(mostThreads))), memory };
}

/** Gives `work` threads and a temporary folder, and takes both away however it ends. */
export async function withSession<T>(
  resources: Partial<Resources>,
  options: RunOptions,
  work: (session: Session) => Promise<T>,
): Promise<T> {
  const { threads, memory } = settleResources(resources);
  shareAddressSpace(threads);
  const pool = options.pool ?? new Pool(threads);
  const scratch = new ScratchFolder();
  const report = (progress: Progress): void => options.onProgress?.(progress);
  const runner = threadRunner(pool, threads, report);
  const progress = async (stage: string, fraction: number): Promise<void> => {
    report({ stage, fraction });
    await nextTurn();
    if (options.signal?.aborted) throw interruption();
  };
  const session: Session = {
    runner: options.wrapRunner?.(runner, progress) ?? runner,
    threads,
    cache: options.cache === true,
    diagnosed: options.diagnosed,
    memoryBytes: memory * MEGABYTE,
    summary: [],
    warnings: [],
    checks: [],
    passes: [],
    scratchPath: (name) => scratch.path(name),
    say(label, text) {
      if (!session.summary.some((line) => line.label === label && line.text === text))
        session.summary.push({ label, text });
    },
    check(check) {
      const described = describeCheck(check);
      const known = check.level === 'pass' ? session.passes : session.checks;
      if (known.some(({ text }) => text === described.text)) return;
      known.push(described);
      if (check.level === 'note') session.say('Note', described.text);
      if (check.level !== 'warning') return;
      session.warnings.push(described.text);
      options.onWarning?.(described.text);
    },
    progress,
  };

  let cancel = (): void => {};
  // A cancel does not wait for the work to notice it.
  const cancelled = new Promise<never>((_, reject) => {
    cancel = () => reject(interruption());
  });
  options.signal?.addEventListener('abort', cancel);
  try {
    if (options.signal?.aborted) throw interruption();
    if (options.expectsWorkers) pool.startEarly();
    clearAbandonedScratch();
    return await Promise.race([work(session), cancelled]);
  } finally {
    options.signal?.removeEventListener('abort', cancel);
    if (!options.pool || options.signal?.aborted) pool.stop(interruption());
    scratch.remove();
  }
}
