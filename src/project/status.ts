/** A project at a glance, and the stored results of its steps. Nothing here reads the genotypes or changes a result. */
import { join } from 'node:path';
import type { CheckText } from '../core/checks.ts';
import { type RecordedRun, readRun } from '../framework/recorded-run.ts';
import type { Headline } from '../framework/tool.ts';
import type { ProcessIdentity } from '../jobs/process-identity.ts';
import { readStored } from '../jobs/stored.ts';
import type { PopulationLook } from '../steps/sets/look.ts';
import { DATA_FORMAT, DATA_RESULTS, type DataResults } from './data/results.ts';
import { DATA_STEP, type Project, type ProjectAnalysis, prefixOf, stepFolder } from './project.ts';
import { runningIn } from './steps/lock.ts';
import { ProjectState, type Verdict } from './steps/state.ts';

export interface StepStatus {
  name: string;
  /** Only a run says `ran`, of what it has just done. */
  state: Verdict['state'] | 'ran';
  reason?: string;
  /** The rest is of its last results, also where those are out of date. No warning stands under two steps. */
  checks: CheckText[];
  headlines: Headline[];
  /** The headlines of the run before. */
  before?: Headline[];
  /** From the project's folder. */
  files: string[];
  /** As ISO 8601. */
  finished?: string;
  seconds?: number;
}

export interface ProjectStatus {
  /** The data, each analysis, and the paper. */
  steps: StepStatus[];
  /** Those of the steps that are up to date. */
  checks: (CheckText & { step: string })[];
  /** In their order. None before the data step has run. */
  populations: PopulationLook[];
  running?: ProcessIdentity;
}

/** Steps that meet one cause may count it differently, and tell of different effects. */
function repeats(check: CheckText, earlier: CheckText): boolean {
  const [own, other] = [check, earlier].map(({ text }) => {
    const [seen, ...names] = text
      .split(/(?<=\.) /)[0]
      .replace(/ \(.*?\)|\.$/g, '')
      .split(/: |, | and \d+ more/);
    return { seen: seen.replace(/\b[\d,.]+\b%?|s\b/g, ''), names: names.filter(Boolean) };
  });
  return (
    check.code === earlier.code && own.seen === other.seen && own.names.every((name) => other.names.includes(name))
  );
}

export function statusOf(state: ProjectState, ran: ReadonlySet<string> = new Set()): ProjectStatus {
  const told: CheckText[] = [];
  const steps = state.steps.map((name): StepStatus => {
    const verdict = state.verdict(name);
    const { checks = [], headlines = [], before, finished, seconds } = state.outcome(name) ?? {};
    const own = checks.filter((check) => !told.some((earlier) => repeats(check, earlier)));
    if (verdict.state === 'fresh') told.push(...own);
    const files = Object.keys(state.records.get(name)?.files ?? {});
    const now = verdict.state === 'fresh' && ran.has(name) ? ({ state: 'ran' } as const) : verdict;
    return { name, ...now, checks: own, headlines, before, files, finished, seconds };
  });
  const current = steps.filter((step) => step.state === 'fresh' || step.state === 'ran');
  const checks = current.flatMap(({ name, checks: own }) => own.map((check) => ({ ...check, step: name })));
  return { steps, checks, populations: state.look() };
}

/** Quick: a file is read only if it was touched since it was last seen. */
export function projectStatus(project: Project): ProjectStatus {
  const state = new ProjectState(project);
  const status = { ...statusOf(state), running: runningIn(project.folder) };
  state.contents.save();
  return status;
}

export function runRecordOf({ name, tool }: ProjectAnalysis): string {
  return `${prefixOf(name)}.${tool.name}.run.json`;
}

/** The views, methods and files of an analysis that has results. */
export function readAnalysis({ folder }: Project, analysis: ProjectAnalysis): RecordedRun {
  return readRun(join(folder, runRecordOf(analysis)));
}

/** The fate of every sample, and the counts of the filters. Undefined before the data step has run. */
export function readData({ folder }: Project): DataResults | undefined {
  return readStored(join(folder, stepFolder(DATA_STEP), DATA_RESULTS), DATA_FORMAT);
}

/** Such as "0.052", or "0.052 (was 0.061)" where the run before gave another. */
export function describeHeadline({ label, value, decimals }: Headline, before: readonly Headline[] = []): string {
  const shown = (number: number | null): string =>
    number === null ? 'NA' : number.toFixed(decimals).replace(/\B(?=(\d{3})+(?!\d))(?<!\.\d*)/g, ',');
  const earlier = before.find((each) => each.label === label);
  return earlier && shown(earlier.value) !== shown(value)
    ? `${shown(value)} (was ${shown(earlier.value)})`
    : shown(value);
}
