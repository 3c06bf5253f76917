import { type ReactNode, useState } from 'react';
import { faint, type Line } from '../../figures/text/line.ts';
import { clipMiddle, padEnd, widest } from '../../figures/text/width.ts';
import { useListKeys, useRowsInView } from '../hooks/use-list.ts';
import { TICK_KEYS } from '../keys/groups.ts';
import { useKeys } from '../keys/use-keys.tsx';
import { useRoom } from '../workbench.ts';
import { Lines } from './lines.tsx';
import { BAD, CHOSEN, ofHeight, paragraph, pointer, STRONG } from './text.ts';

export interface TickItem {
  name: string;
  /** Shown in place of the name. */
  label?: string;
  about: string;
}

interface TickListProps {
  question: string;
  items: TickItem[];
  initial: string[];
  /** Exactly so many are wanted. */
  count?: number;
  /** The order of the ticks counts, and is shown. */
  isOrdered?: boolean;
  /** Said under the list. A problem keeps Enter from going on. */
  judge(ticked: string[]): { told?: string; problem?: string };
  onChoose(ticked: string[]): void;
  onBack(): void;
}

export function TickList({
  question,
  items,
  initial,
  count,
  isOrdered,
  judge,
  onChoose,
  onBack,
}: TickListProps): ReactNode {
  const { width, height } = useRoom();
  const names = items.map(({ name }) => name);
  const [ticked, setTicked] = useState(initial.filter((name) => names.includes(name)));
  const [cursor, setCursor] = useState(count === 1 ? Math.max(0, names.indexOf(initial[0])) : 0);
  const [insisting, setInsisting] = useState(false);
  const here = names[cursor];
  const head = [...paragraph(question, width, STRONG, 2), []];
  const page = Math.min(items.length, height - head.length - 3);
  const { told = '', problem } = judge(ticked);

  const tick = (): void => {
    setInsisting(false);
    const added =
      count || isOrdered
        ? [...ticked.slice(0, (count ?? Infinity) - 1), here]
        : names.filter((each) => each === here || ticked.includes(each));
    setTicked(ticked.includes(here) ? ticked.filter((name) => name !== here) : added);
  };
  const done = (): void => {
    if (count === 1 && ticked.length === 0 && initial.length === 0) onChoose([here]);
    else if (problem) setInsisting(true);
    else onChoose(ticked);
  };
  useListKeys(cursor, items.length, page, setCursor);
  useKeys(TICK_KEYS, {
    tick,
    all: !count && (() => setTicked(ticked.length === names.length ? [] : names)),
    done,
    back: onBack,
  });
  const labels = items.map(({ name, label = name }) => label);
  const column = Math.min(widest(labels), width - 22);
  const listed = useRowsInView(items.length, cursor, page, (row): Line => {
    const place = ticked.indexOf(names[row]);
    const box = place < 0 ? ' ' : isOrdered ? place + 1 : 'x';
    const text = `[${box}] ${padEnd(clipMiddle(labels[row], column), column)}`;
    return [pointer(row === cursor), { text, ...(row === cursor && CHOSEN) }, ...faint(`  ${items[row].about}`)];
  });
  const foot = paragraph(problem ?? told, width, problem && insisting ? BAD : undefined, 2);
  return <Lines lines={[...head, ...ofHeight(listed, page), [], ...foot]} width={width} height={height} />;
}
