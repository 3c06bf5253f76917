/** Figures of shaded cells. */
import { rounded } from '../../core/text/phrases.ts';
import { gridRange, heatScale, MOST_LISTED, matrixTable } from '../layout.ts';
import type { GridView, HeatMapView } from '../model.ts';
import { groupsIn, NO_GROUP, rangesOf } from '../palette.ts';
import { exactAxis, extent, type Range, scaleOf } from '../scales.ts';
import { Canvas, joinCells } from './canvas.ts';
import { colourIn } from './legend.ts';
import { clipLine, faint, type Line, lineWidth, type Size, type Span } from './line.ts';
import { tableLines } from './table.ts';
import { clip, clipApart, padEnd, spaces, widest } from './width.ts';

const SHADES = [...'·░▒▓█'];
const SHADE_COLOURS = [67, 73, 108, 179, 166];
const MOST_NUMBERED = 12;

/** The numbers themselves, if they all fit with names that can still be told apart. */
function asNumbers(view: HeatMapView, width: number): Line[] | undefined {
  const count = view.names.length;
  if (count > MOST_NUMBERED) return undefined;
  const table = matrixTable(view);
  const byName = tableLines(table, { width: Number.POSITIVE_INFINITY, height: count + 1 });
  if (lineWidth(byName[0]) <= width) return byName;
  const numbered = {
    columns: ['', '', ...view.names.map((_, index) => String(index + 1))],
    rows: table.rows.map((row, index) => [index + 1, ...row]),
  };
  const byNumber = tableLines(numbered, { width, height: count + 1 });
  return byNumber.length === count + 1 ? byNumber : undefined;
}

/** Cuts the names into about `parts` ranges. No range holds two populations, unless those are too many. */
function bands(view: HeatMapView, parts: number, mostParts: number): Range[] {
  const { names } = view;
  const runs = rangesOf(groupsIn(view).of);
  const apart = runs.length > 0 && runs.length <= mostParts && parts < names.length;
  return (apart ? runs : [{ from: 0, to: names.length }]).flatMap(({ from, to }) => {
    const spare = Math.max(0, parts - (apart ? runs.length : 1));
    const count = Math.min(to - from, 1 + Math.floor((spare * (to - from)) / names.length));
    const edge = (part: number): number => from + Math.floor((part * (to - from)) / count);
    return Array.from({ length: count }, (_, part): Range => [edge(part), edge(part + 1)]);
  });
}

/** Undefined where the block holds nothing but the blank diagonal. */
function blockMean({ values }: HeatMapView, rows: Range, columns: Range, blank: boolean): number | null | undefined {
  let [sum, count, seen] = [0, 0, false];
  for (let row = rows[0]; row < rows[1]; row++) {
    for (let column = columns[0]; column < columns[1]; column++) {
      if (blank && row === column) continue;
      seen = true;
      const value = values[row][column];
      if (value !== null) [sum, count] = [sum + value, count + 1];
    }
  }
  if (count > 0) return sum / count;
  return seen ? null : undefined;
}

/** For a share of the range, from 0 to 1. */
function shadeAt(share: number): Span {
  const level = Math.max(0, Math.min(SHADES.length - 1, Math.floor(share * SHADES.length)));
  return { text: SHADES[level], colour: SHADE_COLOURS[level] };
}

function shadeKey([low, high]: Range, cell: number): Line {
  const shades = SHADES.map((shade, level) => ({
    text: shade.repeat(Math.max(2, cell)),
    colour: SHADE_COLOURS[level],
  }));
  return [{ text: `${rounded(low, 3)} ` }, ...shades, { text: ` ${rounded(high, 3)}` }];
}

function rowLabels(view: HeatMapView, rows: Range[]): Span[] {
  const groups = groupsIn(view);
  const digits = String(view.names.length).length;
  return rows.map(([from, to]) => {
    const group = groups.of[(from + to - 1) >> 1] ?? NO_GROUP;
    const name = rows.length < view.names.length ? (groups.names[group] ?? view.names[from]) : view.names[from];
    return { text: `${String(from + 1).padStart(digits)} ${name}`, colour: colourIn(groups, group) };
  });
}

