import { grouped, rounded } from '../../core/text/phrases.ts';
import { clusterColours } from '../clusters.ts';
import { barsRange, binPosition, histogramTicks, labelsGroups } from '../layout.ts';
import type { BarsView, HistogramView } from '../model.ts';
import { colourAt, type Groups, groupsIn, rangesOf, swatchOf } from '../palette.ts';
import { extent, roundAxis, scaleOf, tickLabel } from '../scales.ts';
import { typeset } from '../styled.ts';
import { type Frame, frame, sideTitle, tickCount } from './frame.ts';
import { colourEntry, type LegendEntry, withLegend } from './legend.ts';
import { labelWidth, paragraph, roomInLines, sideName, spreadOut, widestLabel } from './lettering.ts';
import { box, DASHED, type Drawing, element, INK, label, named, px, SMALLEST_FONT, segment, stroke } from './markup.ts';
import { sampleName } from './symbols.ts';

const [LONGEST_UPRIGHT, MOST_LINES] = [180, 3];

/** Each group's name under its bars: level or slanted where all fit, else upright, moved apart and joined to them by lines. */
function groupNames(
  groups: Groups,
  { x, left, right, bottom, width }: Omit<Frame, 'y' | 'top' | 'height' | 'body'>,
): Drawing {
  const ranges = rangesOf(groups.of).map(({ group, from, to }) => ({
    text: swatchOf(groups, group).name,
    middle: x((from + to) / 2),
    room: x(to) - x(from),
  }));
  const level = ranges.map(({ text, middle, room }) =>
    paragraph(middle, bottom + 4.75, text, room - 4, { anchor: 'middle', size: 10 }),
  );
  const wordsFit = ranges.every(({ text, room }) => widestLabel(text.split(' '), 10) + 4 < room);
  if (wordsFit && level.every(({ body }) => body.length <= MOST_LINES)) {
    return {
      width,
      height: bottom + 7.5 + Math.max(0, ...level.map(({ height }) => height)),
      body: level.flatMap(({ body }) => body),
    };
  }
  const longest = widestLabel(
    ranges.map(({ text }) => text),
    10,
  );
  for (const turn of longest <= LONGEST_UPRIGHT ? [45, 60] : []) {
    const [across, down] = [Math.cos, Math.sin].map((side) => side((turn * Math.PI) / 180));
    const canSlant = ({ text, middle }: (typeof ranges)[number], at: number): boolean =>
      middle > labelWidth(text, 10) * across + 6 && middle - (ranges[at - 1]?.middle ?? 0) > 15;
    if (!ranges.every(canSlant)) continue;
    const body = ranges.map(({ text, middle }) =>
      label(middle + 2, bottom + 7, text, { anchor: 'end', size: 10, turn: -turn }),
    );
    return { width, height: bottom + 17 + longest * down, body };
  }
  const most = Math.floor((right - left) / (SMALLEST_FONT + 1));
  const largest = new Set(ranges.toSorted((a, b) => b.room - a.room).slice(0, most));
  const shown = ranges.filter((range) => largest.has(range));
  const size = Math.min(10, Math.floor((right - left) / shown.length) - 1);
  const middles = shown.map(({ middle }) => middle);
  const places = spreadOut(middles, size + 1, left + size / 2, right - size / 2);
  const lines = places.map((place, at) => {
    const free = Math.min(place - (places[at - 1] ?? left - size), (places[at + 1] ?? right + size) - place);
    return Math.max(1, Math.min(MOST_LINES, Math.floor(free / (size + 1))));
  });
  const room = Math.min(
    LONGEST_UPRIGHT,
    Math.max(0, ...shown.map(({ text }, at) => roomInLines([text], lines[at], size))),
  );
  const body = [
    stroke(places.map((place, at) => segment(middles[at], bottom, place, bottom + 9)).join(''), '#888888', 0.6),
    ...shown.flatMap(({ text }, at) =>
      sideName([places[at], bottom + 11], text, { room, lines: lines[at], size, turn: -90 }),
    ),
  ];
  return { width, height: bottom + 17 + room, body };
}

function shapes(view: BarsView, groups: Groups, { x, y }: Pick<Frame, 'x' | 'y'>): string[] {
  const [{ bars, parts }, colours] = [view, clusterColours(view, groups.swatches)];
  // Stacked bars touch, and more exact edges keep thousands of them from showing stripes.
  const gap = parts ? 0 : Math.min(6, (x(1) - x(0)) / 10);
  return bars.map(({ name, group, values }, bar) => {
    if (!parts) {
      const fill = group ? swatchOf(groups, groups.of[bar]).colour : colourAt(0);
      const d = box(x(bar) + gap, y(Math.max(0, values[0])), x(bar + 1) - gap, y(Math.min(0, values[0])));
      return named(`${sampleName(name, group)}: ${rounded(values[0], 4)}`, { d, fill });
    }
    let total = 0;
    const pieces = values.map((value, part) => {
      total += value;
      const [top, bottom] = [px(y(total)), px(y(total - value))];
      const d = `M${x(bar).toFixed(2)} ${bottom}V${top}H${x(bar + 1).toFixed(2)}V${bottom}z`;
      const hover = `${sampleName(name, group)}: ${parts[part]} ${value.toFixed(2)}`;
      return top < bottom ? named(hover, { d, fill: colours[part] }) : '';
    });
    return pieces.join('');
  });
}

