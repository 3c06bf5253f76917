import { gridRange } from '../layout.ts';
import type { GridView } from '../model.ts';
import { exactAxis, logAxis, tickLabel } from '../scales.ts';
import { levelOf, shade, withColourBar } from './colour-bar.ts';
import { frame, tickCount } from './frame.ts';
import { addPath, box, type Drawing, element, named } from './markup.ts';

const MOST_HOVERED = 2500;

export function gridDrawing(view: GridView, width = 480): Drawing {
  const { values } = view;
  const [xAxis, yAxis] = [values[0]?.length ?? 1, values.length].map((count, axis) => ({
    ...exactAxis([-0.5, Math.max(1, count) - 0.5], tickCount(width) + 2, 1),
    label: [view.xLabel, view.yLabel][axis],
  }));
  const plot = frame(xAxis, yAxis, width, width - 70);
  const range = gridRange(view);
  const axis = { ...logAxis(range, 4), range };
  const isSmall = values.flat().length <= MOST_HOVERED;
  const shapes: string[] = [];
  const paths = new Map<number, string>();
  values.forEach((row, y) => {
    row.forEach((value, x) => {
      if (!value || value < 0) return;
      const d = box(plot.x(x - 0.5), plot.y(y + 0.5), plot.x(x + 0.5), plot.y(y - 0.5));
      if (isSmall) shapes.push(named(`${x} and ${y}: ${tickLabel(value)}`, { d, fill: shade(levelOf(value, axis)) }));
      else addPath(paths, levelOf(value, axis), d);
    });
  });
  for (const [level, d] of paths) shapes.push(element('path', { d, fill: shade(level) }));
  plot.body.push(element('g', { 'shape-rendering': 'crispEdges' }, shapes.join('\n')));
  return withColourBar(plot, axis, view.valueLabel, (plot.left + plot.right) / 2);
}
