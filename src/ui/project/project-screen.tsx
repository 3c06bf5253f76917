import { type ReactNode, useContext, useEffect, useMemo, useState } from 'react';
import type { Failure } from '../../core/errors.ts';
import { counted } from '../../core/text/phrases.ts';
import { faint, type Line, plain, type Span } from '../../figures/text/line.ts';
import { clip, padStart, widest } from '../../figures/text/width.ts';
import { type BackgroundJob, isActive } from '../../framework/background/job.ts';
import { readJobReport } from '../../framework/background/jobs.ts';
import { isFollowed } from '../../project/decisions.ts';
import { readText } from '../../project/file/document.ts';
import { applyRemedy, removeAnalysis } from '../../project/file/edit.ts';
import { PROJECT_FILE } from '../../project/project.ts';
import type { StepStatus } from '../../project/status.ts';
import { ifPossible } from '../../project/steps/contents.ts';
import { useBackground } from '../hooks/use-background.ts';
import { useListKeys, useRowsInView } from '../hooks/use-list.ts';
import { isNews, withSeen } from '../jobs/describe.ts';
import { directionOf } from '../keys/binding.ts';
import { JOB_KEYS, NAVIGATION_KEYS, PROJECT_KEYS } from '../keys/groups.ts';
import { ShownContext, useKeys } from '../keys/use-keys.tsx';
import { useJobActions } from '../screens/jobs-screen.tsx';
import { Lines } from '../widgets/lines.tsx';
import {
  ACCENT,
  BAD,
  bar,
  CAUTION,
  CHOSEN,
  FAINT,
  failureLines,
  filled,
  GOOD,
  ofHeight,
  paragraph,
  pointer,
  STRONG,
  spread,
  waitingLine,
} from '../widgets/text.ts';
import { useRoom, useWorkbench } from '../workbench.ts';
import { useRunning } from './forms.tsx';
import { noticeLines, remedyText } from './lines.ts';
import type { Page, PageProps } from './pages.tsx';
import { previewLines } from './preview.ts';
import { type Row, rowsOf } from './rows.ts';
import { useSamples } from './samples.tsx';
import type { OpenProject } from './use-project.ts';

const MARKS: Record<StepStatus['state'] | 'running', Span> = {
  fresh: { text: '✓', ...GOOD },
  ran: { text: '✓', ...GOOD },
  stale: { text: '○', ...CAUTION },
  skipped: { text: '–', ...FAINT },
  failed: { text: '×', ...BAD },
  running: { text: '▸', ...ACCENT },
};

/** A job's stage starts with the name of its step. */
function stageOf(job: BackgroundJob | undefined): [step?: string, doing?: string] {
  return job && isActive(job) ? ((/^([^\s:]+): (.*)/.exec(job.stage)?.slice(1) as [string, string]) ?? []) : [];
}

function rowLine({ title, step, warnings }: Row, isHere: boolean, running: string | undefined, width: number): Line {
  const state = step && step.name === running && step.state !== 'fresh' ? 'running' : step?.state;
  const count = warnings.length > 0 ? plain(` !${warnings.length > 1 ? warnings.length : ''}`, CAUTION) : [];
  const start = [{ ...pointer(isHere), text: isHere ? '›' : ' ' }, ...(state ? [MARKS[state], { text: ' ' }] : [])];
  return spread([...start, { text: title, ...(isHere && CHOSEN) }], count, width);
}

function statusLines({ open, snapshot: { status } }: PageProps, rows: Row[], width: number): Line[] {
  const { job } = open;
  const due = status.steps.filter(({ state }) => state === 'stale' || state === 'failed').length;
  const isRunning = (job && isActive(job)) || status.running;
  const noticed = noticeLines(open, width, due > 0 && !isRunning ? 'r brings all up to date.' : '');
  if (noticed.length > 0) return noticed;
  if (job && isActive(job)) {
    const [step, doing = job.stage] = stageOf(job);
    const title = step && rows.findLast((row) => row.step?.name === step)?.title;
    const place = `${counted(due, 'step')} to go`;
    const stage = `${[title, doing].filter(Boolean).join(': ')} ${Math.floor(job.fraction * 100)}%`;
    const done = (status.steps.length - due) / status.steps.length;
    return [[...bar(done, 12), ...plain(` ${place} · ${stage}`)]];
  }
  if (status.running) return [plain(`A run is under way (process ${status.running.pid} on ${status.running.host}).`)];
  if (due > 0) return [plain(`${counted(due, 'step is', 'steps are')} out of date. r brings all up to date.`, CAUTION)];
  return [[...plain('Everything is up to date. ', GOOD), ...faint('The paper is in results/paper/.')]];
}

