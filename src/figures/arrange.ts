/** The order of rows, and the colours, in which a run's figures are drawn. */
import type { Figure, HeatMapView, Swatch, TreeView, View } from './model.ts';
import { treeLayout } from './tree-layout.ts';

function reordered(view: HeatMapView, order: readonly number[]): HeatMapView {
  const { names, values, groups } = view;
  return {
    ...view,
    names: order.map((index) => names[index]),
    values: order.map((row) => order.map((column) => values[row][column])),
    groups: groups && order.map((index) => groups[index]),
  };
}

/** The tips of an average-linkage tree, in which two rows are as far apart as their values in the other columns. */
function clusterOrder({ values }: HeatMapView): number[] {
  const apart = values.map((first, a) =>
    values.map((second, b) => {
      let [sum, count] = [0, 0];
      first.forEach((value, column) => {
        const other = second[column];
        if (column === a || column === b || value === null || other === null) return;
        sum += (value - other) ** 2;
        count++;
      });
      return count > 0 ? Math.sqrt(sum / count) : Number.MAX_SAFE_INTEGER;
    }),
  );
  const clusters = new Map(values.map((_, row) => [row, [row]]));
  while (clusters.size > 1) {
    const keys = [...clusters.keys()];
    let [a, b] = keys;
    for (const one of keys) for (const two of keys) if (one < two && apart[one][two] < apart[a][b]) [a, b] = [one, two];
    const [first, second] = [a, b].map((key) => clusters.get(key) as number[]);
    for (const key of keys) {
      apart[a][key] = (apart[a][key] * first.length + apart[b][key] * second.length) / (first.length + second.length);
      apart[key][a] = apart[a][key];
    }
    clusters.set(a, [...first, ...second]).delete(b);
  }
  return [...clusters.values()].flat();
}

/** In the order in which its tree is drawn. Without one, similar rows are put together. */
export function inTreeOrder(view: HeatMapView, tree?: TreeView): HeatMapView {
  if (view.names.length < 4 && !tree) return view;
  const rows = new Map(view.names.map((name, row) => [name as string | undefined, row]));
  return reordered(view, tree ? treeLayout(tree).tips.map(({ name }) => rows.get(name) as number) : clusterOrder(view));
}

/** What is not named keeps its order, after what is. */
export function inOrder(figure: Figure, first: readonly string[]): Figure {
  const ranks = new Map(first.map((name, rank) => [name as string | null | undefined, rank]));
  const sorted = <T>(items: readonly T[], nameOf: (item: T) => string | null | undefined): T[] =>
    items.toSorted((a, b) => (ranks.get(nameOf(a)) ?? ranks.size) - (ranks.get(nameOf(b)) ?? ranks.size));
  const view = { ...figure, palette: figure.palette && sorted(figure.palette, ({ name }) => name) };
  if (view.kind === 'bars') return { ...view, bars: sorted(view.bars, ({ group }) => group) };
  if (view.kind === 'runs') return { ...view, rows: sorted(view.rows, ({ group }) => group) };
  if (view.kind !== 'heat-map') return view;
  return reordered(
    view,
    sorted([...view.names.keys()], (row) => (view.groups ?? view.names)[row]),
  );
}

const WITH_POPULATIONS: View['kind'][] = ['curves', 'heat-map', 'tree', 'scatter', 'bars', 'runs', 'map'];

export function withPalette<V extends View>(view: V, palette: Swatch[]): V {
  const isOfPairs = view.kind === 'scatter' && view.ofPairs;
  return palette.length > 0 && !isOfPairs && WITH_POPULATIONS.includes(view.kind) ? { ...view, palette } : view;
}
