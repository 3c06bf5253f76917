import { grouped } from '../../core/text/phrases.ts';
import { groupsOf, legendOf, rangesOf, swatchOf } from '../groups.ts';
import { genomeAxis, runsLayout } from '../layout.ts';
import type { RunsView } from '../model.ts';
import { colourAt } from '../palette.ts';
import { scaleOf } from '../scales.ts';
import { bottomAxis, RIGHT_MARGIN, tickCount } from './frame.ts';
import { colourEntry, withLegend } from './legend.ts';
import { fitted, widestLabel } from './lettering.ts';
import { box, type Drawing, element, label, named, segment, stroke } from './markup.ts';
import { sampleName } from './symbols.ts';

const [TOP, SIZE, MOST_NAMED, MOST_SHADED] = [8, 9, 60, 100];
/** Beyond this a row is one shape, which gives only its sample on hover. */
const MOST_HOVERED = 5000;

export function runsDrawing(view: RunsView, fullWidth = 765): Drawing {
  const { rows } = view;
  const labels = rows.map(({ group }) => group);
  const groups = groupsOf(labels, view.palette);
  const layout = runsLayout(view);
  const isSparse = rows.reduce((sum, { runs }) => sum + runs.length, 0) <= MOST_HOVERED;
  const entries = groups.names.length > 1 ? legendOf(groups).map(({ name, colour }) => colourEntry(name, colour)) : [];
  return withLegend(fullWidth, entries, (width) => {
    const step = rows.length <= MOST_NAMED ? 11 : Math.min(4, 600 / rows.length);
    const ranges = rangesOf(groups.of);
    const side =
      rows.length <= MOST_NAMED
        ? rows.map(({ name }, row) => ({ name, at: row + 0.5 }))
        : ranges
            .filter(({ from, to }) => (to - from) * step > SIZE && groups.names.length > 1)
            .map(({ group, from, to }) => ({ name: swatchOf(groups, group).name, at: (from + to) / 2 }));
    const names = side.map(({ name }) => fitted(name, width * 0.25, SIZE));
    const [left, right, bottom] = [14 + widestLabel(names, SIZE), width - RIGHT_MARGIN, TOP + rows.length * step];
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
      ...side.map(({ at }, index) => label(left - 5, TOP + at * step, names[index], { anchor: 'end', size: SIZE })),
    ];
    return { width, height: under.height, body: [body, marks, under.body].flat() };
  });
}
