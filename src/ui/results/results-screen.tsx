import { basename, resolve } from 'node:path';
import { Box } from 'ink';
import { type ReactNode, useMemo, useState } from 'react';
import type { View } from '../../figures/model.ts';
import { plain, type Size } from '../../figures/text/line.ts';
import type { NextStep } from '../../framework/tool.ts';
import type { WrittenFile } from '../../jobs/outputs.ts';
import { directionOf } from '../keys/binding.ts';
import { MARK_KEYS, SCREEN_KEYS } from '../keys/groups.ts';
import { useKeys } from '../keys/use-keys.tsx';
import { Lines, ScrollPane } from '../widgets/lines.tsx';
import { type Entry, ListPane } from './list-pane.tsx';
import { MethodsPane } from './methods-pane.tsx';
import { SheetPane } from './plot-panes.tsx';
import { type ShownReport, SummaryPane } from './summary-pane.tsx';
import { FILES, isSendable, METHODS, nextOnTour, outputFor, type Sheet, SUMMARY, sheetsOf, tabBar } from './tabs.ts';

export interface ResultsProps extends Size {
  report: ShownReport;
  /** In place of the report's own. */
  sheets?: Sheet[];
  /** Where the report's relative paths start. */
  directory: string;
  /** What opens the form that draws a figure for print. */
  printerOf?(view: View): (() => void) | undefined;
  onSamples?(): void;
  onAgain?(): void;
  onNext?(step: NextStep): void;
  onSend?(file: WrittenFile): void;
  onBack(): void;
}

const LIST_TITLES = { views: 'All tables and figures: type to search', steps: 'Next step' };

export function ResultsScreen(props: ResultsProps): ReactNode {
  const { report, directory, width, height, onSamples, onNext, onSend, onBack } = props;
  const sheets = useMemo(() => props.sheets ?? sheetsOf(report), [props.sheets, report]);
  const tabs = [...new Set(sheets.map(({ tab }) => tab))];
  const [place, setPlace] = useState(0);
  const [list, setList] = useState<keyof typeof LIST_TITLES>();
  const sheet = sheets[place] ?? sheets[0];
  const siblings = sheets.filter(({ tab }) => tab === sheet.tab);
  const steps = (onNext && report.next) ?? [];
  const output = outputFor(report, sheet);

  const go = (index: number): void => {
    setList(undefined);
    setPlace((index + sheets.length) % sheets.length);
  };
  const openTab = (name: string | undefined): void => go(name ? sheets.findIndex(({ tab }) => tab === name) : place);
  const onward = nextOnTour(sheets, place);
  const browsing = list === undefined && sheets.length > 1;
  useKeys(SCREEN_KEYS, {
    print: !list && sheet.view !== undefined && props.printerOf?.(sheet.view),
    onward: browsing && onward !== undefined && (() => go(onward)),
    tab: browsing && ((key) => openTab(tabs.at((tabs.indexOf(sheet.tab) + directionOf(key)) % tabs.length))),
    next: !list && steps.length > 0 && (() => (steps.length > 1 ? setList('steps') : onNext?.(steps[0]))),
    find: browsing && sheets.length > tabs.length && (() => setList('views')),
    send: !list && sheet.tab !== FILES && output !== undefined && onSend && (() => onSend(output)),
    view: browsing && ((key) => go(place + (key === '[' ? -1 : directionOf(key)))),
    jump: browsing && ((key) => openTab(tabs[Number(key) - 1])),
    back: list ? () => setList(undefined) : onBack,
  });
  useKeys(
    MARK_KEYS,
    { again: props.onAgain, samples: onSamples },
    { active: !list, hints: sheet.tab === SUMMARY ? {} : { samples: '' } },
  );

  const viewEntry = ({ title, tab, view, file }: Sheet, index: number): Entry[] =>
    view || file ? [{ name: title, about: [tab, view?.id].filter(Boolean).join(' · '), open: () => go(index) }] : [];
  const stepEntry = (step: NextStep): Entry => ({
    name: step.title,
    about: `peas ${step.tool}`,
    open: () => {
      setList(undefined);
      onNext?.(step);
    },
  });
  const fileEntry = (file: WrittenFile): Entry => {
    // A figure's file is known by its description, which ends in the title of the view.
    const shown = sheets.findIndex(
      ({ view, ...each }) => each.file === file || file.about === `figure: ${view?.title}`,
    );
    return {
      name: basename(file.path),
      about: file.about,
      detail: resolve(directory, file.path),
      open: shown < 0 ? undefined : () => go(shown),
      send: isSendable(file) && onSend ? () => onSend(file) : undefined,
    };
  };

  const size = { width, height: height - 1 };
  const body = (): ReactNode => {
    if (list === 'views') return <ListPane entries={sheets.flatMap(viewEntry)} typeAtOnce {...size} />;
    if (list === 'steps') return <ListPane entries={steps.map(stepEntry)} {...size} />;
    if (sheet.lines) return <ScrollPane lines={sheet.lines(width)} {...size} />;
    if (sheet.tab === SUMMARY) return <SummaryPane report={report} hasSamples={onSamples !== undefined} {...size} />;
    if (sheet.tab === METHODS) return <MethodsPane methods={report.methods ?? []} {...size} />;
    if (sheet.tab === FILES) return <ListPane entries={report.files.map(fileEntry)} {...size} />;
    return <SheetPane sheet={sheet} siblings={siblings} directory={directory} {...size} />;
  };
  return (
    <Box flexDirection="column" width={width} height={height}>
      <Lines lines={[list ? plain(LIST_TITLES[list], { bold: true }) : tabBar(tabs, sheet.tab, width)]} width={width} />
      <Box key={list ?? place} flexDirection="column">
        {body()}
      </Box>
    </Box>
  );
}
