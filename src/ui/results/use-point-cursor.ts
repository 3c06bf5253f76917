import { median } from 'd3-array';
import { useState } from 'react';
import { grouped } from '../../core/text/phrases.ts';
import type { ScatterView } from '../../figures/model.ts';
import { faint, type Line, plain } from '../../figures/text/line.ts';
import type { Key } from '../keys/binding.ts';
import { directionOf, UP_DOWN } from '../keys/binding.ts';
import { CURSOR_KEYS } from '../keys/groups.ts';
import { useKeys } from '../keys/use-keys.tsx';
import { GOOD, STRONG } from '../widgets/text.ts';
import { markOf, useMarking, useMarkKey } from './marking.ts';
import { matcher, useSearch } from './use-search.ts';

type Cell = readonly [column: number, row: number];

/** A character is about twice as tall as it is wide. */
const ROW_LENGTH = 2;

/** The points by their distance from the middle of their group, the farthest first. Pairs have no groups to speak of. */
function oddestFirst({ points, ofPairs }: ScatterView, cells: Cell[]): number[] {
  const groupOf = (point: number): string | null => (ofPairs ? null : points[point].group);
  const middles = new Map(
    [...new Set(points.map((_, point) => groupOf(point)))].map((group) => {
      const own = cells.filter((_, point) => groupOf(point) === group);
      return [group, [0, 1].map((axis) => median(own.map((cell) => cell[axis])))];
    }),
  );
  const distances = cells.map(([column, row], point) => {
    const [across, up] = middles.get(groupOf(point)) as number[];
    // A sample without a population is in the wrong one of none.
    return (
      Math.hypot(column - across, ROW_LENGTH * (row - up)) / (groupOf(point) === null && middles.size > 1 ? 1e3 : 1)
    );
  });
  return [...points.keys()].sort((a, b) => distances[b] - distances[a]);
}

/** The nearest point in a direction, where going aside counts double. */
function neighbour(cells: Cell[], from: number, key: Key): number {
  const isVertical = (UP_DOWN as readonly string[]).includes(key);
  const costs = cells.map(([column, row]) => {
    const [right, down] = [column - cells[from][0], ROW_LENGTH * (cells[from][1] - row)];
    const [ahead, aside] = [directionOf(key) * (isVertical ? down : right), Math.abs(isVertical ? right : down)];
    return ahead > 0 ? ahead + 2 * aside : Infinity;
  });
  return costs.reduce((best, cost, point) => (cost < costs[best] ? point : best), from);
}

/** A cursor on the points of a scatter plot, whose places are `cells`. `line` names the point under it. */
export function usePointCursor(view: ScatterView | undefined, cells: Cell[]): { pointed?: number; line: Line } {
  const marking = useMarking();
  const [pointed, setPointed] = useState<number>();
  const [visited, setVisited] = useState(0);
  const point = pointed === undefined ? undefined : view?.points[pointed];
  const together =
    pointed === undefined ? [] : [...cells.keys()].filter((each) => String(cells[each]) === String(cells[pointed]));
  const place = together.indexOf(pointed ?? -1);
  const hasPoints = view !== undefined && cells.length > 0;
  useKeys(
    CURSOR_KEYS,
    {
      start:
        hasPoints &&
        (() => {
          setPointed(oddestFirst(view, cells)[visited % cells.length]);
          setVisited(visited + 1);
        }),
      move: pointed !== undefined && ((key) => setPointed(neighbour(cells, pointed, key))),
      under: together.length > 1 && (() => setPointed(together[(place + 1) % together.length])),
      stop:
        pointed !== undefined &&
        (() => {
          setPointed(undefined);
          setVisited(0);
        }),
    },
    { hints: point ? { start: 'next odd' } : {} },
  );
  // Of a pair, it is enough that one goes: the second.
  const name = view?.ofPairs ? point?.name.split(' and ').at(-1) : point?.name;
  const samples = name === undefined ? [] : (marking?.samplesOf(name) ?? []);
  useMarkKey(samples);
  const search = useSearch(
    (text) => {
      const found = text.trim() === '' ? -1 : (view?.points.findIndex((each) => matcher(text)(each.name)) ?? -1);
      if (found >= 0) setPointed(found);
    },
    { offered: hasPoints, hinted: pointed !== undefined },
  );
  const line = point
    ? [
        { text: markOf(marking, samples) === '*' ? '* ' : '', ...GOOD },
        ...plain(point.name, STRONG),
        ...plain(point.group ? `, ${point.group}` : ''),
        ...faint(together.length > 1 ? ` · ${grouped(place + 1)} of ${grouped(together.length)} in this place` : ''),
      ]
    : [];
  return { pointed, line: [...search.line, ...line] };
}
