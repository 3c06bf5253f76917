import { type ReactNode, useEffect } from 'react';
import type { CheckText } from '../../core/checks.ts';
import { plain } from '../../figures/text/line.ts';
import { type InputValues, inputParameters } from '../../framework/input-parameters.ts';
import { joinInputs } from '../../steps/input/chosen-files.ts';
import { openInputs } from '../../steps/input/open-dataset.ts';
import { type OpenData, readingValues } from '../data/open-data.ts';
import { type Overview, overviewKey } from '../data/overview.ts';
import { inFormWords } from '../form/form-words.ts';
import { useBackground } from '../hooks/use-background.ts';
import { WIZARD_KEYS } from '../keys/groups.ts';
import { useKeyboard, useKeys } from '../keys/use-keys.tsx';
import { Lines } from '../widgets/lines.tsx';
import type { Option } from '../widgets/menu.tsx';
import { Question } from '../widgets/question.tsx';
import { CAUTION, FAINT, failureLines, marked, paragraph, STRONG, waitingLine } from '../widgets/text.ts';
import { useRoom, useWorkbench } from '../workbench.ts';

/** The checks after which every result may be wrong, so that a wizard does not go on by itself. */
export function graveChecks(checks: readonly CheckText[]): CheckText[] {
  return checks.filter(({ code, level }) => level === 'warning' && ['join-loss', 'repeated-id'].includes(code));
}

interface QuestionProps {
  checks: CheckText[];
  /** What else may mend it. */
  remedies?: Option[];
  onNext(): void;
  onBack(): void;
}

export function JoinQuestion({ checks, remedies = [], onNext, onBack }: QuestionProps): ReactNode {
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

interface JoinProps {
  data: OpenData;
  overview: Overview | undefined;
  onNext(): void;
  onBack(): void;
}

/** Passes by unseen where the files fit together, and otherwise stops the wizard. */
export function JoinStep({ data, overview, onNext, onBack }: JoinProps): ReactNode {
  const room = useRoom();
  const keyboard = useKeyboard();
  const joining = useBackground(overview && !overview.join && ['join', overviewKey(data)], async (session) => {
    const values = readingValues(data.values) as InputValues;
    await joinInputs(
      session,
      await openInputs({ ...session, inputs: data.inputs, reads: () => {} }, values, false),
      false,
    );
    return session.checks;
  });
  const failure = overview?.join?.failure ?? joining.failure;
  const checks = failure ? undefined : (overview?.join?.checks ?? joining.value);
  const grave = graveChecks(checks ?? []);
  const stops = failure !== undefined || grave.length > 0;
  useKeys(WIZARD_KEYS, { back: onBack }, { active: grave.length === 0, holds: !stops });
  // biome-ignore lint/correctness/useExhaustiveDependencies: once for each outcome
  useEffect(() => {
    if (stops) keyboard.forget();
    else if (checks) onNext();
  }, [stops, checks]);

  if (grave.length > 0) return <JoinQuestion checks={grave} {...{ onNext, onBack }} />;
  const lines = failure
    ? [
        plain('These files cannot be joined as they are', STRONG),
        [],
        ...failureLines(failure, room.width),
        [],
        ...paragraph('The wizard "Combine data sets" can match their SNPs in other ways.', room.width, FAINT),
      ]
    : [checks ? [] : waitingLine(joining.progress, 'Seeing how the files fit together')];
  return <Lines lines={lines} {...room} />;
}
