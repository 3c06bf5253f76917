import { resolve } from 'node:path';
import { type ReactNode, useMemo, useState } from 'react';
import type { View } from '../../figures/model.ts';
import type { Where } from '../../framework/background/job.ts';
import { SHEET_KEYS } from '../../framework/input-parameters.ts';
import type { RunRequest } from '../../framework/tool.ts';
import type { WrittenFile } from '../../jobs/outputs.ts';
import { dataValues, only } from '../data/open-data.ts';
import { fromHere } from '../data/paths.ts';
import { relocated } from '../form/tool-fields.ts';
import { MarkingContext } from '../results/marking.ts';
import { ResultsScreen } from '../results/results-screen.tsx';
import { type Run, resultsOf } from '../results/runs.ts';
import { useRepeating } from '../results/use-repeating.ts';
import { Lines } from '../widgets/lines.tsx';
import { Covered, Question } from '../widgets/question.tsx';
import { useRoom, useWorkbench } from '../workbench.ts';

/** The results of a chain of runs, and the ways on from them: to another tool, to print, or to the same again. */
export function FinishedRun({ runs, where }: { runs: Run[]; where(): Where }): ReactNode {
  const { tools, toolNamed, settings, go, back } = useWorkbench();
  const { width, height } = useRoom();
  const { report, records } = useMemo(() => resultsOf(runs, tools), [runs, tools]);
  const { request: last, directory } = runs[runs.length - 1];
  const [sent, setSent] = useState<Omit<RunRequest, 'tool'>>();
  const repeating = useRepeating(runs, where);

  const openForm = (request: RunRequest): void => {
    const moved = relocated(toolNamed(request.tool), request, directory);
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
    const labels = pops ? { pops } : only(last.values, SHEET_KEYS);
    if (kind === 'matrix') openForm({ tool: 'tree', inputs: [path], values: {} });
    else if (genotypes) setSent({ inputs: [genotypes], values: labels });
    else setSent({ inputs: last.inputs, values: { ...dataValues(last.values), popColumn: undefined, ...labels } });
  };
  const printerOf = (view: View): (() => void) | undefined => {
    const record = records.get(view);
    return record === undefined
      ? undefined
      : () => openForm({ tool: 'plot', inputs: [record], values: { figure: [view.id] } });
  };

  const question = sent && (
    <Question
      question={`Send ${fromHere(resolve(directory, sent.inputs[0]))} to which tool?`}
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
    <Covered by={question ?? repeating.question}>
      <MarkingContext value={repeating.marking}>
        <ResultsScreen
          {...{ report, directory, width, printerOf }}
          height={height - repeating.lines.length}
          onSamples={repeating.showSamples}
          onAgain={repeating.again}
          onNext={openForm}
          onSend={send}
          onBack={back}
        />
      </MarkingContext>
      <Lines lines={repeating.lines} width={width} />
    </Covered>
  );
}
