/** Distances along the shortest paths by water or by land. */
import { greatest, groups, least, range } from 'd3-array';
import { dataError } from '../../core/errors.ts';
import { distanceKm, type Location } from '../../core/genotypes/coordinates.ts';
import {
  atlas,
  cellsUnder,
  type MapFrame,
  type OwnShapes,
  type Point,
  type Position,
  rasterised,
  withAspect,
} from '../../core/geography/plane.ts';
import { FINE, RouteGrid } from '../../core/geography/routes.ts';
import { pairCount, pairIndex, type Triangle } from '../../core/matrices/triangle.ts';
import { frameFor, positionsOf } from '../../figures/map-layout.ts';
import type { Job } from '../../jobs/job.ts';
import { readOwnShapes } from '../../steps/geography/own-shapes.ts';

export type Medium = 'water' | 'land';

export interface Paths {
  by: Medium;
  /** NaN where there is no way. */
  km: Triangle;
  cellKm: number;
  /** How far each place lies from the cell where its paths start. */
  movedKm: number[];
  /** Those of all pairs, or else the shortest set that joins all places. */
  drawn: Position[][];
  hasAllDrawn: boolean;
  own?: OwnShapes;
}

const CELLS = 500 * 500;
/** The room round the places, as a share of their extent. More is tried where some are cut off. */
const PADDINGS = [0.3, 1, 3];
/** A place in a lagoon or on an islet joins the others if that moves it at most so many cells farther. */
const REACH = 5;
const MOST_FOR_ALL_PATHS = 10;
const KM_PER_DEGREE = 111.195;

interface Ground {
  grid: RouteGrid;
  cellKm: number;
  /** Between the globe and the grid's columns and rows. */
  toGrid(position: Position): Point;
  toGlobe(point: Point): Position;
}

function groundIn(around: MapFrame, tight: MapFrame, by: Medium, own?: OwnShapes): Ground {
  const { gridFrame, sceneryOf, detailOf, projectionOf } = atlas();
  const frame = gridFrame(around);
  const [left, top, right, bottom] = frame.box;
  const columns = Math.round(Math.sqrt((CELLS * (right - left)) / (bottom - top)));
  const rows = Math.round(CELLS / columns);
  const [across, down] = [(right - left) / columns, (bottom - top) / rows];
  const { land, lakes, rivers } = sceneryOf(frame, { own }, detailOf(tight));
  const points = [frame.box, FINE * columns, FINE * rows] as const;
  const open = rasterised([...land, ...lakes], ...points);
  if (by === 'water') {
    for (let at = 0; at < open.length; at++) open[at] ^= 1;
    // A stream fills whole cells, or two that pass through one cell would cut each other off.
    for (const cell of own ? cellsUnder(rivers, frame.box, columns, rows) : []) {
      const first = (Math.floor(cell / columns) * FINE * columns + (cell % columns)) * FINE;
      for (const row of range(FINE)) open.fill(1, first + row * FINE * columns, first + row * FINE * columns + FINE);
    }
  }
  const located = (column: number, row: number): Location => ({
    longitude: (column * across) / KM_PER_DEGREE,
    latitude: (top + (row + 0.5) * down) / KM_PER_DEGREE,
  });
  const stepKm = (row: number, x: number, y: number): number => distanceKm(located(0, row), located(x, row + y));
  const projection = projectionOf(frame);
  return {
    grid: new RouteGrid(open, [columns, rows], frame.isWorld, stepKm),
    cellKm: across,
    toGrid(position) {
      const [x, y] = projection(position) as Point;
      return [(x - left) / across, (y - top) / down];
    },
    toGlobe: ([x, y]) => projection.invert?.([left + x * across, top + y * down]) as Position,
  };
}

/** Searches in growing squares. `far` is in cells. */
function nearestCell(
  grid: RouteGrid,
  [x, y]: Point,
  area?: number,
  most = 2 * grid.width,
): { cell: number; far: number } {
  const best = { cell: -1, far: most };
  const [column, row] = [Math.floor(x), Math.floor(y)];
  for (let ring = 0; ring < best.far + 1; ring++) {
    for (let down = -ring; down <= ring; down++) {
      for (let across = -ring; across <= ring; across += Math.abs(down) === ring ? 1 : 2 * ring) {
        const cell = grid.cellAt(column + across, row + down);
        if (!grid.areas[cell] || grid.areas[cell] !== (area ?? grid.areas[cell])) continue;
        const [middleX, middleY] = grid.middleOf(cell);
        const far = Math.hypot(middleX - x, middleY - y);
        if (far < best.far) Object.assign(best, { cell, far });
      }
    }
  }
  return best;
}

