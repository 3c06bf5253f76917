/** One figure of lettered panels, with one legend of the populations. */
import { max } from 'd3-array';
import type { Swatch } from '../model.ts';
import { UNLABELLED_SWATCH } from '../palette.ts';
import { symbolEntries, withLegend } from './legend.ts';
import { type Drawing, label, moved } from './markup.ts';

export interface PanelSketch {
  draw(width: number, taller?: number): Drawing;
  /** It needs a row of its own. */
  isWide: boolean;
}

/** A panel is never laid out narrower than 66 mm. */
const NARROWEST = 297;
const [LETTER_ROW, GAP] = [14, 10];
/** The shorter of two panels grows towards the other, by at most 40 mm. */
const MOST_GROWTH = 180;
/** Of the width, for a narrow panel that is alone in its row. */
const ALONE = 0.62;

export function panelLetter(index: number): string {
  return String.fromCharCode(97 + index);
}

export function composed(panels: readonly PanelSketch[], width: number, palette: readonly Swatch[]): Drawing {
  const swatches = [...palette, UNLABELLED_SWATCH];
  const known = new Set(swatches.map(({ name }) => name));
  /** With the names that it leaves to the figure's legend. */
  const drawn = ({ draw }: PanelSketch, room: number, taller = 0): Drawing & { shared: string[] } => {
    const drawing = draw(room, taller);
    const { names = [], without } = drawing.legend ?? {};
    const isShared = without && names.every((name) => known.has(name));
    return isShared ? { ...without(room), shared: names } : { ...drawing, shared: [] };
  };
  if (panels.length === 1) return centred(panels[0].draw(width), width);

  const half = (width - GAP) / 2;
  const cuts = (panel: PanelSketch, room: number): number => drawn(panel, room).body.join().split('…').length;
  const isNarrow = panels.map((panel) => half >= NARROWEST && !panel.isWide && cuts(panel, half) <= cuts(panel, width));
  const rows: number[][] = [];
  panels.forEach((_, index) => {
    const last = rows.at(-1);
    if (last?.length === 1 && isNarrow[last[0]] && isNarrow[index]) last.push(index);
    else rows.push([index]);
  });
  const roomIn = (row: number[]): number => (row.length > 1 ? half : isNarrow[row[0]] ? width * ALONE : width);
  const drawings = rows.map((row) => {
    const heights = row.map((index) => drawn(panels[index], roomIn(row)).height);
    return row.map((index, at) =>
      drawn(panels[index], roomIn(row), Math.min(MOST_GROWTH, Math.max(...heights) - heights[at])),
    );
  });
  const shared = new Set(drawings.flat().flatMap((drawing) => drawing.shared));
  const legendRow = drawings.findLastIndex((row) => row.some((drawing) => drawing.shared.length > 0));

  const body: string[] = [];
  let top = 0;
  rows.forEach((row, at) => {
    const entries = at === legendRow ? symbolEntries(swatches.filter(({ name }) => shared.has(name))) : [];
    const room = roomIn(row);
    const indent = row.length === 1 && entries.length === 0 ? (width - room) / 2 : 0;
    const parts = drawings[at].flatMap((drawing, column) => [
      label(column * (half + GAP) + indent + 4, 9, `(${panelLetter(row[column])})`, { size: 14, bold: true }),
      moved(centred(drawing, room).body, column * (half + GAP) + indent, LETTER_ROW),
    ]);
    const height = LETTER_ROW + (max(drawings[at], (drawing) => drawing.height) ?? 0);
    const used = row.length > 1 ? width : room;
    const block = withLegend(width, entries, () => ({ width: used, height, body: parts }), width - used);
    body.push(moved(block.body, 0, top));
    top += block.height + (at < rows.length - 1 ? GAP / 2 : 0);
  });
  return { width, height: top, body };
}

export function centred(drawing: Drawing, width: number): Drawing {
  if (drawing.width >= width) return drawing;
  return { ...drawing, width, body: [moved(drawing.body, (width - drawing.width) / 2, 0)] };
}
