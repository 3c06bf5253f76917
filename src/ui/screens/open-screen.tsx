import { type ReactNode, useState } from 'react';
import { FilesStep } from '../data/files-step.tsx';
import { type OpenData, withRecent } from '../data/open-data.ts';
import { PopulationsStep } from '../data/populations-step.tsx';
import { useAdopted } from '../data/use-open-data.ts';
import { Covered } from '../widgets/question.tsx';
import { useWorkbench } from '../workbench.ts';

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
