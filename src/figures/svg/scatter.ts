import { scatterRange } from '../layout.ts';
import type { ScatterView } from '../model.ts';
import { groupsIn, isGrey, legendOf, swatchAt, swatchOf } from '../palette.ts';
import { exactAxis, extent, type Range, widened } from '../scales.ts';
import { type Frame, frame, tickCount } from './frame.ts';
import { symbolEntries, withLegend } from './legend.ts';
import { LabelPlaces, labelWidth } from './lettering.ts';
import { DASHED, type Drawing, INK, label, moved, segment, stroke } from './markup.ts';
import { sampleName, symbol } from './symbols.ts';

const NOTE_ROW = 10;

function padded(range: Range): Range {
  const [low, high] = widened(range);
  return [low - (high - low) * 0.04, high + (high - low) * 0.04];
}

function guideLines({ guides = [] }: ScatterView, { y, left, right, top, bottom }: Frame): string[] {
  const places = new LabelPlaces();
  return guides.flatMap((guide) => {
    const at = y(guide.y);
    if (at < top || at > bottom) return [];
    const line = stroke(segment(left, at, right, at), '#888888', 0.8, DASHED);
    if (!places.take(right, at, labelWidth(guide.label, 10), 11)) return [line];
    return [line, label(right - 2, at - 6, guide.label, { anchor: 'end', size: 10, fill: '#555555' })];
  });
}

/** As far as it lies inside both axes. */
function fittedLine({ fit }: ScatterView, [xRange, yRange]: Range[], { x, y }: Frame): string[] {
  if (!fit || !Number.isFinite(fit.slope + fit.intercept)) return [];
  const { slope, intercept } = fit;
  const inside = slope === 0 ? xRange : extent(yRange.map((edge) => (edge - intercept) / slope));
  const [from, to] = [Math.max(xRange[0], inside[0]), Math.min(xRange[1], inside[1])];
  return from < to
    ? [stroke(segment(x(from), y(intercept + slope * from), x(to), y(intercept + slope * to)), INK, 1.2)]
    : [];
}

/** Each is named beyond its tip, or further out where another name is there. */
function arrowLines({ arrows = [] }: ScatterView, { x, y, left, right }: Frame): string[] {
  const places = new LabelPlaces();
  return arrows.flatMap(({ name, coordinates }) => {
    const [tipX, tipY] = [x(coordinates[0]), y(coordinates[1])];
    const angle = Math.atan2(tipY - y(0), tipX - x(0));
    const barbs = [-0.4, 0.4].map((turn) =>
      segment(tipX, tipY, tipX - 7 * Math.cos(angle + turn), tipY - 7 * Math.sin(angle + turn)),
    );
    const width = labelWidth(name, 11);
    const start = Math.max(left + 2, Math.min(right - width, tipX + (Math.cos(angle) * (width + 8) - width) / 2));
    const step = Math.sin(angle) < 0 ? -6 : 6;
    let row = tipY + 1.5 * step;
    while (!places.take(start + width / 2, row, width, 12)) row += step;
    return [stroke(segment(x(0), y(0), tipX, tipY) + barbs.join(''), INK, 1.2), label(start, row, name, { size: 11 })];
  });
}

export function scatterDrawing(view: ScatterView, fullWidth = 660, taller = 0): Drawing {
  const { axisLabels, points, ofPairs } = view;
  const groups = groupsIn(view);
  const ranges = [0, 1].map((axis) => padded(scatterRange(view, axis)));
  // Pairs that are all background have nothing to be told from.
  const kinds = groups.swatches.length === 1 && isGrey(groups, 0) ? [] : groups.swatches;
  return withLegend(fullWidth, symbolEntries(ofPairs ? kinds : legendOf(groups)), (width) => {
    const [xAxis, yAxis] = ranges.map((range, axis) => ({
      ...exactAxis(range, tickCount(width) + 1),
      label: axisLabels[axis] ?? '',
    }));
    const plot = frame(xAxis, yAxis, width, Math.min(width - 70, width * 0.72) + taller);
    const radius = (points.length > 600 ? 2.5 : 3.5) * (width < 450 ? 0.85 : 1);
    // Grey points lie underneath.
    const order = [...points.keys()].sort((a, b) => +isGrey(groups, groups.of[b]) - +isGrey(groups, groups.of[a]));
    const marks = order.map((index) => {
      const { name, group, coordinates } = points[index];
      const swatch = groups.names.length > 0 ? swatchOf(groups, groups.of[index]) : swatchAt('', 0);
      return symbol(swatch, [plot.x(coordinates[0]), plot.y(coordinates[1] ?? 0)], radius, sampleName(name, group));
    });
    const body = [
      plot.body,
      guideLines(view, plot),
      marks,
      fittedLine(view, ranges, plot),
      arrowLines(view, plot),
    ].flat();
    if (!view.note) return { ...plot, body };
    const note = label(plot.left, 10, view.note, { size: 11 });
    return { width, height: plot.height + NOTE_ROW, body: [note, moved(body, 0, NOTE_ROW)] };
  });
}
