/** Brings a project up to date: the data, each analysis and the paper in turn, in this process and on one pool. */
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { CheckText } from '../core/checks.ts';
import { describeFailure, type Failure, interruption, onFile, PeasError, toFailure } from '../core/errors.ts';
import { mainFile } from '../core/formats/companions.ts';
import type { Values } from '../framework/parameters.ts';
import { runTool } from '../framework/run.ts';
import { type Resources, type RunOptions, settleResources } from '../framework/session.ts';
import type { Headline } from '../framework/tool.ts';
import type { Job } from '../jobs/job.ts';
import { Pool } from '../jobs/pool.ts';
import { LOOK_FILE, lookText } from '../steps/sets/look.ts';
import { checkFiles, checkPopulations, chosenSteps, placedInFile } from './mistakes.ts';
import { DATA_STEP, PAPER_STEP, type Project, type ProjectAnalysis, stepFolder, withoutFlags } from './project.ts';
import { requestOf } from './requests.ts';
import { type ProjectStatus, projectStatus, statusOf } from './status.ts';
import { digestOf } from './steps/contents.ts';
import { withLock } from './steps/lock.ts';
import type { Basis, Outcome } from './steps/records.ts';
import { FILE, ProjectState } from './steps/state.ts';
import { StepStore } from './steps/store.ts';

export interface ProjectRunOptions extends Partial<Resources>, Pick<RunOptions, 'signal' | 'onProgress'> {
  /** Only these steps, and what they need. */
  only?: string[];
}

export interface ProjectRun extends ProjectStatus {
  /** What happened to files in this run, and names in the project's file that match nothing. */
  warnings: string[];
  /** Of each step that failed in this run. */
  failures: Failure[];
  seconds: number;
}

/** What a step's work may use. */
export interface StepContext {
  state: ProjectState;
  /** Threads and memory. */
  resources: Values;
  options: RunOptions;
}

/** Reports progress, and lets a cancel through. */
export function progressOf({ onProgress, signal }: Pick<RunOptions, 'signal' | 'onProgress'>): Job['progress'] {
  return async (stage, fraction) => {
    onProgress?.({ stage, fraction });
    await nextTurn();
    if (signal?.aborted) throw interruption();
  };
}

/** What a step's work yields, once its files are in place. */
interface Done extends Partial<Outcome> {
  files: string[];
  checks?: CheckText[];
  headlines?: Headline[];
}

/** The data cannot bear the analysis. Anything else is a failure, and is tried again by the next run. */
export function refusalIn(error: unknown): string | undefined {
  const { kind, problem } = toFailure(error);
  return kind === 'data' && !/changed during the run/.test(problem) ? withoutFlags(problem) : undefined;
}

async function runData({ state, resources, options }: StepContext): Promise<Done> {
  const { makeSets } = await import('./data/make-sets.ts');
  const { inputs, data, filters, samples, populations, analyses, seed, lineOf } = state.project;
  const basis = state.dataValues();
  const request = {
    inputs,
    values: { ...data, ...filters, ...resources, seed, force: true },
    samples,
    populations,
    analyses,
    lineOf,
  };
  const onReads = (path: string): void => void Object.assign(basis, state.fileBasis([path]));
  const { report, sets, palette, labels } = await makeSets(request, stepFolder(DATA_STEP), options, onReads);
  // A set is its samples and SNPs, and the calls that the input and the ways of reading it give them.
  const calls = JSON.stringify([Object.entries(basis).filter(([key]) => key.startsWith(FILE)), data]);
  const digests = Object.entries(sets).map(([name, digest]) => [name, digestOf(calls, digest)]);
  const { checks, headlines, files } = report;
  return {
    basis,
    checks,
    headlines,
    files: files.map(({ path }) => path),
    sets: Object.fromEntries(digests),
    palette,
    labels,
  };
}

async function runAnalysis({ state, resources, options }: StepContext, analysis: ProjectAnalysis): Promise<Done> {
  const lacking = analysis.needs.find((name) => state.outcome(name)?.skipped !== undefined);
  if (lacking) return { files: [], skipped: `It needs ${lacking}, which was skipped.` };
  const { snps, values } = analysis;
  if (snps === 'outliers' && statSync(String(values.extract), { throwIfNoEntry: false })?.size === 0)
    return { files: [], skipped: 'It is to use the outliers, and the scan found none.' };
  const request = requestOf(analysis, state.project.seed);
  try {
    const { files, checks, headlines } = await runTool(
      { ...request, values: { ...request.values, ...resources } },
      options,
    );
    return { files: files.map(({ path }) => path), checks, headlines };
  } catch (error) {
    const skipped = refusalIn(error);
    if (skipped === undefined) throw error;
    return { files: [], skipped };
  }
}

async function runPaper(context: StepContext, store: StepStore): Promise<Done> {
  const { files, checks } = await (await import('./paper-step.ts')).paperFiles(context);
  store.write(PAPER_STEP, files);
  return { files: [...files.keys()], checks };
}

