import type { Swatch } from '../model.ts';
import { type Groups, legendOf } from '../palette.ts';
import { fitted, widestLabel } from './lettering.ts';
import { box, type Drawing, element, label } from './markup.ts';
import { type Place, symbol } from './symbols.ts';

export interface LegendEntry {
  name: string;
  mark?(place: Place): string;
}

const [SIZE, ROW, MARK, GAP, TOP] = [10, 14, 15, 10, 12];
const MOST_ENTRIES = 120;
/** From this width on, a legend of one column stands at the right. */
const ROOMY = 560;
const MOST_BESIDE = 32;

export function symbolEntries(swatches: readonly Swatch[]): LegendEntry[] {
  return swatches.map((swatch) => ({ name: swatch.name, mark: (place) => symbol(swatch, place, 3.8) }));
}

export function colourEntry(name: string, fill: string): LegendEntry {
  return { name, mark: ([x, y]) => element('path', { d: box(x - 5, y - 5, x + 5, y + 5), fill }) };
}

/** For figures that show populations by colour alone. One population needs no legend. */
export function groupEntries(groups: Groups): LegendEntry[] {
  return groups.names.length > 1 ? legendOf(groups).map(({ name, colour }) => colourEntry(name, colour)) : [];
}

function columns(entries: LegendEntry[], [left, top]: Place, rows: number, columnWidth: number): string[] {
  return entries.flatMap(({ name, mark }, index) => {
    const [x, y] = [left + Math.floor(index / rows) * columnWidth, top + ((index % rows) + 0.5) * ROW];
    return [mark?.([x + 5, y]) ?? '', label(x + MARK, y, fitted(name, columnWidth - MARK - GAP, SIZE), { size: SIZE })];
  });
}

/** A drawing of this width with its legend: at the right where it takes at most `spare`, else in columns underneath. */
export function withLegend(
  width: number,
  all: readonly LegendEntry[],
  draw: (width: number) => Drawing,
  spare = width * 0.3,
): Drawing {
  if (all.length === 0) return draw(width);
  const entries = all.slice(0, MOST_ENTRIES);
  if (all.length > entries.length) entries.push({ name: `and ${all.length - entries.length} more` });
  const names = entries.map(({ name }) => name);
  const legend = { names: all.map(({ name }) => name), without: draw };
  const columnWidth = Math.min(width - GAP, widestLabel(names, SIZE) + MARK + GAP);
  if (width >= ROOMY && columnWidth <= spare && entries.length <= MOST_BESIDE) {
    const { width: left, height, body } = draw(width - columnWidth);
    return {
      width: left + columnWidth,
      height: Math.max(height, 2 * TOP + entries.length * ROW),
      body: [...body, ...columns(entries, [left, TOP], entries.length, columnWidth)],
      legend,
    };
  }
  const drawing = draw(width);
  const rows = Math.ceil(entries.length / Math.floor((width - GAP) / columnWidth));
  const left = Math.max(GAP, (drawing.width - Math.ceil(entries.length / rows) * columnWidth + GAP) / 2);
  return {
    width: Math.max(drawing.width, left + Math.ceil(entries.length / rows) * columnWidth),
    height: drawing.height + rows * ROW + 8,
    body: [...drawing.body, ...columns(entries, [left, drawing.height], rows, columnWidth)],
    legend,
  };
}
