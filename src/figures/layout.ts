/** What the terminal and the SVG files work out alike before they draw. */

import { sum } from 'd3-array';
import type {
  BarsView,
  CurvesView,
  GenomeView,
  GridView,
  HeatMapView,
  HistogramView,
  IntervalsView,
  RunsView,
  ScatterView,
  Series,
  TableView,
} from './model.ts';
import {
  type Axis,
  exactAxis,
  extent,
  logAxis,
  type Range,
  roundAxis,
  type Tick,
  tickLabel,
  withZero,
} from './scales.ts';

/** Up to this many populations each get a line of their own in a terminal. */
export const MOST_LISTED = 60;

/** Bins of unequal width are drawn equally wide: a narrow one would vanish, and a wide one's area would mislead. */
function hasEqualBins({ edges }: HistogramView): boolean {
  const width = edges[1] - edges[0];
  return edges.slice(1).every((edge, bin) => Math.abs(edge - edges[bin] - width) <= width * 1e-6);
}

/** A value's place in units of bins, from 0 to their number. */
export function binPosition({ edges }: HistogramView, value: number): number {
  const above = edges.findIndex((edge) => edge > value);
  if (above === 0) return 0;
  if (above < 0) return edges.length - 1;
  return above - 1 + (value - edges[above - 1]) / (edges[above] - edges[above - 1]);
}

/** Round values under equal bins, else every edge; their values are in units of bins. */
export function histogramTicks(view: HistogramView, most: number): Tick[] {
  const ticks = hasEqualBins(view)
    ? exactAxis(extent(view.edges), most).ticks
    : view.edges.map((value) => ({ value, label: tickLabel(value) }));
  return ticks.map(({ value, label }) => ({ value: binPosition(view, value), label }));
}

/** The series without points that have no place on the axes. */
export function drawableSeries({ series, logX }: CurvesView): Series[] {
  return series.map(({ name, points }) => ({
    name,
    points: points.filter(([x, y]) => Number.isFinite(x) && Number.isFinite(y) && (!logX || x > 0)),
  }));
}

export function valueRange(series: Series[], closeUp = false): Range {
  const range = extent(series.flatMap(({ points }) => points.map(([, y]) => y)));
  return closeUp ? range : withZero(range);
}

/** With some room beyond the arrows, for their names. */
export function scatterRange({ points, arrows = [] }: ScatterView, axis: number): Range {
  const tips = arrows.map(({ coordinates }) => 1.15 * coordinates[axis]);
  return extent([...points.map(({ coordinates }) => coordinates[axis] ?? 0), ...tips]);
}

export function curvesXAxis(series: Series[], logX: boolean | undefined, mostTicks: number): Axis {
  const places = series.flatMap(({ points }) => points.map(([x]) => x));
  const [low, high] = extent(places);
  if (logX && places.length > 0) return logAxis([low, high], mostTicks);
  const range: Range = [low > 0 && low < high / 10 ? 0 : low, high];
  // Points at the middles of bins end just short of a round number, which is worth its tick.
  const leastStep = places.every(Number.isInteger) ? 1 : 0;
  const round = roundAxis(range, mostTicks, leastStep);
  return round.range[1] - round.range[0] < (range[1] - range[0]) * 1.1 ? round : exactAxis(range, mostTicks, leastStep);
}

export interface HeatScale {
  range: Range;
  /** A diagonal of equal values, such as the zeros of distances, says nothing and would use up the colours. */
  blankDiagonal: boolean;
}

export function heatScale({ values }: HeatMapView): HeatScale {
  const blankDiagonal = values.length > 1 && values.every((row, index) => row[index] === values[0][0]);
  const shown = values.flatMap((row, index) => (blankDiagonal ? row.filter((_, column) => column !== index) : row));
  return { range: extent(shown), blankDiagonal };
}

