import { resolve } from 'node:path';
import { type ReactNode, useState } from 'react';
import type { BackgroundJob } from '../../framework/background/job.ts';
import type { RunReport, RunRequest } from '../../framework/tool.ts';
import type { WrittenFile } from '../../jobs/outputs.ts';
import { only } from '../data/open-data.ts';
import { fromHere } from '../data/paths.ts';
import { relocated } from '../form/tool-fields.ts';
import { ResultsScreen } from '../results/results-screen.tsx';
import { Covered, Question } from '../widgets/question.tsx';
import { useRoom, useWorkbench } from '../workbench.ts';

/** The results of a job, and the ways on from them to another tool. */
export function FinishedJob({ job, report }: { job: BackgroundJob; report: RunReport }): ReactNode {
  const { tools, toolNamed, settings, go, back } = useWorkbench();
  const [sent, setSent] = useState<Omit<RunRequest, 'tool'>>();

  const openForm = (request: RunRequest): void => {
    const moved = relocated(toolNamed(request.tool), request, job.directory);
    setSent(undefined);
    go({
      screen: 'form',
      tool: request.tool,
      request: { ...moved, values: { ...settings.answers[request.tool], ...moved.values } },
    });
  };
  const send = ({ kind, path }: WrittenFile): void => {
    const pathOf = (wanted: WrittenFile['kind']): string | undefined =>
      report.files.find((file) => file.kind === wanted)?.path;
    const genotypes = kind === 'genotypes' ? path : pathOf('genotypes');
    const pops = kind === 'populations' ? path : pathOf('populations');
    if (kind === 'matrix') openForm({ tool: 'tree', inputs: [path], values: {} });
    else
      setSent({
        inputs: genotypes ? [genotypes] : job.request.inputs,
        values: pops ? { pops } : only(job.request.values, ['pops', 'popColumn']),
      });
  };

  const question = sent && (
    <Question
      question={`Send ${fromHere(resolve(job.directory, sent.inputs[0]))} to which tool?`}
      options={tools
        .filter(({ input }) => input === 'genotypes')
        .map(({ name, title, purpose }) => ({
          label: title,
          about: purpose,
          onChoose: () => openForm({ ...sent, tool: name }),
        }))}
      onBack={() => setSent(undefined)}
    />
  );
  return (
    <Covered by={question}>
      <ResultsScreen
        report={report}
        directory={job.directory}
        {...useRoom()}
        onNext={openForm}
        onSend={send}
        onBack={back}
      />
    </Covered>
  );
}
