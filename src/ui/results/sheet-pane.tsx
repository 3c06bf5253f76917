import { resolve } from 'node:path';
import type { ReactNode } from 'react';
import type { View } from '../../figures/model.ts';
import { faint, type Line, type Size } from '../../figures/text/line.ts';
import { clip, clipMiddle, padEnd, wrap } from '../../figures/text/width.ts';
import { Lines } from '../widgets/lines.tsx';
import { HeatMapPane, IntervalsPane, PlotPane } from './plot-panes.tsx';
import { PagedTable } from './tables/paged-table.ts';
import { TablePane } from './tables/table-pane.tsx';
import type { Sheet } from './tabs.ts';
import { TreePane } from './tree-pane.tsx';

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
