import { duration } from '../../core/text/phrases.ts';
import type { Style } from '../../figures/text/line.ts';
import { type BackgroundJob, isActive, type JobState } from '../../framework/background/job.ts';
import { allParameters, type Tool } from '../../framework/tool.ts';
import { failureInFormWords, inFormWords } from '../form/form-words.ts';
import type { Settings } from '../settings.ts';
import { ACCENT, BAD, FAINT, GOOD } from '../widgets/text.ts';

const MOST_SEEN = 500;

export const STATE_STYLES: Record<JobState, Style> = {
  queued: ACCENT,
  running: ACCENT,
  done: GOOD,
  failed: BAD,
  cancelled: FAINT,
};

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
