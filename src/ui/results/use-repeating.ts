import { type ReactNode, useMemo, useRef, useState } from 'react';
import { type Failure, toFailure } from '../../core/errors.ts';
import { isFile, mainFile } from '../../core/formats/companions.ts';
import { membersByLabel } from '../../core/genotypes/populations.ts';
import { firstFew, grouped } from '../../core/text/phrases.ts';
import { type Line, lineWidth, plain } from '../../figures/text/line.ts';
import { clip } from '../../figures/text/width.ts';
import type { Where } from '../../framework/background/job.ts';
import { outputPrefix } from '../../framework/request.ts';
import { allParameters } from '../../framework/tool.ts';
import { dataOf, type OpenData } from '../data/open-data.ts';
import { useAdopted } from '../data/use-open-data.ts';
import { failureInFormWords } from '../form/form-words.ts';
import { relocated } from '../form/tool-fields.ts';
import { repeatedOn } from '../jobs/chain.ts';
import { folderToRepeatIn } from '../jobs/result-folder.ts';
import { useLauncher } from '../jobs/use-launcher.tsx';
import { type OpenSheet, saveEdits, toggledIn, useSheet } from '../samples/sheet.ts';
import { failureLines, GOOD } from '../widgets/text.ts';
import { useRoom, useWorkbench } from '../workbench.ts';
import type { Marking } from './marking.ts';
import type { Run } from './runs.ts';

export interface Repeating {
  marking?: Marking;
  showSamples?(): void;
  again?(): void;
  /** For under the results: what is marked, or why the run could not be repeated. */
  lines: Line[];
  question: ReactNode;
}

/** A run from the command line may have read pipes, which cannot be read again. */
function isOnDisk({ inputs, values: { pops, remove } }: OpenData): boolean {
  const lists = [pops === 'fid' ? undefined : pops, remove].filter((path) => typeof path === 'string');
  return [...inputs.map(mainFile), ...lists].every(isFile);
}

function lookupsOf({ names, edits }: OpenSheet): Pick<Marking, 'samplesOf' | 'isSample'> {
  const [known, members] = [new Set(names), membersByLabel(edits)];
  return {
    isSample: (name) => known.has(name),
    samplesOf: (name, isPopulation) =>
      known.has(name) && !isPopulation
        ? [name]
        : (members.get(name) ?? []).filter((sample) => !edits.leftOut.has(sample)).map((sample) => names[sample]),
  };
}

function markedLine(marked: string[], width: number): Line {
  const advice = plain(
    marked.length > 0 ? `  r runs again without ${marked.length > 1 ? 'them' : 'it'}` : '  r runs again with them',
  );
  const told =
    marked.length > 0 ? `* ${grouped(marked.length)} marked: ${firstFew(marked)}` : 'The samples have been edited.';
  return [...plain(clip(told, width - lineWidth(advice)), GOOD), ...advice];
}

/** Marks on the samples of a result, and the same analysis again without them or with other edits. */
export function useRepeating(all: Run[], where: () => Where): Repeating {
  const { tools, toolNamed, adopt, jobs, go } = useWorkbench();
  const { width } = useRoom();
  const first = all.findIndex(({ request }) => tools.find(({ name }) => name === request.tool)?.input === 'genotypes');
  const runs = first < 0 ? [] : all.slice(first);
  const [original] = useState(
    () => runs[0] && dataOf(relocated(toolNamed(runs[0].request.tool), runs[0].request, runs[0].directory)),
  );
  const [data, setData] = useState<OpenData | undefined>(original);
  const [marked, setMarked] = useState<ReadonlySet<string>>(new Set());
  const [failure, setFailure] = useState<Failure>();
  const isEditing = useRef(false);
  // Edits that are made from later results belong to those.
  useAdopted(original?.inputs, (changed) => {
    if (!isEditing.current) return;
    setData(changed);
    setMarked(new Set());
  });
  const sheet = useSheet(data && isOnDisk(data) ? data : undefined).value;
  const lookups = useMemo(() => sheet && lookupsOf(sheet), [sheet]);

  const { launch, question } = useLauncher({
    onFailure: (failed, tool) => setFailure(failureInFormWords(failed, allParameters(toolNamed(tool)))),
  });
  if (!data || !sheet || !lookups) return { lines: [], question };

  const runOn = (edited: OpenData): void => {
    const { request } = runs[runs.length - 1];
    const out = outputPrefix(toolNamed(request.tool), request.values);
    const folder = folderToRepeatIn(edited.inputs, request.tool, out, jobs.active);
    isEditing.current = false;
    setFailure(undefined);
    setData(original);
    launch(() => repeatedOn(edited, runs, toolNamed, folder), where());
  };
  const again = (): void => {
    const added = [...marked].map((name) => sheet.names.indexOf(name));
    try {
      const edited = saveEdits(sheet, { ...sheet.edits, leftOut: new Set([...sheet.edits.leftOut, ...added]) });
      adopt(edited);
      runOn(edited);
    } catch (error) {
      setFailure(toFailure(error));
    }
  };
  const toggle = (samples: string[]): void => {
    setMarked(toggledIn(marked, samples));
    setFailure(undefined);
  };
  const showSamples = (): void => {
    isEditing.current = true;
    go({ screen: 'samples', data, marked: [...marked], onAgain: runOn });
  };
  const hasChanges = marked.size > 0 || JSON.stringify(data) !== JSON.stringify(original);
  return {
    ...{ question, showSamples },
    marking: { ...lookups, marked, toggle },
    again: hasChanges ? again : undefined,
    lines: failure ? failureLines(failure, width, 3) : hasChanges ? [markedLine([...marked], width)] : [],
  };
}
