import type { ReactNode } from 'react';
import { relocated } from '../form/tool-fields.ts';
import { useBackground } from '../hooks/use-background.ts';
import { JOB_KEYS } from '../keys/groups.ts';
import { useHeldKeys, useKeys } from '../keys/use-keys.tsx';
import { recordedRuns } from '../results/runs.ts';
import { Lines } from '../widgets/lines.tsx';
import { failureLines, waitingLine } from '../widgets/text.ts';
import { useRoom, useWorkbench } from '../workbench.ts';
import { FinishedRun } from './finished-run.tsx';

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
