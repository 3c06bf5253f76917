import { withPlainLabels } from '../looks.ts';
import type { View } from '../model.ts';
import { barsLines, histogramLines } from './bars.ts';
import { gridLines, heatMapText } from './heat-map.ts';
import type { Line } from './line.ts';
import { mapLines } from './map.ts';
import { curvesLines, genomeLines, type PlotOptions, scatterLines } from './plots.ts';
import { intervalsLines, runsLines } from './rows.ts';
import { tableLines } from './table.ts';
import { treeLines } from './tree.ts';

/** No line is wider than `width`. Only trees and heat maps, which keep a row for each population, can pass `height`. */
export function viewLines(given: View, options: PlotOptions): Line[] {
  const view = withPlainLabels(given);
  switch (view.kind) {
    case 'table':
      return tableLines(view, options);
    case 'histogram':
      return histogramLines(view, options);
    case 'curves':
      return curvesLines(view, options);
    case 'heat-map': {
      const { rows, key } = heatMapText(view, options);
      return [...rows, ...key];
    }
    case 'tree':
      return treeLines(view, options);
    case 'scatter':
      return scatterLines(view, options);
    case 'genome':
      return genomeLines(view, options);
    case 'bars':
      return barsLines(view, options);
    case 'intervals':
      return intervalsLines(view, options);
    case 'runs':
      return runsLines(view, options);
    case 'map':
      return mapLines(view, options);
    case 'grid':
      return gridLines(view, options);
  }
}
