import type { Values } from '../../framework/parameters.ts';
import type { RunRequest } from '../../framework/tool.ts';
import type { OpenData } from '../data/open-data.ts';
import type { Overview } from '../data/overview.ts';
import type { Answers } from '../form/answers.ts';

export interface ChoiceStep {
  kind: 'choice';
  question: string;
  /** Where the answer is kept: a tool's parameter, or with `OWN` a choice of the wizard itself. */
  tool: string;
  key: string;
  options: { value: string; label: string; about: string }[];
}

export interface FieldsStep {
  kind: 'fields';
  question: string;
  tool: string;
  keys: string[];
  /** Only for a tool that reads the open data itself, so that the count is the run's. */
  preview?: boolean;
}

export type Step = { title: string } & (
  | { kind: 'files'; leastFiles?: number }
  | { kind: 'populations' }
  | { kind: 'loci' }
  | ChoiceStep
  | FieldsStep
);

export const OWN = 'wizard';

/** What has been answered so far. */
export interface Situation {
  data: OpenData;
  /** Known from the second step on. */
  overview?: Overview;
  out: string;
  seed: Values[string];
  /** The checked values of a tool's fields, or the wizard's own choices. */
  valuesOf(tool: string): Values;
}

/** Questions that end in commands. The review is added to its steps. */
export interface Wizard {
  name: string;
  /** At most 33 characters, and the purpose 41. */
  title: string;
  purpose: string;
  keywords: string[];
  out: string;
  /** By tool, where they differ from the tool's defaults. */
  presets?: Record<string, Answers>;
  steps(situation: Situation): Step[];
  /** What the review says that the commands will do. */
  plan(situation: Situation): string;
  requests(situation: Situation): RunRequest[];
}

export const DATA_STEPS: Step[] = [
  { kind: 'files', title: 'Data' },
  { kind: 'populations', title: 'Populations' },
];

/** A run of a tool on the open data. */
export function onData(tool: string, { data, out, valuesOf }: Situation, more: Values = {}): RunRequest {
  return { tool, inputs: data.inputs, values: { ...data.values, ...valuesOf(tool), out, ...more } };
}

export function hasPopulations({ data, overview }: Situation): boolean {
  return data.values.pops !== undefined || overview?.listed.populations.labelled === true;
}
