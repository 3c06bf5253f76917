import { plot } from 'asciichart';
import { mean, rollups } from 'd3-array';
import {
  curvesXAxis,
  drawableSeries,
  genomeAxis,
  genomeLayout,
  markedPoints,
  scatterRange,
  valueRange,
} from '../layout.ts';
import type { CurvesView, GenomeView, ScatterView } from '../model.ts';
import { type Groups, groupsIn, isGrey, legendOf, NO_GROUP } from '../palette.ts';
import { type Axis, exactAxis, type Range, type Scale, type Tick } from '../scales.ts';
import { Canvas } from './canvas.ts';
import { colourIn, colourOf, legendLines, marksOf } from './legend.ts';
import type { Line, Size, Style } from './line.ts';

export interface PlotOptions extends Size {
  /** A group, by its place in the legend, to draw on top while the others fade. */
  singledOut?: number;
  /** Which coordinates of a scatter plot go across and up. */
  axes?: [number, number];
  /** The point of a scatter plot that has the cursor, and those that are marked. */
  pointed?: number;
  marked?: number[];
  /** For a printed page: the legend takes the rows that whole names need, on top of `height`. */
  wholeLegend?: boolean;
}

const FADED: Style = { dim: true };
const CURSOR: Style = { bold: true, inverse: true };
const UNLABELLED_MARK = '•';
const TICK_SPACING = 9;
/** More lines than this are a tangle, so they are dotted until one is singled out. */
const MOST_SOLID_CURVES = 8;

function ticksOn({ ticks }: Axis, columnOf: Scale): Tick[] {
  return ticks.map(({ value, label }) => ({ value: columnOf(value), label }));
}

function marksIn(groups: Groups): string[] {
  return marksOf(groups.names).map((mark, group) => (isGrey(groups, group) ? '·' : mark));
}

/** The legend, and the room that it leaves for the plot. */
function legendFor(groups: Groups, { width, height, singledOut, wholeLegend }: PlotOptions): [Line[], Size] {
  const marks = [...marksIn(groups), UNLABELLED_MARK];
  const legend = legendLines(legendOf(groups), width, wholeLegend ? height : Math.round(height / 4), singledOut, marks);
  return [legend, { width, height: height - (wholeLegend ? 1 : legend.length) }];
}

/** A value for each column from the first point's to the last's: the mean where points share one, else interpolated. */
function resampled(points: [number, number][], columnOf: Scale): { first: number; values: number[] } {
  const meanOf = (shared: typeof points): number => mean(shared, ([, y]) => y) as number;
  const known = rollups(points, meanOf, ([x]) => columnOf(x)).sort(([a], [b]) => a - b);
  const values = known.flatMap(([column, value], index) => {
    const [nextColumn, nextValue] = known[index + 1] ?? [column + 1, value];
    const steps = nextColumn - column;
    return Array.from({ length: steps }, (_, step) => value + ((nextValue - value) * step) / steps);
  });
  return { first: known[0][0], values };
}

/** asciichart draws each curve alone, since it cannot start one part of the way along. */
function drawCurve(canvas: Canvas, first: number, rows: number[], style: Style): void {
  const top = canvas.rows - 1;
  const chart = plot([rows[0], ...rows], { min: 0, max: top, height: top, offset: 2, format: () => ' ' });
  chart.split('\n').forEach((line, fromTop) => {
    [...line.slice(2)].forEach((character, column) => {
      if (character !== ' ') canvas.put(first + column, top - fromTop, character, style);
    });
  });
}

export function curvesLines(view: CurvesView, options: PlotOptions): Line[] {
  const series = drawableSeries(view);
  const groups = groupsIn(view);
  const marks = marksIn(groups);
  const [legend, size] = legendFor(groups, options);
  const canvas = new Canvas(size, (most) => exactAxis(valueRange(series, view.closeUp), most));
  const xAxis = curvesXAxis(series, view.logX, Math.floor(canvas.columns / TICK_SPACING));
  const columnOf = canvas.columnScale(xAxis);
  const curves = series.flatMap(({ points }, index) => {
    if (points.length === 0) return [];
    const { first, values } = resampled(points, columnOf);
    return [{ group: groups.of[index], first, rows: values.map(canvas.rowOf) }];
  });
  const shown = curves.filter(({ group }) => group === (options.singledOut ?? group));
  const dotted = shown.length > MOST_SOLID_CURVES ? curves : curves.filter((curve) => !shown.includes(curve));
  for (const curve of dotted) {
    const style = shown.includes(curve) ? { colour: colourIn(groups, curve.group) } : FADED;
    for (const [at, row] of curve.rows.entries()) canvas.put(curve.first + at, row, '·', style);
  }
  for (const curve of shown) {
    if (!dotted.includes(curve)) drawCurve(canvas, curve.first, curve.rows, { colour: colourIn(groups, curve.group) });
  }
  // Letters go on last and at staggered places, so that no curve is wholly hidden by another.
  const every = Math.max(12, shown.length * 2);
  (curves.length > 1 ? shown : []).forEach(({ first, rows, group }, index) => {
    const start = Math.min(rows.length - 1, 1 + Math.floor((index * every) / shown.length)) % canvas.columns;
    for (let at = start; at < rows.length; at += every) {
      canvas.put(first + at, rows[at], marks[group], { colour: colourIn(groups, group), bold: true });
    }
  });
  return [
    ...canvas.lines(ticksOn(xAxis, columnOf), view.xLabel, view.yLabel),
    ...(view.closeUp && curves.length === 1 ? [] : legend),
  ];
}

