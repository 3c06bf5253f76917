import type { ReactNode } from 'react';
import type { CheckText } from '../../core/checks.ts';
import { inputParameters } from '../../framework/input-parameters.ts';
import { inFormWords } from '../form/form-words.ts';
import type { Option } from '../widgets/menu.tsx';
import { Question } from '../widgets/question.tsx';
import { CAUTION, marked } from '../widgets/text.ts';
import { useRoom, useWorkbench } from '../workbench.ts';

/** The checks after which every result may be wrong, so that a wizard does not go on by itself. */
export function graveChecks(checks: readonly CheckText[]): CheckText[] {
  return checks.filter(({ code, level }) => level === 'warning' && ['join-loss', 'repeated-id'].includes(code));
}

interface JoinProps {
  checks: CheckText[];
  /** What else may mend it. */
  remedies?: Option[];
  onNext(): void;
  onBack(): void;
}

export function JoinQuestion({ checks, remedies = [], onNext, onBack }: JoinProps): ReactNode {
  const { width } = useRoom();
  const parameters = { ...useWorkbench().toolNamed('merge').parameters, ...inputParameters };
  return (
    <Question
      question="These files do not fit together well. Go on with them?"
      details={checks.flatMap(({ text }) => marked('!', inFormWords(text, parameters), width, CAUTION))}
      options={[...remedies, { label: 'Go back', onChoose: onBack }, { label: 'Go on all the same', onChoose: onNext }]}
      onBack={onBack}
    />
  );
}
