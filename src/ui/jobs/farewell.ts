import { resolve } from 'node:path';
import { forShell, forTerminal } from '../../core/text/escape.ts';
import { counted } from '../../core/text/phrases.ts';
import type { BackgroundJob } from '../../framework/background/job.ts';
import { runFiles } from '../../framework/request.ts';
import type { Tool } from '../../framework/tool.ts';
import { fromHere } from '../data/paths.ts';

const MOST_LISTED = 8;

/** What stays in the terminal after quitting: where the results are of the jobs that ended `since`, and what runs on. */
export function farewell(all: BackgroundJob[], running: BackgroundJob[], tools: Tool[], since: number): string {
  const records = all
    .filter(({ state, next, finished = 0 }) => state === 'done' && next === undefined && finished >= since)
    .flatMap(({ request, directory, out }) => {
      const tool = tools.find(({ name, outputs }) => name === request.tool && outputs.length > 0);
      return tool ? [fromHere(resolve(directory, out + runFiles(tool).record.ending))] : [];
    });
  const newest = [...new Set(records)];
  const lines = [
    ...(newest.length > 0 ? ['Your results are beside these records. To see them again:'] : []),
    ...newest
      .slice(0, MOST_LISTED)
      .reverse()
      .map((path) => `  peas ${forShell(path)}`),
    ...(newest.length > MOST_LISTED ? [`  and ${counted(newest.length - MOST_LISTED, 'earlier run')}: peas jobs`] : []),
    ...(running.length > 0
      ? [`${counted(running.length, 'job')} left running. Start peas again, or see: peas jobs`]
      : []),
  ];
  return lines.map((line) => `${forTerminal(line)}\n`).join('');
}
