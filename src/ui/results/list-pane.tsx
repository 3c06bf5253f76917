import type { ReactNode } from 'react';
import { faint, type Line, type Size } from '../../figures/text/line.ts';
import { clipMiddle, padEnd, widest, wrap } from '../../figures/text/width.ts';
import { usePosition, useWindowTop } from '../hooks/use-list.ts';
import { LIST_KEYS } from '../keys/groups.ts';
import { useKeys } from '../keys/use-keys.tsx';
import { Lines } from '../widgets/lines.tsx';
import { matcher, useSearch } from './use-search.ts';

export interface Entry {
  name: string;
  about: string;
  /** What else a search finds it by. */
  words?: string[];
  /** Shown whole under the list while the cursor is here. */
  detail?: string;
  open?(): void;
  send?(): void;
}

interface Props extends Size {
  entries: Entry[];
  /** Typing narrows the list without a slash first. */
  typeAtOnce?: boolean;
}

const DETAIL_ROWS = 2;

export function ListPane({ entries, typeAtOnce, width, height }: Props): ReactNode {
  const page = height - 1 - (entries.some(({ detail }) => detail) ? DETAIL_ROWS : 0);
  const search = useSearch(() => setCursor(0), { atOnce: typeAtOnce, offered: typeAtOnce || entries.length > page });
  const matches = matcher(search.text);
  const found = entries.filter(({ name, about, words = [] }) => matches([name, about, ...words].join(' ')));
  const [cursor, setCursor] = usePosition(found.length - 1, page, 'choose', search.typing);
  const top = useWindowTop(cursor, found.length, page);
  const { open, send, detail = '' } = found[cursor] ?? {};
  useKeys(
    LIST_KEYS,
    { open: open ?? send ?? (typeAtOnce && (() => setCursor(0))), send },
    {
      active: typeAtOnce || !search.typing,
      hints: { open: open || !send ? 'open' : 'use file', send: open ? 'use file' : '' },
    },
  );

  const column = Math.min(widest(entries.map(({ name }) => name)), Math.floor(width * 0.7));
  const rows = found.slice(top, top + page).map(({ name, about }, row): Line => {
    const here = top + row === cursor;
    const text = padEnd(clipMiddle(name, column), column);
    return [{ text: `${here ? '›' : ' '} ${text}`, bold: here }, ...faint(`  ${about}`)];
  });
  const place = found.length > 0 ? `${cursor + 1} of ${found.length}` : 'nothing found';
  const under = [[...search.line, ...faint(place)], ...wrap(detail, width).map(faint)];
  return (
    <>
      <Lines lines={rows} width={width} height={page} />
      <Lines lines={under} width={width} height={height - page} />
    </>
  );
}
