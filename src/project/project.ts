/** A project, as its peas.yaml states it, with every value checked. */
import type { CheckText } from '../core/checks.ts';
import { flagOf, type Value, type Values } from '../framework/parameters.ts';
import type { Tool } from '../framework/tool.ts';
import type { SampleDecisions } from '../steps/sets/decisions.ts';
import type { PopulationChoice } from '../steps/sets/look.ts';
import { SET_NAMES } from '../steps/sets/set-file.ts';

export const PROJECT_FILE = 'peas.yaml';
export const PROJECT_VERSION = 1;
/** Beside the project's file, like every path here. */
export const RESULTS = 'results';
/** The steps before and after the analyses. */
export const DATA_STEP = 'data';
export const PAPER_STEP = 'paper';
/** Folders of the results that are no analysis's. */
export const RESERVED_NAMES = [DATA_STEP, PAPER_STEP, 'robustness'];
/** Of peas.yaml, in their usual order. */
export const SECTIONS = [
  'version',
  'seed',
  'data',
  'samples',
  'populations',
  'filters',
  'analyses',
  'figures',
  'robustness',
];

/** The last two are `common`, without or only what an analysis of outliers flags. */
export const SNP_SETS = [...SET_NAMES, 'neutral', 'outliers'] as const;
export type SnpSet = (typeof SNP_SETS)[number];

export interface ProjectAnalysis {
  /** Its key under `analyses`, which names its folder. */
  name: string;
  tool: Tool;
  snps: SnpSet;
  /** Those that the file gives, by the parameter's key. */
  values: Values;
  /** The analyses whose files it reads. */
  needs: string[];
  /** The labels whose samples it leaves out, since they form no population. */
  apart?: string[];
}

export interface ProjectFigure {
  /** Such as figure-1, which names its files. */
  name: string;
  /** Each is an analysis, for its main figure, or ANALYSIS/ID. */
  panels: string[];
  widthMm?: number;
}

export interface Project {
  /** Absolute. */
  folder: string;
  seed: number;
  inputs: string[];
  /** The flags that choose and read data, as far as the file gives them. So too `filters`. */
  data: Values;
  filters: Values;
  samples: SampleDecisions;
  /** In their order. Populations that the file does not list follow them. */
  populations: PopulationChoice[];
  /** In the order of the file, but each after those that it needs. */
  analyses: ProjectAnalysis[];
  figures: ProjectFigure[];
  /** By the key of a filter, the other values to try. Absent where the file asks for no such check. */
  robustness?: Record<string, Value[]>;
  /** Of a key in the file, given with the keys above it. */
  lineOf(...keys: string[]): number | undefined;
}

export function stepFolder(step: string): string {
  return `${RESULTS}/${step}`;
}

export function prefixOf(analysis: string): string {
  return `${stepFolder(analysis)}/${analysis}`;
}

/** A parameter's key as peas.yaml spells it: `minDepth` is min-depth. */
export function keyInFile(key: string): string {
  return flagOf(key).slice(2);
}

/** A check for someone who edits the project's file: with keys for flags, and without other commands to run. */
export function inProjectWords({ text }: CheckText): string {
  const sentences = text.split(/(?<=\.) /);
  return withoutFlags(sentences.filter((sentence, at) => at === 0 || !/\bpeas [a-z]/.test(sentence)).join(' '));
}

/** A tool's message with its flags spelled as keys. Those that say how to run stay flags. */
export function withoutFlags(text: string): string {
  return text.replace(/(?<![\w-])--(?!memory|threads|debug)([a-z][a-z\d-]*)/g, '$1');
}
