import { existsSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { packagePath } from '../../core/installation.ts';
import { demoRequest } from '../../framework/demo.ts';
import { inputParameters, SHEET_KEYS } from '../../framework/input-parameters.ts';
import { movePaths, type Parameters, parseValue, type Values } from '../../framework/parameters.ts';
import type { SnpSet } from '../../project/project.ts';
import { setFile } from '../../project/requests.ts';
import { SET_NAMES } from '../../steps/sets/set-file.ts';
import { type Answers, answersFrom, readAnswers } from '../form/answers.ts';
import type { Settings } from '../settings.ts';
import { fromHere, withTilde } from './paths.ts';

/** Genotype files, and the values that say how to read them and who belongs where. */
export interface OpenData {
  inputs: string[];
  values: Values;
}

export interface NamedData {
  title: string;
  about: string;
  data: OpenData;
}

const MOST_RECENT = 5;
/** Every flag that starts with --in- says how to read a file. */
const READING_KEYS = [...Object.keys(inputParameters).filter((key) => /^in[A-Z]/.test(key)), 'extraColumns', 'ploidy'];

export function only<T>(values: Record<string, T>, keys: readonly string[]): Record<string, T> {
  return Object.fromEntries(keys.filter((key) => values[key] !== undefined).map((key) => [key, values[key]]));
}

/** The values that decide how the files are read. With a map, --chr says which part of it applies. */
export function readingValues<T>(values: Record<string, T>): Record<string, T> {
  return only(values, [...READING_KEYS, ...(values.map ? ['map', 'chr'] : [])]);
}

/** The values that belong to the data, and go with it from tool to tool. */
export function dataValues<T>(values: Record<string, T>): Record<string, T> {
  return { ...only(values, [...SHEET_KEYS, 'remove']), ...readingValues(values) };
}

export function withoutData<T>(values: Record<string, T>): Record<string, T> {
  return Object.fromEntries(Object.entries(values).filter(([key]) => !(key in dataValues(values))));
}

export function dataOf({ inputs, values }: OpenData): OpenData {
  return { inputs, values: dataValues(values) };
}

export function hasSameInputs(first: Pick<OpenData, 'inputs'>, second: Pick<OpenData, 'inputs'>): boolean {
  return first.inputs.join('\0') === second.inputs.join('\0');
}

/** With the answer to a question about one of the input parameters. */
export function withAnswer(data: OpenData, key: string, text: string): OpenData {
  return { ...data, values: { ...data.values, [key]: parseValue((inputParameters as Parameters)[key], text) } };
}

export const ON_PROJECT = "On the project's samples and filtered SNPs, as last run. Not for its paper.";

/** The samples and SNPs of the project in this folder. */
export function projectSet(snps: SnpSet): OpenData {
  return { inputs: [setFile(snps)], values: {} };
}

function setOf(data: Pick<OpenData, 'inputs'> | undefined): SnpSet | undefined {
  return SET_NAMES.find((set) => data && hasSameInputs(data, projectSet(set)));
}

export function isProjectSet(data: Pick<OpenData, 'inputs'> | undefined): boolean {
  return setOf(data) !== undefined;
}

/** "CEU.txt +1" */
export function shortName({ inputs }: Pick<OpenData, 'inputs'>): string {
  const set = setOf({ inputs });
  if (set) return `the project's ${set === 'all' ? 'data' : `${set} SNPs`}`;
  return basename(inputs[0]) + (inputs.length > 1 ? ` +${inputs.length - 1}` : '');
}

export function withRecent({ recent }: Settings, data: OpenData): Pick<Settings, 'recent'> {
  const inputs = data.inputs.map((input) => resolve(input));
  if (inputs[0].startsWith(packagePath('samples/')) || isProjectSet(data)) return { recent };
  const answers: Answers = movePaths(inputParameters, answersFrom(data.values), (path) => resolve(path));
  const others = recent.filter((entry) => !hasSameInputs(entry, { inputs }));
  return { recent: [{ inputs, answers }, ...others].slice(0, MOST_RECENT) };
}

function recentData({ recent }: Settings): NamedData[] {
  return recent
    .filter(({ inputs }) => inputs.length > 0 && inputs.every((input) => existsSync(input)))
    .map(({ inputs, answers }) => {
      const { values } = readAnswers(inputParameters, movePaths(inputParameters, answers, fromHere));
      const data = { inputs: inputs.map(fromHere), values: dataValues(values) };
      return { title: shortName(data), about: `Recent: ${withTilde(data.inputs[0])}`, data };
    });
}

function samples(): NamedData[] {
  const simulated = (ending: string): string => fromHere(packagePath('samples', 'simulated', `four-pops${ending}`));
  return [
    {
      title: 'HapMap sample',
      about: 'Real genotypes of CEU and YRI on chromosome 22',
      data: { inputs: demoRequest().inputs.map(fromHere), values: {} },
    },
    {
      title: 'Simulated sample',
      about: 'Four simulated populations, phased',
      data: { inputs: [simulated('.vcf.gz')], values: { pops: simulated('.pops.tsv') } },
    },
  ];
}

/** What can be opened without browsing. */
export function dataAtHand(settings: Settings): NamedData[] {
  return [...recentData(settings), ...samples()];
}