function drawGuides({ guides = [], fit }: ScatterView, canvas: Canvas, [low, high]: Range): void {
  const labels = new Map<number, string>();
  for (const { y, label } of guides) {
    labels.set(canvas.rowOf(y), [labels.get(canvas.rowOf(y)), label].filter(Boolean).join(', '));
  }
  for (let column = 0; column < canvas.columns; column++) {
    const x = low + ((high - low) * column) / (canvas.columns - 1);
    if (fit) canvas.put(column, canvas.rowOf(fit.intercept + fit.slope * x), '·', FADED);
    for (const [row, label] of labels) {
      canvas.put(column, row, label[column - canvas.columns + label.length] ?? '╴', FADED);
    }
  }
}

/** Lines would hide the points, so an arrow is its head and its name. */
function drawArrowTips({ arrows = [] }: ScatterView, canvas: Canvas, columnOf: Scale, axes: [number, number]): void {
  const taken = new Set<number>();
  for (const { name, coordinates } of arrows) {
    const [x, y] = axes.map((axis) => coordinates[axis]);
    const head = '→↗↑↖←↙↓↘'[(Math.round((4 * Math.atan2(y, x)) / Math.PI) + 8) % 8];
    const text = [...(x < 0 ? name + head : head + name)];
    const start = Math.max(0, Math.min(canvas.columns - text.length, columnOf(x) - (x < 0 ? text.length - 1 : 0)));
    const wanted = canvas.rowOf(y);
    const row =
      [0, 1, -1, 2, -2].map((shift) => wanted + shift).find((at) => at >= 0 && at < canvas.rows && !taken.has(at)) ??
      wanted;
    taken.add(row);
    for (const [at, character] of text.entries()) canvas.put(start + at, row, character, { bold: true });
  }
}

/** The empty plot, and the column and row of each point in it. */
export function scatterFrame(
  view: ScatterView,
  options: PlotOptions,
): { groups: Groups; legend: Line[]; canvas: Canvas; xAxis: Axis; cells: [column: number, row: number][] } {
  const { points } = view;
  const groups = groupsIn(view);
  const [legend, size] = legendFor(groups, options);
  const { axes = [0, 1] } = options;
  const [xs, ys] = axes.map((axis) => points.map(({ coordinates }) => coordinates[axis] ?? 0));
  const canvas = new Canvas(size, (most) => exactAxis(scatterRange(view, axes[1]), most));
  const xAxis = exactAxis(scatterRange(view, axes[0]), Math.floor(canvas.columns / TICK_SPACING));
  const columnOf = canvas.columnScale(xAxis);
  return { groups, legend, canvas, xAxis, cells: xs.map((x, point) => [columnOf(x), canvas.rowOf(ys[point])]) };
}

/** A cell that several groups share shows the one with the largest share of its points there, so that rare ones show. */
export function scatterLines(view: ScatterView, options: PlotOptions): Line[] {
  const { axisLabels } = view;
  const { singledOut, pointed, marked = [], axes: [across, up] = [0, 1] } = options;
  const { groups, legend, canvas, xAxis, cells } = scatterFrame(view, options);
  const marks = marksIn(groups);
  if (across === 0 && up === 1) drawGuides(view, canvas, xAxis.range);
  const sizes: number[] = [];
  for (const group of groups.of) sizes[group + 1] = (sizes[group + 1] ?? 0) + 1;
  const counts = new Map<string, number>();
  const leading = new Map<string, number>();
  groups.of.forEach((group, point) => {
    const [column, row] = cells[point];
    const cell = `${column} ${row}`;
    const faded = group !== (singledOut ?? group);
    const count = faded ? 0 : (counts.get(`${cell} ${group}`) ?? 0) + 1 / sizes[group + 1];
    counts.set(`${cell} ${group}`, count);
    if (count <= (leading.get(cell) ?? -1)) return;
    leading.set(cell, count);
    if (faded) canvas.put(column, row, '·', FADED);
    else
      canvas.put(column, row, group === NO_GROUP ? UNLABELLED_MARK : marks[group], { colour: colourIn(groups, group) });
  });
  drawArrowTips(view, canvas, canvas.columnScale(xAxis), [across, up]);
  for (const point of marked) canvas.put(...cells[point], '*', { bold: true });
  if (pointed !== undefined) {
    const [column, row] = cells[pointed];
    const own = marked.includes(pointed) ? '*' : (marks[groups.of[pointed]] ?? UNLABELLED_MARK);
    for (const [at, text] of ['[', own, ']'].entries()) canvas.put(column + at - 1, row, text, CURSOR);
  }
  const ticks = ticksOn(xAxis, canvas.columnScale(xAxis));
  return [...canvas.lines(ticks, axisLabels[across] ?? '', axisLabels[up] ?? ''), ...legend];
}

export function genomeLines(view: GenomeView, size: Size): Line[] {
  const layout = genomeLayout(view);
  const canvas = new Canvas(size, (most) => exactAxis(valueRange(layout.chromosomes), most));
  const xAxis = genomeAxis(layout, Math.floor(canvas.columns / TICK_SPACING), view.xLabel);
  const columnOf = canvas.columnScale(xAxis);
  for (let column = 0; view.threshold !== undefined && column < canvas.columns; column++)
    canvas.put(column, canvas.rowOf(view.threshold), '╴', FADED);
  layout.chromosomes.forEach(({ points, offset }, index) => {
    const [mark, style] = index % 2 === 0 ? ['•', { colour: colourOf(0) }] : ['o', { colour: colourOf(1) }];
    for (const [x, y] of points) canvas.put(columnOf(x + offset), canvas.rowOf(y), mark, style);
  });
  for (const [x, y] of markedPoints(view, layout)) canvas.put(columnOf(x), canvas.rowOf(y), '*', { bold: true });
  return canvas.lines(ticksOn(xAxis, columnOf), xAxis.label, view.yLabel);
}
