import { isatty } from 'node:tty';
import type { Command } from 'commander';
import { forTerminal } from '../core/text/escape.ts';
import { runTool } from '../framework/run.ts';
import type { RunRequest } from '../framework/tool.ts';
import { progressDisplay } from './progress.ts';
import { printReport } from './report.ts';

export interface DisplayFlags {
  json?: boolean;
  quiet?: boolean;
  ascii?: boolean;
}

export function addDisplayFlags(command: Command): Command {
  return command
    .option('--json', 'Print the summary as one JSON object.')
    .option('--quiet', 'Print no summary and no progress.')
    .option('--ascii', 'Draw in ASCII only.')
    .option('--debug', 'Add a stack trace to an error.')
    .helpOption('-h, --help', 'Show this help.');
}

export function printWarning(message: string): void {
  process.stderr.write(`Warning: ${forTerminal(message)}\n`);
}

/** Runs a tool in this process, with progress and warnings on standard error and the summary on standard output. */
export async function runInForeground(request: RunRequest, flags: DisplayFlags): Promise<void> {
  const cancel = new AbortController();
  const stop = (): void => cancel.abort();
  const progress = flags.quiet ? undefined : progressDisplay(process.stderr);
  // Node undoes what nohup arranges, so a run with no terminal on any stream ignores the hang-up by itself.
  const hangUp = [0, 1, 2].some(isatty) ? stop : (): void => {};
  process.on('SIGINT', stop).on('SIGTERM', stop).on('SIGHUP', hangUp);
  try {
    const report = await runTool(request, {
      signal: cancel.signal,
      onProgress: progress?.show,
      onWarning(message) {
        progress?.clear();
        printWarning(message);
      },
    });
    progress?.clear();
    await printReport(report, flags);
  } finally {
    progress?.clear();
    process.off('SIGINT', stop).off('SIGTERM', stop).off('SIGHUP', hangUp);
  }
}
