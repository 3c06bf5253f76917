import { type ReactNode, useContext, useEffect, useState } from 'react';
import { type Failure, toFailure } from '../../core/errors.ts';
import { duration } from '../../core/text/phrases.ts';
import { faint, type Line, plain } from '../../figures/text/line.ts';
import { clipMiddle, padEnd, padStart } from '../../figures/text/width.ts';
import { type BackgroundJob, isActive } from '../../framework/background/job.ts';
import { cancelJob, retryJob } from '../../framework/background/jobs.ts';
import { isProjectFolder } from '../../project/file/document.ts';
import { relocated } from '../form/tool-fields.ts';
import { readiness, useBackground } from '../hooks/use-background.ts';
import { useListKeys, useRowsInView } from '../hooks/use-list.ts';
import { latestOfChain, placeOfJob, runsOfJob, toolsAfter } from '../jobs/chain.ts';
import {
  commandLines,
  inWordsOfForm,
  isNews,
  isOfProject,
  jobName,
  STATE_STYLES,
  savedAs,
  stateText,
  statusLines,
  warningLines,
  withSeen,
} from '../jobs/describe.ts';
import { JOB_KEYS } from '../keys/groups.ts';
import type { Handlers } from '../keys/keyboard.ts';
import { ShownContext, useHeldKeys, useKeys } from '../keys/use-keys.tsx';
import { Lines } from '../widgets/lines.tsx';
import { Question } from '../widgets/question.tsx';
import { CHOSEN, FAINT, failureLines, marked, ofHeight, paragraph, pointer } from '../widgets/text.ts';
import { useRoom, useWorkbench } from '../workbench.ts';
import { FinishedRun } from './finished-run.tsx';

export interface JobActions {
  handlers: Handlers<'cancel' | 'edit' | 'retry'>;
  /** To be shown in place of the screen. */
  question: ReactNode;
  /** Of the last action. */
  failure?: Failure;
}

/** What can be done to a job, from its own screen and from the list. */
export function useJobActions(job: BackgroundJob | undefined): JobActions {
  const { jobs, tools, go } = useWorkbench();
  const { width } = useRoom();
  const [asked, setAsked] = useState<string>();
  const [failure, setFailure] = useState<Failure>();
  if (!job) return { handlers: {}, question: undefined };

  const act = (action: (id: string) => Promise<unknown>): void => {
    setAsked(undefined);
    setFailure(undefined);
    action(job.id).then(
      () => jobs.refresh(job.id),
      (error) => setFailure(toFailure(error)),
    );
  };
  const tool = tools.find(({ name }) => name === job.request.tool);
  const handlers: JobActions['handlers'] = {
    cancel: isActive(job) && (() => setAsked(job.id)),
    retry: ['failed', 'cancelled'].includes(job.state) && (() => act(retryJob)),
    edit: tool && (() => go({ screen: 'form', tool: tool.name, request: relocated(tool, job.request, job.directory) })),
  };
  const question = asked === job.id && isActive(job) && (
    <Question
      question={`Cancel job ${job.id}? ${isOfProject(job) ? 'The finished steps are kept.' : 'Nothing of it will be written.'}`}
      details={marked('$', job.command, width, FAINT, 3)}
      options={[
        { label: 'Cancel the job', onChoose: () => act(cancelJob) },
        { label: 'Let it run', onChoose: () => setAsked(undefined) },
      ]}
      onBack={() => setAsked(undefined)}
    />
  );
  return { handlers, question, failure };
}

/** A job while it runs, and then its results or its failure. */
export function JobScreen({
  id,
  onFailure,
}: {
  id: string;
  onFailure?(failure: Failure, tool: string): void;
}): ReactNode {
  const { jobs, tools, settings, remember, openProject, back } = useWorkbench();
  const { width, height } = useRoom();
  const shown = useContext(ShownContext);
  const [followsChain] = useState(() => onFailure !== undefined || jobs.active.some((each) => each.id === id));
  const job = followsChain ? latestOfChain(jobs.all, id) : jobs.all.find((each) => each.id === id);
  const { handlers, question, failure } = useJobActions(job);
  // A project's progress and results are on its own screen.
  const project = job && isOfProject(job) ? job.directory : undefined;
  useEffect(() => void (project && isProjectFolder(project) && openProject(project)));
  const report = useBackground(job?.state === 'done' && !project && ['report', job.id, job.created], () =>
    runsOfJob(jobs.all, job as BackgroundJob),
  );
  const after =
    useBackground(job && isActive(job) && ['followers', job.id], async () => toolsAfter(job?.id ?? id)).value ?? [];
  useKeys(JOB_KEYS, handlers, { active: !question, hints: report.value || (job && isActive(job)) ? { edit: '' } : {} });
  useHeldKeys(job?.state === 'done' && !project && readiness(report) === 'waiting', back);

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

const HEADER = `  ${padStart('job', 4)}  ${padEnd('tool', 13)}${padEnd('state', 14)}${padEnd('on', 7)}${padStart('age', 7)}  saved as`;

function jobLine(job: BackgroundJob, isHere: boolean, width: number, now: number): Line {
  const place = padEnd(job.on === 'slurm' ? 'slurm' : 'here', 7);
  return [
    pointer(isHere),
    { text: `${padStart(job.id, 4)}  ${padEnd(jobName(job), 13)}`, ...(isHere && CHOSEN) },
    { text: padEnd(stateText(job), 14), ...STATE_STYLES[job.state] },
    ...faint(`${place}${padStart(duration(now - job.created), 7)}  `),
    ...plain(clipMiddle(savedAs(job), width - HEADER.indexOf('saved'))),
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
