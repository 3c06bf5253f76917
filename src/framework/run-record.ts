import type { SampleTable } from '../core/genotypes/sample-table.ts';
import { VERSION } from '../core/installation.ts';
import { forTerminal } from '../core/text/escape.ts';
import type { Swatch } from '../figures/model.ts';
import type { InputFingerprint } from '../jobs/fingerprint.ts';
import type { Values } from './parameters.ts';
import type { RunReport, RunRequest } from './tool.ts';

export const RUN_RECORD_VERSION = 2;

/** What a run keeps of its table of samples, from which its figures take their colours. Opening the data fills it in. */
export interface Labels extends Pick<SampleTable, 'columns'> {
  palette: Swatch[];
  samples: string[];
}

export function noLabels(): Labels {
  return { palette: [], samples: [], columns: [] };
}

/** What the workbench and `peas plot` show of a run. */
export type RunResults = Omit<RunReport, 'tool' | 'command' | 'seed' | 'seconds'> & { labels?: Labels };

/** PREFIX.TOOL.run.json. Every later release must read every version of it. */
export interface RunRecord {
  formatVersion: number;
  peasVersion: string;
  tool: string;
  command: string;
  /** Where relative paths start. */
  directory: string;
  started: string;
  seconds: number;
  seed: number;
  /** As given on the command line. */
  arguments: string[];
  /** All of them, with defaults filled in; null for those left unset. */
  parameters: Record<string, NonNullable<Values[string]> | null>;
  inputs: InputFingerprint[];
  outputs: string[];
  /** The names of the files that earlier runs to this prefix left beside them, if there are any. */
  oldFiles?: string[];
  /** Since version 2. */
  results?: RunResults;
}

export function runRecord(
  request: RunRequest,
  { tool, command, seed, seconds, ...results }: RunReport,
  labels: Labels,
  started: Date,
  inputs: InputFingerprint[],
): RunRecord {
  return {
    formatVersion: RUN_RECORD_VERSION,
    peasVersion: VERSION,
    tool,
    command,
    directory: process.cwd(),
    started: started.toISOString(),
    seconds,
    seed,
    arguments: request.inputs,
    parameters: Object.fromEntries(Object.entries(request.values).map(([key, value]) => [key, value ?? null])),
    inputs,
    outputs: results.files.map(({ path }) => path),
    results: results.views.some(({ kind }) => kind !== 'table') ? { ...results, labels } : results,
  };
}

/** The results stand last, on one line: indentation would multiply the size of a heat map. */
export function recordText({ results, ...record }: RunRecord): string {
  return `${JSON.stringify(record, null, 2).slice(0, -2)},\n  "results": ${JSON.stringify(results)}\n}\n`;
}

export function runLog(record: RunRecord, { summary, warnings }: RunReport): string {
  const lines = [
    `PEAS Workbench ${record.peasVersion}`,
    `Command: ${record.command}`,
    `Folder: ${record.directory}`,
    `Started: ${record.started}`,
    '',
    ...summary.map(({ label, text }) => `${label}: ${text}`),
    ...warnings.map((warning) => `Warning: ${warning}`),
    '',
    ...record.outputs.map((path) => `Wrote: ${path}`),
    `Took: ${record.seconds} s`,
  ];
  return `${lines.map(forTerminal).join('\n')}\n`;
}
