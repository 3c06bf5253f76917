import { resolve } from 'node:path';
import { forShell, forTerminal } from '../../core/text/escape.ts';
import { counted, duration } from '../../core/text/phrases.ts';
import { faint, type Line, plain, type Style } from '../../figures/text/line.ts';
import { type BackgroundJob, isActive, type JobState, PROJECT_JOB } from '../../framework/background/job.ts';
import { runFiles } from '../../framework/request.ts';
import { allParameters, type Tool } from '../../framework/tool.ts';
import { fromHere, withTilde } from '../data/paths.ts';
import { failureInFormWords, inFormWords } from '../form/form-words.ts';
import type { Settings } from '../settings.ts';
import { ACCENT, BAD, bar, CAUTION, FAINT, failureLines, GOOD, marked, paragraph, STRONG } from '../widgets/text.ts';

const MOST_SEEN = 500;

export const STATE_STYLES: Record<JobState, Style> = {
  queued: ACCENT,
  running: ACCENT,
  done: GOOD,
  failed: BAD,
  cancelled: FAINT,
};

export function isOfProject({ request }: BackgroundJob): boolean {
  return request.tool === PROJECT_JOB;
}

export function jobName(job: BackgroundJob): string {
  return isOfProject(job) ? 'project' : job.request.tool;
}

export function savedAs(job: BackgroundJob): string {
  return isOfProject(job) ? withTilde(job.directory) : job.out;
}

export function stateText(job: BackgroundJob): string {
  return job.state === 'running' ? `running ${Math.floor(job.fraction * 100)}%` : job.state;
}

/** The rate of the present stage and its time left, once it has run long enough to tell. */
export function paceText({ fraction, stageStarted }: BackgroundJob, now: number): string | undefined {
  const elapsed = now - (stageStarted ?? now);
  if (fraction <= 0 || elapsed < (fraction < 0.05 ? 5000 : 1000)) return undefined;
  const perSecond = (fraction * 100_000) / elapsed;
  const rate =
    perSecond >= 0.1
      ? `${Number(perSecond.toPrecision(2))}% a second`
      : `${Number((perSecond * 60).toPrecision(2))}% a minute`;
  return `${rate} · about ${duration((elapsed * (1 - fraction)) / fraction)} left in this stage`;
}

const stamp = ({ id, created }: BackgroundJob): string => `${id}@${created}`;

/** Whether the job has ended with something to show that has not been looked at. */
export function isNews(job: BackgroundJob, { seenJobs }: Settings): boolean {
  return !isActive(job) && job.state !== 'cancelled' && job.next === undefined && !seenJobs.includes(stamp(job));
}

export function withSeen({ seenJobs }: Settings, jobs: BackgroundJob[]): Pick<Settings, 'seenJobs'> {
  return { seenJobs: [...new Set([...jobs.map(stamp), ...seenJobs])].slice(0, MOST_SEEN) };
}

export function inWordsOfForm(job: BackgroundJob, tools: Tool[]): BackgroundJob {
  const tool = tools.find(({ name }) => name === job.request.tool);
  const parameters = tool ? allParameters(tool) : {};
  return {
    ...job,
    failure: job.failure && failureInFormWords(job.failure, parameters),
    warnings: job.warnings.map((warning) => inFormWords(warning, parameters)),
  };
}

const WIDEST_BAR = 60;

/** How a job stands: its progress, or how it ended. */
export function statusLines(job: BackgroundJob, width: number, now: number): Line[] {
  const took = duration((job.finished ?? now) - (job.started ?? job.created));
  if (job.failure) return failureLines(job.failure, width);
  if (job.state === 'cancelled')
    return [plain(`Cancelled. ${isOfProject(job) ? 'The finished steps are kept.' : 'Nothing was written.'}`, STRONG)];
  if (job.state === 'done') return [plain(`Done in ${took}.`, STRONG)];
  return [
    plain(job.stage, STRONG),
    [...bar(job.fraction, Math.min(WIDEST_BAR, width - 6)), ...plain(` ${Math.floor(job.fraction * 100)}%`)],
    faint([`${took} so far`, paceText(job, now)].filter(Boolean).join(' · ')),
  ];
}

export function commandLines(job: BackgroundJob, width: number, mostLines: number): Line[] {
  const folder = fromHere(job.directory);
  return [
    ...marked('$', job.command, width, ACCENT, mostLines),
    ...(folder === '.' ? [] : paragraph(`  in ${withTilde(job.directory)}`, width, FAINT, 1)),
  ];
}

export function warningLines({ warnings }: BackgroundJob, width: number): Line[] {
  return warnings.flatMap((warning) => marked('!', warning, width, CAUTION, 3));
}

const MOST_LISTED = 8;

/** What stays in the terminal after quitting: where the results are of the jobs that ended `since`, and what runs on. */
export function farewell(
  all: BackgroundJob[],
  running: BackgroundJob[],
  tools: Tool[],
  since: number,
  project?: string,
): string {
  const records = all
    .filter(({ state, next, finished = 0 }) => state === 'done' && next === undefined && finished >= since)
    .flatMap(({ request, directory, out }) => {
      const tool = tools.find(({ name, outputs }) => name === request.tool && outputs.length > 0);
      return tool ? [fromHere(resolve(directory, out + runFiles(tool).record.ending))] : [];
    });
  const newest = [...new Set(records)];
  const place = project && fromHere(project);
  const lines = [
    ...(place ? [`The project is saved. To open it again: peas${place === '.' ? '' : ` ${forShell(place)}`}`] : []),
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
