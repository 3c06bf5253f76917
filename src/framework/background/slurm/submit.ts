/** A job on Slurm: an array for each shardable stage, each waiting for the last, and then the merge. */
import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { onFile, runError } from '../../../core/errors.ts';
import { forShell, forTerminal } from '../../../core/text/escape.ts';
import { UNSTATED_MEGABYTES } from '../../../jobs/resources.ts';
import { clusterName, type JobSet, jobsStartedIn, sbatch, scancel, setsMemory } from '../../../jobs/slurm/commands.ts';
import { shardName } from '../../../jobs/slurm/partials.ts';
import { writeWhole } from '../../../jobs/stored.ts';
import type { SlurmPlan, Submission } from '../formats.ts';
import { type Attempt, jobCommand, MAIN_STEP, stepFile, writeLaunch } from '../store.ts';

interface Step {
  /** The merge, or the only job, has none. */
  stage?: number;
  name: string;
  script: string;
  /** For sbatch, given the Slurm ID of the step before. */
  words(after?: string): string[];
}

/** For each stage, the shards whose results are not there. */
export function missingShards({ folder, stages, shards }: SlurmPlan): number[][] {
  const present = new Set(existsSync(folder) ? onFile(folder, () => readdirSync(folder)) : []);
  const all = Array.from({ length: shards }, (_, index) => index + 1);
  return Array.from({ length: stages }, (_, index) => all.filter((shard) => !present.has(shardName(index + 1, shard))));
}

/** "1-3,7" */
function asRanges(numbers: number[]): string {
  const starts = numbers.filter((number, index) => numbers[index - 1] !== number - 1);
  const ends = numbers.filter((number, index) => numbers[index + 1] !== number + 1);
  return starts.map((start, index) => (start === ends[index] ? start : `${start}-${ends[index]}`)).join(',');
}

function slurmName({ id, job }: Attempt): string {
  return `peas-${job.request.tool}-${id}`;
}

export function jobSet(attempt: Attempt, { jobs, cluster }: Submission): JobSet {
  return { name: slurmName(attempt), ids: jobs.map(({ id }) => id), cluster };
}

function stepsOf(attempt: Attempt, plan: SlurmPlan, userWords: string[]): Step[] {
  // Slurm reads the path of a log as a pattern, in which % can be escaped but a backslash cannot.
  const logFolder = attempt.folder.replaceAll('%', '%%');
  if (logFolder.includes('\\')) {
    throw runError('Slurm cannot write logs under a path with a backslash. Set XDG_STATE_HOME.', {
      file: attempt.folder,
    });
  }
  const step = (stage?: number, shards: number[] = []): Step => {
    const name = stage ? `stage${stage}` : MAIN_STEP;
    const share = stage ? ` ${stage} "$SLURM_ARRAY_TASK_ID"` : '';
    const lines = [
      '#!/bin/sh',
      ...(stage ? [`#SBATCH --array=${asRanges(shards)}`] : []),
      '#SBATCH --ntasks=1',
      `#SBATCH --cpus-per-task=${plan.cpus}`,
      ...(setsMemory(userWords) || plan.megabytes === UNSTATED_MEGABYTES ? [] : [`#SBATCH --mem=${plan.megabytes}M`]),
      // The limits of a login node are meant for it alone.
      '#SBATCH --propagate=NONE',
      `# ${forTerminal(attempt.job.command)}`,
      `exec ${jobCommand(attempt).map(forShell).join(' ')}${share}`,
    ];
    const words = (after?: string): string[] => [
      '--parsable',
      `--job-name=${slurmName(attempt)}`,
      `--chdir=${attempt.folder}`,
      `--output=${logFolder}/${stage ? shardName(stage, '%a') : name}.log`,
      ...userWords,
      // Without the second option, a job whose shards have failed would be pending for ever.
      ...(after ? [`--dependency=afterok:${after}`, '--kill-on-invalid-dep=yes'] : []),
      stepFile(attempt, name, 'sh'),
    ];
    return { stage, name, script: `${lines.join('\n')}\n`, words };
  };
  const arrays = missingShards(plan).flatMap((shards, index) => (shards.length > 0 ? [step(index + 1, shards)] : []));
  return [...arrays, step()];
}

/** The scripts, each with the command that would submit it. */
export function describeSubmission(attempt: Attempt, plan: SlurmPlan, userWords: string[]): string {
  const steps = stepsOf(attempt, plan, userWords);
  const describe = ({ name, script, words }: Step, index: number): string => {
    const after = steps[index - 1] && `ID_OF_${steps[index - 1].name.toUpperCase()}`;
    return `# ${name}.sh, submitted by: sbatch ${words(after).map(forShell).join(' ')}\n${script}`;
  };
  return steps.map(describe).join('\n');
}

/** Submits whatever has no results yet. If Slurm rejects any of it, none of it stays in the queue. */
export async function submit(attempt: Attempt, plan: SlurmPlan, userWords: string[]): Promise<void> {
  const submission: Submission = { sbatch: userWords, home: '', jobs: [] };
  if (plan.stages > 0) onFile(plan.folder, () => mkdirSync(plan.folder, { recursive: true }));
  try {
    for (const { stage, name, script, words } of stepsOf(attempt, plan, userWords)) {
      writeWhole(stepFile(attempt, name, 'sh'), script);
      const { id, cluster } = await sbatch(words(submission.jobs.at(-1)?.id));
      submission.jobs.push({ id, stage });
      submission.cluster = cluster;
    }
    writeLaunch(attempt, { slurm: { ...submission, home: await clusterName().catch(() => '') } });
  } catch (error) {
    // Slurm may have taken a job whose ID never reached us.
    const known = jobSet(attempt, submission);
    const found = await jobsStartedIn(known, attempt.folder).catch(() => []);
    await scancel({ ...known, ids: [...known.ids, ...found] }).catch(() => {});
    throw error;
  }
}
