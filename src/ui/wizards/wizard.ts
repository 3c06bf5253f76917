import { ENDINGS } from '../../core/formats/writing/writer.ts';
import { SHEET_KEYS } from '../../framework/input-parameters.ts';
import type { Values } from '../../framework/parameters.ts';
import type { RunRequest } from '../../framework/tool.ts';
import { planWriting } from '../../steps/output/parameters.ts';
import type { Sizes } from '../data/matching.ts';
import { type OpenData, only } from '../data/open-data.ts';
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

/** A list of populations to tick. The answer is kept with `OWN`, as names with commas between them. */
export interface TickStep {
  kind: 'tick';
  question: string;
  key: string;
  judge(ticked: string[]): { told?: string; problem?: string };
}

export type Step = { title: string } & (
  | { kind: 'files'; leastFiles?: number }
  | { kind: 'populations' }
  | { kind: 'loci' }
  | ChoiceStep
  | TickStep
  | FieldsStep
);

export const OWN = 'wizard';

/** What has been answered so far. */
export interface Situation {
  data: OpenData;
  /** Known from the second step on. */
  overview?: Overview;
  /** Without the samples that are left out. Empty where no populations are named. */
  populations: Sizes;
  /** Whether some samples have no population. */
  hasUnlabelled: boolean;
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
  /** With the name of the input, it names the folder of the results. */
  folder(situation: Situation): string;
  /** By tool, where they differ from the tool's defaults. `valuesOf` gives only what has been answered. */
  presets?(situation: Situation): Record<string, Answers>;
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

/** From this many SNPs, a table with a row for each is larger and slower than all else that a run writes. */
const MANY_SNPS = 200_000;

export function isLarge({ overview }: Situation): boolean {
  const summed = overview?.files.reduce((sum, { snps }) => sum + snps.count, 0);
  return (overview?.snps?.count ?? summed ?? 0) >= MANY_SNPS;
}

/** Populations that came from file names or families are in the file that the first step writes for them. */
function carriedPopulations(situation: Situation, first: string): Values {
  const { values } = situation.data;
  if (values.pops !== undefined && values.pops !== 'fid') return only(values, SHEET_KEYS);
  return hasPopulations(situation) ? { pops: `${first}.pops.tsv` } : {};
}

/** Makes the later steps of a chain: each a run of a tool on the genotypes that were written under `prefix`. */
export function following(
  situation: Situation,
  first: RunRequest,
): (prefix: string, tool: string, more: Values) => RunRequest {
  const { to } = first.values as { to?: string };
  const [ending] = ENDINGS[planWriting(situation.overview?.listed.origins ?? [], { to }).format];
  const carried = {
    ...carriedPopulations(situation, String(first.values.out)),
    ...only(situation.data.values, ['ploidy']),
  };
  return (prefix, tool, more) => ({
    tool,
    inputs: [prefix + ending],
    values: { ...carried, ...situation.valuesOf(tool), ...more },
  });
}

export const QUALITY_PRESETS: Answers = { mind: '0.5', geno: '0.2', maf: 'auto', hwe: 'auto' };

export function qualityStep(situation: Situation, tool: string): Step {
  return {
    kind: 'fields',
    title: 'Quality filters',
    question: 'Which SNPs and samples are good enough? These limits suit most data.',
    tool,
    keys: ['geno', 'maf', ...(hasPopulations(situation) ? ['hwe'] : []), 'mind'],
    preview: true,
  };
}

export const PRUNING_STEP: Step = {
  kind: 'fields',
  title: 'Pruning',
  question: 'How much LD may remain?',
  tool: 'prune',
  keys: ['r2', 'windowKb'],
};
