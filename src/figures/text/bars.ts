import { sum } from 'd3-array';
import { clusterColours } from '../clusters.ts';
import { barsRange, binPosition, histogramTicks, labelsGroups } from '../layout.ts';
import type { BarsView, HistogramView } from '../model.ts';
import { groupsIn, rangesOf, swatchOf } from '../palette.ts';
import { exactAxis, extent, tickLabel } from '../scales.ts';
import { Canvas } from './canvas.ts';
import { colourIn, colourOf, legendLines, terminalColour } from './legend.ts';
import { clipLine, type Line, lineWidth, type Size } from './line.ts';
import { clipMiddle } from './width.ts';

const EIGHTHS = '▁▂▃▄▅▆▇█';
/** So that colour is never the only signal. */
const PART_MARKS = [...'█░▓▒=*ox'];
const WIDEST_BAR = 8;

/** The mean of each part over the bars that share a column. */
function meanValues({ bars }: BarsView, from: number, to: number): number[] {
  const shared = bars.slice(from, Math.max(from + 1, to));
  return shared[0].values.map((_, part) => sum(shared, ({ values }) => values[part]) / shared.length);
}

export function barsLines(view: BarsView, { width, height }: Size): Line[] {
  const { bars, parts } = view;
  const groups = groupsIn(view);
  const marks = (parts ?? []).map((_, part) => PART_MARKS[part] ?? String.fromCharCode(89 + part));
  const swatches = clusterColours(view, groups.swatches).map((colour, part) => ({
    name: parts?.[part] ?? '',
    colour,
    shape: 0,
  }));
  const legend = legendLines(swatches, width, 2, undefined, marks);
  const [low, top] = [barsRange(view)[0], barsRange(view)[1] || 1];
  const canvas = new Canvas({ width, height: height - legend.length }, (most) => exactAxis([low, top], most), true);
  const base = low < 0 ? Math.max(1, Math.round((low / (low - top)) * canvas.rows)) : 0;
  const whole = Math.min(WIDEST_BAR, Math.floor(canvas.columns / bars.length));
  // Stacked bars fill the width; others are all equally wide.
  if (whole >= 1 && (!parts || whole === WIDEST_BAR)) canvas.columns = whole * bars.length;
  const perColumn = bars.length / canvas.columns;
  for (let column = 0; column < canvas.columns && bars.length > 0; column++) {
    const first = Math.floor(column * perColumn + 1e-9);
    const values = meanValues(view, first, Math.floor((column + 1) * perColumn));
    if (!parts) {
      const eighths = values[0] > 0 ? Math.max(1, Math.round((values[0] / top) * (canvas.rows - base) * 8)) : 0;
      const colour = colourIn(groups, groups.of[first]) ?? colourOf(0);
      for (let row = 0; row * 8 < eighths && (whole <= 2 || column % whole > 0); row++) {
        canvas.put(column, base + row, EIGHTHS[Math.min(8, eighths - row * 8) - 1], { colour });
      }
      const halves = values[0] < 0 ? Math.min(2 * base, Math.ceil((values[0] / (low - top)) * canvas.rows * 2)) : 0;
      for (let row = 0; row * 2 < halves && (whole <= 2 || column % whole > 0); row++)
        canvas.put(column, base - 1 - row, halves - row * 2 > 1 ? '█' : '▀', { colour });
      continue;
    }
    for (let row = 0, part = 0, below = 0; row < canvas.rows; row++) {
      while (part < values.length && below + values[part] < ((row + 0.5) / canvas.rows) * top) below += values[part++];
      if (part < values.length) canvas.put(column, row, marks[part], { colour: terminalColour(swatches[part].colour) });
    }
  }
  const ranges = labelsGroups(view)
    ? rangesOf(groups.of).map(({ group, from, to }) => ({ name: swatchOf(groups, group).name, from, to }))
    : bars.map(({ name }, from) => ({ name, from, to: from + 1 }));
  const ticks = ranges.map(({ name, from, to }) => ({
    value: Math.floor((from + to) / 2 / perColumn),
    label: clipMiddle(name, Math.max(5, Math.floor((to - from) / perColumn) - 1)),
  }));
  return [...canvas.lines(ticks, view.xLabel, view.yLabel), ...legend].map((line) => clipLine(line, width));
}

