/** Figures of coloured cells. */

import { gridRange, type HeatScale, heatScale } from '../layout.ts';
import type { GridView, HeatMapView } from '../model.ts';
import { type Groups, groupsIn, NO_GROUP, rangesOf, swatchOf } from '../palette.ts';
import { exactAxis, logAxis, tickLabel } from '../scales.ts';
import { LEVELS, levelOf, shade, withColourBar } from './colour-bar.ts';
import { frame, tickCount } from './frame.ts';
import { groupEntries, withLegend } from './legend.ts';
import { roomInLines, sideName, widestLabel } from './lettering.ts';
import { addPath, box, type Drawing, element, label, named, SMALLEST_FONT } from './markup.ts';

const [TOP, MARGIN, BAND, LARGEST_CELL] = [10, 12, 11, 90];
/** Up to here each cell gives its pair on hover. */
const MOST_HOVERED = 40;
const MOST_LINES = 3;

interface Grid {
  left: number;
  cell: number;
}

function cells({ names, values }: HeatMapView, { left, cell }: Grid, { range, blankDiagonal }: HeatScale): string[] {
  const digits = range[1] < 0.1 ? 4 : range[1] < 100 ? 3 : 0;
  const textOf = (value: number | null): string => (value === null ? 'NA' : value.toFixed(digits));
  const size = Math.min(11, Math.floor((cell - 4) / widestLabel(range.map(textOf), 1)));
  const paths = new Map<number, string>();
  const [shapes, numbers]: string[][] = [[], []];
  values.forEach((ofRow, row) => {
    ofRow.forEach((value, column) => {
      if (blankDiagonal && row === column) return;
      const [level, d] = [levelOf(value, { range }), `M${column} ${row}h1v1h-1z`];
      const name = (): string => `${names[row]} and ${names[column]}: ${value === null ? 'NA' : tickLabel(value)}`;
      if (names.length <= MOST_HOVERED) shapes.push(named(name(), { d, fill: shade(level) }));
      else addPath(paths, level, d);
      if (size < SMALLEST_FONT) return;
      const style = { anchor: 'middle', size, fill: level > LEVELS * 0.6 ? '#ffffff' : undefined } as const;
      numbers.push(label(left + (column + 0.5) * cell, TOP + (row + 0.5) * cell, textOf(value), style));
    });
  });
  for (const [level, d] of paths) shapes.push(element('path', { d, fill: shade(level) }));
  const transform = `translate(${left.toFixed(2)} ${TOP}) scale(${cell.toFixed(4)})`;
  return [element('g', { transform, 'shape-rendering': 'crispEdges' }, shapes.join('\n')), ...numbers];
}

/** The text beside the rows: every name where there is room, else each population where it has many rows together. */
function sideLabels({ names }: HeatMapView, groups: Groups, cell: number): { text: string; at: number }[] {
  if (cell >= SMALLEST_FONT || groups.names.length < 2) {
    const every = Math.ceil(SMALLEST_FONT / cell);
    return names.flatMap((text, row) => (row % every === 0 ? [{ text, at: row + 0.5 }] : []));
  }
  return rangesOf(groups.of)
    .filter(({ group, from, to }) => group !== NO_GROUP && (to - from) * cell >= 11)
    .map(({ group, from, to }) => ({ text: groups.names[group], at: (from + to) / 2 }));
}

function matrix(view: HeatMapView, groups: Groups, width: number): Drawing {
  const count = view.names.length;
  const band = groups.names.length > 1 ? BAND : 0;
  const cellBeside = (labelRoom: number): number =>
    Math.min(LARGEST_CELL, (width - labelRoom - band - 2 * MARGIN) / count);
  const mostRoom = width * 0.36;
  const leastCell = cellBeside(Math.min(mostRoom, widestLabel(view.names, SMALLEST_FONT + 1)));
  const byName = leastCell >= SMALLEST_FONT || band === 0;
  const size = byName ? Math.max(SMALLEST_FONT, Math.min(11, Math.floor(leastCell - 2))) : 10;
  const lines = byName ? Math.max(1, Math.min(MOST_LINES, Math.floor(leastCell / (size + 1)))) : 1;
  const wanted = roomInLines(byName ? view.names : groups.names, lines, size);
  const room = Math.min(mostRoom, wanted, byName ? width : width * 0.25);
  const cell = cellBeside(room);
  const labels = sideLabels(view, groups, byName ? cell : Math.min(cell, SMALLEST_FONT - 0.01));
  const [left, side] = [MARGIN + room + band, count * cell];
  const scale = heatScale(view);
  const upright = byName && widestLabel(view.names, size) <= room && room < cell - 4;
  const under = TOP + side + band + 5;
  const body = cells(view, { left, cell }, scale);
  body.push(element('path', { d: box(left, TOP, left + side, TOP + side), fill: 'none', stroke: '#999999' }));
  const style = { room, size, lines: Math.min(lines, Math.max(1, Math.floor(cell / (size + 1)))) };
  for (const { text, at } of labels) {
    body.push(...sideName([left - band - 5, TOP + at * cell], text, style));
    if (upright) body.push(label(left + at * cell, under + 6, text, { anchor: 'middle', size }));
    else body.push(...sideName([left + at * cell, under], text, { ...style, turn: -90 }));
  }
  for (const { group, from, to } of band > 0 ? rangesOf(groups.of) : []) {
    const { name, colour } = swatchOf(groups, group);
    const beside = box(left - band, TOP + from * cell, left - 3, TOP + to * cell);
    const below = box(left + from * cell, TOP + side + 3, left + to * cell, TOP + side + band);
    body.push(named(name, { d: beside + below, fill: colour }));
  }
  const hasGaps = view.values.some((values, row) => values.some((value, column) => value === null && column !== row));
  const axis = { range: scale.range, ticks: exactAxis(scale.range, 4).ticks };
  const drawing = {
    width: Math.min(width, Math.max(300, left + side + MARGIN)),
    height: under + (upright ? size : room) + 14,
    body,
  };
  return withColourBar(drawing, axis, view.valueLabel + (hasGaps ? '; grey has no value' : ''), left + side / 2);
}

export function heatMapDrawing(view: HeatMapView, width = 765): Drawing {
  const groups = groupsIn(view);
  return withLegend(width, groupEntries(groups), (room) => matrix(view, groups, room));
}

const MOST_HOVERED_CELLS = 2500;

export function gridDrawing(view: GridView, width = 480): Drawing {
  const { values } = view;
  const [xAxis, yAxis] = [values[0]?.length ?? 1, values.length].map((count, axis) => ({
    ...exactAxis([-0.5, Math.max(1, count) - 0.5], tickCount(width) + 2, 1),
    label: [view.xLabel, view.yLabel][axis],
  }));
  const plot = frame(xAxis, yAxis, width, width - 70);
  const range = gridRange(view);
  const axis = { ...logAxis(range, 4), range };
  const isSmall = values.flat().length <= MOST_HOVERED_CELLS;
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
