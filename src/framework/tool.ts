import type { CheckText, Concerns } from '../core/checks.ts';
import type { Method } from '../core/references.ts';
import type { HistogramView, View } from '../figures/model.ts';
import type { Job } from '../jobs/job.ts';
import type { Outputs, WrittenFile } from '../jobs/outputs.ts';
import type { DataFacts, Suggestion } from './data-facts.ts';
import { type InputValues, inputParameters } from './input-parameters.ts';
import type { Parameters, Values, ValuesOf } from './parameters.ts';
import { runParameters } from './run-parameters.ts';
import type { Labels } from './run-record.ts';
import { gzipParameter, type Output } from './tool-outputs.ts';

export type Json = string | number | boolean | null | Json[] | { [key: string]: Json };

/** A tool with its inputs and the values that were given: all that a command line says. */
export interface RunRequest {
  tool: string;
  inputs: string[];
  values: Values;
}

export interface NextStep extends RunRequest {
  /** Such as "Distances between populations". */
  title: string;
}

/** One of the few numbers that sum up an analysis. Its label is the same in every run, so that runs can be compared. */
export interface Headline {
  /** Such as "Mean FST". */
  label: string;
  value: number | null;
  decimals: number;
}

export interface ToolResult {
  /** The keys of --json. Once released, a key stays. */
  facts: Record<string, Json>;
  /** The first figure that is not secondary is the main one. */
  views: View[];
  /** Every analysis gives these two. Results that 0.2.0 stored have neither. */
  methods?: Method[];
  headlines?: Headline[];
  /** What one would naturally do with these outputs. */
  next?: NextStep[];
}

export interface SummaryLine {
  label: string;
  text: string;
}

/** A finished run, as plain data. */
export interface RunReport extends ToolResult {
  tool: string;
  command: string;
  seed: number;
  seconds: number;
  summary: SummaryLine[];
  warnings: string[];
  /** Each is among the warnings or the summary's notes too. Reports stored by 0.1.0 have none; read those of 0.2.0 with `storedCheck`. */
  checks?: CheckText[];
  /** What was looked for and not found. */
  passes?: CheckText[];
  files: WrittenFile[];
}

export interface ToolContext extends Job {
  tool: string;
  inputs: string[];
  /** The command line that repeats this run, seed included. */
  command: string;
  seed: number;
  outputs: Outputs;
  labels: Labels;
  /** What has been said and warned so far. */
  summary: readonly SummaryLine[];
  warnings: readonly string[];
  checks: readonly CheckText[];
  passes: readonly CheckText[];
  /** Opening the data arranges for their checks. */
  concerns?: Concerns;
  /** The tool neither uses coordinates nor judges the data, so a slip in them is only a note. */
  ignoresPlaces?: boolean;
  /** Records a file that the run reads: it is fingerprinted, and no output may replace it. */
  reads(path: string): void;
}

export interface PreviewState {
  /** SNPs that the run would keep, exactly, and of how many. */
  kept: number;
  total: number;
  /** Such as "missing -71   MAF -24". */
  detail: string;
  /** The samples that it would keep, by population; those without one come last. */
  samples?: { name: string; kept: number; total: number }[];
  histogram?: HistogramView;
}

/** What a form shows while values are typed, from statistics that are gathered once in the background. */
export interface Preview<V> {
  /** What of its own values changes the statistics. A change of the inputs or of an input parameter always does. */
  dependsOn?(values: Partial<V>): unknown;
  /** Returns a function fast enough for every key. `focus` is the key of the field that has the cursor. */
  gather(context: PreviewContext, values: V): Promise<(values: V & { seed: number }, focus: string) => PreviewState>;
}

export type PreviewContext = Job & Pick<ToolContext, 'inputs' | 'reads'>;

export interface RunSize {
  samples: number;
  populations: number;
  threads: number;
}

export const TOOL_GROUPS = [
  'Look at data',
  'Prepare data',
  'Distances and trees',
  'Population structure',
  'Diversity and history',
  'Along the genome',
] as const;

/** What an analysis answers. Results are arranged in this order. */
export const QUESTIONS = [
  'Quality',
  'Diversity',
  'Differentiation',
  'Structure',
  'History',
  'Selection',
  'Geography',
] as const;

export interface Analysis extends Partial<Concerns> {
  question: (typeof QUESTIONS)[number];
  /** What suits it: all SNPs of good quality, those that pass a limit on frequency too, or those less the linked. */
  snps: 'all' | 'common' | 'unlinked';
  /** Whether peas init puts it into a new project, why, and with what values. */
  suits?(data: DataFacts): Suggestion | false;
}

/** The one definition from which the menu, the form, the flags, the help and the run record all come. */
export interface Tool<P extends Parameters = Parameters> {
  name: string;
  /** For menus: at most 24 characters. */
  title: string;
  /** One line of at most 50 characters. */
  purpose: string;
  group: (typeof TOOL_GROUPS)[number];
  /** Its place within the group. */
  rank: number;
  /** Other words that find it: PEAS program names and the terms of other programs. */
  keywords: string[];
  input: 'genotypes' | 'matrix' | 'record' | 'none';
  /** Absent for a tool that only looks at data or prepares it. */
  analysis?: Analysis;
  parameters: P;
  /** A command without the leading `peas`. */
  example: string;
  /** In the order of the help. None means that it only prints, and leaves no log or record. */
  outputs: Output<ValuesOf<P> & InputValues>[];
  /** Whether a run with these values writes nothing, and so leaves no log or record either. */
  printsOnly?(values: ValuesOf<P>): boolean;
  /** Throws a usage error for values that do not go together. */
  check?(values: ValuesOf<P> & InputValues): void;
  /** Whether a run with these values makes random draws, so that its command needs the seed. */
  draws?(values: ValuesOf<P> & InputValues): boolean;
  /** The most shardable stages that a run with these values has. Without it a tool is one job on a cluster. */
  shardableStages?(values: ValuesOf<P> & InputValues): number;
  /** What a run holds beyond streaming, for the memory that a cluster job asks for. */
  memoryBytes?(values: ValuesOf<P> & InputValues, size: RunSize): number;
  preview?: Preview<ValuesOf<P> & InputValues>;
  run(context: ToolContext, values: ValuesOf<P> & InputValues): Promise<ToolResult>;
}

/** Each tool is the default export of tools/NAME/tool.ts. */
export function defineTool<const P extends Parameters>(tool: Tool<P>): Tool {
  return { ...tool, parameters: { ...tool.parameters, ...gzipParameter(tool.outputs) } } as unknown as Tool;
}

export function allParameters(tool: Tool): Parameters {
  return { ...tool.parameters, ...(tool.input === 'genotypes' ? inputParameters : {}), ...runParameters };
}
