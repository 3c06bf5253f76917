import { withLabels } from '../looks.ts';
import type { Figure } from '../model.ts';
import type { Sheet } from '../print.ts';
import { barsDrawing, histogramDrawing } from './bars.ts';
import { curvesDrawing } from './curves.ts';
import { genomeDrawing } from './genome.ts';
import { gridDrawing, heatMapDrawing } from './heat-map.ts';
import { paragraph } from './lettering.ts';
import { mapDrawing } from './map.ts';
import { type Attributes, type Drawing, element, FONT_SIZE, forMarkup, INK, moved } from './markup.ts';
import { centred } from './panels.ts';
import { intervalsDrawing, runsDrawing } from './rows.ts';
import { scatterDrawing } from './scatter.ts';
import { treeDrawing } from './tree.ts';

/** A figure is laid out for its width, never scaled to it, so its lettering is 5 to 8 points at any width. */
export const UNITS_PER_MM = 4.5;

type Draw<Kind> = (view: Extract<Figure, { kind: Kind }>, width?: number, taller?: number) => Drawing;

const DRAWERS: { [Kind in Figure['kind']]: Draw<Kind> } = {
  histogram: histogramDrawing,
  curves: curvesDrawing,
  'heat-map': heatMapDrawing,
  tree: treeDrawing,
  scatter: scatterDrawing,
  genome: genomeDrawing,
  bars: barsDrawing,
  intervals: intervalsDrawing,
  runs: runsDrawing,
  grid: gridDrawing,
  map: mapDrawing,
};

/** Without a width, a figure takes the one that suits its kind, of at most 170 mm. It may grow by `taller` units to fill a row. */
export function drawingOf(figure: Figure, widthMm?: number, taller = 0): Drawing {
  const width = widthMm === undefined ? undefined : widthMm * UNITS_PER_MM;
  const drawing = (DRAWERS[figure.kind] as Draw<Figure['kind']>)(withLabels(figure), width, taller);
  return centred(drawing, width ?? 0);
}

/** For a page, which has its own heading: the title is there only for screen readers. */
export function svgElement({ width, height, body }: Drawing, title: string, size: Attributes = {}): string {
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    width,
    height,
    ...size,
    viewBox: `0 0 ${+width.toFixed(2)} ${+height.toFixed(2)}`,
    role: 'img',
    'aria-label': title,
    'font-family': 'Helvetica, Arial, Arimo, Liberation Sans, sans-serif',
    'font-size': FONT_SIZE,
    fill: INK,
  };
  const paper = element('rect', { width: Math.ceil(width), height: Math.ceil(height), fill: '#ffffff' });
  return element('svg', attributes, ['', `<title>${forMarkup(title)}</title>`, paper, ...body, ''].join('\n'));
}

export function withTitle({ width, height, body }: Drawing, title: string): Drawing {
  const heading = paragraph(10, 7, title, width - 20, { size: 13, bold: true });
  const top = heading.height + 9;
  return { width, height: height + top, body: [...heading.body, moved(body, 0, top)] };
}

/** A file of the drawing as it is, at its size in print. */
export function svgDocument(drawing: Drawing, title: string): string {
  const [width, height] = [drawing.width, drawing.height].map((units) => `${+(units / UNITS_PER_MM).toFixed(2)}mm`);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${svgElement(drawing, title, { width, height })}\n`;
}

export function sheetOf(drawing: Drawing, title: string): Sheet {
  return {
    svg: svgDocument(drawing, title),
    title,
    widthMm: drawing.width / UNITS_PER_MM,
    heightMm: drawing.height / UNITS_PER_MM,
  };
}

export function svgFile(drawing: Drawing, title: string): string {
  return svgDocument(withTitle(drawing, title), title);
}