/** Numbers for a small matrix, else shades. Up to 60 populations each get a row, even beyond `height`. */
export function heatMapText(view: HeatMapView, { width, height }: Size): { rows: Line[]; key: Line[] } {
  const numbers = asNumbers(view, width);
  if (numbers) return { rows: numbers, key: [] };
  const count = view.names.length;
  const rows = bands(view, count <= MOST_LISTED && !view.groups ? count : Math.max(2, height - 3), MOST_LISTED);
  const labels = rowLabels(view, rows);
  const roomBeside = Math.max(Math.floor(width * 0.3), width - 2 * rows.length - 1);
  const labelWidth = Math.min(widest(labels.map(({ text }) => text)), roomBeside);
  const room = width - labelWidth - 1;
  const columns = rows.length <= room ? rows : bands(view, room, room);
  const cell = Math.max(1, Math.min(3, Math.floor(room / columns.length)));
  const { blankDiagonal } = heatScale(view);
  const means = rows.map((row) => columns.map((column) => blockMean(view, row, column, blankDiagonal)));
  const [low, high] = extent(means.flat().map((mean) => mean ?? null));
  const shade = (mean: number | null | undefined): Span | undefined => {
    if (typeof mean !== 'number') return { text: (mean === null ? '?' : ' ').repeat(cell) };
    const { text, colour } = shadeAt((mean - low) / (high - low || 1));
    return { text: text.repeat(cell), colour };
  };

  let heading = '';
  columns.forEach(([from], column) => {
    const fits = column * cell + String(from + 1).length <= room;
    if (fits && (column === 0 || heading.length < column * cell)) heading = heading.padEnd(column * cell) + (from + 1);
  });
  const averaged = rows.length < count || columns.length < count ? '; each mark is a mean of neighbours' : '';
  const undefinedNote = means.some((row) => row.includes(null)) ? '; ? is undefined' : '';
  const key = shadeKey([low, high], cell);
  const note = `${view.valueLabel}${undefinedNote}${averaged}`;
  const beside = lineWidth(key) + 2 + widest([note]) <= width;
  const shorts = clipApart(
    labels.map(({ text }) => text),
    labelWidth,
  );
  const lines = [
    faint(spaces(labelWidth + 1) + heading),
    ...means.map((row, index) => [
      { ...labels[index], text: padEnd(shorts[index], labelWidth + 1) },
      ...joinCells(row.map(shade)),
    ]),
  ];
  return { rows: lines, key: beside ? [[...key, ...faint(`  ${note}`)]] : [key, faint(clip(note, width))] };
}

/** A mark that covers several cells shows the largest. */
export function gridLines(view: GridView, { width, height }: Size): Line[] {
  const { values } = view;
  const [columns, rows] = [values[0]?.length ?? 0, values.length];
  const size = { width, height: Math.min(height - 1, rows + 3) };
  const canvas = new Canvas(size, (most) => exactAxis([0, Math.max(1, rows - 1)], most, 1));
  const cell = Math.max(1, Math.min(3, Math.floor(canvas.columns / columns)));
  canvas.columns = Math.min(canvas.columns, cell * columns);
  const columnOf = (x: number): number => Math.floor((x * canvas.columns) / columns);
  const range = gridRange(view);
  const share = scaleOf({ range, log: true }, 0, 1);
  const cells = values.flatMap((row, y) => row.map((value, x) => ({ x, y, value: value ?? 0 })));
  for (const { x, y, value } of cells.filter(({ value }) => value > 0).sort((a, b) => a.value - b.value)) {
    const { text, colour } = shadeAt(share(value));
    for (let part = 0; part < cell; part++) canvas.put(columnOf(x) + part, canvas.rowOf(y), text, { colour });
  }
  const { ticks } = exactAxis([0, Math.max(1, columns - 1)], Math.max(2, Math.floor(canvas.columns / 8)), 1);
  const placed = ticks.map(({ value, label }) => ({ value: columnOf(value) + (cell >> 1), label }));
  const key = [...shadeKey(range, 2), ...faint(`  ${view.valueLabel}, on a log scale`)];
  return [...canvas.lines(placed, view.xLabel, view.yLabel), key].map((line) => clipLine(line, width));
}
