import { type ReactNode, useState } from 'react';
import { faint, type Line, labelledLines, plain } from '../../figures/text/line.ts';
import { clipMiddle, padEnd, widest } from '../../figures/text/width.ts';
import { describeOutputs } from '../../framework/tool-outputs.ts';
import { isProjectSet, ON_PROJECT } from '../data/open-data.ts';
import { useWhenReady } from '../hooks/use-background.ts';
import { useListKeys, useRowsInView } from '../hooks/use-list.ts';
import { useTextEditing } from '../hooks/use-text-editing.ts';
import { directionOf, type Key } from '../keys/binding.ts';
import { HOME_KEYS } from '../keys/groups.ts';
import { useKeys } from '../keys/use-keys.tsx';
import { Lines } from '../widgets/lines.tsx';
import { ACCENT, CHOSEN, marked, paragraph, pointer, STRONG, sideBySide } from '../widgets/text.ts';
import { useRoom, useWorkbench } from '../workbench.ts';
import { folded, type HomeEntry, homeEntries, projectsAtHand, searched } from './home-entries.ts';

const TITLE_WIDTH = 26;
const LIST_WIDTH = 80;
const DETAILS_FROM = 125;

function entryLine({ title, about, style, within }: HomeEntry, isHere: boolean, column: number): Line {
  const text = padEnd(within ? `  ${clipMiddle(title, column - 3)}` : clipMiddle(title, column - 2), column);
  return [pointer(isHere), { text, ...(isHere ? CHOSEN : style) }, { text: about, dim: !isHere }];
}

function detailLines({ title, about, tool }: HomeEntry, width: number): Line[] {
  const head = [plain(title, STRONG), ...paragraph(about, width), []];
  if (!tool) return head;
  const facts = [
    ...describeOutputs(tool.outputs).map(({ name, about: content }, index) => ({
      label: index === 0 ? 'Writes' : '',
      text: `${name}: ${content}`,
    })),
    { label: 'Also called', text: tool.keywords.join(', ') },
  ];
  return [...head, ...marked('$', `peas ${tool.example}`, width, ACCENT), [], ...labelledLines(facts, width)];
}

export function HomeScreen(): ReactNode {
  const workbench = useWorkbench();
  const { data, project, go, quit } = workbench;
  const [projects] = useState(() => (project ? [] : projectsAtHand()));
  const { width, height } = useRoom();
  const [query, setQuery] = useState<string>();
  const [chosen, setChosen] = useState<string>();
  const isSearching = query !== undefined;
  const [open, setOpen] = useState<string>();
  const all = searched(homeEntries(workbench, projects), query ?? '');
  const rowCount = all.length + new Set(all.map(({ section }) => section)).size;
  const isFolded = !query?.trim() && rowCount > height - Number(isSearching);
  const entries = isFolded ? folded(all, open) : all;
  const cursor = Math.max(
    0,
    entries.findIndex(({ id }) => id === chosen),
  );
  const here: HomeEntry | undefined = entries[cursor];

  const search = (text: string): void => {
    setQuery(text);
    setChosen(undefined);
  };
  const stopSearch = (): void => {
    setQuery(undefined);
    setChosen(here?.id);
    if (here?.tool) setOpen(here.tool.group);
  };
  const choose = (): void => {
    stopSearch();
    if (here.route?.screen === 'samples') showSamples();
    else if (here.project) workbench.openProject(here.project);
    else if (here.route) go(here.route);
    else setOpen(open === here.id ? undefined : here.id);
  };
  const group = here?.route || here?.project ? here.within : here?.id;
  const fold = (key: Key): void => {
    setOpen(directionOf(key) > 0 ? group : undefined);
    if (directionOf(key) < 0) setChosen(group);
  };
  const showSamples = useWhenReady(
    workbench.isFindingPopulations ? 'waiting' : 'ready',
    () =>
      data && go(isProjectSet(data) ? { screen: 'project', page: { kind: 'samples' } } : { screen: 'samples', data }),
  );
  useListKeys(cursor, entries.length, height - 6, (to) => setChosen(entries[to].id));
  useKeys(HOME_KEYS, {
    choose: here && choose,
    fold: group !== undefined && fold,
    search: () => search(''),
    stopSearch: isSearching && stopSearch,
    open: () => go({ screen: 'open' }),
    populations: data && !isProjectSet(data) && (() => go({ screen: 'open', data, from: 'populations' })),
    samples: data && showSamples,
    jobs: () => go({ screen: 'jobs' }),
    quit,
  });
  const drawQuery = useTextEditing({ text: query ?? '', onChange: search, active: isSearching });

  const isRoomy = height >= entries.length + 2 * new Set(entries.map(({ section }) => section)).size;
  const rows = entries.flatMap((entry, index): { line: Line; isHere?: boolean }[] => {
    const isFirst = entry.section !== entries[index - 1]?.section;
    const heading = isFirst
      ? [...(isRoomy && index > 0 ? [{ line: [] }] : []), { line: plain(entry.section, STRONG) }]
      : [];
    const beside = entries.filter(({ section, route }) => section === entry.section && route?.screen === 'wizard');
    const column = Math.max(TITLE_WIDTH, widest(beside.map(({ title }) => title)) + 2);
    return [...heading, { line: entryLine(entry, index === cursor, column), isHere: index === cursor }];
  });
  const inProject = isProjectSet(data) ? [faint(ON_PROJECT)] : [];
  const head = isSearching ? [[...plain('Search: ', STRONG), ...drawQuery(width - 8)]] : inProject;
  // A group that has just been opened comes into view.
  const unfolded = here?.id === open ? Math.min(height - 6, entries.filter(({ within }) => within === open).length) : 0;
  const listed = useRowsInView(
    rows.length,
    rows.findIndex(({ isHere }) => isHere) + unfolded,
    height - head.length,
    (row) => rows[row].line,
  );
  const list = [
    ...head,
    ...(here ? listed : [faint('Nothing matches. Try a measure, a format or a program: fst, vcf, structure.')]),
  ];
  const lines =
    width >= DETAILS_FROM && here ? sideBySide(list, LIST_WIDTH, detailLines(here, width - LIST_WIDTH - 2)) : list;
  return <Lines lines={lines} width={width} height={height} />;
}
