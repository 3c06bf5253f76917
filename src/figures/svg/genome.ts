import { grouped } from '../../core/text/phrases.ts';
import { genomeAxis, genomeLayout, markedPoints, valueRange } from '../layout.ts';
import type { GenomeView } from '../model.ts';
import { colourAt } from '../palette.ts';
import { roundAxis, tickLabel } from '../scales.ts';
import { frame, tickCount } from './frame.ts';
import { DASHED, type Drawing, element, named, segment, stroke } from './markup.ts';

/** Only so many dots, the farthest from 0, give their place on hover. */
const MOST_NAMED = 2000;
const MARKED = '#d7191c';

export function genomeDrawing(view: GenomeView, width = 765): Drawing {
  const layout = genomeLayout(view);
  const yAxis = { ...roundAxis(valueRange(layout.chromosomes), 6), label: view.yLabel };
  const plot = frame(genomeAxis(layout, tickCount(width), view.xLabel), yAxis, width, Math.max(160, width * 0.28));
  // Points in one place are drawn once, which bounds the file however many windows and scaffolds there are.
  const dots = new Map<string, { d: string; parity: number; chromosome: string; x: number; y: number }>();
  layout.chromosomes.forEach(({ name, points, offset }, index) => {
    for (const [x, y] of points) {
      const d = `M${Math.round(plot.x(x + offset))} ${Math.round(plot.y(y))}h.01`;
      if (!dots.has(d)) dots.set(d, { d, parity: index % 2, chromosome: name, x, y });
    }
  });
  const ranked = [...dots.values()].sort((a, b) => Math.abs(b.y) - Math.abs(a.y));
  const size = dots.size > 500 ? 3 : 5;
  [colourAt(0), '#999999'].forEach((colour, parity) => {
    const own = (dot: (typeof ranked)[number]): boolean => dot.parity === parity;
    const rest = ranked.slice(MOST_NAMED).filter(own);
    const first = ranked
      .slice(0, MOST_NAMED)
      .filter(own)
      .map(({ d, chromosome, x, y }) => named(`${chromosome}:${grouped(Math.round(x))}: ${tickLabel(y)}`, { d }));
    const round = { 'stroke-linecap': 'round' };
    plot.body.push(
      stroke(rest.map(({ d }) => d).join(''), colour, size, round),
      element('g', { stroke: colour, 'stroke-width': size, ...round }, first.join('')),
    );
  });
  if (view.threshold !== undefined) {
    const at = plot.y(view.threshold);
    plot.body.push(stroke(segment(plot.left, at, plot.right, at), '#555555', 0.8, DASHED));
  }
  const marked = markedPoints(view, layout).map(([x, y]) => `M${Math.round(plot.x(x))} ${Math.round(plot.y(y))}h.01`);
  if (marked.length > 0) plot.body.push(stroke(marked.join(''), MARKED, size + 2, { 'stroke-linecap': 'round' }));
  return plot;
}
