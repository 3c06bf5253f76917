/** From peas.yaml to a project. Its keys are the flags of the tools' own definitions, read by the same code. */
import { dirname, normalize, resolve } from 'node:path';
import { PeasError } from '../../core/errors.ts';
import { didYouMean } from '../../core/text/nearest.ts';
import { firstFew, listed, quoted } from '../../core/text/phrases.ts';
import { parseColour } from '../../figures/palette.ts';
import { inputParameters, READING_KEYS } from '../../framework/input-parameters.ts';
import {
  formatValue,
  namesFile,
  type Parameter,
  type Parameters,
  parseValue,
  type Value,
  type Values,
} from '../../framework/parameters.ts';
import { TOOL_NAMES, toolNamed } from '../../framework/registry.ts';
import { checkRequest } from '../../framework/request.ts';
import { runParameters } from '../../framework/run-parameters.ts';
import type { Tool } from '../../framework/tool.ts';
import type { SampleDecisions } from '../../steps/sets/decisions.ts';
import type { PopulationChoice } from '../../steps/sets/look.ts';
import { checkSetValues, setParameters } from '../data/parameters.ts';
import {
  keyInFile,
  PROJECT_VERSION,
  type Project,
  type ProjectAnalysis,
  type ProjectFigure,
  prefixOf,
  RESERVED_NAMES,
  RESULTS,
  SECTIONS,
  SNP_SETS,
  type SnpSet,
  withoutFlags,
} from '../project.ts';
import { apartFrom, requestOf } from '../requests.ts';
import { type Entry, parseDocument, projectFile, readText } from './document.ts';

const LISTS: Parameter['kind'][] = ['numbers', 'choices', 'texts'];
const WIDTH: Parameter = { kind: 'number', min: 30, max: 500, label: '', help: '' };

function readValue(entry: Entry, parameter: Parameter, given?: string): Value {
  const takesMany = LISTS.includes(parameter.kind) || 'repeatable' in parameter || parameter.kind === 'text';
  // A comma in an item of a list is part of a name, unless the items are whole sets of populations.
  const isOfNames = parameter.kind === 'texts' && typeof parameter.populations !== 'number' && entry.isList;
  const text = given ?? (isOfNames ? formatValue(entry.texts()) : takesMany ? entry.texts().join() : entry.text());
  try {
    return parseValue(parameter, text);
  } catch (error) {
    if (!(error instanceof PeasError)) throw error;
    const words = [
      ...('choices' in parameter ? parameter.choices : []),
      ...('words' in parameter ? (parameter.words ?? []) : []),
    ];
    const wrong = text.split(',').find((word) => !words.includes(word.trim())) ?? '';
    throw entry.mistake(`${entry.key}: ${error.failure.problem}${didYouMean(wrong, words)}`);
  }
}

/** `others` are keys that the caller reads. */
function readValues(section: Entry | undefined, parameters: Parameters, others: string[] = [], what?: string): Values {
  const keys = new Map(Object.keys(parameters).map((key) => [keyInFile(key), key]));
  const entries = section?.entries([...others, ...keys.keys()], what) ?? [];
  return Object.fromEntries(
    entries.flatMap((entry) => {
      const key = keys.get(entry.key);
      return key === undefined || others.includes(entry.key) ? [] : [[key, readValue(entry, parameters[key])]];
    }),
  );
}

/** Places what a tool says of values that do not go together. */
function checked(section: Entry, check: () => unknown): void {
  try {
    check();
  } catch (error) {
    if (!(error instanceof PeasError)) throw error;
    const { parameter, problem } = error.failure;
    throw (section.get(keyInFile(parameter ?? '')) ?? section).mistake(withoutFlags(problem));
  }
}

/** Stops for a key that stands in another section than its own. */
function refuseStrays(section: Entry | undefined, keys: readonly string[], own: Parameters, home: string): void {
  const stray = keys.flatMap((key) => (Object.hasOwn(own, key) ? [] : (section?.get(keyInFile(key)) ?? [])))[0];
  if (stray) throw stray.mistake(`${stray.key} belongs under ${home}.`);
}

function decisionsIn(samples: Entry | undefined): SampleDecisions {
  samples?.entries(['leave-out', 'relabel', 'merge']);
  const [leaveOut, relabel, merge] = ['leave-out', 'relabel', 'merge'].map((key) => samples?.get(key));
  const merged = new Map<string, string>();
  for (const entry of merge?.entries() ?? []) {
    for (const member of entry.texts()) {
      if (merged.has(member)) throw entry.mistake(`${quoted(member)} is merged into ${merged.get(member)} already.`);
      merged.set(member, entry.key);
    }
  }
  return {
    leaveOut: leaveOut?.isList
      ? leaveOut.texts().map((sample) => [sample, ''])
      : (leaveOut?.entries() ?? []).map((entry) => [entry.key, entry.isEmpty ? '' : entry.text()]),
    relabel: (relabel?.entries() ?? []).map((entry) => [entry.key, entry.text()]),
    merge: [...merged],
  };
}

