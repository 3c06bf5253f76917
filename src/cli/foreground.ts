import { fstatSync } from 'node:fs';
import { isatty } from 'node:tty';
import type { Command } from 'commander';
import { forTerminal } from '../core/text/escape.ts';
import { runTool } from '../framework/run.ts';
import type { RunOptions } from '../framework/session.ts';
import type { RunRequest } from '../framework/tool.ts';
import { progressDisplay } from './progress.ts';
import { printReport } from './report.ts';

export interface DisplayFlags {
  json?: boolean;
  quiet?: boolean;
  verbose?: boolean;
  ascii?: boolean;
}

export function addDisplayFlags(command: Command): Command {
  return command
    .option('--json', 'Print the summary, or the error, as one JSON object.')
    .option('--quiet', 'Print no summary and no progress.')
    .option('--verbose', 'Print the whole summary, with every main figure, and not only 60 lines.')
    .option('--ascii', 'Draw in ASCII only.')
    .option('--debug', 'Add a stack trace to an error.')
    .helpOption('-h, --help', 'Show this help.');
}

export function printWarning(message: string): void {
  process.stderr.write(`Warning: ${forTerminal(message)}\n`);
}

/** Whether a warning on standard error would stand twice in one place, since the summary ends with it too. */
export function repeatsWarnings({ json, quiet }: DisplayFlags): boolean {
  const [output, errors] = [1, 2].map((stream) => fstatSync(stream));
  return !json && !quiet && output.dev === errors.dev && output.ino === errors.ino;
}

/** In a run that takes longer, a warning does not wait for the summary, since the user may want to stop. */
const SHORT_RUN_MS = 3000;

/** Shows the progress of `work`, and lets Ctrl-C stop it. `clear` makes room for a line. */
export async function inForeground<T>(
  { quiet }: DisplayFlags,
  work: (options: Pick<RunOptions, 'signal' | 'onProgress'>, clear: () => void) => Promise<T>,
): Promise<T> {
  const cancel = new AbortController();
  const stop = (): void => cancel.abort();
  const progress = quiet ? undefined : progressDisplay(process.stderr);
  // Node undoes what nohup arranges, so a run with no terminal on any stream ignores the hang-up by itself.
  const hangUp = [0, 1, 2].some(isatty) ? stop : (): void => {};
  process.on('SIGINT', stop).on('SIGTERM', stop).on('SIGHUP', hangUp);
  try {
    return await work({ signal: cancel.signal, onProgress: progress?.show }, () => progress?.clear());
  } finally {
    progress?.clear();
    process.off('SIGINT', stop).off('SIGTERM', stop).off('SIGHUP', hangUp);
  }
}

/** Runs a tool in this process, with progress and warnings on standard error and the summary on standard output. */
export function runInForeground(request: RunRequest, flags: DisplayFlags): Promise<void> {
  return inForeground(flags, (options, clear) => runAndPrint(request, flags, options, clear));
}

async function runAndPrint(
  request: RunRequest,
  flags: DisplayFlags,
  options: RunOptions,
  clear: () => void,
): Promise<void> {
  const sharesScreen = repeatsWarnings(flags);
  const shown = new Set<string>();
  let held: string[] | undefined = sharesScreen ? [] : undefined;
  const warn = (message: string): void => {
    if (held) return void held.push(message);
    clear();
    printWarning(message);
    if (sharesScreen) shown.add(message);
  };
  const release = (): void => {
    const messages = held ?? [];
    held = undefined;
    for (const message of messages) warn(message);
  };
  const timer = setTimeout(release, SHORT_RUN_MS);
  try {
    const report = await runTool(request, { ...options, onWarning: warn });
    held = undefined;
    clear();
    const warnings = report.warnings.filter((warning) => !shown.has(warning));
    if (shown.size > 0)
      warnings.push(`See the ${shown.size > 1 ? `${shown.size} warnings` : 'warning'} above this summary.`);
    await printReport({ ...report, warnings }, flags);
  } finally {
    clearTimeout(timer);
    release();
  }
}
