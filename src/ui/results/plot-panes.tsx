import { resolve } from 'node:path';
import { type ReactNode, useMemo, useState } from 'react';
import { matrixTable } from '../../figures/layout.ts';
import type { Figure, HeatMapView, IntervalsView, View } from '../../figures/model.ts';
import { groupsIn } from '../../figures/palette.ts';
import { heatMapText } from '../../figures/text/heat-map.ts';
import { faint, type Line, plain, type Size } from '../../figures/text/line.ts';
import { scatterFrame } from '../../figures/text/plots.ts';
import { viewLines } from '../../figures/text/view.ts';
import { clip, clipMiddle, padEnd, wrap } from '../../figures/text/width.ts';
import { directionOf } from '../keys/binding.ts';
import { PLOT_KEYS } from '../keys/groups.ts';
import { useKeys } from '../keys/use-keys.tsx';
import { Lines, ScrollPane } from '../widgets/lines.tsx';
import { useMarking } from './marking.ts';
import { PagedTable } from './tables/paged-table.ts';
import { TablePane } from './tables/table-pane.tsx';
import type { Sheet } from './tabs.ts';
import { TreePane } from './tree-pane.tsx';
import { usePointCursor } from './use-point-cursor.ts';

type Plot = Exclude<Figure, { kind: 'tree' | 'heat-map' }>;

const AXIS_ROWS = 3;
const TALLEST_HISTOGRAM = 24;

function legendNames(view: Plot): string[] {
  return view.kind === 'curves' || view.kind === 'scatter' ? groupsIn(view).names : [];
}

/** 1 and 2, 1 and 3, 2 and 3, 1 and 4, and so on. */
function axisPairs(view: Plot): [number, number][] {
  const axes = view.kind === 'scatter' ? [...view.axisLabels.keys()] : [];
  return axes.flatMap((up) => axes.slice(0, up).map((across): [number, number] => [across, up]));
}

export function PlotPane({ view, width, height }: { view: Plot } & Size): ReactNode {
  const names = useMemo(() => legendNames(view), [view]);
  const pairs = useMemo(() => axisPairs(view), [view]);
  // One past the last name stands for all of them.
  const [place, setPlace] = useState(names.length);
  const [pair, setPair] = useState(0);
  useKeys(PLOT_KEYS, {
    single: names.length > 1 && ((key) => setPlace((place + directionOf(key) + names.length + 1) % (names.length + 1))),
    axes: pairs.length > 1 && (() => setPair((pair + 1) % pairs.length)),
  });
  const singledOut = place < names.length ? place : undefined;
  const scatter = view.kind === 'scatter' ? view : undefined;
  // A scatter plot keeps its last line free, so that the points stay where they are when the cursor comes.
  const room =
    view.kind === 'histogram'
      ? Math.min(height, TALLEST_HISTOGRAM)
      : height - Number(!!scatter || singledOut !== undefined);
  const options = useMemo(
    () => ({ width, height: room, singledOut, axes: pairs[pair] }),
    [width, room, singledOut, pairs, pair],
  );
  const cells = useMemo(() => (scatter ? scatterFrame(scatter, options).cells : []), [scatter, options]);
  const { pointed, line } = usePointCursor(scatter, cells);
  const markedNames = useMarking()?.marked;
  const drawn = useMemo(() => {
    const marked = scatter?.points.flatMap(({ name }, point) => (markedNames?.has(name) ? [point] : []));
    return viewLines(view, { ...options, pointed, marked });
  }, [view, scatter, options, pointed, markedNames]);
  const note =
    singledOut === undefined ? [] : plain(`${names[place]} (${place + 1} of ${names.length})`, { bold: true });
  return <Lines lines={[...drawn, line.length > 0 ? line : note]} width={width} height={height} />;
}

/** Scrolls above its axis where the estimates are many. */
export function IntervalsPane({ view, width, height }: { view: IntervalsView } & Size): ReactNode {
  const lines = useMemo(() => viewLines(view, { width, height: view.rows.length + AXIS_ROWS }), [view, width]);
  return <ScrollPane lines={lines} foot={AXIS_ROWS} width={width} height={height} />;
}

export function HeatMapPane({ view, width, height }: { view: HeatMapView } & Size): ReactNode {
  const [asTable, setAsTable] = useState(false);
  useKeys(PLOT_KEYS, { numbers: () => setAsTable(!asTable) }, { hints: { numbers: asTable ? 'heat map' : 'table' } });
  const { rows, key } = useMemo(() => heatMapText(view, { width, height }), [view, width, height]);
  if (asTable) return <TablePane open={() => PagedTable.ofView(matrixTable(view))} width={width} height={height} />;
  return <ScrollPane lines={[...rows, ...key]} head={1} foot={key.length} width={width} height={height} />;
}

function ViewPane({ view, ...size }: { view: View } & Size): ReactNode {
  if (view.kind === 'table') return <TablePane open={() => PagedTable.ofView(view)} {...size} />;
  if (view.kind === 'tree') return <TreePane view={view} {...size} />;
  if (view.kind === 'intervals') return <IntervalsPane view={view} {...size} />;
  return view.kind === 'heat-map' ? <HeatMapPane view={view} {...size} /> : <PlotPane view={view} {...size} />;
}

/** As much of a caption as leaves the figure its room. */
function captionLines(caption: string | undefined, { width, height }: Size): Line[] {
  const most = Math.floor((height - 1) / 6);
  const lines = caption ? wrap(caption, width) : [];
  return lines
    .slice(0, most)
    .map((line, row) => faint(row === most - 1 ? clip(lines.slice(row).join(' '), width) : line));
}

interface Props extends Size {
  sheet: Sheet;
  /** The sheets of its tab. */
  siblings: Sheet[];
  directory: string;
}

/** A table or a figure under its title. */
export function SheetPane({ sheet, siblings, directory, width, height }: Props): ReactNode {
  const { view, file } = sheet;
  const place = siblings.length > 1 ? `  ${siblings.indexOf(sheet) + 1} of ${siblings.length}, turn with [ ]` : '';
  const room = width - place.length;
  const caption = captionLines(view?.caption, { width, height });
  const size = { width, height: height - 1 - caption.length };
  return (
    <>
      <Lines
        lines={[[{ text: padEnd(clipMiddle(sheet.title, room), room), bold: true }, ...faint(place)]]}
        width={width}
      />
      {view && <ViewPane view={view} {...size} />}
      {file && <TablePane open={() => PagedTable.ofFile(resolve(directory, file.path))} {...size} />}
      <Lines lines={caption} width={width} />
    </>
  );
}