function populationsIn(populations: Entry | undefined): PopulationChoice[] {
  if (populations?.isList) return [...new Set(populations.texts())].map((name) => ({ name }));
  const printed = new Set<string>();
  return (populations?.entries() ?? []).map((entry) => {
    entry.entries(['name', 'color', 'apart'], 'a key of a population');
    const given = entry.get('color');
    const colour = given && parseColour(given.text());
    if (given && !colour) throw given.mistake(`${quoted(given.text())} is not a colour such as "#1b9e77" or teal.`);
    const label = entry.get('name')?.text();
    if (printed.has(label ?? entry.key))
      throw entry.mistake(
        `two populations would be called ${quoted(label ?? entry.key)}. To join them, use merge under samples.`,
      );
    printed.add(label ?? entry.key);
    const apart = entry.get('apart');
    const isApart = apart && readValue(apart, { kind: 'flag', label: '', help: '' }) === true;
    return { name: entry.key, label, colour, ...(isApart && { apart: true }) };
  });
}

/** A name becomes a folder or a file, also where letter case is ignored. */
function checkNames(entries: Entry[], reserved: readonly string[] = []): void {
  const taken = new Set(reserved);
  for (const entry of entries) {
    if (!/^[\p{L}\p{N}][\p{L}\p{N}_-]{0,59}$/u.test(entry.key))
      throw entry.mistake(`${quoted(entry.key)} cannot name a file. Use letters, digits and hyphens.`);
    if (taken.has(entry.key.toLowerCase()))
      throw entry.mistake(`the name ${quoted(entry.key)} is taken. Choose another.`);
    taken.add(entry.key.toLowerCase());
  }
}

/** Whether it can work on a set of SNPs. */
export function suitsProjects({ name, input, outputs }: Tool): boolean {
  return input === 'genotypes' && outputs.length > 0 && !['merge', 'shared', 'study'].includes(name);
}

/** What an analysis may be given: the tool's own flags, and those that choose among the samples and SNPs. */
export function analysisParameters(tool: Tool): Parameters {
  const choosing = Object.entries(inputParameters).filter(
    ([key]) => !(READING_KEYS as readonly string[]).includes(key),
  );
  return { ...tool.parameters, ...Object.fromEntries(choosing), seed: runParameters.seed };
}

async function toolOf(entry: Entry): Promise<Tool> {
  const given = entry.get('tool');
  const name = given?.text() ?? entry.key;
  if (!TOOL_NAMES.includes(name)) {
    const advice = given
      ? ' peas --help lists the tools.'
      : ' For a name of your own, add its tool, as in "{ tool: pca }".';
    throw (given ?? entry).mistake(`there is no tool ${quoted(name)}.${didYouMean(name, TOOL_NAMES) || advice}`);
  }
  const tool = await toolNamed(name);
  if (suitsProjects(tool)) return tool;
  throw (given ?? entry).mistake(`${name} cannot be an analysis of a project. Run it by itself: peas ${tool.example}`);
}

/** The step in whose folder a file lies. */
function stepHolding(path: string): string | undefined {
  const [folder, step, file] = normalize(path).split('/');
  return folder === RESULTS && file !== undefined ? step : undefined;
}

function analysisIn(entry: Entry, tools: Map<string, Tool>): ProjectAnalysis {
  const tool = tools.get(entry.key) as Tool;
  const parameters = analysisParameters(tool);
  refuseStrays(entry, READING_KEYS, parameters, 'data');
  refuseStrays(entry, Object.keys(setParameters), parameters, 'filters');
  const values = readValues(entry, parameters, ['tool', 'snps'], `a key of ${tool.name}`);
  const needs: string[] = [];
  for (const [key, value] of Object.entries(values)) {
    if (!namesFile(parameters[key], value)) continue;
    // The name of an analysis stands for the record of its run.
    const named = tools.get(value);
    if (named) values[key] = `${prefixOf(value)}.${named.name}.run.json`;
    const step = stepHolding(values[key] as string);
    if (step !== undefined && tools.has(step)) needs.push(step);
  }
  const given = entry.get('snps');
  const snps = given
    ? (readValue(given, { kind: 'choice', choices: SNP_SETS, label: '', help: '' }) as SnpSet)
    : (tool.analysis?.snps ?? 'all');
  if (given && (snps === 'neutral' || snps === 'outliers')) {
    const scans = [...tools.keys()].filter((name) => name !== entry.key && tools.get(name)?.name === 'outliers');
    const scan = scans.includes('outliers') ? 'outliers' : scans[0];
    if (scan === undefined)
      throw given.mistake(`snps: ${snps} needs a scan for outliers. Add "outliers: {}" to the analyses.`);
    if (values.extract !== undefined) throw given.mistake(`snps: ${snps} cannot go with extract. Use exclude.`);
    values.extract = `${prefixOf(scan)}.${snps}.txt`;
    needs.push(scan);
  }
  const analysis = { name: entry.key, tool, snps, values, needs: [...new Set(needs)] };
  checked(entry, () => checkRequest(tool, requestOf(analysis, 0)));
  return analysis;
}

