/** What each step rests on now, against what its record says. */
import { resolve } from 'node:path';
import { indexesOf } from '../../core/formats/indexes/files.ts';
import { VERSION } from '../../core/installation.ts';
import { firstFew, listed } from '../../core/text/phrases.ts';
import type { Swatch } from '../../figures/model.ts';
import { inputParameters } from '../../framework/input-parameters.ts';
import {
  filesIn,
  formatValue,
  namesFile,
  type Parameters,
  resolveValues,
  type Values,
} from '../../framework/parameters.ts';
import { allParameters } from '../../framework/tool.ts';
import { lookOf, namesApart, type PopulationLook } from '../../steps/sets/look.ts';
import type { SetName } from '../../steps/sets/set-file.ts';
import { drawsSnps, LATER_FILTERS, setParameters } from '../data/parameters.ts';
import { DATA_STEP, keyInFile, PAPER_STEP, type Project, type ProjectAnalysis, stepFolder } from '../project.ts';
import { baseSet, requestOf } from '../requests.ts';
import { Contents, digestOf } from './contents.ts';
import { type Basis, type Outcome, readRecords, type StepRecord } from './records.ts';

export interface Verdict {
  state: 'fresh' | 'stale' | 'skipped' | 'failed';
  /** Why, for any step that is not fresh. */
  reason?: string;
}

/** The keys of a basis that are no key of peas.yaml have a space, and read as the subject of "changed". */
export const FILE = 'the file ';
const STEP = 'the step ';
const [PROGRAM, REASONS] = ['the version of the program', 'the reasons for leaving out'];
const APART = 'the list of populations that are set apart';
const DIGEST = /^[\da-f]{40}$/;

const digested = (value: unknown): string => digestOf(JSON.stringify(value) ?? '');

function valueBasis(values: Values): Basis {
  const given = Object.entries(values).filter(([, value]) => value !== undefined && value !== false);
  return Object.fromEntries(given.map(([key, value]) => [keyInFile(key), formatValue(value as string)]));
}

/** With the key of the parameter that names each. */
export function filesNamed(parameters: Parameters, values: Values): [key: string, path: string][] {
  return Object.entries(values).flatMap(([key, value]) => {
    if (!namesFile(parameters[key], value)) return [];
    return ('repeatable' in parameters[key] ? filesIn(value) : [value]).map((path): [string, string] => [key, path]);
  });
}

function changedKeys(then: Basis, now: Basis): string[] {
  return [...new Set([...Object.keys(now), ...Object.keys(then)])].filter((key) => then[key] !== now[key]);
}

function describeChanges(then: Basis, now: Basis, changed: string[]): string {
  const steps = changed.flatMap((key) => (key.startsWith(STEP) ? key.slice(STEP.length) : []));
  if (steps.length > 0) return `the results of ${firstFew(steps)} changed`;
  const keys = changed.filter((key) => key !== REASONS || changed.length === 1);
  const changes = keys.slice(0, 3).map((key) => {
    if (key.startsWith(FILE) && now[key] === 'absent') return `${key} is missing`;
    if (key.includes(' ') || DIGEST.test(now[key] ?? then[key])) return `${key} changed`;
    if (now[key] === undefined) return `${key} is now off`;
    return now[key] === 'true'
      ? `${key} is now on`
      : `${key} is now ${now[key]}${then[key] ? `, not ${then[key]}` : ''}`;
  });
  return listed(keys.length > 3 ? [...changes, 'more'] : changes);
}

export class ProjectState {
  readonly project: Project;
  readonly records: Map<string, StepRecord>;
  readonly contents: Contents;
  /** In the order in which they run. */
  readonly steps: string[];

  constructor(project: Project) {
    this.project = project;
    this.records = readRecords(project.folder);
    this.contents = new Contents(project.folder);
    this.steps = [DATA_STEP, ...project.analyses.map(({ name }) => name), PAPER_STEP];
  }

  analysis(step: string): ProjectAnalysis | undefined {
    return this.project.analyses.find(({ name }) => name === step);
  }

  outcome(step: string): Outcome | undefined {
    return this.records.get(step)?.outcome;
  }

  /** Whether another step gives the diagnosis of the data, which this one then need not repeat. */
  isDiagnosed(step: string): boolean {
    const diagnoses = ({ tool, values }: ProjectAnalysis): boolean =>
      tool.name === 'qc' && Object.keys(values).length === 0;
    return this.analysis(step)?.tool.name !== 'qc' && this.project.analyses.some(diagnoses);
  }

  /** The steps that must be up to date before this one can run. */
  needs(step: string): string[] {
    if (step === DATA_STEP) return [];
    return step === PAPER_STEP ? this.steps.slice(0, -1) : [DATA_STEP, ...(this.analysis(step)?.needs ?? [])];
  }

  /** The populations of the last data step, as the project's file now orders, names and colours them. */
  look(palette = this.outcome(DATA_STEP)?.palette): PopulationLook[] {
    return lookOf(palette ?? [], this.project.populations);
  }

  /** One population alone is listed for its name or colour. */
  hasOrder(): boolean {
    return this.project.populations.length > 1;
  }

  lookDigest(palette?: Swatch[]): string {
    return digested(this.look(palette));
  }

  fileBasis(paths: readonly string[]): Basis {
    return Object.fromEntries(paths.map((path) => [FILE + path, this.contents.of(path) ?? 'absent']));
  }

