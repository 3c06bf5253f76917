import { type ReactNode, useContext, useEffect, useState } from 'react';
import type { Failure } from '../../core/errors.ts';
import { faint } from '../../figures/text/line.ts';
import { type BackgroundJob, isActive } from '../../framework/background/job.ts';
import { useBackground } from '../hooks/use-background.ts';
import { readiness } from '../hooks/use-when-ready.ts';
import { latestOfChain, placeOfJob, runsOfJob, toolsAfter } from '../jobs/chain.ts';
import { inWordsOfForm, isNews, withSeen } from '../jobs/describe.ts';
import { commandLines, statusLines, warningLines } from '../jobs/job-lines.ts';
import { useJobActions } from '../jobs/use-job-actions.tsx';
import { JOB_KEYS } from '../keys/groups.ts';
import { ShownContext, useHeldKeys, useKeys } from '../keys/use-keys.tsx';
import { Lines } from '../widgets/lines.tsx';
import { FAINT, failureLines, paragraph } from '../widgets/text.ts';
import { useRoom, useWorkbench } from '../workbench.ts';
import { FinishedRun } from './finished-run.tsx';

/** A job while it runs, and then its results or its failure. */
export function JobScreen({
  id,
  onFailure,
}: {
  id: string;
  onFailure?(failure: Failure, tool: string): void;
}): ReactNode {
  const { jobs, tools, settings, remember, back } = useWorkbench();
  const { width, height } = useRoom();
  const shown = useContext(ShownContext);
  const [followsChain] = useState(() => onFailure !== undefined || jobs.active.some((each) => each.id === id));
  const job = followsChain ? latestOfChain(jobs.all, id) : jobs.all.find((each) => each.id === id);
  const { handlers, question, failure } = useJobActions(job);
  const report = useBackground(job?.state === 'done' && ['report', job.id, job.created], () =>
    runsOfJob(jobs.all, job as BackgroundJob),
  );
  const after =
    useBackground(job && isActive(job) && ['followers', job.id], async () => toolsAfter(job?.id ?? id)).value ?? [];
  useKeys(JOB_KEYS, handlers, { active: !question, hints: report.value || (job && isActive(job)) ? { edit: '' } : {} });
  useHeldKeys(job?.state === 'done' && readiness(report) === 'waiting', back);

  // What a retry may mend, such as a lost shard, stays here; what the answers caused goes back to them.
  const returned =
    onFailure && job?.failure && (job.on === 'local' || job.failure.kind !== 'run' || job.failure.existing)
      ? job.failure
      : undefined;
  useEffect(() => {
    if (!shown || !job) return;
    if (isNews(job, settings)) remember((kept) => withSeen(kept, [job]));
    if (!returned) return;
    back();
    onFailure?.(returned, job.request.tool);
  });

  if (question) return question;
  if (!job) return <Lines lines={[faint(`Job ${id} is no longer on record.`)]} width={width} />;
  if (report.value) return <FinishedRun runs={report.value} where={() => placeOfJob(job)} />;
  const trouble = failure ?? report.failure;
  const worded = inWordsOfForm(job, tools);
  const place = job.on === 'slurm' ? 'on Slurm' : 'in the background';
  const calm = `Job ${job.id} runs ${place}, and goes on if you log out. Esc leaves it running; J shows all jobs.`;
  const sections = [
    statusLines(worded, width, Date.now()),
    trouble ? failureLines(trouble, width) : [],
    commandLines(job, width, 4),
    after.length > 0 && isActive(job) ? paragraph(`Then: ${after.join(', ')}`, width) : [],
    isActive(job) ? paragraph(calm, width, FAINT) : [],
    warningLines(worded, width),
  ];
  return (
    <Lines
      lines={sections.flatMap((lines) => (lines.length > 0 ? [[], ...lines] : []))}
      width={width}
      height={height}
    />
  );
}
