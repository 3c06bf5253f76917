import { sum } from 'd3-array';
import { type ReactNode, useMemo, useState } from 'react';
import { counted, grouped } from '../../core/text/phrases.ts';
import { faint, type Line, plain } from '../../figures/text/line.ts';
import { useListKeys, useWindowTop } from '../hooks/use-list.ts';
import { directionOf } from '../keys/binding.ts';
import { NAVIGATION_KEYS, SAMPLE_KEYS } from '../keys/groups.ts';
import { useKeys } from '../keys/use-keys.tsx';
import { tabBar } from '../results/tabs.ts';
import { rowMatcher, useSearch } from '../results/use-search.ts';
import { Lines } from '../widgets/lines.tsx';
import { BAD, GOOD, ofHeight, paragraph, sideBySide, spread } from '../widgets/text.ts';
import { useRoom } from '../workbench.ts';
import { type Knowledge, populationTable, type Row, type Sorting, sampleTable, sortedRows } from './table.ts';
import { columnWidths, headingLine, missingHistogram, rowLine, shortenersOf } from './table-lines.ts';

interface PaneProps {
  knowledge: Knowledge;
  marks: ReadonlySet<number>;
  /** What the last key did. */
  notice: string;
  problem?: string;
  /** What is still being measured, or why it is not. */
  pending?: string;
  onNoticed(): void;
  onMark(samples: number[]): void;
  /** `population` is given where the samples are all of one, and were chosen as that. */
  onLeaveOut(samples: number[], population?: string): void;
  onLabel(samples: number[], population?: string): void;
  onColumn: (() => void) | false;
  onUndo: (() => void) | false;
  onAgain: (() => void) | false;
  /** Stands in for the tab of populations. */
  onPopulations?(): void;
  onLeave(how: 'back' | 'home' | 'quit'): void;
}

const TABS = ['Samples', 'Populations'];
const FIRST_SORTING: Sorting[] = [
  { column: 5, reversed: false },
  { column: 0, reversed: false },
];
const HISTOGRAM_WIDTH = { least: 15, most: 36 };
const HISTOGRAM_FROM = 74;
/** The tabs, the headings, the status and two for the row with the cursor. */
const OTHER_ROWS = 5;

function totals({ names, edits, flags }: Knowledge, marked: number): string {
  const kept = [...names.keys()].filter((sample) => !edits.leftOut.has(sample));
  const populations = new Set(kept.flatMap((sample) => edits.labels[sample] ?? [])).size;
  const flagged = flags.filter(({ length }) => length > 0).length;
  return [
    `${kept.length < names.length ? `${grouped(kept.length)} of ` : ''}${counted(names.length, 'sample')}`,
    populations > 0 && counted(populations, 'pop'),
    flagged > 0 && `${grouped(flagged)} flagged`,
    marked > 0 && `${grouped(marked)} marked`,
  ]
    .filter(Boolean)
    .join(' · ');
}

