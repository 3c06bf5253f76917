/** A run of a project as a job: detached, or on Slurm. */
import { basename, resolve } from 'node:path';
import { PeasError } from '../core/errors.ts';
import { VERSION } from '../core/installation.ts';
import { forShell } from '../core/text/escape.ts';
import type { JobRecord } from '../framework/background/formats.ts';
import { PROJECT_JOB, type SlurmChoices, type Where } from '../framework/background/job.ts';
import { previewRecord, startRecord } from '../framework/background/jobs.ts';
import { planForSlurm } from '../framework/background/slurm/plan.ts';
import { inputParameters } from '../framework/input-parameters.ts';
import { movePaths, resolveValues } from '../framework/parameters.ts';
import { prepareRun } from '../framework/run.ts';
import type { RunOptions } from '../framework/session.ts';
import { allParameters, type RunReport, type RunRequest, type Tool } from '../framework/tool.ts';
import { setsDefinition } from './data/parameters.ts';
import { readProject } from './file/read.ts';
import { checkFiles, chosenSteps } from './mistakes.ts';
import { type Project, RESULTS } from './project.ts';
import { type ProjectRun, type ProjectRunOptions, runProject } from './run.ts';
import { busyError, runningIn } from './steps/lock.ts';
import { ProjectState } from './steps/state.ts';

export type JobChoices = Pick<ProjectRunOptions, 'only' | 'threads' | 'memory'>;

/** One job, with the memory of the analysis that needs most. */
async function slurmPlan(
  project: Project,
  { threads, memory }: JobChoices,
  asked: SlurmChoices,
): Promise<JobRecord['slurm']> {
  const placed = (path: string): string => resolve(project.folder, path);
  const values = {
    ...movePaths(inputParameters, project.data, placed),
    threads,
    memory,
    out: placed(`${RESULTS}/run`),
  };
  const request = { tool: setsDefinition.name, inputs: project.inputs.map(placed), values };
  const memoryBytes: Tool['memoryBytes'] = (_, size) =>
    Math.max(
      0,
      ...project.analyses.map(
        ({ tool, values: own }) => tool.memoryBytes?.(resolveValues(allParameters(tool), own) as never, size) ?? 0,
      ),
    );
  return planForSlurm(request, await prepareRun(request, { tool: { ...setsDefinition, memoryBytes } }), asked);
}

async function recordFor(project: Project, choices: JobChoices, where: Where): Promise<JobRecord> {
  const { only, threads, memory } = choices;
  checkFiles(project);
  chosenSteps(new ProjectState(project), only);
  const running = runningIn(project.folder);
  if (running) throw busyError(running);
  return {
    peasVersion: VERSION,
    request: { tool: PROJECT_JOB, inputs: [], values: { only, threads, memory } },
    followers: [],
    command: ['peas', 'run', ...(only ? ['--only', only.join()] : [])].map(forShell).join(' '),
    out: RESULTS,
    directory: project.folder,
    created: Date.now(),
    cache: false,
    slurm: where.on === 'slurm' ? await slurmPlan(project, choices, where) : undefined,
  };
}

/** Returns the job's ID. The job reads the project's file as it is when the job begins. */
export async function startProjectJob(project: Project, choices: JobChoices, where: Where): Promise<string> {
  return startRecord(where, () => recordFor(project, choices, where));
}

/** The script that would go to Slurm. */
export async function previewProjectJob(project: Project, choices: JobChoices, asked: SlurmChoices): Promise<string> {
  return previewRecord(await recordFor(project, choices, { on: 'slurm', ...asked }));
}

/** What the job's process does, in the project's folder. A failed step fails the job, so that it can be retried. */
export async function runProjectJob({ values }: RunRequest, { signal, onProgress }: RunOptions): Promise<RunReport> {
  const project = await readProject('.');
  const run = await runProject(project, { ...(values as JobChoices), signal, onProgress });
  if (run.failures.length > 0) throw new PeasError(run.failures[0]);
  return {
    tool: PROJECT_JOB,
    command: 'peas run',
    seed: project.seed,
    seconds: run.seconds,
    summary: [
      { label: 'Project', text: basename(project.folder) },
      ...run.steps.map(({ name, state }) => ({ label: name, text: state })),
    ],
    warnings: run.warnings,
    files: [],
    facts: { run: JSON.parse(JSON.stringify(run)) },
    views: [],
  };
}

/** From the report of a finished job of a project. */
export function projectRunIn({ facts }: RunReport): ProjectRun {
  return facts.run as unknown as ProjectRun;
}
