import { type ReactNode, useMemo, useState } from 'react';
import { type Failure, toFailure, usageError } from '../../core/errors.ts';
import { panelLetter } from '../../figures/svg/panels.ts';
import { faint, type Line, plain } from '../../figures/text/line.ts';
import type { Parameters } from '../../framework/parameters.ts';
import { setFigures } from '../../project/file/edit.ts';
import { figurePlans } from '../../project/paper/figures.ts';
import { type Panel, panelsOf } from '../../project/paper/panels.ts';
import { findingsOf } from '../../project/paper-step.ts';
import { PAPER_STEP, type ProjectFigure } from '../../project/project.ts';
import type { Outcome } from '../hooks/use-background.ts';
import { useListKeys, useRowsInView } from '../hooks/use-list.ts';
import { FIGURE_KEYS } from '../keys/groups.ts';
import { useKeys } from '../keys/use-keys.tsx';
import { Lines } from '../widgets/lines.tsx';
import { Covered } from '../widgets/question.tsx';
import { BAD, CHOSEN, ofHeight, pointer, STRONG } from '../widgets/text.ts';
import { TickList } from '../widgets/tick-list.tsx';
import { useRoom, useWorkbench } from '../workbench.ts';
import { SavingForm, useForm, useRunning } from './forms.tsx';
import { noticeLines } from './lines.ts';
import type { PageProps } from './pages.tsx';
import { Unread } from './samples.tsx';
import type { Snapshot } from './use-project.ts';

interface Composition {
  figures: ProjectFigure[];
  panels: Panel[];
}

function compositionOf({ project, status }: Snapshot): Outcome<Composition> {
  try {
    const isDue = status.steps.some(({ name, state }) => name !== PAPER_STEP && state === 'stale');
    const findings = isDue ? undefined : findingsOf(project);
    if (!findings) throw usageError('Figures are made of results, and some are out of date. Go back and run with r.');
    return { value: { figures: figurePlans(findings), panels: panelsOf(findings.analyses) } };
  } catch (error) {
    return { failure: toFailure(error) };
  }
}

const PRINT: Parameters = {
  name: {
    kind: 'text',
    required: true,
    label: 'Name',
    help: 'It names the files. figure-s1 is the first of the supplement.',
  },
  widthMm: {
    kind: 'number',
    min: 30,
    max: 500,
    unit: 'mm',
    label: 'Width',
    absent: 'as it needs',
    help: 'A column of a journal is about 85 mm wide, and a page 170 mm.',
  },
};

interface PrintProps {
  figure: ProjectFigure;
  save(figure: ProjectFigure): Promise<Failure | undefined>;
  onClose(): void;
}

function PrintForm({ figure, save, onClose }: PrintProps): ReactNode {
  const form = useForm(PRINT, { name: figure.name, widthMm: figure.widthMm });
  return <SavingForm {...{ form, onClose }} save={() => save({ ...figure, ...form.changed })} />;
}

function Figures({ open, figures, panels }: PageProps & Composition): ReactNode {
  const { width, height } = useRoom();
  const { home } = useWorkbench();
  const { run } = useRunning(open);
  const [place, setPlace] = useState(0);
  const [asking, setAsking] = useState<'panels' | 'new' | 'print'>();
  const cursor = Math.min(place, figures.length - 1);
  const here: ProjectFigure | undefined = figures[cursor];
  const status = noticeLines(open, width, 'r draws them.');
  const page = height - Math.max(1, status.length);

  const close = (): void => setAsking(undefined);
  const change = async (figure: ProjectFigure): Promise<Failure | undefined> =>
    figures.some((each) => each !== here && each.name === figure.name)
      ? toFailure(usageError('Another figure has this name.'))
      : open.edit(`Changed ${figure.name}`, setFigures(figures.with(cursor, figure)));
  const add = (ids: string[]): void => {
    let number = 1;
    while (figures.some(({ name }) => name === `figure-${number}`)) number++;
    const at = Math.min(number - 1, figures.length);
    setPlace(at);
    void open.edit(
      `Added figure-${number}`,
      setFigures(figures.toSpliced(at, 0, { name: `figure-${number}`, panels: ids })),
    );
  };
  useListKeys(cursor, asking ? 0 : figures.length, 4, setPlace);
  useKeys(
    FIGURE_KEYS,
    {
      panels: here && (() => setAsking('panels')),
      add: panels.length > 0 && (() => setAsking('new')),
      print: here && (() => setAsking('print')),
      remove:
        figures.length > 1 && (() => void open.edit(`Removed ${here.name}`, setFigures(figures.toSpliced(cursor, 1)))),
      undo: open.undo,
      run() {
        home();
        void run();
      },
      reset: () => void open.edit('Took the usual figures', setFigures([])),
    },
    { active: !asking },
  );

  const titleOf = (id: string): string | undefined => panels.find((panel) => panel.id === id)?.title;
  const rows = figures.flatMap((figure): { line: Line; figure: ProjectFigure }[] => {
    const head = [
      pointer(figure === here),
      ...plain(figure.name, figure === here ? CHOSEN : STRONG),
      ...faint(figure.widthMm ? `  ${figure.widthMm} mm` : ''),
    ];
    const lettered = figure.panels.map((id, at) => [
      ...faint(`    (${panelLetter(at)}) `),
      ...(titleOf(id) ? plain(titleOf(id) as string) : plain(`${id}, which no analysis draws`, BAD)),
    ]);
    return [head, ...lettered].map((line) => ({ line, figure }));
  });
  const first = rows.findIndex(({ figure }) => figure === here);
  const list = useRowsInView(rows.length, first, page, (row) => rows[row].line);
  const question =
    asking === 'print' ? (
      <PrintForm figure={here} save={change} onClose={close} />
    ) : (
      asking && (
        <TickList
          question={`Tick the panels of ${asking === 'new' ? 'the new figure' : here.name}, in their order.`}
          items={panels.map(({ id, title, analysis }) => ({
            name: id,
            label: title,
            about: analysis.name === analysis.tool ? analysis.title : analysis.name,
          }))}
          initial={asking === 'new' ? [] : here.panels}
          isOrdered
          judge={(ids) => ({
            told: ids.map((id, at) => `(${panelLetter(at)}) ${titleOf(id)}`).join('  '),
            problem: ids.length === 0 ? 'Tick at least one panel, with Space.' : undefined,
          })}
          onChoose={(ids) => {
            close();
            if (asking === 'new') add(ids);
            else void change({ ...here, panels: ids });
          }}
          onBack={close}
        />
      )
    );
  return (
    <Covered by={question}>
      <Lines
        lines={[...ofHeight(here ? list : [faint('No analysis has drawn a figure.')], page), ...status]}
        width={width}
      />
    </Covered>
  );
}

/** The figures of the paper, each composed from the list of panels. */
export function FiguresPage(props: PageProps): ReactNode {
  const outcome = useMemo(() => compositionOf(props.snapshot), [props.snapshot]);
  return outcome.value ? <Figures {...props} {...outcome.value} /> : <Unread {...outcome} />;
}
