/** The figures that have a line for each of their rows, over one axis. */
import { sum } from 'd3-array';
import { grouped, rounded } from '../../core/text/phrases.ts';
import { genomeAxis, intervalsRange, runsLayout } from '../layout.ts';
import type { IntervalsView, RunsView } from '../model.ts';
import { colourAt, groupsIn, rangesOf, swatchOf } from '../palette.ts';
import { roundAxis, scaleOf } from '../scales.ts';
import { bottomAxis, GRID, RIGHT_MARGIN, tickCount } from './frame.ts';
import { groupEntries, withLegend } from './legend.ts';
import { fitted, widestLabel } from './lettering.ts';
import { box, DASHED, type Drawing, element, INK, label, named, segment, stroke } from './markup.ts';
import { sampleName, symbol } from './symbols.ts';

const [TOP, MOST_NAMED, MOST_SHADED] = [8, 60, 100];
/** Beyond this a row is one shape, which gives only its sample on hover. */
const MOST_HOVERED = 5000;

export function runsDrawing(view: RunsView, fullWidth = 765): Drawing {
  const [{ rows }, size] = [view, 9];
  const groups = groupsIn(view);
  const layout = runsLayout(view);
  const isSparse = sum(rows, ({ runs }) => runs.length) <= MOST_HOVERED;
  return withLegend(fullWidth, groupEntries(groups), (width) => {
    const step = rows.length <= MOST_NAMED ? 11 : Math.min(4, 600 / rows.length);
    const ranges = rangesOf(groups.of);
    const side =
      rows.length <= MOST_NAMED
        ? rows.map(({ name }, row) => ({ name, at: row + 0.5 }))
        : ranges
            .filter(({ from, to }) => (to - from) * step > size && groups.names.length > 1)
            .map(({ group, from, to }) => ({ name: swatchOf(groups, group).name, at: (from + to) / 2 }));
    const names = side.map(({ name }) => fitted(name, width * 0.25, size));
    const [left, right, bottom] = [14 + widestLabel(names, size), width - RIGHT_MARGIN, TOP + rows.length * step];
    const axis = genomeAxis(layout, tickCount(width));
    const x = scaleOf(axis, left, right);
    const shaded = layout.chromosomes.filter((_, index, { length }) => index % 2 === 0 && length <= MOST_SHADED);
    const marks = rows.flatMap(({ name, group, runs }, row) => {
      const fill = groups.names.length > 0 ? swatchOf(groups, groups.of[row]).colour : colourAt(0);
      const shapes = runs.map(([chromosome, from, to]) => {
        const [start, end] = [from, to].map((position) => x(position + layout.chromosomes[chromosome].offset));
        return box(start, TOP + (row + 0.1) * step, Math.max(end, start + 0.6), TOP + (row + 0.9) * step);
      });
      if (!isSparse) return named(sampleName(name, group), { d: [...new Set(shapes)].join(''), fill });
      return runs.map(([chromosome, from, to], run) => {
        const region = `${view.chromosomes[chromosome].name}:${grouped(from)}-${grouped(to)}`;
        return named(`${sampleName(name, group)}: ${region}`, { d: shapes[run], fill });
      });
    });
    const under = bottomAxis(axis, [left, right], bottom, width);
    const body = [
      element('path', { d: shaded.map(({ from, to }) => box(x(from), TOP, x(to), bottom)).join(''), fill: '#f3f3f3' }),
      stroke(
        ranges.map(({ from }) => segment(left, TOP + from * step, right, TOP + from * step)).join(''),
        '#cccccc',
        0.6,
      ),
      ...side.map(({ at }, index) => label(left - 5, TOP + at * step, names[index], { anchor: 'end', size })),
    ];
    return { width, height: under.height, body: [body, marks, under.body].flat() };
  });
}

/** A significant estimate differs in symbol as well as in colour. */
export function intervalsDrawing(view: IntervalsView, width = 620): Drawing {
  const [{ rows, reference }, size] = [view, 10];
  const names = rows.map(({ name }) => fitted(name, width * 0.5, size));
  // A browser without Helvetica or Arial takes a wider font.
  const [left, right] = [18 + 1.06 * widestLabel(names, size), width - 22];
  const step = rows.length <= 12 ? 22 : 15;
  const bottom = TOP + rows.length * step + 2;
  const axis = { ...roundAxis(intervalsRange(view), tickCount(right - left) + 1), label: view.xLabel };
  const x = scaleOf(axis, left, right);
  const under = bottomAxis(axis, [left, right], bottom, width);
  const body = rows.flatMap(({ name, value, low, high, significant }, row) => {
    const y = TOP + (row + 0.5) * step;
    const swatch = { name, colour: colourAt(significant ? 1 : 0), shape: significant ? 3 : 0 };
    const hasInterval = low !== null && high !== null;
    const hover = `${name}: ${rounded(value, 4)}${hasInterval ? ` (${rounded(low, 4)} to ${rounded(high, 4)})` : ''}`;
    return [
      stroke(segment(left, y, right, y), GRID),
      label(left - 8, y, names[row], { anchor: 'end', size }),
      ...(hasInterval ? [stroke(segment(x(low), y, x(high), y), swatch.colour, 1.6)] : []),
      symbol(swatch, [x(value), y], 3.5, hover),
    ];
  });
  if (view.band)
    body.unshift(element('path', { d: box(x(view.band[0]), TOP, x(view.band[1]), bottom), fill: '#e6f1f8' }));
  if (reference !== undefined) body.push(stroke(segment(x(reference), TOP, x(reference), bottom), INK, 1, DASHED));
  return { width, height: under.height, body: [...body, ...under.body] };
}