const KEPT = { colour: colourOf(0) };
const DROPPED = { colour: colourOf(1) };

/** Adds up neighbouring bins until there are at most `most`. */
function coarsened(view: HistogramView, most: number): HistogramView {
  const size = Math.ceil(view.counts.length / most);
  if (size <= 1) return view;
  const firsts = [...view.counts.keys()].filter((bin) => bin % size === 0);
  const sums = (values: number[]): number[] => firsts.map((bin) => sum(values.slice(bin, bin + size)));
  const edges = [...firsts, view.counts.length].map((bin) => view.edges[bin]);
  return { ...view, edges, counts: sums(view.counts), kept: view.kept && sums(view.kept) };
}

function drawBar(canvas: Canvas, column: number, count: number, kept: number, top: number): void {
  // Any count above zero shows, however small beside the others.
  const eighths = (value: number): number => (value > 0 ? Math.max(1, Math.round((value / top) * canvas.rows * 8)) : 0);
  for (let row = 0; row * 8 < eighths(count); row++) {
    const filled = Math.min(8, eighths(count) - row * 8);
    // A cell has one look, that of the greater part of what it holds.
    const [from, to] = [(row / canvas.rows) * top, Math.min(count, ((row + 1) / canvas.rows) * top)];
    if (kept >= (from + to) / 2) canvas.put(column, row, EIGHTHS[filled - 1], KEPT);
    else canvas.put(column, row, filled > 3 ? '░' : '.', DROPPED);
  }
}

/** Exactly `height` lines, from 5 up. Kept counts are solid, dropped ones shaded, and the threshold is a dotted line. */
export function histogramLines(whole: HistogramView, size: Size): Line[] {
  const view = coarsened(whole, Math.max(2, size.width - 12));
  const { counts, kept = counts, threshold } = view;
  const top = Math.max(1, extent(counts)[1]);
  const yAxis = (most: number): ReturnType<typeof exactAxis> => {
    const axis = exactAxis([0, top], most, 1);
    return { ...axis, ticks: [...axis.ticks, { value: top, label: tickLabel(top) }] };
  };
  const canvas = new Canvas(size, yAxis, true);
  const bar = Math.max(1, Math.min(WIDEST_BAR, Math.floor((canvas.columns - 1) / counts.length)));
  canvas.columns = Math.min(canvas.columns, bar * counts.length + 1);
  counts.forEach((count, bin) => {
    for (let part = bar > 2 ? 1 : 0; part < bar; part++) drawBar(canvas, bin * bar + part, count, kept[bin], top);
  });

  const marks = histogramTicks(view, Math.max(2, Math.floor(canvas.columns / 8)));
  const ticks = marks.map(({ value, label }) => ({ value: Math.round(value * bar), label }));
  if (threshold !== undefined) {
    const column = Math.round(binPosition(view, threshold) * bar);
    for (let row = 0; row < canvas.rows; row++) {
      if (canvas.isEmpty(column, row)) canvas.put(column, row, '┊', { bold: true });
    }
    ticks.unshift({ value: column, label: tickLabel(threshold) });
  }
  const lines = canvas.lines(ticks, view.xLabel, view.yLabel);
  if (view.kept) {
    const key = [{ text: '   █', ...KEPT }, { text: ' kept ' }, { text: '░', ...DROPPED }, { text: ' dropped' }];
    const last = lines[lines.length - 1];
    if (lineWidth(last) + lineWidth(key) <= size.width) last.push(...key);
  }
  return lines.map((line) => clipLine(line, size.width));
}
