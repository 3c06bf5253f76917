/** A wizard's commands run as a chain of jobs, each started by the one before. */

import { basename, resolve } from 'node:path';
import type { BackgroundJob, Where } from '../../framework/background/job.ts';
import { readJobReport } from '../../framework/background/jobs.ts';
import { latestAttempt } from '../../framework/background/store.ts';
import { SHEET_KEYS } from '../../framework/input-parameters.ts';
import { movePaths } from '../../framework/parameters.ts';
import { outputPrefix } from '../../framework/request.ts';
import { allParameters, type RunRequest, type Tool } from '../../framework/tool.ts';
import { dataValues, type OpenData, only, withoutData } from '../data/open-data.ts';
import { fromHere } from '../data/paths.ts';
import { relocated } from '../form/tool-fields.ts';
import type { Run } from '../results/runs.ts';

/** The clock of a file server may be a little ahead of a cluster node's. */
const SLURM_LEEWAY_MS = 5000;

/** The job that a chain has come to. */
export function latestOfChain(all: BackgroundJob[], id: string): BackgroundJob | undefined {
  const job = all.find((each) => each.id === id);
  return (job?.next !== undefined && latestOfChain(all, job.next)) || job;
}

/** A job that is done, after those before it in its chain. */
export async function runsOfJob(all: BackgroundJob[], job: BackgroundJob): Promise<Run[]> {
  const { id, request, directory, on } = job;
  const before = all.find(({ next }) => next === id);
  const finished = (job.finished ?? Infinity) + (on === 'slurm' ? SLURM_LEEWAY_MS : 1);
  const run = { request, directory, finished, report: await readJobReport(id) };
  return [...(before ? await runsOfJob(all, before) : []), run];
}

/** Where a job ran, with the options that it gave Slurm. */
export function placeOfJob({ id, on }: BackgroundJob): Where {
  return on === 'slurm' ? { on, ...latestAttempt(id).job.slurm?.asked } : { on, cache: true };
}

/** The same runs on edited data, writing into `folder`. Each reads what the new runs before it write. */
export function repeatedOn(
  data: OpenData,
  runs: Run[],
  toolNamed: (name: string) => Tool,
  folder: string,
): RunRequest[] {
  const made = new Set(
    runs.flatMap(({ report, directory }) => report.files.map(({ path }) => fromHere(resolve(directory, path)))),
  );
  const inFolder = (path: string): string => `${folder}/${basename(path)}`;
  const moved = (path: string): string => (made.has(path) ? inFolder(path) : path);
  const hasFile = data.values.pops !== undefined && data.values.pops !== 'fid';
  const labels = hasFile ? { popColumn: undefined, ...only(data.values, SHEET_KEYS) } : {};
  return runs.map(({ request, directory }, step) => {
    const tool = toolNamed(request.tool);
    const { inputs, values } = relocated(tool, request, directory);
    const own = { out: inFolder(outputPrefix(tool, values)), force: undefined };
    if (step === 0)
      return { tool: tool.name, inputs, values: { ...withoutData(values), ...dataValues(data.values), ...own } };
    const later = { ...movePaths(allParameters(tool), values, moved), ...(tool.input === 'genotypes' && labels) };
    return { tool: tool.name, inputs: inputs.map(moved), values: { ...later, ...own } };
  });
}

/** The tools that run after a job. */
export function toolsAfter(id: string): string[] {
  return latestAttempt(id).job.followers.map(({ tool }) => tool);
}
