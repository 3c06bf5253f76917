import { groupsOf, rangesOf, swatchOf } from '../groups.ts';
import { barsRange, labelsGroups } from '../layout.ts';
import type { BarsView } from '../model.ts';
import { swatchAt } from '../palette.ts';
import { exactAxis } from '../scales.ts';
import { Canvas } from './canvas.ts';
import { colourIn, colourOf, legendLines, terminalColour } from './legend.ts';
import { clipLine, type Line, type Size } from './line.ts';
import { clipMiddle } from './width.ts';

const EIGHTHS = '▁▂▃▄▅▆▇█';
/** So that colour is never the only signal. */
const PART_MARKS = [...'█░▓▒=*ox'];
const WIDEST_BAR = 8;

/** The mean of each part over the bars that share a column. */
function meanValues({ bars }: BarsView, from: number, to: number): number[] {
  const shared = bars.slice(from, Math.max(from + 1, to));
  return shared[0].values.map((_, part) => shared.reduce((sum, { values }) => sum + values[part], 0) / shared.length);
}

export function barsLines(view: BarsView, { width, height }: Size): Line[] {
  const { bars, parts } = view;
  const labels = bars.map(({ group }) => group ?? null);
  const groups = groupsOf(labels, view.palette);
  const marks = (parts ?? []).map((_, part) => PART_MARKS[part] ?? String.fromCharCode(89 + part));
  const legend = legendLines((parts ?? []).map(swatchAt), width, 2, undefined, marks);
  const top = barsRange(view)[1] || 1;
  const canvas = new Canvas({ width, height: height - legend.length }, (most) => exactAxis([0, top], most), true);
  const whole = Math.min(WIDEST_BAR, Math.floor(canvas.columns / bars.length));
  // Stacked bars fill the width; others are all equally wide.
  if (whole >= 1 && (!parts || whole === WIDEST_BAR)) canvas.columns = whole * bars.length;
  const perColumn = bars.length / canvas.columns;
  for (let column = 0; column < canvas.columns && bars.length > 0; column++) {
    const first = Math.floor(column * perColumn + 1e-9);
    const values = meanValues(view, first, Math.floor((column + 1) * perColumn));
    if (!parts) {
      const eighths = values[0] > 0 ? Math.max(1, Math.round((values[0] / top) * canvas.rows * 8)) : 0;
      const colour = colourIn(groups, groups.of[first]) ?? colourOf(0);
      for (let row = 0; row * 8 < eighths && (whole <= 2 || column % whole > 0); row++) {
        canvas.put(column, row, EIGHTHS[Math.min(8, eighths - row * 8) - 1], { colour });
      }
      continue;
    }
    for (let row = 0, part = 0, below = 0; row < canvas.rows; row++) {
      while (part < values.length && below + values[part] < ((row + 0.5) / canvas.rows) * top) below += values[part++];
      if (part < values.length)
        canvas.put(column, row, marks[part], { colour: terminalColour(swatchAt('', part).colour) });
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
