/** How far a job on Slurm is. Its files say nearly all; squeue is needed only to learn why it waits, or of a death without a word. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { type Failure, PeasError } from '../../../core/errors.ts';
import { firstFew } from '../../../core/text/phrases.ts';
import { clusterName, hasEnded, type QueueEntry, squeue } from '../../../jobs/slurm/commands.ts';
import { shardName } from '../../../jobs/slurm/partials.ts';
import { readStored, writeStored } from '../../../jobs/stored.ts';
import { QUEUE_FORMAT, type SlurmPlan, type Status, type Submission } from '../formats.ts';
import type { JobProgress } from '../job.ts';
import { localProgress } from '../local.ts';
import { progressOf, readStatus, unfinished } from '../status.ts';
import { type Attempt, cancelMarker, MAIN_STEP, readLaunch, stepFile } from '../store.ts';
import { describeEnding, describeWait } from './reasons.ts';
import { jobSet, missingShards } from './submit.ts';

/** The first part of the job that is not done: a stage's missing shards, or else the merge. */
interface Front {
  stage?: number;
  steps: { shard?: number; name: string; status?: Status }[];
}

function frontOf(attempt: Attempt, plan: SlurmPlan): Front {
  const missing = missingShards(plan);
  const index = missing.findIndex((shards) => shards.length > 0);
  // Read after the partial files, which the merge removes when it is done.
  const status = readStatus(attempt, MAIN_STEP);
  if (status || index < 0) return { steps: [{ name: MAIN_STEP, status }] };
  const stage = index + 1;
  const step = (shard: number): Front['steps'][number] => {
    const name = shardName(stage, shard);
    return { shard, name, status: readStatus(attempt, name) };
  };
  return { stage, steps: missing[index].map(step) };
}

function progressAt({ stage, steps }: Front, { stages, shards }: SlurmPlan, submitted: number): JobProgress {
  const working = steps.flatMap(({ status }) => (status?.state === 'running' ? [status] : []));
  const begun = { state: 'running' as const, started: submitted, warnings: [] };
  if (!stage && steps[0].status) return { ...progressOf(steps[0].status), started: submitted };
  if (!stage && stages > 0) return { ...begun, stage: 'Waiting for Slurm to start the merge', fraction: 0 };
  const done = shards - steps.length;
  if ((stage ?? 1) === 1 && done === 0 && steps.every(({ status }) => !status)) {
    return { state: 'queued', stage: 'Waiting in the Slurm queue', fraction: 0, warnings: [] };
  }
  return {
    ...begun,
    stage: `${stages > 1 ? `Stage ${stage} of ${stages}, ` : ''}${done} of ${shards} shards done`,
    fraction: (done + working.reduce((sum, { fraction }) => sum + fraction, 0)) / shards,
  };
}

/** squeue loads the scheduler that everybody shares. A job that has lasted long can wait longer for bad news. */
function askingInterval(submitted: number): number {
  return Math.min(60_000, Math.max(3000, (Date.now() - submitted) / 5));
}

async function askSlurm(attempt: Attempt, submission: Submission): Promise<QueueEntry[] | undefined> {
  const entries = await squeue(jobSet(attempt, submission));
  // Clusters can share a home folder, and one knows nothing of another's jobs.
  const isElsewhere = entries.length === 0 && submission.home !== '' && submission.home !== (await clusterName());
  return isElsewhere ? undefined : entries;
}

/** The last answer of squeue, which all who follow the job share, and which is renewed when it is due. */
async function queueEntries(
  attempt: Attempt,
  submission: Submission,
  submitted: number,
  isFinal: (entries: QueueEntry[]) => boolean,
): Promise<QueueEntry[] | undefined> {
  const path = join(attempt.folder, 'queue.json');
  const last = readStored(path, QUEUE_FORMAT) ?? { asked: submitted };
  if ((last.entries && isFinal(last.entries)) || Date.now() - last.asked < askingInterval(submitted)) {
    return last.entries;
  }
  try {
    writeStored(path, QUEUE_FORMAT, { ...last, asked: Date.now() });
    const entries = (await askSlurm(attempt, submission)) ?? last.entries;
    writeStored(path, QUEUE_FORMAT, { asked: Date.now(), entries });
    return entries;
  } catch (error) {
    // A scheduler that does not answer says nothing about the job.
    if (error instanceof PeasError) return last.entries;
    throw error;
  }
}

