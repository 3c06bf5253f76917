/** A first project for a data set: the filters and analyses that suit it, each with its reason. */
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { isAbsolute, join, relative, resolve } from 'node:path';
import { onFile, runError, systemCode } from '../../core/errors.ts';
import { counted } from '../../core/text/phrases.ts';
import type { DataFacts, Suggestion } from '../../framework/data-facts.ts';
import { inputParameters } from '../../framework/input-parameters.ts';
import {
  formatValue,
  movePaths,
  type Parameters,
  resolveValues,
  type Value,
  type Values,
} from '../../framework/parameters.ts';
import { allTools } from '../../framework/registry.ts';
import { drawSeed } from '../../framework/run.ts';
import { QUESTIONS } from '../../framework/tool.ts';
import { type InputContext, openDataset } from '../../steps/input/open-dataset.ts';
import { setParameters } from '../data/parameters.ts';
import { yaml } from '../file/document.ts';
import { parseProject } from '../file/read.ts';
import { keyInFile, PROJECT_FILE, PROJECT_VERSION, type Project } from '../project.ts';
import { depthOf, factsOf } from './facts.ts';
import { type ChosenValue, kindOfData, otherLimits, suitedDepth, suitedFilters } from './filters.ts';

export interface ProjectPlan {
  seed: number;
  /** Paths start at the process's folder. */
  inputs: string[];
  facts: DataFacts;
  /** Such as "46 samples in 3 populations and 3,249 SNPs: short loci, as from RAD-seq or DArT". */
  description: string;
  /** The flags that choose and read data, and the filters. One that the user gave has an empty reason. */
  data: ChosenValue[];
  filters: ChosenValue[];
  /** By question. */
  analyses: (Suggestion & { tool: string })[];
  /** None where no call is missing, or the reruns would take long. */
  robustness: ChosenValue[];
}

const MOST_CALLS_TO_RERUN = 1e8;

/** Reads the data. `given` may have input flags, filters and a seed, which go before what would be chosen. */
export async function planProject(context: InputContext, given: Values): Promise<ProjectPlan> {
  const ownOf = (parameters: Parameters): Values => {
    const own = Object.fromEntries(Object.keys(parameters).map((key) => [key, given[key]]));
    return Object.fromEntries(Object.entries(resolveValues(parameters, own)).filter(([key]) => given[key]));
  };
  const [reading, filtering] = [ownOf(inputParameters), ownOf(setParameters)];
  const opened = await openDataset({ ...context, cache: false }, reading);
  const depth = await depthOf(opened);
  const ofCalls = given.minDepth === undefined ? suitedDepth(depth) : [];
  // The limit on missing calls must allow for those that the limit on depth makes.
  const masked =
    ofCalls.length > 0 ? await openDataset(context, { ...reading, minDepth: Number(ofCalls[0].value) }) : opened;
  const facts = await factsOf(context, masked, depth);
  // A limit on frequency that the user gave replaces either of ours.
  const isGiven = (key: string): boolean =>
    (/^ma[fc]$/.test(key) ? ['maf', 'mac'] : [key]).some((each) => given[each] !== undefined);
  const suited = [...ofCalls, ...suitedFilters(facts)].filter(({ key }) => !isGiven(key));
  const among = (parameters: Parameters, own: Values): ChosenValue[] => [
    ...Object.entries(own).map(([key, value]) => ({ key, value: value as Value, why: '' })),
    ...suited.filter(({ key }) => Object.hasOwn(parameters, key)),
  ];
  const tools = await allTools();
  const suggested = QUESTIONS.flatMap((question) =>
    tools.flatMap(({ name, analysis }) => {
      const suggestion = analysis?.question === question && analysis.suits?.(facts);
      return suggestion ? [{ tool: name, ...suggestion }] : [];
    }),
  );
  // One that draws on another analysis does without it where that one does not suit.
  const isLacking = (value: unknown): boolean =>
    tools.some(({ name }) => name === value) && !suggested.some(({ tool }) => tool === value);
  const analyses = suggested.map(({ values, ...analysis }) => ({
    ...analysis,
    ...(values && { values: Object.fromEntries(Object.entries(values).filter(([, value]) => !isLacking(value))) }),
  }));
  const groups = facts.populations.length > 0 ? ` in ${counted(facts.populations.length, 'population')}` : '';
  const filters = among(setParameters, filtering);
  const geno = Number(filters.find(({ key }) => key === 'geno')?.value);
  const triesOthers = geno > 0 && facts.missing > 0 && facts.samples * facts.snps <= MOST_CALLS_TO_RERUN;
  return {
    seed: given.seed === undefined ? drawSeed() : Number(given.seed),
    inputs: context.inputs,
    facts,
    description: `${counted(facts.samples, 'sample')}${groups} and ${counted(facts.snps, 'site')}: ${kindOfData(facts)}`,
    data: among(inputParameters, reading),
    filters,
    analyses,
    robustness: triesOthers
      ? [{ key: 'geno', value: otherLimits(geno), why: 'whether the main results hold under these' }]
      : [],
  };
}

