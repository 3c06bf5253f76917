import { type ReactNode, useState } from 'react';
import { type Failure, toFailure } from '../../core/errors.ts';
import { type BackgroundJob, isActive } from '../../framework/background/job.ts';
import { cancelJob, retryJob } from '../../framework/background/jobs.ts';
import { relocated } from '../form/tool-fields.ts';
import type { Handlers } from '../keys/keyboard.ts';
import { Question } from '../widgets/question.tsx';
import { FAINT, marked } from '../widgets/text.ts';
import { useRoom, useWorkbench } from '../workbench.ts';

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
      question={`Cancel job ${job.id}? Nothing of it will be written.`}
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
