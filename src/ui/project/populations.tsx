import { type ReactNode, useState } from 'react';
import { type Failure, toFailure, usageError } from '../../core/errors.ts';
import { counted, listed } from '../../core/text/phrases.ts';
import { colourAt } from '../../figures/palette.ts';
import { faint } from '../../figures/text/line.ts';
import type { Parameters } from '../../framework/parameters.ts';
import type { DecidedPopulation } from '../../project/decisions.ts';
import {
  leaveOut,
  mergePopulations,
  orderPopulations,
  setData,
  stylePopulation,
  unmerge,
} from '../../project/file/edit.ts';
import { describeColumn, mayGroupSamples } from '../data/matching.ts';
import { useListKeys, useRowsInView } from '../hooks/use-list.ts';
import { directionOf } from '../keys/binding.ts';
import { POPULATION_KEYS } from '../keys/groups.ts';
import { useKeys } from '../keys/use-keys.tsx';
import { tabBar } from '../results/tabs.ts';
import { nameProblem } from '../samples/sheet.ts';
import { Lines } from '../widgets/lines.tsx';
import { Covered, Question } from '../widgets/question.tsx';
import { ofHeight, pointer, sideBySide } from '../widgets/text.ts';
import { useRoom, useWorkbench } from '../workbench.ts';
import { SavingForm, useForm, useRunning } from './forms.tsx';
import { noticeLines, populationLines, viewTiles } from './lines.ts';
import type { PageProps } from './pages.tsx';
import { mainViews, reportOf, rowsOf } from './rows.ts';
import { type Samples, Unread, useSamples } from './samples.tsx';

/** The first colours of the palette, which are the easiest to tell apart. */
const COLOURS = Array.from({ length: 20 }, (_, index) => colourAt(index));
const LIST_WIDTH = 60;

const LOOK: Parameters = {
  name: {
    kind: 'text',
    label: 'Name in print',
    help: 'For figures, tables and methods. Put *stars* round what is italic.',
  },
  color: { kind: 'text', label: 'Colour', help: 'A name such as teal, or a code such as #1b9e77.' },
};
const MERGED: Parameters = {
  name: { kind: 'text', required: true, label: 'Name', help: 'They are analysed as one population of this name.' },
};

interface FormProps extends Pick<PageProps, 'open'> {
  all: DecidedPopulation[];
  chosen: DecidedPopulation[];
  onClose(chosen?: string): void;
}

function LookForm({ open, all, chosen: [{ name, label, colour }], onClose }: FormProps): ReactNode {
  const form = useForm(LOOK, { name: label, color: colour });
  const order = all.map((each) => each.name);
  const save = (): Promise<Failure | undefined> =>
    open.edit(
      `Changed ${name}`,
      ...(Object.keys(form.changed).length > 0 ? [stylePopulation(name, form.changed, order)] : []),
    );
  return <SavingForm {...{ form, save, onClose }} heading={`The population ${name}`} />;
}

function MergeForm({ open, all, chosen, onClose }: FormProps): ReactNode {
  const names = chosen.map(({ name }) => name);
  const form = useForm(MERGED, { name: names.join('_') });
  const into = String(form.reading.values.name).trim();
  const save = async (): Promise<Failure | undefined> => {
    const isTaken = all.some((each) => each.name === into && !names.includes(into));
    const problem = isTaken ? 'Another population has this name.' : nameProblem(into);
    if (problem) return toFailure(usageError(problem));
    return open.edit(`Merged ${listed(names)}`, mergePopulations(names, into));
  };
  return (
    <SavingForm {...{ form, save }} heading={`Merge ${listed(names)}`} hint="merge" onClose={() => onClose(into)} />
  );
}

type Asking = { about: 'look' | 'partner' | 'column' } | { about: 'merge'; partner: DecidedPopulation };