/** Gives a fresh step's files the present names and colours. False where it has to run for that. */
async function restyled(state: ProjectState, store: StepStore, step: string): Promise<boolean> {
  const [outcome, analysis, look] = [state.outcome(step) as Outcome, state.analysis(step), state.lookDigest()];
  if (outcome.look === look || step === PAPER_STEP) return true;
  const files = analysis
    ? await (await import('./steps/redraw.ts')).redrawn(state.project, analysis, state.look())
    : new Map([[join(stepFolder(DATA_STEP), LOOK_FILE), lookText(state.look())]]);
  if (!files) return false;
  store.write(step, files);
  store.finish(step, Object.keys(state.records.get(step)?.files ?? {}), { ...outcome, look });
  return true;
}

async function runStep(context: StepContext, store: StepStore, step: string, basis: Basis): Promise<void> {
  const { state } = context;
  store.begin(step);
  const [started, analysis, earlier] = [Date.now(), state.analysis(step), state.outcome(step)];
  const work = analysis
    ? runAnalysis(context, analysis)
    : step === DATA_STEP
      ? runData(context)
      : runPaper(context, store);
  const { files, checks = [], headlines = [], ...rest } = await work;
  const times = { finished: new Date().toISOString(), seconds: (Date.now() - started) / 1000 };
  const outcome = { basis, ...rest, checks, headlines, before: earlier?.headlines, ...times };
  store.finish(step, files, { ...outcome, look: state.lookDigest(outcome.palette) });
}

async function runSteps(state: ProjectState, drafts: string, given: ProjectRunOptions): Promise<ProjectRun> {
  const { project } = state;
  const [started, ran, warnings, failures] = [Date.now(), new Set<string>(), [] as string[], [] as Failure[]];
  const store = new StepStore(state, drafts, (message) => warnings.push(message));
  const wanted = chosenSteps(state, given.only);
  const resources = { threads: given.threads, memory: given.memory };
  const newPool = (): Pool => new Pool(settleResources(resources).threads);
  let pool: Pool | undefined;

  const visit = async (step: string): Promise<void> => {
    const verdict = state.verdict(step).state;
    if (verdict === 'skipped' || (verdict === 'fresh' && (await restyled(state, store, step)))) return;
    if ((!wanted.has(step) && verdict !== 'fresh') || state.waitsFor(step)) return;
    pool ??= newPool();
    const options: RunOptions = {
      pool,
      diagnosed: state.isDiagnosed(step),
      signal: given.signal,
      onProgress: ({ stage, fraction }) => given.onProgress?.({ stage: `${step}: ${stage}`, fraction }),
      beforeCommit: (paths) => store.claim(step, paths),
    };
    await runStep({ state, resources, options }, store, step, state.basis(step));
    ran.add(step);
  };

  try {
    store.tidy();
    const files = [...state.records.values()].flatMap((record) => Object.keys(record.files));
    await state.contents.learn([...project.inputs.map(mainFile), ...files], progressOf(given));
    // The workbench looks at the project as it runs, and need not read them again.
    state.contents.save();
    for (const step of state.steps) {
      try {
        await visit(step);
      } catch (error) {
        const failure = placedInFile(project, step, toFailure(error));
        if (failure.kind === 'interrupted')
          throw new PeasError({
            ...failure,
            problem: 'Interrupted. The finished steps are kept, and the next run goes on from there.',
          });
        failures.push(failure);
        store.fail(step, state.attempt(step), describeFailure(failure));
        // Its threads may have died, or still be at its work.
        pool?.stop(error);
        pool = undefined;
        if (step === DATA_STEP) break;
      }
      if (step === DATA_STEP) warnings.push(...checkPopulations(project, state.outcome(step)?.labels ?? []));
    }
    return { ...statusOf(state, ran), warnings, failures, seconds: (Date.now() - started) / 1000 };
  } finally {
    pool?.stop(undefined);
    state.contents.save();
  }
}

/** The steps that a run would look at, in their present states. */
export function planRun(project: Project, only?: string[]): ProjectStatus {
  checkFiles(project);
  const [chosen, status] = [chosenSteps(new ProjectState(project), only), projectStatus(project)];
  return { ...status, steps: status.steps.filter(({ name }) => chosen.has(name)) };
}

/**
 * A step that fails is in the result, and costs no other. The process works in the project's folder meanwhile, so that
 * results spell paths as the plain commands would.
 */
export async function runProject(project: Project, options: ProjectRunOptions = {}): Promise<ProjectRun> {
  const before = process.cwd();
  onFile(project.folder, () => process.chdir(project.folder));
  try {
    checkFiles(project);
    return await withLock(project.folder, (drafts) => runSteps(new ProjectState(project), drafts, options));
  } finally {
    process.chdir(before);
  }
}