function Steps(props: PageProps): ReactNode {
  const { open, snapshot } = props;
  const { go, settings, remember } = useWorkbench();
  const { width, height } = useRoom();
  const rows = useMemo(() => rowsOf(snapshot), [snapshot]);
  const cursor = Math.max(
    0,
    rows.findIndex(({ id }) => id === open.chosen),
  );
  const row = rows[cursor];
  const [turned, setTurned] = useState({ id: row.id, by: 0 });
  const by = turned.id === row.id ? turned.by : 0;
  const warning = row.warnings.at(by % row.warnings.length);
  const samples = useSamples(snapshot).value;
  const { job } = open;
  const { handlers, question } = useJobActions(job);
  const remarks = useBackground(job?.state === 'done' && ['remarks', job.id], () => readJobReport(job?.id ?? '')).value
    ?.warnings;
  const running = useRunning(open);
  const isRunning = (job !== undefined && isActive(job)) || snapshot.status.running !== undefined;
  const shown = useContext(ShownContext);
  useEffect(() => {
    if (shown && job && isNews(job, settings)) remember((kept) => withSeen(kept, [job]));
  });

  const show = (page: Page) => (): void => {
    open.choose(row.id);
    go({ screen: 'project', page });
  };
  const { analysis, kind } = row;
  const form: Page | undefined = analysis
    ? { kind: 'analysis', tool: analysis.tool.name, name: analysis.name }
    : kind === 'overview' || kind === 'analysis'
      ? undefined
      : { kind };
  const isList = kind === 'samples' || kind === 'populations' || kind === 'figures';
  const remedy = warning?.remedy && !isFollowed(warning.remedy, snapshot.project, warning.analysis) && warning.remedy;
  const remove = (name: string): void => {
    open.choose(rows[cursor + 1].id);
    void open.edit(`Removed ${row.title}; u takes it back`, removeAnalysis(name));
  };
  useListKeys(cursor, question ? 0 : rows.length, height - 6, (to) => open.choose(rows[to].id));
  useKeys(
    PROJECT_KEYS,
    {
      open: show(isList ? { kind } : { kind: 'results', row: row.id, title: row.title }),
      run: !isRunning && (() => void running.run()),
      fix: remedy && (() => void open.edit(remedyText(warning), applyRemedy(remedy, warning.analysis, warning.title))),
      edit: form && show(form),
      add: show({ kind: 'add' }),
      remove: analysis && (() => remove(analysis.name)),
      undo: open.undo,
      tools: () => go({ screen: 'home' }),
      warning: row.warnings.length > 1 && ((key) => setTurned({ id: row.id, by: by + directionOf(key) })),
      samples: show({ kind: 'samples' }),
      populations: show({ kind: 'populations' }),
      filters: show({ kind: 'filters' }),
      place: !isRunning && show({ kind: 'running' }),
    },
    { active: !question, hints: running.isOnSlurm ? { run: 'submit' } : {} },
  );
  useKeys(JOB_KEYS, { cancel: handlers.cancel }, { active: !question });

  const status = statusLines(props, rows, width);
  const size = {
    height: height - status.length,
    width: Math.min(widest(rows.map(({ title }) => title)) + 6, width >> 1, width < 100 ? 25 : 34),
  };
  const isRoomy = size.height >= rows.length + 2 * new Set(rows.map(({ section }) => section)).size;
  const [step] = stageOf(job);
  const entries = rows.flatMap((each, at): { line: Line; row?: Row }[] => [
    ...(at > 0 && each.section !== rows[at - 1].section
      ? [...(isRoomy ? [{ line: [] }] : []), { line: plain(each.section, STRONG) }]
      : []),
    { line: rowLine(each, each === row, step, size.width), row: each },
  ]);
  const here = entries.findIndex((entry) => entry.row === row);
  const list = useRowsInView(entries.length, here, size.height, (at) => entries[at].line);
  // biome-ignore lint/correctness/useExhaustiveDependencies: a job's progress must not draw the figures again
  const preview = useMemo(
    () =>
      previewLines({ snapshot, rows, row, warning, samples, job, remarks }, { ...size, width: width - size.width - 3 }),
    [rows, row, warning, samples, job?.id, job?.state, remarks, width, size.height],
  );
  if (question) return question;
  const body = ofHeight(list, size.height).map((line, at) => [
    ...filled(line, size.width),
    ...faint(' │ '),
    ...(preview[at] ?? []),
  ]);
  return <Lines lines={[...body, ...status]} width={width} height={height} />;
}

const LINES_AROUND = 3;

function mistakeLines(mistake: Failure, width: number): Line[] {
  const { line = -Infinity, file } = mistake;
  const lines = file === PROJECT_FILE ? (ifPossible(() => readText(file)) ?? '').split(/\r?\n/) : [];
  const quoted = lines.flatMap((content, at) =>
    Math.abs(at + 1 - line) > LINES_AROUND
      ? []
      : [
          [
            pointer(at + 1 === line),
            ...plain(clip(`${padStart(String(at + 1), 3)}  ${content}`, width - 2), at + 1 === line ? STRONG : FAINT),
          ],
        ],
  );
  const advice = 'Mend the file in an editor. The project comes back here when you save it, and nothing is lost.';
  return [...failureLines(mistake, width), [], ...quoted, [], ...paragraph(advice, width)];
}

/** The steps and their states, beside the chosen one's main result. */
export function ProjectScreen({ open, starts }: { open: OpenProject; starts?: boolean }): ReactNode {
  const { go, quit } = useWorkbench();
  const room = useRoom();
  const { snapshot, mistake } = open;
  const { run } = useRunning(open);
  // biome-ignore lint/correctness/useExhaustiveDependencies: once, for a project that has just been made
  useEffect(() => void (starts && run()), []);
  useKeys(NAVIGATION_KEYS, { jobs: () => go({ screen: 'jobs' }), quit }, { hints: { quit: 'quit' } });
  if (snapshot && !mistake) return <Steps {...{ open, snapshot }} />;
  return <Lines lines={mistake ? mistakeLines(mistake, room.width) : [waitingLine(undefined)]} {...room} />;
}
