import { basename, dirname } from 'node:path';
import { type ReactNode, useRef, useState } from 'react';
import { type Failure, toFailure } from '../../core/errors.ts';
import { counted } from '../../core/text/phrases.ts';
import { faint } from '../../figures/text/line.ts';
import { clipMiddle } from '../../figures/text/width.ts';
import type { Where } from '../../framework/background/job.ts';
import { startJob } from '../../framework/background/jobs.ts';
import { outputPrefix } from '../../framework/request.ts';
import { prepareRun } from '../../framework/run.ts';
import type { RunRequest } from '../../framework/tool.ts';
import { readFolder } from '../data/paths.ts';
import { AmbiguityQuestion, isAmbiguity, Question } from '../widgets/question.tsx';
import { useRoom, useWorkbench } from '../workbench.ts';

/** The runs, one after another, with the answers that questions have added. */
type Requests = (added: Record<string, string>) => RunRequest[];

interface Attempt {
  requests: Requests;
  where: Where;
  added: Record<string, string>;
}

interface Launching {
  /** Takes an answer into the form, so that the command shows it. */
  onAnswer?(key: string, text: string): void;
  onFailure(failure: Failure, tool: string): void;
}

export interface Launcher {
  launch(requests: Requests, where: Where): void;
  /** To be shown in place of the form. */
  question: ReactNode;
}

/** PREFIX-2, or the first such name that no file starts with. */
export function freePrefix(prefix: string): string {
  const stem = prefix.replace(/-\d{1,2}$/, '');
  const names = (readFolder(`${dirname(prefix)}/`) ?? []).map(({ name }) => name);
  const isTaken = (copy: number): boolean => names.some((name) => name.startsWith(`${basename(stem)}-${copy}`));
  let copy = 2;
  while (isTaken(copy)) copy++;
  return `${stem}-${copy}`;
}

/** Starts jobs, and turns into questions the failures that one answer would mend. */
export function useLauncher({ onAnswer, onFailure }: Launching): Launcher {
  const { jobs, toolNamed, go } = useWorkbench();
  const { width } = useRoom();
  const [asked, setAsked] = useState<{ failure: Failure; tool: string; attempt: Attempt }>();
  const starting = useRef(false);

  const start = async (attempt: Attempt): Promise<void> => {
    const { requests, where, added } = attempt;
    if (starting.current) return;
    starting.current = true;
    setAsked(undefined);
    const fail = (failure: Failure, tool: string): void =>
      onAnswer && (failure.existing || isAmbiguity(failure))
        ? setAsked({ failure, tool, attempt })
        : onFailure(failure, tool);
    const [first, ...followers] = requests(added);
    let checking = first;
    try {
      for (checking of [...followers, first]) await prepareRun(checking);
      const id = await startJob(first, where, followers);
      await jobs.refresh(id);
      go({ screen: 'job', id, onFailure: fail });
    } catch (error) {
      fail(toFailure(error), checking.tool);
    } finally {
      starting.current = false;
    }
  };

  const launch: Launcher['launch'] = (requests, where) => void start({ requests, where, added: {} });
  if (!asked) return { launch, question: undefined };
  const { failure, tool, attempt } = asked;
  const retry = (more: Attempt['added']): void => void start({ ...attempt, added: { ...attempt.added, ...more } });
  const answer = (key: string, text: string): void => {
    onAnswer?.(key, text);
    retry({ [key]: text });
  };
  if (isAmbiguity(failure)) {
    const dismiss = (): void => {
      setAsked(undefined);
      onFailure(failure, tool);
    };
    return { launch, question: <AmbiguityQuestion failure={failure} onAnswer={answer} onBack={dismiss} /> };
  }
  const existing = failure.existing ?? [];
  const last = attempt.requests(attempt.added).at(-1) as RunRequest;
  const other = freePrefix(outputPrefix(toolNamed(last.tool), last.values));
  const question = (
    <Question
      question={`${counted(existing.length, 'file of this name exists', 'files of this name exist')} already. Replace?`}
      details={existing.map((path) => faint(`  ${clipMiddle(path, width - 2)}`))}
      options={[
        { label: `Keep them, and save as ${other}`, onChoose: () => answer('out', other) },
        { label: 'Replace them', onChoose: () => retry({ force: 'true' }) },
        { label: 'Go back', onChoose: () => setAsked(undefined) },
      ]}
      onBack={() => setAsked(undefined)}
    />
  );
  return { launch, question };
}
