/** Slurm's own programs. They are run without a shell, so no path or option needs quoting. */
import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { runError, systemCode, usageError } from '../../core/errors.ts';

const PATIENCE_MS = 120_000;

/** Whether sbatch is installed. Nothing is run to find out. */
export function hasSlurm(): boolean {
  return (process.env.PATH ?? '').split(delimiter).some((folder) => folder && existsSync(join(folder, 'sbatch')));
}

/** Without the user's standing filters, defaults that we reserve, and any allocation that we are called from. */
function environment(): NodeJS.ProcessEnv {
  const misleads = (name: string): boolean =>
    /^((SQUEUE|SCANCEL|SINFO|SLURM)_|SBATCH_(ARRAY_INX|WAIT|ERROR)$)/.test(name) &&
    !/^SLURM_(CONF|CONF_SERVER|CLUSTERS|JWT)$/.test(name);
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !misleads(name)));
}

/** Resolves with what the program printed, or rejects with Slurm's own message. */
function call(program: string, words: string[]): Promise<string> {
  return new Promise((resolve, reject) => {
    execFile(program, words, { env: environment(), timeout: PATIENCE_MS, maxBuffer: 1 << 26 }, (error, out, errors) => {
      if (!error) return resolve(out);
      if (systemCode(error) === 'ENOENT') return reject(runError(`Slurm's ${program} is not installed on this host.`));
      const message = errors.trim().replace(/\s*\n\s*/g, '; ') || `${program} did not answer.`;
      reject(runError(`Slurm refused: ${message}`));
    });
  });
}

/** Slurm's jobs of one run. The name guards against an ID that Slurm has since given to another job. */
export interface JobSet {
  name: string;
  ids: string[];
  /** Where sbatch was told to use another cluster than this host's. */
  cluster?: string;
}

export interface QueueEntry {
  id: string;
  /** Its index in an array. */
  task?: number;
  /** As Slurm names it, such as RUNNING or TIMEOUT. */
  state: string;
  /** Why it is pending, such as Priority. */
  reason?: string;
}

function selection({ name, cluster }: JobSet): string[] {
  return [`--name=${name}`, `--user=${process.getuid?.()}`, ...(cluster ? [`--clusters=${cluster}`] : [])];
}

export async function sbatch(words: string[]): Promise<{ id: string; cluster?: string }> {
  const answer = await call('sbatch', words);
  const parts = /^(\d+)(?:;(\S+))?$/m.exec(answer);
  if (!parts) throw runError(`sbatch gave no job ID. It said: ${answer.trim()}`);
  return { id: parts[1], cluster: parts[2] };
}

/** Slurm lists a job that has ended for some minutes, and then forgets it. */
export async function squeue(jobs: JobSet): Promise<QueueEntry[]> {
  const words = ['--noheader', '--all', '--array', '--states=all', '--format=%F %K %T %r', ...selection(jobs)];
  return [...(await call('squeue', words)).matchAll(/^(\d+) (\S+) (\S+) (.*)$/gm)]
    .filter(([, id]) => jobs.ids.includes(id))
    .map(([, id, task, state, reason]) => ({
      id,
      task: /^\d+$/.test(task) ? Number(task) : undefined,
      state,
      reason: state === 'PENDING' && reason !== 'None' ? reason : undefined,
    }));
}

/** The IDs of the jobs of this name that work in this folder. */
export async function jobsStartedIn(jobs: JobSet, folder: string): Promise<string[]> {
  const lines = (await call('squeue', ['--noheader', '--all', '--format=%F %Z', ...selection(jobs)])).split('\n');
  return lines.filter((line) => line.slice(line.indexOf(' ') + 1) === folder).map((line) => line.split(' ')[0]);
}

/** The JOB STATE CODES of squeue(1) from which a job does not go on. */
export function hasEnded({ state }: QueueEntry): boolean {
  return /^(BOOT_FAIL|CANCELLED|COMPLETED|DEADLINE|FAILED|NODE_FAIL|OUT_OF_MEMORY|PREEMPTED|TIMEOUT)$/.test(state);
}

export async function scancel(jobs: JobSet): Promise<void> {
  const ids = new Set((await squeue(jobs)).filter((entry) => !hasEnded(entry)).map(({ id }) => id));
  if (ids.size > 0) await call('scancel', ['--quiet', ...selection(jobs), ...ids]);
}

/** The name of this host's cluster. */
export async function clusterName(): Promise<string> {
  return /^ClusterName\s*=\s*(\S+)/m.exec(await call('scontrol', ['show', 'config']))?.[1] ?? '';
}

/** The largest node of the partition, or of the default one. Undefined where Slurm does not say. */
export async function largestNode(partition?: string): Promise<{ cpus: number; megabytes: number } | undefined> {
  const answer = await call('sinfo', ['--noheader', '--exact', '--format=%P %c %m']).catch(() => '');
  const isWanted = (name: string): boolean =>
    partition ? partition.split(',').includes(name.replace(/\*$/, '')) : name.endsWith('*');
  return [...answer.matchAll(/^(\S+) (\d+) (\d+)/gm)]
    .filter(([, name, cpus]) => isWanted(name) && Number(cpus) > 0)
    .map(([, , cpus, megabytes]) => ({ cpus: Number(cpus), megabytes: Number(megabytes) }))
    .sort((a, b) => b.megabytes - a.megabytes)[0];
}

/** The job is found, followed and chained by these. With the last four, sbatch would print no job ID. */
const RESERVED =
  'array job-name output error chdir wrap wait test-only kill-on-invalid-dep quiet help usage version'.split(' ');
/** Their letters, also behind those that take no value, as in -HQ. */
const RESERVED_LETTER = /^-[HOsv]*([aJoeDWQhV])/;

/** sbatch takes any start of an option's name for the option. */
function reservedBy(word: string): string | undefined {
  const [start, letter] = [/^--([^=]+)/.exec(word)?.[1], RESERVED_LETTER.exec(word)?.[1]];
  const name = start && RESERVED.find((each) => each.startsWith(start));
  return name ? `--${name}` : letter && `-${letter}`;
}

function refuse(problem: string): never {
  throw usageError(`--sbatch: ${problem}`, { parameter: 'sbatch' });
}

/** Splits at blanks outside quotes, as a shell would, but expands nothing. */
export function sbatchWords(text = ''): string[] {
  const word = /(?:[^\s"']|"[^"]*"|'[^']*')+/g;
  if (text.replace(word, '').trim() !== '') refuse('a quote is not closed.');
  const words = (text.match(word) ?? []).map((each) => each.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
  if (words[0]?.startsWith('-') === false) refuse('give options of sbatch, as in "--partition=short --time=2:00:00".');
  const reserved = words.map(reservedBy).find(Boolean);
  if (reserved) refuse(`peas could not follow a job with ${reserved}. Leave it out.`);
  return words;
}

export function partitionIn(words: string[]): string | undefined {
  return [...words.join(' ').matchAll(/(?:^| )(?:--par(?:t|ti|tit|titi|titio|tition)[= ]|-p ?)(\S+)/g)].at(-1)?.[1];
}

export function setsMemory(words: string[]): boolean {
  return words.some((word) => /^--mem(-per-[cg]pu)?(=|$)/.test(word));
}
