import { VERSION } from '../core/installation.ts';
import { forTerminal } from '../core/text/escape.ts';
import type { InputFingerprint } from '../jobs/fingerprint.ts';
import type { Values } from './parameters.ts';
import type { RunReport, RunRequest } from './tool.ts';

export const RUN_RECORD_VERSION = 1;

/** PREFIX.TOOL.run.json. Every later release must read every version of it. */
export interface RunRecord {
  formatVersion: typeof RUN_RECORD_VERSION;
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
}

export function runRecord(
  request: RunRequest,
  report: RunReport,
  started: Date,
  inputs: InputFingerprint[],
): RunRecord {
  return {
    formatVersion: RUN_RECORD_VERSION,
    peasVersion: VERSION,
    tool: request.tool,
    command: report.command,
    directory: process.cwd(),
    started: started.toISOString(),
    seconds: report.seconds,
    seed: report.seed,
    arguments: request.inputs,
    parameters: Object.fromEntries(Object.entries(request.values).map(([key, value]) => [key, value ?? null])),
    inputs,
    outputs: report.files.map(({ path }) => path),
  };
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
