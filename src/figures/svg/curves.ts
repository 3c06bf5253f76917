import { rollups } from 'd3-array';
import { curvesXAxis, drawableSeries, valueRange } from '../layout.ts';
import type { CurvesView, Series } from '../model.ts';
import { type Groups, groupsIn, swatchOf } from '../palette.ts';
import { extent, roundAxis, type Scale, scaleOf, tickLabel } from '../scales.ts';
import { typeset } from '../styled.ts';
import { bottomAxis, frame, GRID, RIGHT_MARGIN, sideTitle, TICK_SIZE, tickCount } from './frame.ts';
import { symbolEntries, withLegend } from './legend.ts';
import { fitted, labelWidth, paragraph, widestLabel } from './lettering.ts';
import { DASHED, type Drawing, label, named, px, segment, stroke } from './markup.ts';
import { symbol } from './symbols.ts';

const MARKS_PER_CURVE = 10;
/** More curves than this are a tangle, and each gets a panel. */
const MOST_TOGETHER = 8;
const [LEAST_PANEL_WIDTH, PANEL_GAP, PANEL_TITLE] = [100, 12, 18];

function pathOf({ points }: Series, x: Scale, y: Scale): string {
  return points.map(([across, up], index) => `${index ? 'L' : 'M'}${px(x(across))} ${px(y(up))}`).join('');
}

function curve(series: Series, colour: string, x: Scale, y: Scale): string {
  const style = { fill: 'none', stroke: colour, 'stroke-width': 1.6, 'stroke-linejoin': 'round' };
  return named(series.name, { d: pathOf(series, x, y), ...style });
}

function together(view: CurvesView, series: Series[], groups: Groups, width: number, taller: number): Drawing {
  const xAxis = { ...curvesXAxis(series, view.logX, tickCount(width)), label: view.xLabel };
  const plot = frame(
    xAxis,
    { ...roundAxis(valueRange(series, view.closeUp), 7), label: view.yLabel },
    width,
    width * 0.55 + taller,
  );
  if (view.marked) {
    const [at, text] = [plot.x(view.marked.x), typeset(view.marked.label)];
    const half = labelWidth(text, 10) / 2;
    const middle = Math.max(plot.left + half, Math.min(at, width - 2 - half));
    plot.body.push(
      stroke(segment(at, plot.top, at, plot.bottom), '#555555', 1, DASHED),
      label(middle, plot.top - 6, text, { anchor: 'middle', size: 10 }),
    );
  }
  series.forEach((each, index) => {
    const swatch = swatchOf(groups, groups.of[index]);
    const every = Math.ceil(each.points.length / MARKS_PER_CURVE);
    // Each curve's marks start elsewhere, so that curves that run together can still be told apart.
    const marks = each.points
      .filter((_, point) => point % every === index % every)
      .map(([x, y]) => symbol(swatch, [plot.x(x), plot.y(y)], 3.2, `${each.name}: ${tickLabel(y)} at ${tickLabel(x)}`));
    plot.body.push(curve(each, swatch.colour, plot.x, plot.y), ...marks);
  });
  return plot;
}

/** All on the same axes, each over the band in which the curves lie. */
function inPanels(view: CurvesView, series: Series[], groups: Groups, width: number): Drawing {
  const xAxis = { ...curvesXAxis(series, view.logX, 3), label: '' };
  const yAxis = roundAxis(valueRange(series, view.closeUp), 3);
  const tickLabels = yAxis.ticks.map((tick) => tick.label);
  const left = 30 + widestLabel(tickLabels, TICK_SIZE);
  const room = width - left - RIGHT_MARGIN + PANEL_GAP;
  const rows = Math.ceil(series.length / Math.max(1, Math.min(6, Math.floor(room / LEAST_PANEL_WIDTH))));
  const columns = Math.ceil(series.length / rows);
  const panelWidth = room / columns - PANEL_GAP;
  const panelHeight = Math.min(110, panelWidth * 0.7);
  const all = series.flatMap(({ points }) => points);
  const places = rollups(
    all,
    (here) => extent(here.map(([, y]) => y)),
    ([x]) => x,
  ).sort(([a], [b]) => a - b);
  const outline = [...places.map(([x, [low]]) => [x, low]), ...places.toReversed().map(([x, [, high]]) => [x, high])];

  const body: string[] = [];
  const order = [...series.keys()].sort((a, b) => groups.of[a] - groups.of[b]);
  const bottomOf = (row: number): number => (row + 1) * (panelHeight + PANEL_TITLE + 4);
  order.forEach((index, panel) => {
    const [row, column] = [Math.floor(panel / columns), panel % columns];
    const [from, bottom] = [left + column * (panelWidth + PANEL_GAP), bottomOf(row)];
    const [x, y] = [scaleOf(xAxis, from, from + panelWidth), scaleOf(yAxis, bottom, bottom - panelHeight)];
    const d = pathOf({ name: '', points: outline as Series['points'] }, x, y);
    const ticks = panel + columns >= series.length ? xAxis.ticks : [];
    // A panel's last number must end before the next panel's first begins.
    const edge = from + panelWidth + (column === columns - 1 ? RIGHT_MARGIN : 2);
    body.push(
      stroke(yAxis.ticks.map(({ value }) => segment(from, y(value), from + panelWidth, y(value))).join(''), GRID),
      named('The range of all curves', { d, fill: '#e0e0e0' }),
      curve(series[index], swatchOf(groups, groups.of[index]).colour, x, y),
      stroke(segment(from, bottom - panelHeight, from, bottom)),
      ...bottomAxis({ ...xAxis, ticks }, [from, from + panelWidth], bottom, edge).body,
      label(from + 2, bottom - panelHeight - 8, fitted(series[index].name, panelWidth, 10), { size: 10 }),
    );
    for (const tick of column === 0 ? yAxis.ticks : []) {
      body.push(label(from - 5, y(tick.value), tick.label, { anchor: 'end', size: TICK_SIZE }));
    }
  });
  const bottom = bottomOf(rows - 1);
  const title = paragraph((left + width) / 2, bottom + 23, view.xLabel, width - left - 8, { anchor: 'middle' });
  const note = label(left, bottom + 32 + title.height, 'Grey is the range of all the curves.', {
    size: 10,
    fill: '#555555',
  });
  const side = sideTitle(fitted(view.yLabel, bottom - PANEL_TITLE), PANEL_TITLE, bottom);
  return { width, height: bottom + 44 + title.height, body: [...body, note, ...title.body, ...side.body] };
}

export function curvesDrawing(view: CurvesView, width?: number, taller = 0): Drawing {
  const series = drawableSeries(view);
  const groups = groupsIn(view);
  if (series.length > MOST_TOGETHER) return inPanels(view, series, groups, width ?? 765);
  const entries =
    series.length > 1 || view.palette?.some(({ name }) => name === series[0]?.name) ? groups.swatches : [];
  return withLegend(width ?? 620, symbolEntries(entries), (room) => together(view, series, groups, room, taller));
}