function failureAt(attempt: Attempt, { stage, steps }: Front, plan: SlurmPlan, entries: QueueEntry[]): Failure {
  const explains = ({ status }: Front['steps'][number]): boolean =>
    (status?.failure?.kind ?? 'interrupted') !== 'interrupted';
  const first = steps.find(explains) ?? steps[0];
  const wholeName = plan.stages > 0 ? 'The merge' : 'The Slurm job';
  const name = stage
    ? `Shard ${first.shard} of ${plan.shards}${plan.stages > 1 ? ` in stage ${stage}` : ''}`
    : wholeName;
  const others = steps.filter((step) => step !== first).map(({ shard }) => String(shard));
  const also = others.length > 0 ? ` Also unfinished: ${firstFew(others, 8)}.` : '';
  const log = `Its log: ${stepFile(attempt, first.name, 'log')}`;
  const own = explains(first) ? first.status?.failure : undefined;
  if (own) return { ...own, problem: `${own.problem} ${name} stopped at this.${also} ${log}` };
  const state = entries.find(({ task }) => task === first.shard)?.state;
  const ending = describeEnding(state, stepFile(attempt, first.name, 'log'));
  const advice = `peas jobs retry ${attempt.id} redoes what is missing.`;
  return { kind: 'run', problem: `${name} ${ending}.${also} ${advice} ${log}` };
}

export async function slurmProgress(attempt: Attempt, plan: SlurmPlan): Promise<JobProgress> {
  const { time: submitted = 0, slurm: submission } = readLaunch(attempt) ?? {};
  if (!submission) return localProgress(attempt);
  let front = frontOf(attempt, plan);
  const entriesAtFront = (entries: QueueEntry[]): QueueEntry[] =>
    entries
      .filter(({ id }) => id === submission.jobs.find(({ stage }) => stage === front.stage)?.id)
      .filter(({ task }) => task === undefined || front.steps.some(({ shard }) => shard === task));
  // Where Slurm saw all succeed, the files are only slow to show on this host.
  const isStuck = (entries: QueueEntry[]): boolean => {
    const own = entriesAtFront(entries);
    return own.every(hasEnded) && (own.length === 0 || own.some(({ state }) => state !== 'COMPLETED'));
  };

  let progress = progressAt(front, plan, submitted);
  if (progress.state === 'done') return progress;
  const hasLastWord = progress.failure !== undefined && progress.failure.kind !== 'interrupted';
  if (hasLastWord || existsSync(cancelMarker(attempt))) {
    return unfinished(attempt, progress, failureAt(attempt, front, plan, []));
  }
  const entries = await queueEntries(attempt, submission, submitted, isStuck);
  if (entries && isStuck(entries)) {
    // The job may have moved on while Slurm was asked.
    front = frontOf(attempt, plan);
    progress = progressAt(front, plan, submitted);
    if (progress.state === 'done') return progress;
    if (isStuck(entries))
      return unfinished(attempt, progress, failureAt(attempt, front, plan, entriesAtFront(entries)));
  }
  const unended = entriesAtFront(entries ?? []).filter((entry) => !hasEnded(entry));
  const isIdle =
    front.steps.every(({ status }) => status?.state !== 'running') && unended.every(({ state }) => state === 'PENDING');
  const reason = unended.find((entry) => entry.reason && entry.reason !== 'Dependency')?.reason;
  if (isIdle && reason) progress = { ...progress, stage: describeWait(reason) };
  // A job that Slurm has interrupted may be requeued.
  return progress.failure ? { ...progress, state: 'running', failure: undefined, finished: undefined } : progress;
}
