/** A wizard's commands run as a chain of jobs, each started by the one before. */
import type { BackgroundJob } from '../../framework/background/job.ts';
import { readJobReport } from '../../framework/background/jobs.ts';
import type { RunReport } from '../../framework/tool.ts';

const EARLIER = 'Before';

/** The job that a chain has come to. */
export function latestOfChain(all: BackgroundJob[], id: string): BackgroundJob | undefined {
  const job = all.find((each) => each.id === id);
  return (job?.next !== undefined && latestOfChain(all, job.next)) || job;
}

/** A job's report, with what the jobs before it in its chain dropped and warned of. */
export async function chainReport(all: BackgroundJob[], id: string): Promise<RunReport> {
  const report = await readJobReport(id);
  const before = all.find(({ next }) => next === id);
  if (!before) return report;
  const earlier = await chainReport(all, before.id);
  const kept = earlier.summary.filter(({ label }) => label === 'Kept');
  const steps = [
    ...earlier.summary.filter(({ label }) => label === EARLIER),
    { label: EARLIER, text: `${earlier.tool} (job ${before.id})${kept.map(({ text }) => ` kept ${text}`).join('')}` },
  ];
  return {
    ...report,
    summary: [...steps, ...report.summary],
    warnings: [...new Set([...earlier.warnings, ...report.warnings])],
  };
}
