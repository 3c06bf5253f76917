import { grouped } from '../../core/text/phrases.ts';
import { binPosition, histogramTicks } from '../layout.ts';
import type { HistogramView } from '../model.ts';
import { colourAt } from '../palette.ts';
import { extent, roundAxis, tickLabel } from '../scales.ts';
import { frame, tickCount } from './frame.ts';
import { colourEntry, type LegendEntry, withLegend } from './legend.ts';
import { box, DASHED, type Drawing, INK, named, segment, stroke } from './markup.ts';

const DROPPED = '#c8c8c8';

function entriesOf({ kept, threshold }: HistogramView): LegendEntry[] {
  const entries = kept ? [colourEntry('kept', colourAt(0)), colourEntry('dropped', DROPPED)] : [];
  if (threshold === undefined) return entries;
  const mark: LegendEntry['mark'] = ([x, y]) => stroke(segment(x - 6, y, x + 7, y), INK, 1.2, DASHED);
  return [...entries, { name: `limit ${tickLabel(threshold)}`, mark }];
}

export function histogramDrawing(view: HistogramView, fullWidth = 560): Drawing {
  const { counts, kept = counts, threshold, edges } = view;
  return withLegend(fullWidth, entriesOf(view), (width) => {
    const ticks = histogramTicks(view, tickCount(width) + 1);
    const yAxis = { ...roundAxis([0, extent(counts)[1]], 6, 1), label: view.yLabel };
    const plot = frame({ range: [0, counts.length], ticks, label: view.xLabel }, yAxis, width, width * 0.5);
    const { x, y, body, top, bottom } = plot;
    const gap = Math.min(0.6, (x(1) - x(0)) / 10);
    const bar = (bin: number, from: number, to: number, fill: string, state: string): void => {
      const name = `${tickLabel(edges[bin])} to ${tickLabel(edges[bin + 1])}: ${grouped(to - from)}${state}`;
      if (to > from) body.push(named(name, { d: box(x(bin) + gap, y(to), x(bin + 1) - gap, y(from)), fill }));
    };
    counts.forEach((count, bin) => {
      bar(bin, 0, kept[bin], colourAt(0), view.kept ? ' kept' : '');
      bar(bin, kept[bin], count, DROPPED, ' dropped');
    });
    if (threshold !== undefined) {
      const at = x(binPosition(view, threshold));
      body.push(stroke(segment(at, top - 6, at, bottom), INK, 1.2, DASHED));
    }
    return plot;
  });
}
