import { type ReactNode, useEffect } from 'react';
import { plain } from '../../figures/text/line.ts';
import type { InputValues } from '../../framework/input-parameters.ts';
import { joinInputs } from '../../steps/input/join.ts';
import { openInputs } from '../../steps/input/open-dataset.ts';
import { type OpenData, readingValues } from '../data/open-data.ts';
import { type Overview, overviewKey } from '../data/overview.ts';
import { useBackground } from '../hooks/use-background.ts';
import { WIZARD_KEYS } from '../keys/groups.ts';
import { useKeyboard, useKeys } from '../keys/use-keys.tsx';
import { Lines } from '../widgets/lines.tsx';
import { FAINT, failureLines, paragraph, STRONG, waitingLine } from '../widgets/text.ts';
import { useRoom } from '../workbench.ts';
import { graveChecks, JoinQuestion } from './join-question.tsx';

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