function Populations({ open, snapshot, samples }: PageProps & { samples: Samples }): ReactNode {
  const { go, back, home } = useWorkbench();
  const { width, height } = useRoom();
  const { run } = useRunning(open);
  const all = samples.populations;
  const order = all.map(({ name }) => name);
  const [chosen, setChosen] = useState<string>();
  const [asking, setAsking] = useState<Asking>();
  const cursor = Math.max(0, order.indexOf(chosen ?? ''));
  const here: DecidedPopulation | undefined = all[cursor];

  const move = (by: number): (() => void) | false =>
    order[cursor + by] !== undefined &&
    (() => {
      setChosen(here.name);
      void open.edit(
        `Moved ${here.name}`,
        orderPopulations(order.with(cursor, order[cursor + by]).with(cursor + by, here.name)),
      );
    });
  const recolour = (key: string): void => {
    const free = COLOURS.filter((colour) => all.every((each) => each === here || each.colour !== colour));
    const choices = free.length > 1 ? free : COLOURS;
    const color = choices.at((choices.indexOf(here.colour) + directionOf(key)) % choices.length);
    void open.edit(`Coloured ${here.name} ${color}`, stylePopulation(here.name, { color }, order));
  };
  const leaveAllOut = (): void => {
    const edits = here.samples.map((sample) =>
      leaveOut(samples.names[sample], `of the population ${here.name}, which was left out`),
    );
    void open.edit(`Left out the ${counted(edits.length, 'sample')} of ${here.name}`, ...edits);
  };
  const columns = samples.sheet.columns.filter(({ title }) => mayGroupSamples(title));
  // A merger names populations that another column lacks.
  const hasColumns = columns.length > 1 && snapshot.project.samples.merge.length === 0;
  const status = noticeLines(open, width, 'r brings all up to date.');
  const page = height - 2 - Math.max(1, status.length);
  useListKeys(cursor, asking ? 0 : all.length, page, (to) => setChosen(order[to]));
  useKeys(
    POPULATION_KEYS,
    {
      edit: here && (() => setAsking({ about: 'look' })),
      merge: all.length > 1 && (() => setAsking({ about: 'partner' })),
      split: here?.parts.length > 0 && (() => void open.edit(`Split ${here.name}`, unmerge(here.name))),
      colour: here && recolour,
      up: move(-1),
      down: move(1),
      undo: open.undo,
      leaveOut: all.length > 1 && leaveAllOut,
      apart:
        all.length > 1 &&
        (() =>
          void open.edit(
            here.apart ? `${here.name} is a population again` : `Set ${here.name} apart from FST and diversity`,
            stylePopulation(here.name, { apart: !here.apart }, order),
          )),
      column: hasColumns && (() => setAsking({ about: 'column' })),
      run() {
        home();
        void run();
      },
      tab() {
        back();
        go({ screen: 'project', page: { kind: 'samples' } });
      },
    },
    { active: !asking },
  );

  const onClose = (name = here?.name): void => {
    setChosen(name);
    setAsking(undefined);
  };
  const question =
    asking?.about === 'merge' ? (
      <MergeForm {...{ open, all, onClose }} chosen={[here, asking.partner]} />
    ) : asking?.about === 'column' ? (
      <Question
        question="Which column gives the populations?"
        options={columns.map(({ title, cells }) => ({
          label: title,
          about: describeColumn(cells),
          onChoose() {
            onClose();
            void open.edit(`Took the populations from ${title}`, setData({ popColumn: title }));
          },
        }))}
        onBack={() => onClose()}
      />
    ) : asking?.about === 'look' ? (
      <LookForm {...{ open, all, onClose }} chosen={[here]} />
    ) : (
      asking && (
        <Question
          question={`Merge ${here.name} with which population?`}
          options={all
            .filter((each) => each !== here)
            .map((partner) => ({
              label: partner.name,
              about: counted(partner.samples.length, 'sample'),
              onChoose: () => setAsking({ about: 'merge', partner }),
            }))}
          onBack={() => onClose()}
        />
      )
    );
  const isWide = width >= 2 * LIST_WIDTH;
  const lines = populationLines(all, (isWide ? LIST_WIDTH : width) - 2);
  const list = useRowsInView(all.length, cursor, page, (row) => [pointer(row === cursor), ...lines[row]]);
  // A figure shows at once how the colours go together.
  const figures = rowsOf(snapshot)
    .filter(({ section }) => section === 'Structure')
    .flatMap((row) =>
      mainViews(reportOf(snapshot, row) ?? { views: [] }, row).filter(({ kind }) => kind === 'scatter'),
    );
  const room = isWide ? { width: width - LIST_WIDTH - 2, height: page } : { width, height: page - list.length - 1 };
  const figure = room.height >= 9 ? viewTiles(figures.slice(0, 1), room) : [];
  const body = isWide ? sideBySide(list, LIST_WIDTH, figure) : [...list, [], ...figure];
  const head = [
    tabBar(['Samples', 'Populations'], 'Populations', width),
    faint(
      here
        ? `x leave out  a set apart  r run${hasColumns ? '  c other column of the population file' : ''}`
        : 'The samples have no populations.',
    ),
  ];
  return (
    <Covered by={question}>
      <Lines lines={[...head, ...ofHeight(body, page), ...status]} width={width} height={height} />
    </Covered>
  );
}

export function PopulationsPage(props: PageProps): ReactNode {
  const outcome = useSamples(props.snapshot);
  return outcome.value ? <Populations {...props} samples={outcome.value} /> : <Unread {...outcome} />;
}