/** As it stands after a key, quoted where it must be. */
function inline(value: Value | Values): string {
  const texts = (own: Value | Values | undefined): unknown => {
    if (Array.isArray(own)) return own.length === 1 ? formatValue(own) : own.map(formatValue);
    if (typeof own !== 'object') return formatValue(own ?? '');
    return Object.fromEntries(
      Object.entries(own).flatMap(([key, each]) => (each === undefined ? [] : [[keyInFile(key), texts(each)]])),
    );
  };
  const document = new (yaml().Document)(undefined, { schema: 'failsafe' });
  document.contents = document.createNode(texts(value), { flow: true });
  return document.toString({ lineWidth: 0, blockQuote: false }).trim();
}

/** The key and value of each choice, as the file has them. */
export function planLines({
  data,
  filters,
  analyses,
  robustness,
}: ProjectPlan): Record<'data' | 'filters' | 'analyses' | 'robustness', [line: string, why: string][]> {
  const line = ({ key, value, why }: ChosenValue): [string, string] => [`${keyInFile(key)}: ${inline(value)}`, why];
  return {
    data: data.map(line),
    filters: filters.map(line),
    robustness: robustness.map(line),
    analyses: analyses.map(({ tool, values = {}, why }) => [`${tool}: ${inline(values)}`, why]),
  };
}

/** For a peas.yaml in `folder`. */
export function planText(plan: ProjectPlan, folder: string): string {
  const fromFolder = (path: string): string => {
    const near = relative(folder, path);
    return isAbsolute(path) && near.startsWith('..') ? path : near;
  };
  const data = plan.data.map((each) => ({
    ...each,
    value: movePaths(inputParameters, { [each.key]: each.value }, fromFolder)[each.key] as Value,
  }));
  const lines = planLines({ ...plan, data });
  const section = (own: [string, string][]): string[] => own.map(([line, why]) => `  ${line}${why && ` # ${why}`}`);
  return [
    '# A project of PEAS Workbench. Change it here or in the workbench; "peas run" then redoes what that touches.',
    `# The data has ${plan.description}.`,
    `version: ${PROJECT_VERSION}`,
    `seed: ${plan.seed}`,
    '',
    '# The input, and the flags that choose and read data. Paths start at this file.',
    'data:',
    `  input: ${inline(plan.inputs.map(fromFolder))}`,
    ...section(lines.data),
    '',
    '# To leave out or relabel samples, and to order, name and colour populations, add lines like these:',
    '#   samples:',
    '#     leave-out: { SAMPLE: the reason }',
    '#     relabel: { SAMPLE: POP }',
    '#     merge: { NEW: [POP1, POP2] }',
    '#   populations:',
    '#     POP: { name: "*Genus species*", color: "#1b9e77" }',
    '',
    '# The flags of "peas filter". One that is not named is off; "mind: 0.5" would drop poorly called samples.',
    'filters:',
    ...section(lines.filters),
    '',
    '# Each is a tool with its own flags. "peas help TOOL" lists them.',
    'analyses:',
    ...section(lines.analyses),
    '',
    ...(lines.robustness.length > 0
      ? [
          '# Each filter here is changed in turn, and flagged samples are left out once.',
          'robustness:',
          ...section(lines.robustness),
          '',
        ]
      : []),
  ].join('\n');
}

export function checkNoProject(folder: string): void {
  const file = join(folder, PROJECT_FILE);
  if (existsSync(file))
    throw runError('a project is here already. Run it with peas run, or start another with --dir.', { file });
}

/** Never replaces a project's file. */
export async function createProject(plan: ProjectPlan, folder: string): Promise<Project> {
  const [file, text] = [join(folder, PROJECT_FILE), planText(plan, resolve(folder))];
  const project = await parseProject(text, file);
  onFile(folder, () => mkdirSync(folder, { recursive: true }));
  onFile(file, () => {
    try {
      writeFileSync(file, text, { flag: 'wx' });
    } catch (error) {
      if (systemCode(error) === 'EEXIST') checkNoProject(folder);
      else rmSync(file, { force: true });
      throw error;
    }
  });
  return project;
}