export function barsDrawing(view: BarsView, fullWidth = view.parts ? 765 : 520, taller = 0): Drawing {
  const { bars, parts = [] } = view;
  const groups = groupsIn(view);
  const byGroup = labelsGroups(view);
  const entries = clusterColours(view, groups.swatches).map((colour, part) => colourEntry(parts[part], colour));
  return withLegend(fullWidth, entries, (width) => {
    const ticks = byGroup ? [] : bars.map(({ name }, bar) => ({ value: bar + 0.5, label: name }));
    const yAxis = { ...roundAxis(barsRange(view), 5), label: view.yLabel };
    const height = view.parts ? Math.max(120, width * 0.22) : width * 0.5 + taller;
    const plot = frame({ range: [0, bars.length], ticks, label: byGroup ? '' : view.xLabel }, yAxis, width, height);
    const { x, top, bottom, left, right, body } = plot;
    body.push(element('g', { 'shape-rendering': view.parts && 'crispEdges' }, shapes(view, groups, plot).join('\n')));
    if (barsRange(view)[0] < 0) body.push(stroke(segment(left, plot.y(0), right, plot.y(0)), INK, 0.8));
    if (!byGroup) return plot;
    const borders = rangesOf(groups.of).map(({ to }) => segment(x(to), bottom, x(to), bottom + 3));
    const gaps = rangesOf(groups.of)
      .slice(1)
      .map(({ from }) => segment(x(from), top, x(from), bottom - 0.5));
    if (view.parts) body.push(stroke(gaps.join(''), '#ffffff', 1.4));
    const names = groupNames(groups, plot);
    const title = paragraph((left + right) / 2, names.height, view.xLabel, right - left, { anchor: 'middle' });
    body.push(stroke(borders.join(''), INK, 0.8), ...names.body, ...title.body);
    return { width, height: names.height + title.height + 8, body };
  });
}

/** The bars of several K, one under the other. The samples stand as they do at the chosen K, or else at the last. */
export function stackedBars(views: readonly BarsView[], chosen: number | undefined, width: number): Drawing {
  const lead = views.find(({ parts }) => parts?.length === chosen) ?? views[views.length - 1];
  const groups = groupsIn(lead);
  const [top, step] = [8, 36 + 80 / views.length];
  const bottom = top + views.length * step - 7;
  const title = sideTitle(lead.yLabel, top, bottom);
  const [left, right] = [title.width + 20, width - (chosen === undefined ? 44 : 50)];
  const x = scaleOf({ range: [0, lead.bars.length] }, left, right);
  const borders = rangesOf(groups.of).slice(1);
  const rows = views.flatMap((view, row) => {
    const y = scaleOf({ range: [0, 1] }, top + (row + 1) * step - 7, top + row * step);
    const byName = new Map(view.bars.map((bar) => [bar.name, bar]));
    const bars = lead.bars.map((bar) => byName.get(bar.name) ?? { ...bar, values: [] });
    const isChosen = view.parts?.length === chosen;
    const marks = shapes({ ...view, bars }, groups, { x, y });
    return [
      element('g', { 'shape-rendering': 'crispEdges' }, marks.join('\n')),
      stroke(borders.map(({ from }) => segment(x(from), y(0), x(from), y(1))).join(''), '#ffffff', 1.4),
      stroke(box(left, y(1), right, y(0)), INK, isChosen ? 1.6 : 0.6),
      ...[0, 1].map((share) => label(left - 4, y(share) + 6 * share - 3, String(share), { anchor: 'end', size: 9 })),
      label(right + 6, y(0.5) - (isChosen ? 11 : 0), typeset(`K = ${view.parts?.length}`), { size: 11 }),
      ...(isChosen ? ['lowest', 'error'] : []).map((word, line) =>
        label(right + 6, y(0.5) + 2 + 10 * line, word, { size: 9, bold: true }),
      ),
    ];
  });
  const names = groups.names.length > 0 ? groupNames(groups, { x, left, right, bottom, width }) : undefined;
  return { width, height: names?.height ?? bottom + 8, body: [...title.body, ...rows, ...(names?.body ?? [])] };
}

const DROPPED = '#c8c8c8';

function entriesOf({ kept, threshold }: HistogramView): LegendEntry[] {
  const entries = kept ? [colourEntry('kept', colourAt(0)), colourEntry('dropped', DROPPED)] : [];
  if (threshold === undefined) return entries;
  const mark: LegendEntry['mark'] = ([x, y]) => stroke(segment(x - 6, y, x + 7, y), INK, 1.2, DASHED);
  return [...entries, { name: `limit ${tickLabel(threshold)}`, mark }];
}

export function histogramDrawing(view: HistogramView, fullWidth = 560, taller = 0): Drawing {
  const { counts, kept = counts, threshold, edges } = view;
  return withLegend(fullWidth, entriesOf(view), (width) => {
    const ticks = histogramTicks(view, tickCount(width) + 1);
    const yAxis = { ...roundAxis([0, extent(counts)[1]], 6, 1), label: view.yLabel };
    const plot = frame({ range: [0, counts.length], ticks, label: view.xLabel }, yAxis, width, width * 0.5 + taller);
    const { x, y, body, top, bottom } = plot;
    const gap = Math.min(0.6, (x(1) - x(0)) / 10);
    const bar = (bin: number, from: number, to: number, fill: string, state: string): void => {
      const name = `${tickLabel(edges[bin])} to ${tickLabel(edges[bin + 1])}: ${grouped(to - from)}${state}`;
      if (to > from) body.push(named(name, { d: box(x(bin) + gap, y(to), x(bin + 1) - gap, y(from)), fill }));
    };
    counts.forEach((count, bin) => {
      bar(bin, 0, kept[bin], colourAt(0), view.kept ? ' kept' : '');
      bar(bin, kept[bin], count, DROPPED, ' dropped');
    });
    if (threshold !== undefined) {
      const at = x(binPosition(view, threshold));
      body.push(stroke(segment(at, top - 6, at, bottom), INK, 1.2, DASHED));
    }
    return plot;
  });
}