async function analysesIn(section: Entry | undefined): Promise<ProjectAnalysis[]> {
  const entries = section?.entries() ?? [];
  checkNames(entries, RESERVED_NAMES);
  const tools = new Map<string, Tool>();
  for (const entry of entries) tools.set(entry.key, await toolOf(entry));
  const waiting = entries.map((entry) => analysisIn(entry, tools));
  const ordered: ProjectAnalysis[] = [];
  while (waiting.length > 0) {
    const next = waiting.findIndex(({ needs }) => needs.every((need) => ordered.some(({ name }) => name === need)));
    if (next < 0) {
      const problem = `none of ${listed(waiting.map(({ name }) => name))} can start: each waits for the results of one of them.`;
      throw entries[entries.findIndex(({ key }) => key === waiting[0].name)].mistake(problem);
    }
    ordered.push(...waiting.splice(next, 1));
  }
  return ordered;
}

function figuresIn(section: Entry | undefined, analyses: ProjectAnalysis[]): ProjectFigure[] {
  const entries = section?.entries() ?? [];
  checkNames(entries);
  const names = analyses.map(({ name }) => name);
  return entries.map((entry) => {
    if (!entry.isList) entry.entries(['panels', 'width-mm'], 'a key of a figure');
    const [given, width] = [entry.isList ? entry : entry.get('panels'), entry.get('width-mm')];
    const panels = given?.texts() ?? [];
    if (!given || panels.length === 0) throw entry.mistake(`${entry.key} needs panels, as in "{ panels: [pca] }".`);
    const unknown = panels.map((panel) => panel.split('/')[0]).find((name) => !names.includes(name));
    if (unknown !== undefined) {
      const known = names.length > 0 ? ` The analyses are ${firstFew(names, 20)}.` : '';
      throw given.mistake(`there is no analysis ${quoted(unknown)}.${didYouMean(unknown, names)}${known}`);
    }
    return { name: entry.key, panels, widthMm: width && (readValue(width, WIDTH) as number) };
  });
}

function robustnessIn(section: Entry | undefined): Project['robustness'] {
  if (!section) return undefined;
  const keys = new Map(Object.keys(setParameters).map((key) => [keyInFile(key), key]));
  return Object.fromEntries(
    section.entries([...keys.keys()], 'a filter').map((entry) => {
      const key = keys.get(entry.key) as string;
      return [key, entry.texts().map((text) => readValue(entry, (setParameters as Parameters)[key], text))];
    }),
  );
}

function checkVersion(entry: Entry | undefined): void {
  const text = entry?.text() ?? String(PROJECT_VERSION);
  if (!entry || (/^[1-9]\d*$/.test(text) && Number(text) <= PROJECT_VERSION)) return;
  const advice = /^[1-9]\d*$/.test(text) ? 'Use a newer PEAS Workbench.' : `Write "version: ${PROJECT_VERSION}".`;
  throw entry.mistake(`the file is of version ${text}, and this release reads up to ${PROJECT_VERSION}. ${advice}`);
}

/** Throws a usage error, with its line, for any mistake that shows without reading the data. */
export async function parseProject(text: string, file: string): Promise<Project> {
  const { root } = parseDocument(text, file);
  checkVersion(root.get('version'));
  root.entries(SECTIONS, 'a section of a project');
  const [seed, section, filtering] = ['seed', 'data', 'filters'].map((key) => root.get(key));
  refuseStrays(section, Object.keys(setParameters), inputParameters, 'filters');
  refuseStrays(filtering, Object.keys(inputParameters), setParameters, 'data');
  const data = readValues(section, inputParameters, ['input']);
  const inputs = section?.get('input')?.texts() ?? [];
  if (!section || inputs.length === 0)
    throw (section ?? root).mistake('a project needs its genotypes, as in "data: { input: [my.vcf.gz] }".');
  const circular = section.entries().find((entry) => entry.texts().some((path) => stepHolding(path) !== undefined));
  if (circular)
    throw circular.mistake(`files in ${RESULTS}/ are made from the data. Copy this one elsewhere to use it here.`);
  const filters = readValues(filtering, setParameters, [], 'a filter');
  if (filtering) checked(filtering, () => checkSetValues(filters));
  const analyses = await analysesIn(root.get('analyses'));
  const populations = populationsIn(root.get('populations'));
  for (const analysis of analyses) {
    const apart = apartFrom(analysis.tool.name, analysis.values, populations);
    if (apart.length > 0) analysis.apart = apart;
  }
  return {
    folder: resolve(dirname(file)),
    seed: seed ? (readValue(seed, runParameters.seed) as number) : 1,
    inputs,
    data,
    filters,
    samples: decisionsIn(root.get('samples')),
    populations,
    analyses,
    figures: figuresIn(root.get('figures'), analyses),
    robustness: robustnessIn(root.get('robustness')),
    lineOf: (...keys) => keys.reduce<Entry | undefined>((entry, key) => entry?.get(key), root)?.line,
  };
}

/** `place` is the project's folder, or its file. */
export async function readProject(place: string): Promise<Project> {
  const file = projectFile(place);
  return parseProject(readText(file), file);
}
