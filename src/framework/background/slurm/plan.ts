/** What to ask of Slurm for a run. docs/cluster.md gives the reasons for the figures. */
import { existsSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { onFile } from '../../../core/errors.ts';
import { MEGABYTE } from '../../../core/limits.ts';
import { isSplittable } from '../../../jobs/data/dataset.ts';
import { fingerprintOf } from '../../../jobs/fingerprint.ts';
import { outputFolder } from '../../../jobs/outputs.ts';
import { UNSTATED_MEGABYTES } from '../../../jobs/resources.ts';
import type { Runner } from '../../../jobs/runner.ts';
import { largestNode, partitionIn, sbatchWords } from '../../../jobs/slurm/commands.ts';
import { openDataset } from '../../../steps/input/open-dataset.ts';
import { parameterFiles } from '../../request.ts';
import type { PreparedRun } from '../../run.ts';
import { type Session, withSession } from '../../session.ts';
import type { RunRequest } from '../../tool.ts';
import type { SlurmPlan } from '../formats.ts';
import type { SlurmChoices } from '../job.ts';

/** A Slurm job has its allocation to itself, so its budget is more than the usual half. */
export const BUDGET_SHARE = 0.75;

const BYTES_PER_SHARD = 1024 * MEGABYTE;
const MOST_DEFAULT_SHARDS = 200;
/** Below this, starting threads takes as long as the work. */
const SMALL_INPUT_BYTES = 16 * MEGABYTE;
const BASE_MEGABYTES = 1024;
const MEGABYTES_PER_CPU = 256;

interface InputSize {
  files: string[];
  samples: number;
  populations: number;
  splittable: boolean;
}

/** An input may be only the start of its files' names. */
function filesNamedBy(input: string): string[] {
  return existsSync(input) ? [input] : [`${input}.bed`, `${input}.ped`].filter((file) => existsSync(file));
}

function totalBytes(files: string[]): number {
  return files.reduce((sum, file) => sum + onFile(file, () => statSync(file).size), 0);
}

class LongWork extends Error {}

/** The session, with `before` called ahead of a temporary copy or a pass over the data. */
function watchingForLongWork(session: Session, before: () => void): Session {
  const map: Runner['map'] = (task, setup, items, merge, stage) => {
    if (stage.label) before();
    return session.runner.map(task, setup, items, merge, stage);
  };
  const scratchPath = (name: string): string => {
    before();
    return session.scratchPath(name);
  };
  return { ...session, scratchPath, runner: { ...session.runner, map } };
}

/** A large input that takes a whole pass just to open gets it neither on the login node nor in every shard. */
async function lookAtInputs({ inputs }: RunRequest, { tool, values }: PreparedRun): Promise<InputSize> {
  const files = new Set([...inputs.flatMap(filesNamedBy), ...parameterFiles(tool, values)]);
  const unopened = (): InputSize => ({ files: [...files], samples: 0, populations: 0, splittable: false });
  if (tool.input !== 'genotypes') return unopened();
  const refuseIfLarge = (): void => {
    if (totalBytes([...files]) >= SMALL_INPUT_BYTES) throw new LongWork();
  };
  try {
    const dataset = await withSession({ threads: 1 }, {}, (session) =>
      openDataset({ ...watchingForLongWork(session, refuseIfLarge), inputs, reads: (path) => files.add(path) }, values),
    );
    const [samples, populations] = [dataset.samples.length, dataset.populations.names.length];
    return { files: [...files], samples, populations, splittable: isSplittable(dataset) };
  } catch (error) {
    if (error instanceof LongWork) return unopened();
    throw error;
  }
}

/** On the outputs' file system, since home folders are small, but without making a folder for a run that may fail. */
function partialsFolder(out: string): string {
  let folder = resolve(outputFolder(out));
  while (!existsSync(folder)) folder = dirname(folder);
  return join(folder, `.peas-shards-${Math.random().toString(36).slice(2, 10)}`);
}

export async function planForSlurm(request: RunRequest, run: PreparedRun, asked: SlurmChoices): Promise<SlurmPlan> {
  const words = sbatchWords(asked.sbatch);
  const { files, splittable, ...size } = await lookAtInputs(request, run);
  const node = await largestNode(partitionIn(words) ?? process.env.SBATCH_PARTITION);
  const bytes = totalBytes(files);
  const stages = splittable ? (run.tool.shardableStages?.(run.values as never) ?? 0) : 0;
  const shards = asked.shards ?? Math.max(2, Math.min(MOST_DEFAULT_SHARDS, Math.ceil(bytes / BYTES_PER_SHARD)));

  const isSmall = run.tool.input !== 'none' && bytes < SMALL_INPUT_BYTES;
  const usefulCpus = isSmall ? 1 : Math.min(stages > 0 ? 4 : 8, node?.cpus ?? Number.POSITIVE_INFINITY);
  const cpus = Number(request.values.threads ?? usefulCpus);
  // A merge holds the total of one shard beside its own.
  const held = (run.tool.memoryBytes?.(run.values as never, { ...size, threads: cpus }) ?? 0) * (stages > 0 ? 2 : 1);
  const estimate = (BASE_MEGABYTES + cpus * MEGABYTES_PER_CPU + held / MEGABYTE) / BUDGET_SHARE;
  const megabytes =
    request.values.memory === undefined
      ? Math.min(estimate, node?.megabytes ?? estimate)
      : Math.max(run.settled.memory / BUDGET_SHARE, run.settled.memory + MEGABYTES_PER_CPU);
  return {
    asked: { shards: asked.shards, sbatch: asked.sbatch },
    stages,
    shards: stages > 0 ? shards : 1,
    cpus,
    megabytes: node?.megabytes === UNSTATED_MEGABYTES ? UNSTATED_MEGABYTES : Math.ceil(megabytes),
    folder: partialsFolder(run.settled.out),
    inputs: stages > 0 ? files.map(fingerprintOf) : [],
  };
}
