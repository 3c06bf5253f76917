/** The figures that have a line for each of their rows, over one axis. */
import { counted } from '../../core/text/phrases.ts';
import { genomeAxis, intervalsRange, runsLayout } from '../layout.ts';
import type { IntervalsView, RunsView } from '../model.ts';
import { groupsIn, rangesOf, swatchOf } from '../palette.ts';
import { type Axis, exactAxis } from '../scales.ts';
import { Canvas } from './canvas.ts';
import { colourIn, colourOf } from './legend.ts';
import type { Line, Size } from './line.ts';
import { clipApart } from './width.ts';

const [AXIS_LINES, TICK_SPACING] = [3, 10];

/** The first name is at the top. */
function canvasFor(names: readonly string[], width: number): Canvas {
  const rows = Math.max(2, names.length);
  const ticks = clipApart(names, width >> 1).map((label, row) => ({ value: rows - 1 - row, label }));
  return new Canvas({ width, height: rows + AXIS_LINES }, (): Axis => ({ range: [0, rows - 1], ticks }));
}

export function intervalsLines(view: IntervalsView, { width, height }: Size): Line[] {
  const rows = view.rows.slice(0, Math.max(2, height - AXIS_LINES));
  const names = rows.map(({ name }) => name);
  const canvas = canvasFor(names, width);
  const axis = exactAxis(intervalsRange({ ...view, rows }), Math.floor(canvas.columns / TICK_SPACING));
  const columnOf = canvas.columnScale(axis);
  rows.forEach(({ value, low, high, significant }, index) => {
    const [row, style] = [canvas.rows - 1 - index, { colour: colourOf(significant ? 1 : 0) }];
    if (view.reference !== undefined) canvas.put(columnOf(view.reference), row, '┊', { dim: true });
    for (let at = columnOf(low ?? value); at <= columnOf(high ?? value); at++) canvas.put(at, row, '─', style);
    canvas.put(columnOf(value), row, significant ? '•' : 'o', { ...style, bold: true });
  });
  const ticks = axis.ticks.map(({ value, label }) => ({ value: columnOf(value), label }));
  const shown = rows.length < view.rows.length ? `the first ${rows.length} of ${view.rows.length}` : '';
  return canvas.lines(ticks, view.xLabel, shown);
}

const SHADES = [...'·░▒▓█'];

/** Where samples are more than lines, a line is a population, and darker where more of its samples have a run. */
export function runsLines(view: RunsView, { width, height }: Size): Line[] {
  const groups = groupsIn(view);
  const room = Math.max(2, height - AXIS_LINES);
  const bySample = view.rows.length <= room;
  const all = bySample ? groups.of.map((group, from) => ({ group, from, to: from + 1 })) : rangesOf(groups.of);
  const lines = all.slice(0, room);
  const names = lines.map(({ group, from }) => (bySample ? view.rows[from].name : swatchOf(groups, group).name));
  const canvas = canvasFor(names, width);
  const layout = runsLayout(view);
  const axis = genomeAxis(layout, Math.floor(canvas.columns / TICK_SPACING));
  const columnOf = canvas.columnScale(axis);
  lines.forEach(({ group, from, to }, line) => {
    const samples = Array.from({ length: canvas.columns }, () => new Set<number>());
    for (let sample = from; sample < to; sample++) {
      for (const [chromosome, start, end] of view.rows[sample].runs) {
        const { offset } = layout.chromosomes[chromosome];
        for (let at = columnOf(start + offset); at <= columnOf(end + offset); at++) samples[at]?.add(sample);
      }
    }
    samples.forEach(({ size }, column) => {
      const shade = SHADES[Math.ceil((size / (to - from)) * SHADES.length) - 1];
      if (shade) canvas.put(column, canvas.rows - 1 - line, shade, { colour: colourIn(groups, group) });
    });
  });
  const ticks = axis.ticks.map(({ value, label }) => ({ value: columnOf(value), label }));
  const rest = all.length > room ? `; ${counted(all.length - room, 'more population')} not shown` : '';
  return canvas.lines(ticks, axis.label, bySample ? '' : `darker: more samples${rest}`);
}
