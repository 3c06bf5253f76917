/** Shapes on the globe and on a map's plane. All that needs a projection is in atlas.ts, which is loaded on demand. */
import { createRequire } from 'node:module';
import { packagePath } from '../installation.ts';

/** Longitude and latitude, in the order of GeoJSON. */
export type Position = [longitude: number, latitude: number];
/** In km from a map's centre, to the right and down. */
export type Point = [x: number, y: number];
export type Box = [left: number, top: number, right: number, bottom: number];

export interface MapFrame {
  centre: Position;
  box: Box;
  /** In the Equal Earth projection, and not in Lambert's azimuthal one. */
  isWorld: boolean;
  /** In neither, but in even steps of longitude and latitude from the centre: for measuring, not for drawing. */
  isGrid?: boolean;
}

/** From a user's file. Land takes the place of the atlas's; outer rings run clockwise. */
export interface OwnShapes {
  land?: Position[][][];
  streams: Position[][];
}

export function atlas(): typeof import('./atlas.ts') {
  return createRequire(import.meta.url)(packagePath('dist', 'atlas.cjs'));
}

/** Grown about its middle until its height is `aspect` times its width. */
export function withAspect(frame: MapFrame, aspect: number): MapFrame {
  const [left, top, right, bottom] = frame.box;
  const across = Math.max(0, (bottom - top) / aspect - (right - left)) / 2;
  const down = Math.max(0, (right - left) * aspect - (bottom - top)) / 2;
  return { ...frame, box: [left - across, top - down, right + across, bottom + down] };
}

export function aspectOf({ box: [left, top, right, bottom] }: MapFrame): number {
  return (bottom - top) / (right - left);
}

/** Row by row from the top, 1 for each cell whose middle lies inside an odd number of the rings. */
export function rasterised(rings: readonly Point[][], box: Box, columns: number, rows: number): Uint8Array {
  const [left, top, right, bottom] = box;
  const [across, down] = [columns / (right - left), rows / (bottom - top)];
  const cells = new Uint8Array(columns * rows);
  for (const ring of rings) {
    for (let at = 0, before = ring.length - 1; at < ring.length; before = at++) {
      const [x1, y1] = [(ring[before][0] - left) * across - 0.5, (ring[before][1] - top) * down - 0.5];
      const [x2, y2] = [(ring[at][0] - left) * across - 0.5, (ring[at][1] - top) * down - 0.5];
      const end = Math.min(rows, Math.ceil(Math.max(y1, y2)));
      for (let row = Math.max(0, Math.ceil(Math.min(y1, y2))); row < end; row++) {
        const column = Math.max(0, Math.ceil(x1 + ((row - y1) / (y2 - y1)) * (x2 - x1)));
        if (column < columns) cells[row * columns + column] ^= 1;
      }
    }
  }
  // So far a 1 marks where a row crosses an edge.
  for (let start = 0; start < cells.length; start += columns)
    for (let cell = start + 1; cell < start + columns; cell++) cells[cell] ^= cells[cell - 1];
  return cells;
}

/** The cells under some lines, each sharing a side with the one before. */
export function cellsUnder(lines: readonly Point[][], box: Box, columns: number, rows: number): number[] {
  const [left, top, right, bottom] = box;
  const cells: number[] = [];
  const within = (share: number, count: number): number => Math.max(0, Math.min(count - 1, Math.floor(share * count)));
  for (const line of lines) {
    const corners = line.map(([x, y]) => [
      within((x - left) / (right - left), columns),
      within((y - top) / (bottom - top), rows),
    ]);
    corners.forEach(([toColumn, toRow], at) => {
      const [column, row] = corners[Math.max(0, at - 1)];
      const [across, down] = [Math.abs(toColumn - column), Math.abs(toRow - row)];
      for (let x = 0, y = 0; x + y <= across + down; (x + 0.5) * down < (y + 0.5) * across ? x++ : y++)
        cells.push((row + y * Math.sign(toRow - row)) * columns + column + x * Math.sign(toColumn - column));
    });
  }
  return cells;
}
