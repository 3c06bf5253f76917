import { faint, type Line } from '../../figures/text/line.ts';
import { directionOf, type Key } from '../keys/binding.ts';
import { SCROLL_KEYS } from '../keys/groups.ts';
import { useKeys } from '../keys/use-keys.tsx';
import { useWindowTop } from './use-position.ts';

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
