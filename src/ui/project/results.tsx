/** The full results of a row. Those of the overview are the main result of every analysis, by question, and the paper. */
import { type ReactNode, useMemo, useState } from 'react';
import { membersByLabel } from '../../core/genotypes/populations.ts';
import { firstFew } from '../../core/text/phrases.ts';
import { type Line, plain } from '../../figures/text/line.ts';
import type { BackgroundJob } from '../../framework/background/job.ts';
import { readPaper } from '../../project/paper/read-paper.ts';
import { runRecordOf } from '../../project/status.ts';
import { type Marking, MarkingContext } from '../results/marking.ts';
import { ResultsScreen } from '../results/results-screen.tsx';
import { type Sheet, SUMMARY, sheetsOf } from '../results/tabs.ts';
import { toggledIn } from '../samples/sheet.ts';
import { Lines } from '../widgets/lines.tsx';
import { CAUTION, FAINT, GOOD, marked } from '../widgets/text.ts';
import { useRoom, useWorkbench } from '../workbench.ts';
import { findingLines, findingsIn, inFieldWords, proseLines, WIDEST_PROSE, withTitles } from './lines.ts';
import type { PageProps } from './pages.tsx';
import { numberLines, paperFileLines, stateLines } from './preview.ts';
import { mainViews, type Row, reportOf, rowsOf } from './rows.ts';
import { useSamples } from './samples.tsx';
import type { Snapshot } from './use-project.ts';

const NO_REPORT = { views: [], files: [], summary: [] };

function checkLines({ step, analysis, warnings }: Row, width: number): Line[] {
  return (step?.checks ?? warnings).flatMap(({ level, title, plain: text }) => [
    [],
    plain(`${level === 'warning' ? '!' : '-'} ${title}`, { ...(level === 'warning' && CAUTION), bold: true }),
    ...marked(' ', inFieldWords(text, analysis), Math.min(width, WIDEST_PROSE)),
  ]);
}

function paperSheets({ project }: Snapshot, { step }: Row): Sheet[] {
  const { legends, methods, references } = readPaper(project);
  const sheet = (tab: string, lines: Sheet['lines']): Sheet => ({ tab, title: tab, lines });
  return [
    sheet('Paper', (width) => [
      ...paperFileLines(project, step?.files ?? [], width),
      [],
      ...proseLines(legends, width),
    ]),
    sheet('Methods', (width) =>
      proseLines([...methods, { text: 'References', isHeading: true }, ...references], width),
    ),
  ];
}

function sheetsIn(snapshot: Snapshot, rows: Row[], row: Row, job: BackgroundJob | undefined): Sheet[] {
  const report = reportOf(snapshot, row);
  const summary = (lines: (width: number) => Line[]): Sheet => ({
    tab: SUMMARY,
    title: SUMMARY,
    lines: (width) => [
      ...lines(width),
      ...checkLines(row, width),
      [],
      ...(report?.passes ?? []).flatMap((pass) => marked('✓', pass.plain, Math.min(width, WIDEST_PROSE), FAINT)),
    ],
  });
  const paper = rows[rows.length - 1];
  if (row === paper) return [...paperSheets(snapshot, row), ...(row.step?.checks.length ? [summary(() => [])] : [])];
  if (row.kind === 'overview') {
    const mains = rows.flatMap((each) => {
      const [view] = each.analysis ? mainViews(reportOf(snapshot, each) ?? NO_REPORT, each) : [];
      return view ? [{ tab: each.section, title: view.title, view: withTitles(view) }] : [];
    });
    const last = paper.step?.files.length ? paperSheets(snapshot, paper) : [];
    return [summary((width) => numberLines(rows, job, width)), ...mains, ...last];
  }
  const others = report ? sheetsOf({ ...report, views: report.views.map(withTitles) }).slice(1) : [];
  return [summary((width) => findingLines(findingsIn([row]), width)), ...others];
}

export function ResultsPage({ open, snapshot, id }: PageProps & { id: string }): ReactNode {
  const { go, back } = useWorkbench();
  const { width, height } = useRoom();
  const rows = useMemo(() => rowsOf(snapshot), [snapshot]);
  const row = rows.find((each) => each.id === id) ?? rows[0];
  // biome-ignore lint/correctness/useExhaustiveDependencies: a job's progress must not draw the figures again
  const sheets = useMemo(() => sheetsIn(snapshot, rows, row, open.job), [rows, row]);
  const samples = useSamples(snapshot).value;
  const [names, setNames] = useState<ReadonlySet<string>>(new Set());
  const marking = useMemo((): Marking | undefined => {
    if (!samples) return undefined;
    const [known, members] = [new Set(samples.names), membersByLabel(samples.assigned)];
    return {
      marked: names,
      isSample: (name) => known.has(name),
      samplesOf: (name, isPopulation) =>
        known.has(name) && !isPopulation ? [name] : (members.get(name) ?? []).map((at) => samples.names[at]),
      toggle: (chosen) => setNames(toggledIn(names, chosen)),
    };
  }, [samples, names]);

  const { analysis } = row;
  const due = row.step ? row : rows.find(({ step }) => step?.state === 'stale');
  const isRunning = snapshot.status.running !== undefined;
  const isOld = (row.step ? [row] : rows).some(({ step }) => step?.state === 'stale' && step.finished);
  const meanwhile = isOld
    ? 'Out of date: the project is running, and will replace what is old here.'
    : 'The project is running. More results come as its steps end.';
  const under =
    names.size > 0
      ? [plain(`* Marked: ${firstFew([...names])}. S leaves them out or relabels them.`, GOOD)]
      : isRunning
        ? [plain(meanwhile, CAUTION)]
        : stateLines(due ?? row, width, 2);
  const showSamples = (): void => {
    go({ screen: 'project', page: { kind: 'samples', marked: [...names] } });
    setNames(new Set());
  };
  const print = (record: string, figure: string) => (): void =>
    go({ screen: 'form', tool: 'plot', request: { tool: 'plot', inputs: [record], values: { figure: [figure] } } });
  return (
    <MarkingContext value={marking}>
      <ResultsScreen
        key={row.step?.finished}
        {...{ sheets, width }}
        report={{ ...(reportOf(snapshot, row) ?? NO_REPORT), warnings: [], command: '' }}
        directory={open.folder}
        height={height - under.length}
        printerOf={(view) => (analysis && view.kind !== 'table' ? print(runRecordOf(analysis), view.id) : undefined)}
        onSamples={showSamples}
        onBack={back}
      />
      <Lines lines={under} width={width} />
    </MarkingContext>
  );
}
