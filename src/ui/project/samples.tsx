import { type ReactNode, useMemo, useState } from 'react';
import { describeFailure, toFailure } from '../../core/errors.ts';
import type { Assignment } from '../../core/genotypes/populations.ts';
import {
  assignmentEdits,
  type DecidedPopulation,
  decidedAssignment,
  decidedPopulations,
  type GivenSamples,
} from '../../project/decisions.ts';
import { readData } from '../../project/status.ts';
import { ifPossible } from '../../project/steps/contents.ts';
import type { Outcome } from '../hooks/use-background.ts';
import { NAVIGATION_KEYS } from '../keys/groups.ts';
import { useKeys } from '../keys/use-keys.tsx';
import { useMeasures } from '../samples/measures.ts';
import { SamplesEditor } from '../samples/samples-editor.tsx';
import { type Edits, type OpenSheet, useSheet } from '../samples/sheet.ts';
import { Lines } from '../widgets/lines.tsx';
import { failureLines, waitingLine } from '../widgets/text.ts';
import { useRoom, useWorkbench } from '../workbench.ts';
import { useRunning } from './forms.tsx';
import type { PageProps } from './pages.tsx';
import type { Snapshot } from './use-project.ts';

export interface Samples extends GivenSamples {
  sheet: OpenSheet;
  assigned: Assignment;
  /** Why the filters of the present results dropped others. */
  dropped: Map<number, string>;
  populations: DecidedPopulation[];
}

/** The samples and populations as the project's file has them now. */
export function useSamples({ project, status }: Snapshot): Outcome<Samples> {
  const { value: sheet, ...outcome } = useSheet({ inputs: project.inputs, values: project.data });
  const value = useMemo(() => {
    if (!sheet) return undefined;
    const given = { names: sheet.names, given: sheet.edits };
    const assigned = decidedAssignment(project, given);
    const fates = status.steps[0].state === 'fresh' ? (ifPossible(() => readData(project))?.samples ?? []) : [];
    const reasons = new Map(fates.filter(({ kept }) => !kept).map(({ sample, reason }) => [sample, reason ?? '']));
    const dropped = new Map(
      sheet.names.flatMap((name, at) =>
        reasons.has(name) && !assigned.leftOut.has(at) ? [[at, reasons.get(name) as string] as const] : [],
      ),
    );
    const analysed = { ...assigned, leftOut: new Set([...assigned.leftOut, ...dropped.keys()]) };
    return {
      ...given,
      sheet,
      assigned,
      dropped,
      populations: decidedPopulations(project, analysed, status.populations),
    };
  }, [sheet, project, status]);
  return { ...outcome, value };
}

/** In place of a screen whose content is still being read, or cannot be. */
export function Unread({ failure, progress }: Outcome<unknown>): ReactNode {
  const room = useRoom();
  useKeys(NAVIGATION_KEYS, { back: useWorkbench().back }, { holds: !failure });
  return <Lines lines={failure ? failureLines(failure, room.width) : [waitingLine(progress)]} {...room} />;
}

export function SamplesPage({ open, snapshot, marked }: PageProps & { marked?: string[] }): ReactNode {
  const workbench = useWorkbench();
  const outcome = useSamples(snapshot);
  // Edits are compared with what the screen began with, so an editor's changes meanwhile stay.
  const [samples, setSamples] = useState(outcome.value);
  if (!samples && outcome.value) setSamples(outcome.value);
  const measures = useMeasures(samples?.sheet.data);
  const [problem, setProblem] = useState<string>();
  const { run } = useRunning(open);
  if (!samples) return <Unread {...outcome} />;

  const save = async (edits: Edits, then: () => void): Promise<void> => {
    const write = async (): ReturnType<typeof open.edit> => {
      const reasonOf = (sample: number): string => edits.reasons?.get(sample) ?? '';
      const changes = assignmentEdits(snapshot.project, samples, [samples.assigned, edits], reasonOf);
      return changes.length > 0 ? open.edit('Changed the samples', ...changes) : undefined;
    };
    const failure = await write().catch(toFailure);
    if (failure) setProblem(`Not saved: ${describeFailure(failure)} Undo the edits to leave without them.`);
    else then();
  };
  const turn = (): void => {
    workbench.back();
    workbench.go({ screen: 'project', page: { kind: 'populations' } });
  };
  const again = (): void => {
    workbench.home();
    void run();
  };
  return (
    <SamplesEditor
      {...{ measures, marked, problem }}
      sheet={{ ...samples.sheet, columns: [], edits: samples.assigned }}
      onLeave={(edits, how) => void save(edits, workbench[how])}
      onAgain={(edits) => void save(edits, again)}
      onPopulations={(edits) => void save(edits, turn)}
    />
  );
}