export function matrixTable({ names, values }: HeatMapView): Pick<TableView, 'columns' | 'rows'> {
  return { columns: ['', ...names], rows: values.map((row, index) => [names[index], ...row]) };
}

export interface GenomeLayout {
  /** `offset` plus a position gives the place on an axis from 0 to `length`, on which it runs `from` and `to`. */
  chromosomes: (Series & { offset: number; from: number; to: number })[];
  length: number;
}

export function genomeLayout(view: Pick<GenomeView, 'chromosomes'>): GenomeLayout {
  const filled = view.chromosomes
    .map(({ name, points }) => ({ name, points: points.filter(([, y]) => Number.isFinite(y)) }))
    .filter(({ points }) => points.length > 0);
  const spans = filled.map(({ points }) => extent(points.map(([x]) => x)));
  const total = sum(spans, ([low, high]) => high - low) || 1;
  const margin = total * Math.min(0.005, 0.1 / filled.length);
  let length = 0;
  const chromosomes = filled.map((chromosome, index) => {
    const [low, high] = spans[index];
    const from = length;
    length += high - low + 2 * margin;
    return { ...chromosome, offset: from + margin - low, from, to: length };
  });
  return { chromosomes, length: length || 1 };
}

/** The marked points of a genome figure, by their places on its axis. */
export function markedPoints({ marked = [] }: GenomeView, { chromosomes }: GenomeLayout): [x: number, y: number][] {
  const offsets = new Map(chromosomes.map(({ name, offset }) => [name, offset]));
  return marked.map(([name, x, y]) => [x + (offsets.get(name) ?? 0), y]);
}

/** One chromosome is marked in megabases, or in what `label` counts; several by their names. */
export function genomeAxis(
  { chromosomes, length }: GenomeLayout,
  mostTicks: number,
  label?: string,
): Axis & { label: string } {
  const range: Range = [0, length];
  if (chromosomes.length !== 1) {
    const ticks = chromosomes.map(({ name, from, to }) => ({ value: (from + to) / 2, label: name }));
    return { range, ticks, label: 'Chromosome' };
  }
  const [{ name, offset }] = chromosomes;
  const unit = label ? 1 : 1e6;
  const inUnits = exactAxis([-offset / unit, (length - offset) / unit], mostTicks).ticks;
  const ticks = inUnits.map((tick) => ({ ...tick, value: tick.value * unit + offset }));
  return {
    range,
    ticks,
    label: label ?? `Position on ${/^\d+$|^[XYZW]$/.test(name) ? 'chromosome ' : ''}${name} (Mb)`,
  };
}

export function runsLayout({ chromosomes }: RunsView): GenomeLayout {
  const ends = ({ name, from, to }: RunsView['chromosomes'][number]): Series => ({
    name,
    points: [from, to].map((position) => [position, 0]),
  });
  return genomeLayout({ chromosomes: chromosomes.map(ends) });
}

export function barsRange({ bars }: BarsView): Range {
  // Shares that add to 1 may pass it by a rounding error, which must not earn the axis another tick.
  const [low, high] = extent([0, ...bars.map(({ values }) => sum(values))]);
  return [low, Number(high.toPrecision(4))];
}

/** Whether the axis names groups of bars, rather than each bar. */
export function labelsGroups({ bars, parts }: BarsView): boolean {
  return new Set(bars.map(({ group }) => group ?? null)).size > 1 || (parts !== undefined && bars.length > MOST_LISTED);
}

export function intervalsRange({ rows, reference, band }: IntervalsView): Range {
  return extent([reference ?? null, ...(band ?? []), ...rows.flatMap(({ value, low, high }) => [value, low, high])]);
}

/** Of the positive values. Those far below the largest, as a projection leaves them, share the palest colour. */
export function gridRange({ values }: GridView): Range {
  const [low, high] = extent(values.flat().filter((value) => value !== null && value > 0));
  return [Math.max(low, high / 1e4), high];
}