  /** Without the files that are read, which only a run can name: a .bed has its .bim, and a list its members. */
  dataValues(): Basis {
    const { folder, inputs, data, filters, samples, populations, seed } = this.project;
    const apart = namesApart(populations);
    const values = { ...resolveValues(inputParameters, data), ...resolveValues(setParameters, filters) };
    const sorted = (pairs: string[][]): string => digested(pairs.map((pair) => JSON.stringify(pair)).sort());
    return {
      [PROGRAM]: VERSION,
      ...valueBasis({ input: inputs, ...values, seed: drawsSnps(values) ? seed : undefined }),
      // An index that comes or goes changes the chunks in which a part of a file is read.
      ...((data.chr || data.region) && {
        'the index of the input': digested(inputs.map((path) => indexesOf(resolve(folder, path)).length)),
      }),
      'the samples that are left out': sorted(samples.leaveOut.map(([sample]) => [sample])),
      'the populations of samples': sorted([...samples.relabel, ...samples.merge.map((pair) => ['', ...pair])]),
      [REASONS]: sorted(samples.leaveOut),
      ...(apart.length > 0 && { [APART]: digested(apart) }),
    };
  }

  basis(step: string): Basis {
    const analysis = this.analysis(step);
    if (analysis) return this.analysisBasis(analysis);
    if (step === DATA_STEP) {
      const read = Object.keys(this.outcome(step)?.basis ?? {}).filter((key) => key.startsWith(FILE));
      return { ...this.dataValues(), ...this.fileBasis(read.map((key) => key.slice(FILE.length))) };
    }
    const { figures, robustness, seed } = this.project;
    const results = this.needs(step).map((name) => {
      const { state, reason } = this.verdict(name);
      return [STEP + name, digested(state === 'fresh' ? this.outcome(name)?.basis : [state, reason])];
    });
    return {
      [PROGRAM]: VERSION,
      'the list of analyses': digested(this.steps),
      ...Object.fromEntries(results),
      'the look of populations': this.lookDigest(),
      ...(this.hasOrder() && { 'the order of the heat map': 'as listed' }),
      'the list of figures': digested(figures),
      ...(robustness && { robustness: digested([robustness, seed]) }),
    };
  }

  /** What a failure holds for. The data step also fails for a name elsewhere in the file, or before it knows its inputs. */
  attempt(step: string): Basis {
    if (step !== DATA_STEP) return this.basis(step);
    const { inputs, data, populations, analyses } = this.project;
    const files = [...inputs, ...filesNamed(inputParameters, data).map(([, path]) => path)];
    return {
      ...this.basis(step),
      ...this.fileBasis(files),
      names: digested([populations, analyses.map(({ values }) => values)]),
    };
  }

  verdict(step: string): Verdict {
    const { files = {}, outcome, failed } = this.records.get(step) ?? {};
    const stale = (reason: string): Verdict => ({ state: 'stale', reason });
    const waited = this.waitsFor(step);
    if (waited) return stale(outcome ? waited : 'it has not run yet');
    const basis = this.basis(step);
    const changed = outcome ? changedKeys(outcome.basis, basis) : [];
    const lost = Object.keys(files).find((path) => !files[path] || this.contents.of(path) !== files[path]);
    if (outcome && changed.length === 0 && !lost)
      return outcome.skipped === undefined ? { state: 'fresh' } : { state: 'skipped', reason: outcome.skipped };
    if (failed && changedKeys(failed.basis, this.attempt(step)).length === 0)
      return { state: 'failed', reason: failed.reason };
    if (!outcome) return stale('it has not run yet');
    if (changed.length > 0 || !lost) return stale(describeChanges(outcome.basis, basis, changed));
    if (!files[lost]) return stale('its last run did not finish');
    return stale(`${lost} ${this.contents.of(lost) ? 'was changed' : 'is missing'}`);
  }

  /** A change of the data matters only if it can touch the set: a limit on frequency leaves `all` as it is. */
  private setChange(set: SetName): string | undefined {
    const then = this.outcome(DATA_STEP)?.basis;
    if (!then) return 'the data step has not run';
    const now = this.basis(DATA_STEP);
    const harmless = [REASONS, APART, ...LATER_FILTERS[set].map(keyInFile)];
    const changed = changedKeys(then, now).filter((key) => !harmless.includes(key));
    return changed.length > 0 ? describeChanges(then, now, changed) : undefined;
  }

  /** Why what the step reads is not settled yet. A paper is written without the analyses that have failed. */
  waitsFor(step: string): string | undefined {
    const analysis = this.analysis(step);
    const change = analysis && this.setChange(baseSet(analysis.snps));
    if (change) return change;
    if (step === PAPER_STEP && this.verdict(DATA_STEP).state !== 'fresh') return 'the data step is out of date';
    const waited = (analysis?.needs ?? []).find((name) => /stale|failed/.test(this.verdict(name).state));
    return waited && `it waits for ${waited}`;
  }

  private analysisBasis(analysis: ProjectAnalysis): Basis {
    const { tool, snps, needs, apart } = analysis;
    const { out: _, force: __, ...given } = requestOf(analysis, this.project.seed).values;
    const values = resolveValues(allParameters(tool), given);
    const files = filesNamed(allParameters(tool), values).map(([, path]) => path);
    const isResult = (path: string): boolean => needs.some((name) => path.includes(`${stepFolder(name)}/`));
    return {
      [PROGRAM]: VERSION,
      ...valueBasis({
        tool: tool.name,
        snps,
        ...values,
        seed: tool.draws?.(values as never) ? values.seed : undefined,
      }),
      ...(this.isDiagnosed(analysis.name) && { 'the diagnosis of the data': 'qc' }),
      'its samples or SNPs': this.outcome(DATA_STEP)?.sets?.[baseSet(snps)] ?? '',
      ...(apart && { [APART]: digested(apart) }),
      'the order of populations': digested(this.look().map(({ name }) => name)),
      ...this.fileBasis(files.filter((path) => !isResult(path))),
      ...Object.fromEntries(needs.map((name) => [STEP + name, digested(this.outcome(name)?.basis)])),
    };
  }
}
