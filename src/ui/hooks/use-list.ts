import { useRef, useState } from 'react';
import { faint, type Line } from '../../figures/text/line.ts';
import { directionOf, type Key, keyGroup } from '../keys/binding.ts';
import { SCROLL_KEYS } from '../keys/groups.ts';
import { useKeys } from '../keys/use-keys.tsx';

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}

/** While a search is typed, j, k and g are letters. */
const ARROWS_ONLY = keyGroup(SCROLL_KEYS.title, {
  line: { ...SCROLL_KEYS.bindings.line, keys: ['up', 'down'] },
  page: SCROLL_KEYS.bindings.page,
  end: { ...SCROLL_KEYS.bindings.end, keys: ['home', 'end'] },
});

/** A place from 0 to `last` that the arrows and page keys move. */
export function usePosition(
  last: number,
  page: number,
  hint?: string,
  typing = false,
): [number, (place: number) => void] {
  const [wanted, setPlace] = useState(0);
  const place = clamp(wanted, 0, last);
  const by = (distance: number): ((key: string) => void) | false =>
    last > 0 && ((key) => setPlace(clamp(place + directionOf(key) * distance, 0, last)));
  useKeys(
    typing ? ARROWS_ONLY : SCROLL_KEYS,
    { line: by(1), page: by(page), end: by(last) },
    { hints: { line: hint } },
  );
  return [place, setPlace];
}

/** The first of `height` shown rows, which moves only as far as the cursor and its `margin` push it. */
export function useWindowTop(cursor: number, count: number, height: number, margin = 0): number {
  const top = useRef(0);
  top.current = clamp(clamp(top.current, cursor + margin - height + 1, cursor - margin), 0, count - height);
  return top.current;
}

/** Where a key takes a cursor. Single steps go round the ends. */
export function moved(key: Key, cursor: number, count: number, page: number): number {
  const pages: Record<Key, number> = { pageup: page, pagedown: page, home: count, end: count, g: count, G: count };
  if (key in pages) return Math.max(0, Math.min(count - 1, cursor + directionOf(key) * pages[key]));
  return count === 0 ? 0 : (cursor + directionOf(key) + count) % count;
}

export function useListKeys(
  cursor: number,
  count: number,
  page: number,
  onMove: (cursor: number) => void,
  hint = 'move',
): void {
  const move = count > 0 && ((key: Key): void => onMove(moved(key, cursor, count, page)));
  useKeys(SCROLL_KEYS, { line: move, page: move, end: move }, { hints: { line: hint } });
}

/** The rows around the cursor. Those out of sight are counted in the first and last line. */
export function useRowsInView(count: number, cursor: number, height: number, draw: (row: number) => Line): Line[] {
  const margin = height > 4 ? 2 : 0;
  const top = useWindowTop(cursor, count, height, margin);
  const lines = Array.from({ length: Math.min(count, height) }, (_, row) => draw(top + row));
  const below = count - top - height;
  if (margin > 0 && top > 0) lines[0] = faint(`  ↑ ${top + 1} more`);
  if (margin > 0 && below > 0) lines[height - 1] = faint(`  ↓ ${below + 1} more`);
  return lines;
}
