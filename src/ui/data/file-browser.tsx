import { max } from 'd3-array';
import { Box } from 'ink';
import { type ReactNode, useMemo, useState } from 'react';
import { decodeText } from '../../core/text/decode.ts';
import { counted } from '../../core/text/phrases.ts';
import { inspectText, readLines } from '../../core/text/text-file.ts';
import { faint, type Line, plain, type Size } from '../../figures/text/line.ts';
import { clipMiddle, padEnd, padStart } from '../../figures/text/width.ts';
import { useBackground } from '../hooks/use-background.ts';
import { useListKeys, useRowsInView } from '../hooks/use-list.ts';
import { useTextEditing } from '../hooks/use-text-editing.ts';
import { BROWSER_KEYS, NAVIGATION_KEYS } from '../keys/groups.ts';
import { useKeys } from '../keys/use-keys.tsx';
import { Lines } from '../widgets/lines.tsx';
import { ACCENT, CHOSEN, failureLines, GOOD, ofHeight, pointer, STRONG, spread } from '../widgets/text.ts';
import { RoomContext, useRoom } from '../workbench.ts';
import type { NamedData } from './open-data.ts';
import {
  type Browsing,
  completePath,
  continuesName,
  describeSize,
  type Entry,
  expandHome,
  matching,
  namedFiles,
  parentFolder,
  readFolder,
  sizeOf,
  splitPath,
  toggled,
  withCharacter,
} from './paths.ts';

export const BROWSING_DELAY_MS = 80;
const MOST_LINES = 60;

async function firstLines(path: string): Promise<string[]> {
  const lines: string[] = [];
  for await (const { bytes } of readLines(await inspectText(path))) {
    if (lines.push(decodeText(bytes, 0, Math.min(bytes.length, 400)).replaceAll('\t', '  ')) === MOST_LINES) break;
  }
  return lines;
}

function FirstLines({ path }: { path: string }): ReactNode {
  const room = useRoom();
  const { value = [], failure } = useBackground(['first lines', path], () => firstLines(path), BROWSING_DELAY_MS);
  return <Lines lines={failure ? failureLines(failure, room.width, room.height) : value.map(faint)} {...room} />;
}

/** The browser's preview of a file that is not genotypes. */
export function firstLinesOf([path]: string[]): ReactNode {
  return <FirstLines path={path} />;
}

interface BrowserProps {
  prompt: string;
  startIn?: string;
  /** Whether several files can be marked. */
  several?: boolean;
  /** Offered above the files of the current folder. */
  shortcuts?: NamedData[];
  /** From 0 up, by a file's name: the cursor starts on the highest. */
  likelihood?(name: string): number;
  /** Describes what Enter would choose, in the room that it is given. */
  preview(paths: string[]): ReactNode;
  onChoose(paths: string[], shortcut?: NamedData): void;
  onBack(): void;
}

type Row = Entry & { shortcut?: NamedData };

const SIDE_BY_SIDE_FROM = 130;
const LIST_WIDTH = 56;

function panes({ width, height }: Size): { list: Size; preview: Size; beside: boolean } {
  const room = height - 2;
  if (width >= SIDE_BY_SIDE_FROM) {
    return {
      list: { width: LIST_WIDTH, height: room },
      preview: { width: width - LIST_WIDTH - 2, height: room },
      beside: true,
    };
  }
  const below = Math.floor(room * 0.4);
  return { list: { width, height: room - below - 1 }, preview: { width, height: below }, beside: false };
}

/** The first of the likeliest files, or else the first folder. */
function likeliest(rows: Row[], likelihood: BrowserProps['likelihood'] = () => 0): number {
  const scores = rows.map(({ name, isFolder, shortcut }) => (isFolder || shortcut ? -1 : likelihood(name)));
  const best = max(scores) ?? -1;
  return best >= 0
    ? scores.indexOf(best)
    : Math.max(
        0,
        rows.findIndex(({ name, shortcut }) => !shortcut && name !== '..'),
      );
}

function rowLine(row: Row, path: string, isHere: boolean, isMarked: boolean, width: number): Line {
  const style = isHere ? CHOSEN : row.isFolder ? ACCENT : undefined;
  const start = [pointer(isHere), { text: isMarked ? '* ' : '  ', ...GOOD }];
  if (row.shortcut)
    return [...start, { text: padEnd(clipMiddle(row.name, 24), 26), ...style }, ...faint(row.shortcut.about)];
  const size = row.isFolder ? undefined : sizeOf(path);
  const name = clipMiddle(row.name + (row.isFolder ? '/' : ''), width - 13);
  return spread(
    [...start, { text: name, ...style }],
    faint(padStart(size === undefined ? '' : describeSize(size), 8)),
    width,
  );
}

