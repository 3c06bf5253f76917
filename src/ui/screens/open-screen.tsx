import { type ReactNode, useState } from 'react';
import { FilesStep } from '../data/files-step.tsx';
import { type OpenData, withRecent } from '../data/open-data.ts';
import { PopulationsStep } from '../data/populations-step.tsx';
import { useAdopted } from '../data/use-open-data.ts';
import { relocated } from '../form/tool-fields.ts';
import { useBackground } from '../hooks/use-background.ts';
import { JOB_KEYS } from '../keys/groups.ts';
import { useHeldKeys, useKeys } from '../keys/use-keys.tsx';
import { recordedRuns } from '../results/runs.ts';
import { Lines } from '../widgets/lines.tsx';
import { Covered } from '../widgets/question.tsx';
import { failureLines, waitingLine } from '../widgets/text.ts';
import { useRoom, useWorkbench } from '../workbench.ts';
import { FinishedRun } from './finished-run.tsx';

interface OpenProps {
  data?: OpenData;
  from?: 'files' | 'populations';
  onOpen(data: OpenData): void;
  onBack(): void;
}

/** Files, what they hold, and then their populations. */
export function OpenScreen({ data: given, from = 'files', onOpen, onBack }: OpenProps): ReactNode {
  const { setData, remember } = useWorkbench();
  const [data, change] = useState(given);
  useAdopted(data?.inputs, change);
  const [step, setStep] = useState(from);
  const open = (chosen: OpenData): void => {
    setData(chosen);
    remember((settings) => withRecent(settings, chosen));
    onOpen(chosen);
  };
  const populations = data && step === 'populations' && (
    <PopulationsStep
      data={data}
      onChange={change}
      onNext={open}
      onBack={from === 'files' ? () => setStep('files') : onBack}
    />
  );
  return (
    <Covered by={populations}>
      <FilesStep data={data} onChange={change} onNext={() => setStep('populations')} onBack={onBack} />
    </Covered>
  );
}

/** The results of any run, from its record. */
export function RecordScreen({ path }: { path: string }): ReactNode {
  const { tools, go, back } = useWorkbench();
  const room = useRoom();
  const { value: runs, failure } = useBackground(['record', path], async () => recordedRuns(path));
  const last = runs?.at(-1);
  const tool = tools.find(({ name }) => name === last?.request.tool);
  useHeldKeys(!runs && !failure, back);
  useKeys(
    JOB_KEYS,
    {
      edit:
        last &&
        tool &&
        (() => go({ screen: 'form', tool: tool.name, request: relocated(tool, last.request, last.directory) })),
    },
    { hints: { edit: '' } },
  );
  if (runs) return <FinishedRun runs={runs} where={() => ({ on: 'local', cache: true })} />;
  return <Lines lines={failure ? failureLines(failure, room.width) : [waitingLine(undefined)]} {...room} />;
}
