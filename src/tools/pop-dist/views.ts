import { pairIndex } from '../../core/matrices/triangle.ts';
import { rounded } from '../../core/text/phrases.ts';
import type { Cell } from '../../core/text/table.ts';
import { childrenOf } from '../../core/trees/tree.ts';
import type { HeatMapView, TableView, TreeView } from '../../figures/model.ts';
import type { Job } from '../../jobs/job.ts';
import { pairsOf } from '../../steps/pair-terms/kernel.ts';
import type { MeasureName } from '../../steps/pair-terms/method.ts';

/** With more pairs, a heat map is easier to read than a row for each. */
export const MOST_PAIRS_PRINTED = 10;

export const orNull = (value: number): number | null => (Number.isNaN(value) ? null : value);
export function pairTable(names: string[], distances: Map<MeasureName, Float64Array>): TableView {
  const pairs = pairsOf(names.length);
  return {
    kind: 'table',
    id: 'distances.table',
    title: 'Distances between populations',
    secondary: pairs.length > MOST_PAIRS_PRINTED,
    columns: ['pop1', 'pop2', ...distances.keys()],
    rows: pairs.map(([first, second]) => [
      names[first],
      names[second],
      ...[...distances.values()].map((triangle) => orNull(triangle[pairIndex(second, first)])),
    ]),
  };
}

/** With related populations side by side, their groups show as blocks. */
export function inTreeOrder(heatMap: HeatMapView, view: TreeView | undefined): HeatMapView {
  if (!view) return heatMap;
  const children = childrenOf(view.tree);
  const tipsBelow = (node: number): number[] =>
    node < heatMap.names.length ? [node] : children[node].flatMap(tipsBelow);
  const order = tipsBelow(children.length - 1);
  const ordered = <T>(items: T[]): T[] => order.map((index) => items[index]);
  return { ...heatMap, names: ordered(heatMap.names), values: ordered(heatMap.values).map(ordered) };
}

export function sayRange(job: Job, measure: MeasureName, rows: Cell[][]): void {
  const defined = rows.filter((row) => row[2] !== null).sort((a, b) => (a[2] as number) - (b[2] as number));
  const describe = ([first, second, value, low, high]: Cell[]): string => {
    const interval =
      rows.length === 1 && low !== null ? `, 95% interval ${rounded(low as number)} to ${rounded(high as number)}` : '';
    return `${rounded(value as number)} (${first} and ${second})${interval}`;
  };
  if (defined.length === 0) return;
  const text =
    defined.length === 1
      ? describe(defined[0])
      : `from ${describe(defined[0])} to ${describe(defined[defined.length - 1])}`;
  job.say(measure.startsWith('fst') ? measure.toUpperCase() : measure, text);
}
