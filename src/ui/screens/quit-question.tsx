import { type ReactNode, useState } from 'react';
import { type Failure, toFailure } from '../../core/errors.ts';
import { counted } from '../../core/text/phrases.ts';
import { faint } from '../../figures/text/line.ts';
import type { BackgroundJob } from '../../framework/background/job.ts';
import { cancelJob } from '../../framework/background/jobs.ts';
import { allocationWarning } from '../../framework/background/local.ts';
import { isOfProject, jobName, savedAs, stateText } from '../jobs/describe.ts';
import { Question } from '../widgets/question.tsx';
import { CAUTION, failureLines, marked } from '../widgets/text.ts';
import { useRoom } from '../workbench.ts';

export function QuitQuestion({
  jobs,
  onQuit,
  onStay,
}: {
  jobs: BackgroundJob[];
  onQuit(leftRunning: BackgroundJob[]): void;
  onStay(): void;
}): ReactNode {
  const { width } = useRoom();
  const [failure, setFailure] = useState<Failure>();
  const them = jobs.length === 1 ? 'it' : 'them';
  const cancelAll = (): void =>
    void Promise.all(jobs.map(({ id }) => cancelJob(id))).then(
      () => onQuit([]),
      (error) => setFailure(toFailure(error)),
    );
  const ending = jobs.some(({ on }) => on === 'local') && allocationWarning();
  const listed = jobs.map((job) => faint(`  ${job.id}  ${jobName(job)}  ${stateText(job)}  ${savedAs(job)}`));
  return (
    <Question
      question={`${counted(jobs.length, 'job is', 'jobs are')} still running.`}
      details={
        failure ? failureLines(failure, width) : [...listed, ...(ending ? marked('!', ending, width, CAUTION) : [])]
      }
      options={[
        {
          label: `Leave ${them} running and quit`,
          about: 'the next peas shows the results',
          onChoose: () => onQuit(jobs),
        },
        {
          label: `Cancel ${them} and quit`,
          about: jobs.some(isOfProject) ? 'the finished steps are kept' : 'nothing is written',
          onChoose: cancelAll,
        },
        { label: 'Stay', onChoose: onStay },
      ]}
      onBack={onStay}
    />
  );
}
