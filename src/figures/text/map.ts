/** Land in Braille dots, eight to a cell, and a letter for each place. */
import { range } from 'd3-array';
import { aspectOf, atlas, cellsUnder, type Point, rasterised, withAspect } from '../../core/geography/plane.ts';
import { clusterColours } from '../clusters.ts';
import { describeKm, frameOf, positionsOf, scaleBarKm } from '../map-layout.ts';
import type { MapView, Swatch } from '../model.ts';
import { groupsIn, legendOf, NO_GROUP } from '../palette.ts';
import { extent, tickLabel } from '../scales.ts';
import { joinCells } from './canvas.ts';
import { legendLines, marksOf, terminalColour } from './legend.ts';
import { clipLine, faint, type Line, type Span } from './line.ts';
import type { PlotOptions } from './plots.ts';

/** The bit of each dot of a cell, row by row. */
const DOTS = [1, 8, 2, 16, 4, 32, 64, 128];
const STEPS = ['#5f87d7', '#5fafaf', '#87af5f', '#d7af00', '#d75f00'];
/** A place with less than this of any one cluster is shown as mixed. */
const MOSTLY = 0.6;
/** The most that a map is widened to fill a screen. */
const MOST_WIDENED = 1.8;
const NEIGHBOURS = [0, 1, -1, 2, -2].flatMap((across) => [0, -1, 1].map((down) => [across, down]));

/** The entries of the legend with their marks, and the entry of each place. */
function keyOf(view: MapView): { swatches: Swatch[]; marks: string[]; of: number[] } {
  const { parts, places, valueLabel } = view;
  const swatch = (name: string, colour: string): Swatch => ({ name, colour, shape: 0 });
  if (parts) {
    const swatches = clusterColours(view, view.palette ?? []).map((colour, part) => swatch(parts[part], colour));
    const of = places.map(({ shares }) => {
      if (!shares) return NO_GROUP;
      return Math.max(...shares) < MOSTLY ? parts.length : shares.indexOf(Math.max(...shares));
    });
    if (of.includes(parts.length)) swatches.push(swatch('Mixed', '#000000'));
    return { swatches, marks: [...parts.map((_, part) => (part + 1).toString(36)), '+'], of };
  }
  if (valueLabel) {
    const [low, high] = extent(places.map(({ value }) => value ?? null));
    const steps = high > low ? STEPS : STEPS.slice(0, 1);
    const start = (step: number): string =>
      tickLabel(Number((low + ((high - low) * step) / steps.length).toPrecision(3)));
    const stepOf = (value: number): number =>
      Math.min(steps.length - 1, Math.floor(((value - low) / (high - low || 1)) * steps.length));
    return {
      swatches: steps.map((colour, step) => swatch(`from ${start(step)}`, colour)),
      marks: steps.map((_, step) => String(step + 1)),
      of: places.map(({ value }) => (typeof value === 'number' ? stepOf(value) : NO_GROUP)),
    };
  }
  const groups = groupsIn(view);
  return { swatches: legendOf(groups), marks: [...marksOf(groups.names), '•'], of: groups.of };
}

/** Every dot of a coast, but few inland, where the letters must stand out. */
function stippled(land: Uint8Array, width: number): Uint8Array {
  return land.map((dot, at) => {
    const [x, y] = [at % width, Math.floor(at / width)];
    const around = [x > 0 ? at - 1 : at, x < width - 1 ? at + 1 : at, at - width, at + width];
    return around.some((other) => land[other] === 0) || (x % 2 === 0 && y % 2 === 0) ? dot : 0;
  });
}

export function mapLines(view: MapView, { width, height, singledOut, wholeLegend }: PlotOptions): Line[] {
  const { swatches, marks, of } = keyOf(view);
  const legend = legendLines(swatches, width, wholeLegend ? height : Math.ceil(height / 8), singledOut, marks);
  const tight = frameOf(view);
  // A cell is twice as high as wide, so its dots are square.
  const mostRows = Math.max(2, height - 1 - (wholeLegend ? 1 : legend.length));
  const rows = Math.min(mostRows, Math.max(8, Math.ceil((width * aspectOf(tight)) / 2)));
  const columns = Math.min(width, Math.ceil(((2 * rows) / aspectOf(tight)) * (tight.isWorld ? 1 : MOST_WIDENED)));
  const frame = withAspect(tight, (2 * rows) / columns);
  const { sceneryOf, detailOf, projectionOf, linesIn } = atlas();
  const scenery = sceneryOf(frame, view, detailOf(tight));
  const grid = [frame.box, 2 * columns, 4 * rows] as const;
  const land = rasterised([...scenery.land, ...scenery.lakes], ...grid);
  // An island smaller than a dot still shows where islands are all that there is.
  if (land.reduce((dots, dot) => dots + dot, 0) < land.length / 20)
    for (const dot of cellsUnder(scenery.land, ...grid)) land[dot] = 1;
  if (view.own) for (const dot of cellsUnder(scenery.rivers, ...grid)) land[dot] = 0;
  const ground = stippled(land, 2 * columns);
  const paths = new Uint8Array(land.length);
  for (const dot of cellsUnder(linesIn(frame, view.paths ?? []), ...grid)) paths[dot] = 1;

  const braille = (dots: Uint8Array, column: number, row: number): string => {
    const first = 8 * row * columns + 2 * column;
    const bits = DOTS.reduce((sum, bit, at) => sum + bit * dots[first + 2 * columns * (at >> 1) + (at & 1)], 0);
    return bits > 0 ? String.fromCharCode(0x2800 + bits) : '';
  };
  const cells = range(rows).map((row) =>
    range(columns).map((column): Span | undefined => {
      const [path, text] = [braille(paths, column, row), braille(ground, column, row)];
      if (path) return { text: path, colour: terminalColour(STEPS[0]) };
      return text ? { text, dim: true } : undefined;
    }),
  );
  const [project, taken] = [projectionOf(frame), new Map<number, number>()];
  const points = positionsOf(view).map((position) => [project(position) as Point]);
  cellsUnder(points, frame.box, columns, rows).forEach((cell, place) => {
    const entry = of[place];
    if (entry !== (singledOut ?? entry)) return;
    // Where another kind has the cell, the nearest free one will do.
    const [column, row] =
      NEIGHBOURS.map(([across, down]) => [(cell % columns) + across, Math.floor(cell / columns) + down])
        .filter(([x, y]) => x >= 0 && x < columns && y >= 0 && y < rows)
        .find(([x, y]) => (taken.get(y * columns + x) ?? entry) === entry) ?? [];
    if (column === undefined) return;
    taken.set(row * columns + column, entry);
    const colour = swatches[entry] && terminalColour(swatches[entry].colour);
    cells[row][column] = { text: marks[entry] ?? '•', colour, bold: true };
  });

  const kmPerColumn = (frame.box[2] - frame.box[0]) / columns;
  const km = scaleBarKm((kmPerColumn * columns) / 4);
  const [longitude, latitude] = frame.centre.map((value) => Math.abs(value).toFixed(1));
  const centre = `${latitude}°${frame.centre[1] < 0 ? 'S' : 'N'} ${longitude}°${frame.centre[0] < 0 ? 'W' : 'E'}`;
  const scale = `├${'─'.repeat(Math.max(0, Math.round(km / kmPerColumn) - 1))}┤ ${describeKm(km)}   around ${centre}`;
  const footing = [frame.isWorld ? '' : scale, view.valueLabel].filter(Boolean).join('   ');
  return [...cells.map(joinCells), clipLine(faint(footing), width), ...legend];
}
