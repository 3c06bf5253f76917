import { useEffect, useState } from 'react';
import { PeasError } from '../../core/errors.ts';
import { type BackgroundJob, isActive } from '../../framework/background/job.ts';
import { listJobs, readJob } from '../../framework/background/jobs.ts';

const POLL_MS = 200;
/** A job that has gone on this long is looked at once a second: login nodes are shared. */
const LONG_JOB_MS = 30_000;

export interface JobWatch {
  /** Newest first. */
  all: BackgroundJob[];
  active: BackgroundJob[];
  /** Reads one job again, or all of them. */
  refresh(id?: string): Promise<void>;
}

/** With the jobs that it has started in turn. */
async function readChain(id: string): Promise<BackgroundJob[]> {
  const job = await readJob(id);
  return [job, ...(job.next === undefined ? [] : await readChain(job.next))];
}

function merged(jobs: BackgroundJob[], fresh: BackgroundJob[]): BackgroundJob[] {
  const byId = new Map([...jobs, ...fresh].map((job) => [job.id, job]));
  return [...byId.values()].sort((a, b) => b.created - a.created);
}

/** Follows the jobs through their files, and only while one is active: an idle workbench does nothing. */
export function useJobs(initial: BackgroundJob[]): JobWatch {
  const [all, setAll] = useState(initial);
  const active = all.filter(isActive);

  const refresh = async (id?: string): Promise<void> => {
    if (id === undefined) return setAll(await listJobs());
    try {
      const fresh = await readChain(id);
      setAll((jobs) => merged(jobs, fresh));
    } catch (error) {
      if (!(error instanceof PeasError)) throw error;
      setAll((jobs) => jobs.filter((job) => job.id !== id));
    }
  };

  // biome-ignore lint/correctness/useExhaustiveDependencies: each new reading of the jobs schedules the next
  useEffect(() => {
    if (active.length === 0) return undefined;
    const areLong = active.every(({ created }) => Date.now() - created > LONG_JOB_MS);
    const timer = setTimeout(
      () => {
        for (const { id } of active) void refresh(id);
      },
      areLong ? 1000 : POLL_MS,
    );
    return () => clearTimeout(timer);
  }, [all]);

  return { all, active, refresh };
}
