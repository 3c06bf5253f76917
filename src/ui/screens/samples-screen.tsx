import { type ReactNode, useState } from 'react';
import { describeFailure, toFailure } from '../../core/errors.ts';
import { type OpenData, withAnswer } from '../data/open-data.ts';
import { NAVIGATION_KEYS } from '../keys/groups.ts';
import { useKeys } from '../keys/use-keys.tsx';
import { useMeasures } from '../samples/measures.ts';
import { SamplesEditor } from '../samples/samples-editor.tsx';
import type { Edits } from '../samples/sheet.ts';
import { saveEdits, useSheet } from '../samples/sheet.ts';
import { Lines } from '../widgets/lines.tsx';
import { AmbiguityQuestion, isAmbiguity } from '../widgets/question.tsx';
import { failureLines, waitingLine } from '../widgets/text.ts';
import { type Route, useRoom, useWorkbench } from '../workbench.ts';

/** All samples of some data. Whichever way it is left, the edits are saved and become the open data's. */
export function SamplesScreen({ data: given, marked, onAgain }: Route & { screen: 'samples' }): ReactNode {
  const workbench = useWorkbench();
  const room = useRoom();
  const [data, setData] = useState(given);
  const [problem, setProblem] = useState<string>();
  const { value: sheet, failure, progress } = useSheet(data);
  const measures = useMeasures(sheet?.data);
  useKeys(NAVIGATION_KEYS, { back: workbench.back }, { active: !sheet, holds: !failure });

  if (isAmbiguity(failure)) {
    const answer = (key: string, text: string): void => setData(withAnswer(data, key, text));
    return <AmbiguityQuestion failure={failure} onAnswer={answer} onBack={workbench.back} />;
  }
  if (!sheet) return <Lines lines={failure ? failureLines(failure, room.width) : [waitingLine(progress)]} {...room} />;

  const save = (edits: Edits, then: (saved: OpenData) => void): void => {
    try {
      const saved = saveEdits(sheet, edits);
      if (saved !== given && JSON.stringify(saved) !== JSON.stringify(given)) workbench.adopt(saved);
      then(saved);
    } catch (error) {
      setProblem(`Not saved: ${describeFailure(toFailure(error))} Undo the edits to leave without them.`);
    }
  };
  const again = (saved: OpenData): void => {
    workbench.back();
    onAgain?.(saved);
  };
  return (
    <SamplesEditor
      {...{ sheet, measures, marked, problem }}
      onLeave={(edits, how) => save(edits, () => workbench[how]())}
      onAgain={onAgain && ((edits) => save(edits, again))}
    />
  );
}
