import { resolve } from 'node:path';
import { useEffect, useEffectEvent, useRef, useState } from 'react';
import { type Failure, toFailure } from '../../core/errors.ts';
import { type BackgroundJob, PROJECT_JOB, type Where } from '../../framework/background/job.ts';
import { type JobChoices, startProjectJob } from '../../project/background.ts';
import type { Edit } from '../../project/file/edit.ts';
import { readProject } from '../../project/file/read.ts';
import { editWithUndo } from '../../project/file/undo.ts';
import { PROJECT_FILE, type Project } from '../../project/project.ts';
import { stampOf } from '../../project/stamp.ts';
import { type ProjectStatus, projectStatus } from '../../project/status.ts';
import type { JobWatch } from '../jobs/use-jobs.ts';
import { useHeldKeys } from '../keys/use-keys.tsx';

const POLL_MS = 1000;

export interface Snapshot {
  project: Project;
  status: ProjectStatus;
}

/** The project in the workbench's folder. Each action resolves to its failure, if it has one. */
export interface OpenProject {
  folder: string;
  /** As it was when the file last had no mistake. */
  snapshot?: Snapshot;
  mistake?: Failure;
  /** The newest that was started for it. */
  job?: BackgroundJob;
  /** What the last action did, or why it did nothing. */
  notice?: { told?: string; failure?: Failure };
  /** The row of the project's screen that has the cursor. */
  chosen?: string;
  choose(row: string | undefined): void;
  edit(told: string, ...edits: Edit[]): Promise<Failure | undefined>;
  undo?(): void;
  run(choices: JobChoices, where: Where): Promise<Failure | undefined>;
}

interface State extends Pick<OpenProject, 'snapshot' | 'mistake' | 'notice' | 'chosen'> {
  folder?: string;
  history: { told: string; undo(): void }[];
  isBusy?: boolean;
}

/** Follows the project's files, so that an editor's changes and another shell's run show too. */
export function useProject(folder: string | undefined, jobs: JobWatch): OpenProject | undefined {
  const [state, setState] = useState<State>({ folder, history: [] });
  if (state.folder !== folder) setState({ folder, history: [] });
  const { snapshot, mistake, history, isBusy = false } = state;
  const change = (changed: Partial<State>): void =>
    setState((old) => (old.folder === folder ? { ...old, ...changed } : old));
  const job = jobs.all.find(({ request, directory }) => request.tool === PROJECT_JOB && resolve(directory) === folder);

  const latest = useRef({ stamp: '', reading: Promise.resolve() });
  const read = async (): Promise<void> => {
    try {
      const project = await readProject(PROJECT_FILE);
      change({ snapshot: { project, status: projectStatus(project) }, mistake: undefined });
    } catch (error) {
      change({ mistake: toFailure(error) });
    }
  };
  const refresh = (always = false): Promise<void> => {
    const stamp = folder ? `${stampOf(folder, snapshot?.project)} ${job?.state}` : '';
    if (folder && (always || stamp !== latest.current.stamp))
      latest.current = { stamp, reading: latest.current.reading.then(read) };
    return latest.current.reading;
  };
  const poll = useEffectEvent(() => void refresh());
  useEffect(() => poll());
  useEffect(() => {
    const timer = folder ? setInterval(poll, POLL_MS) : undefined;
    return () => clearInterval(timer);
  }, [folder]);
  useHeldKeys(folder !== undefined && (isBusy || !(snapshot || mistake)), () => {});
  if (!folder) return undefined;

  const act = async (action: () => Promise<Partial<State>>): Promise<Failure | undefined> => {
    change({ isBusy: true });
    const changed = await action().catch((error): Partial<State> => ({ notice: { failure: toFailure(error) } }));
    await refresh(true);
    change({ ...changed, isBusy: false });
    return changed.notice?.failure;
  };
  const last = history.at(-1);
  return {
    ...{ ...state, folder, job },
    choose: (chosen) => change({ chosen, notice: undefined }),
    edit: (told, ...edits) =>
      act(async () => {
        const undo = await editWithUndo(PROJECT_FILE, edits);
        return undo ? { notice: { told }, history: [...history, { told, undo }] } : { notice: undefined };
      }),
    undo:
      last &&
      (() =>
        void act(async () => {
          last.undo();
          return { notice: { told: `Undone: ${last.told}` }, history: history.slice(0, -1) };
        })),
    run: (choices, where) =>
      act(async () => {
        const project = await readProject(PROJECT_FILE);
        const isDue = projectStatus(project).steps.some((step) => step.state === 'stale' || step.state === 'failed');
        if (!isDue) return { notice: { told: 'There is nothing to run' } };
        await jobs.refresh(await startProjectJob(project, choices, where));
        return { notice: undefined, chosen: undefined };
      }),
  };
}