/** The table of samples or of populations, beside the histogram of missing calls. */
export function SamplesPane(props: PaneProps): ReactNode {
  const { knowledge, marks, notice, pending, onMark, onLeave } = props;
  const { calls, likeness, edits } = knowledge;
  const { width, height } = useRoom();
  const [tab, setTab] = useState(0);
  const [sorting, setSorting] = useState(FIRST_SORTING[0]);
  const [chosen, setChosen] = useState<string>();
  const [searched, setSearched] = useState('');
  const table = useMemo(() => (tab === 0 ? sampleTable : populationTable)(knowledge), [tab, knowledge]);

  // biome-ignore lint/correctness/useExhaustiveDependencies: an edit must not move a sample away from under the cursor
  const order = useMemo(() => {
    const matches = rowMatcher(searched);
    const compared = table.numeric.includes(sorting.column) ? sorting.column : table.headings.indexOf('missing');
    // Not by the closest relative, or a name would find all that are near it.
    const textOf = ({ cells }: Row): string => [cells[0], cells[1], cells.at(-1)].map((cell) => cell?.text).join(' ');
    return sortedRows(table.rows, sorting).filter((row) =>
      matches(textOf(table.rows[row]), () => String(table.rows[row].cells[compared].order)),
    );
  }, [tab, sorting, searched, calls, likeness, tab === 0 ? edits.column : edits]);
  const cursor = Math.max(
    0,
    order.findIndex((row) => table.rows[row].id === chosen),
  );
  const here: Row | undefined = table.rows[order[cursor]];
  const page = height - OTHER_ROWS;
  const top = useWindowTop(cursor, order.length, page);

  const moveTo = (row: number | undefined): void => {
    setChosen(row === undefined ? undefined : table.rows[order[row]].id);
    props.onNoticed();
  };
  const sortBy = (next: Sorting): void => {
    setSorting(next);
    moveTo(undefined);
  };
  const act = (action: PaneProps['onLabel']): (() => void) | false =>
    (marks.size > 0 || here !== undefined) &&
    (() => {
      setChosen(here?.id);
      if (marks.size > 0) action([...marks]);
      else action(here.samples, tab === 0 ? undefined : here.id);
    });
  const isTakingBack = (marks.size > 0 ? [...marks] : (here?.samples ?? [])).every((each) => edits.leftOut.has(each));
  const columns = table.headings.length;
  useKeys(
    NAVIGATION_KEYS,
    { back: () => onLeave('back'), home: () => onLeave('home'), quit: () => onLeave('quit') },
    { hints: { back: 'done' } },
  );
  useListKeys(cursor, order.length, page, moveTo, '');
  const search = useSearch((text) => {
    setSearched(text);
    moveTo(undefined);
  });
  useKeys(
    SAMPLE_KEYS,
    {
      done: () => onLeave('back'),
      again: props.onAgain,
      leaveOut: act(props.onLeaveOut),
      label: act(props.onLabel),
      undo: props.onUndo,
      mark:
        here &&
        (() => {
          onMark(here.samples);
          moveTo(Math.min(cursor + 1, order.length - 1));
        }),
      tab:
        props.onPopulations ??
        (() => {
          setTab(1 - tab);
          sortBy(FIRST_SORTING[1 - tab]);
        }),
      sort: (key) => sortBy({ column: (sorting.column + directionOf(key) + columns) % columns, reversed: false }),
      column: props.onColumn,
      reverse: () => sortBy({ ...sorting, reversed: !sorting.reversed }),
      markAll: here && (() => onMark(order.flatMap((row) => table.rows[row].samples))),
    },
    {
      active: !search.typing,
      hints: {
        leaveOut: isTakingBack ? 'take back' : 'leave out',
        ...(tab === 1 && { label: 'rename, merge', tab: 'samples' }),
      },
    },
  );

  const chartWidth =
    width < HISTOGRAM_FROM ? 0 : Math.min(HISTOGRAM_WIDTH.most, HISTOGRAM_WIDTH.least + ((width - 78) >> 2));
  const widths = useMemo(() => columnWidths(table, width - chartWidth - 2), [table, width, chartWidth]);
  const shorteners = useMemo(() => shortenersOf(table, widths), [table, widths]);
  const listed = order.slice(top, top + page).map((row, at) => {
    const isMarked = table.rows[row].samples.every((sample) => marks.has(sample));
    return rowLine(table.rows[row], table, widths, shorteners, top + at === cursor, isMarked);
  });
  const shares = calls ? [...calls.missing].filter((_, sample) => !edits.leftOut.has(sample)) : undefined;
  const pointed = tab === 0 && here ? calls?.missing[here.samples[0]] : undefined;
  const chart = shares && chartWidth > 0 ? missingHistogram(shares, pointed, { width: chartWidth, height: page }) : [];
  const tableWidth = sum(widths) + widths.length + 2;
  const trimmed = (line: Line): Line =>
    line.map((span, at) => (at === line.length - 1 ? { ...span, text: span.text.trimEnd() } : span));
  const body = sideBySide([headingLine(table, widths, sorting), ...listed].map(trimmed), tableWidth, chart);
  const place = here ? `${grouped(cursor + 1)} of ${grouped(order.length)}` : 'nothing found';
  const tips = `← → sort  / search${props.onColumn ? '  c other column of populations' : ''}`;
  const lines = [
    spread(tabBar(TABS, TABS[tab], width), faint(totals(knowledge, marks.size)), width),
    ...ofHeight(body, page + 1),
    [
      ...search.line,
      ...faint(`${place}  `),
      ...(notice ? plain(notice, GOOD) : faint(pending ?? (search.line.length > 0 ? '' : tips))),
    ],
    ...(props.problem ? paragraph(props.problem, width, BAD, 2) : paragraph(here?.told ?? '', width, undefined, 2)),
  ];
  return <Lines lines={lines} width={width} height={height} />;
}
