import { type ReactNode, useEffect, useState } from 'react';
import { duration } from '../../core/text/phrases.ts';
import { faint, type Line, plain } from '../../figures/text/line.ts';
import { clipMiddle, padEnd, padStart } from '../../figures/text/width.ts';
import type { BackgroundJob } from '../../framework/background/job.ts';
import { useListKeys, useRowsInView } from '../hooks/use-list.ts';
import { inWordsOfForm, isNews, STATE_STYLES, stateText, withSeen } from '../jobs/describe.ts';
import { commandLines, statusLines } from '../jobs/job-lines.ts';
import { useJobActions } from '../jobs/use-job-actions.tsx';
import { JOB_KEYS } from '../keys/groups.ts';
import { useKeys } from '../keys/use-keys.tsx';
import { Lines } from '../widgets/lines.tsx';
import { CHOSEN, failureLines, ofHeight, pointer } from '../widgets/text.ts';
import { useRoom, useWorkbench } from '../workbench.ts';

const HEADER = `  ${padStart('job', 4)}  ${padEnd('tool', 13)}${padEnd('state', 14)}${padEnd('on', 7)}${padStart('age', 7)}  saved as`;

function jobLine(job: BackgroundJob, isHere: boolean, width: number, now: number): Line {
  const place = padEnd(job.on === 'slurm' ? 'slurm' : 'here', 7);
  return [
    pointer(isHere),
    { text: `${padStart(job.id, 4)}  ${padEnd(job.request.tool, 13)}`, ...(isHere && CHOSEN) },
    { text: padEnd(stateText(job), 14), ...STATE_STYLES[job.state] },
    ...faint(`${place}${padStart(duration(now - job.created), 7)}  `),
    ...plain(clipMiddle(job.out, width - HEADER.indexOf('saved'))),
  ];
}

/** Running and past jobs, of this login and of earlier ones. */
export function JobsScreen(): ReactNode {
  const { jobs, tools, settings, remember, go } = useWorkbench();
  const { width, height } = useRoom();
  const [chosen, setChosen] = useState<string>();
  const { all } = jobs;
  const cursor = Math.max(
    0,
    all.findIndex(({ id }) => id === chosen),
  );
  const job: BackgroundJob | undefined = all[cursor];
  const { handlers, question, failure } = useJobActions(job);
  const listHeight = height - (height < 16 ? 6 : 9);
  useListKeys(cursor, question ? 0 : all.length, listHeight, (to) => setChosen(all[to].id));
  useKeys(JOB_KEYS, { ...handlers, open: job && (() => go({ screen: 'job', id: job.id })) }, { active: !question });
  const now = Date.now();
  const listed = useRowsInView(all.length, cursor, listHeight, (row) => jobLine(all[row], row === cursor, width, now));

  // biome-ignore lint/correctness/useExhaustiveDependencies: once, for what another shell has started since
  useEffect(() => {
    void jobs.refresh();
    const news = all.filter((each) => isNews(each, settings));
    if (news.length > 0) remember((kept) => withSeen(kept, news));
  }, []);

  if (question) return question;
  if (!job)
    return (
      <Lines
        lines={[[], faint('No jobs yet. Every run appears here, also those started with --detach or --slurm.')]}
        width={width}
      />
    );
  const status = failure
    ? failureLines(failure, width, 4)
    : statusLines(inWordsOfForm(job, tools), width, now).slice(0, 4);
  const lines = [
    faint(HEADER),
    ...ofHeight(listed, listHeight),
    faint('─'.repeat(width)),
    ...status,
    ...commandLines(job, width, 3),
  ];
  return <Lines lines={lines} width={width} height={height} />;
}