/** The cell of each place, and how many pairs have a way between them. */
function startsOn({ grid, toGrid }: Ground, positions: Position[]): { cells: number[]; joined: number } {
  const points = positions.map(toGrid);
  const first = nearestCell(grid, points[0]);
  if (first.cell < 0) return { cells: [], joined: -1 };
  const nearest = points.map((point) => nearestCell(grid, point));
  const choices = [...new Set(nearest.map(({ cell }) => grid.areas[cell]))].map((area) => {
    const cells = nearest.map(({ cell, far }, at) => {
      const other = grid.areas[cell] === area ? cell : nearestCell(grid, points[at], area, far + REACH).cell;
      return other < 0 ? cell : other;
    });
    const sets = groups(cells, (cell) => grid.areas[cell]);
    return { cells, joined: sets.reduce((pairs, [, { length }]) => pairs + pairCount(length), 0) };
  });
  return greatest(choices, ({ joined }) => joined) as (typeof choices)[number];
}

/** Douglas and Peucker's, to half a cell. */
function simplified(path: Point[]): Point[] {
  const [[x, y], [endX, endY]] = [path[0], path[path.length - 1]];
  const length = Math.hypot(endX - x, endY - y) || 1;
  const offsets = path.map((point) => Math.abs((point[0] - x) * (endY - y) - (point[1] - y) * (endX - x)) / length);
  const at = offsets.indexOf(Math.max(...offsets));
  if (offsets[at] <= 0.5 && path.length <= 20) return [path[0], path[path.length - 1]];
  // A long stretch keeps some points, or it would be drawn as a great circle.
  const cut = offsets[at] > 0.5 ? at : path.length >> 1;
  return [...simplified(path.slice(0, cut + 1)), ...simplified(path.slice(cut)).slice(1)];
}

export async function findPaths(job: Job, locations: Location[], by: Medium, land?: string): Promise<Paths> {
  const positions = positionsOf({ places: locations });
  const frameAt = (padding?: number): MapFrame => frameFor(positions, land !== undefined, padding);
  const own = land === undefined ? undefined : readOwnShapes(land, frameAt(PADDINGS[0]));
  let best: (Ground & { cells: number[]; joined: number }) | undefined;
  // The user's shapes are kept only near the places.
  for (const padding of PADDINGS.slice(0, own ? 2 : undefined)) {
    await job.progress(`Finding the ${by}`, 0);
    const around = frameAt(padding);
    const ground = groundIn(around.isWorld ? around : withAspect(around, 1), frameAt(), by, own);
    const starts = startsOn(ground, positions);
    if (starts.joined > (best?.joined ?? -1)) best = { ...ground, ...starts };
    if (starts.joined === pairCount(positions.length) || around.isWorld) break;
  }
  if (!best) {
    const advice = 'Give the coasts or streams of a small area with --land.';
    throw dataError(`--by ${by}: there is no ${by} near these places. ${advice}`, { parameter: 'by' });
  }
  const { grid, cells, cellKm, toGlobe } = best;
  const starts = [...new Set(cells)];
  const hasAllDrawn = starts.length <= MOST_FOR_ALL_PATHS;
  const between = new Float64Array(pairCount(starts.length));
  const paths: Point[][] = [];
  // In Prim's order, so that the paths of the shortest tree come by the way.
  const waiting = new Set(starts.map((_, start) => ({ start, km: Infinity, path: [] as Point[] })));
  for (let from = least(waiting, ({ km }) => km); from; from = least(waiting, ({ km }) => km)) {
    await job.progress(`Measuring paths by ${by}`, 1 - waiting.size / starts.length);
    waiting.delete(from);
    if (!hasAllDrawn && from.path.length > 0) paths.push(from.path);
    const others = [...waiting];
    const distances = grid.distancesFrom(
      starts[from.start],
      others.map(({ start }) => starts[start]),
    );
    for (const [at, other] of others.entries()) {
      const km = distances[at];
      between[pairIndex(from.start, other.start)] = km < Infinity ? km : Number.NaN;
      if (hasAllDrawn && km < Infinity) paths.push(grid.pathTo(starts[other.start]));
      if (km < other.km) Object.assign(other, { km, path: grid.pathTo(starts[other.start]) });
    }
  }
  const startOf = cells.map((cell) => starts.indexOf(cell));
  const km = new Float64Array(pairCount(locations.length));
  for (let row = 1, pair = 0; row < locations.length; row++) {
    for (let column = 0; column < row; column++) {
      const along = startOf[row] === startOf[column] ? 0 : between[pairIndex(startOf[row], startOf[column])];
      // Moving two places to their cells must not bring them closer than they are.
      km[pair++] = Math.max(along, distanceKm(locations[row], locations[column]));
    }
  }
  const movedKm = cells.map((cell, at) => {
    const [longitude, latitude] = toGlobe(grid.middleOf(cell));
    return distanceKm({ latitude, longitude }, locations[at]);
  });
  const decimals = cellKm > 1 ? 3 : 5;
  const short = (point: Point): Position => toGlobe(point).map((value) => Number(value.toFixed(decimals))) as Position;
  return { by, km, cellKm, movedKm, drawn: paths.map((path) => simplified(path).map(short)), hasAllDrawn, own };
}