export function FileBrowser(props: BrowserProps): ReactNode {
  const { prompt, startIn = '', several, shortcuts = [], onChoose, onBack } = props;
  const room = useRoom();
  const [state, setState] = useState<Browsing>({ typed: startIn, marks: [] });
  const { typed, marks } = state;
  const [folder, start] = splitPath(typed);
  const entries = useMemo(() => readFolder(folder), [folder]);
  const read = (other: string): Entry[] | undefined => (other === folder ? entries : readFolder(other));

  const rowsFor = (text: string): Row[] => {
    const [inFolder, begun] = splitPath(text);
    const offered =
      text === '' ? shortcuts.map((shortcut) => ({ name: shortcut.title, isFolder: false, shortcut })) : [];
    const up = (begun === '' || begun === '..') && inFolder !== '/' ? [{ name: '..', isFolder: true }] : [];
    return [...offered, ...up, ...matching(read(inFolder) ?? [], begun)];
  };
  const rows = rowsFor(typed);
  const cursor = Math.min(state.cursor ?? (start === '' ? likeliest(rows, props.likelihood) : 0), rows.length - 1);
  const here: Row | undefined = rows[cursor];
  const pathOf = ({ name }: Row): string => expandHome(folder) + name;
  const isFile = (row: Row | undefined): row is Row => row !== undefined && !row.isFolder && !row.shortcut;

  const pointedAt = start.includes('*') && several ? namedFiles(typed, read) : isFile(here) ? [pathOf(here)] : [];
  const taken = marks.length > 0 ? [...new Set([...marks, ...(start === '' ? [] : pointedAt)])] : pointedAt;
  const goTo = (text: string): void => setState({ typed: text, marks });
  const enter = ({ name }: Row): void => goTo(name === '..' ? parentFolder(folder) : `${folder}${name}/`);

  const choose = (): void => {
    if (here?.isFolder && (marks.length === 0 || start !== '')) enter(here);
    else if (taken.length > 0) onChoose(taken);
    else if (here?.shortcut) onChoose(here.shortcut.data.inputs, here.shortcut);
  };
  const mark = (): void => {
    const all = rowsFor(folder);
    const place = all.findIndex(({ name, shortcut }) => !shortcut && name === here?.name);
    setState({ typed: folder, marks: toggled(marks, pointedAt), cursor: Math.min(place + 1, all.length - 1) });
  };

  const { list, preview, beside } = panes(room);
  useKeys(NAVIGATION_KEYS, { back: onBack });
  useListKeys(cursor, rows.length, list.height, (to) => setState({ ...state, cursor: to }));
  const drawTyped = useTextEditing({
    text: typed,
    onChange: goTo,
    accepts: /\S/,
    onText: (text) => goTo([...text].reduce(withCharacter, typed)),
  });
  useKeys(
    BROWSER_KEYS,
    {
      choose,
      complete: () => goTo(state.cursor !== undefined && isFile(here) ? folder + here.name : completePath(typed)),
      mark: continuesName(typed, read) ? () => goTo(`${typed} `) : several && pointedAt.length > 0 && mark,
      parent: () => goTo(parentFolder(folder)),
      child: here?.isFolder && (() => enter(here)),
    },
    { hints: { mark: several ? 'mark several' : '' } },
  );

  const draw = (row: number): Line => {
    const path = pathOf(rows[row]);
    return rowLine(rows[row], path, row === cursor, marks.includes(path), list.width);
  };
  const nothing = faint(entries ? '    No file here matches.' : '    This folder does not exist, or may not be read.');
  const inView = useRowsInView(rows.length, cursor, list.height, draw);
  const listed = ofHeight(entries && rows.length > 0 ? inView : [nothing], list.height);
  const described = taken.length > 0 ? taken : (here?.shortcut?.data.inputs ?? []);
  const count = marks.length > 0 || taken.length > 1 ? plain(counted(taken.length, 'file'), GOOD) : [];
  const head = [
    spread(plain(prompt, STRONG), count, room.width),
    [...faint('Path: '), ...drawTyped(room.width - 6), ...faint(typed === '' ? ' type a path, or choose below' : '')],
  ];
  return (
    <>
      <Lines lines={head} width={room.width} />
      <Box flexDirection={beside ? 'row' : 'column'}>
        <Box width={list.width + 2} flexShrink={0}>
          <Lines lines={beside ? listed : [...listed, faint('─'.repeat(room.width))]} width={list.width} />
        </Box>
        <RoomContext value={preview}>{described.length > 0 && props.preview(described)}</RoomContext>
      </Box>
    </>
  );
}
