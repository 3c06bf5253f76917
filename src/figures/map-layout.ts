/** What a map has in common in print and in the terminal: its frame, and marks that keep clear of each other. */
import { atlas, type MapFrame, type Point, type Position } from '../core/geography/plane.ts';
import type { MapView } from './model.ts';

/** The atlas shows nothing of less; a user's own shapes may. */
const LEAST_KM = { atlas: 50, own: 1 };

export function positionsOf({ places }: { places: readonly { latitude: number; longitude: number }[] }): Position[] {
  return places.map(({ longitude, latitude }) => [longitude, latitude]);
}

export function frameFor(positions: Position[], hasOwnShapes: boolean, padding?: number): MapFrame {
  return atlas().frameAround(positions, hasOwnShapes ? LEAST_KM.own : LEAST_KM.atlas, padding);
}

/** Centred on the mean of the samples, or of the paths where there are any. */
export function frameOf(view: MapView): MapFrame {
  const { places, paths = [], own } = view;
  const ofSamples = positionsOf(view).flatMap((position, at) => Array<Position>(places[at].samples).fill(position));
  return frameFor([...ofSamples, ...paths.flat()], own !== undefined, paths.length > 0 ? 0.08 : undefined);
}

export interface Disc {
  x: number;
  y: number;
  radius: number;
}

const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
const [ROUNDS, MOST_RELAXED] = [60, 400];

/** Discs that overlap give way to each other, so that a crowd keeps its shape and its middle. */
function relax(discs: Disc[], gap: number): void {
  for (let round = 0; round < ROUNDS; round++) {
    for (let first = 0; first < discs.length; first++) {
      for (let second = 0; second < first; second++) {
        const one = discs[first];
        const other = discs[second];
        const wanted = one.radius + other.radius + gap;
        const across = one.x - other.x;
        const down = one.y - other.y;
        if (across * across + down * down >= wanted * wanted) continue;
        const apart = Math.hypot(across, down);
        const angle = apart > 0.01 ? Math.atan2(down, across) : first * GOLDEN_ANGLE;
        const push = (wanted - apart) / 2;
        one.x += push * Math.cos(angle);
        one.y += push * Math.sin(angle);
        other.x -= push * Math.cos(angle);
        other.y -= push * Math.sin(angle);
      }
    }
  }
}

/** Each disc near its place, clear of the others and of `taken`, and inside the room; or at its place if that is full. */
export function pushedApart(places: readonly Disc[], [width, height]: Point, taken: readonly Disc[] = []): Disc[] {
  const discs = places.map((disc) => ({ ...disc }));
  const gap = 0.5;
  if (discs.length <= MOST_RELAXED) relax(discs, 2 * gap);
  const side = 2 * discs.reduce((most, { radius }) => Math.max(most, radius), 0) + gap;
  const columns = Math.ceil(width / side) + 3;
  const cells: Disc[][] = Array.from({ length: columns * (Math.ceil(height / side) + 3) }, () => []);
  const cellOf = (x: number, y: number): number => (Math.floor(y / side) + 1) * columns + Math.floor(x / side) + 1;
  const around = [0, -1, 1].flatMap((row) => [0, -1, 1].map((column) => row * columns + column));
  const isFree = (x: number, y: number, radius: number): boolean => {
    if (x < radius || y < radius || x > width - radius || y > height - radius) return false;
    const touches = (other: Disc): boolean =>
      (other.x - x) ** 2 + (other.y - y) ** 2 < (other.radius + radius + gap) ** 2;
    const cell = cellOf(x, y);
    return !around.some((step) => cells[cell + step].some(touches)) && !taken.some(touches);
  };
  for (const disc of discs.toSorted((a, b) => b.radius - a.radius)) {
    // Outwards along a sunflower's spiral, which widens so that a crowd is soon crossed.
    for (let step = 0, far = 0; far < width + height; far = (++step) ** 0.65 * disc.radius * 0.2) {
      const [x, y] = [disc.x + far * Math.cos(step * GOLDEN_ANGLE), disc.y + far * Math.sin(step * GOLDEN_ANGLE)];
      if (!isFree(x, y, disc.radius)) continue;
      cells[cellOf(x, y)].push(Object.assign(disc, { x, y }));
      break;
    }
  }
  return discs;
}

/** The greatest of 1, 2 or 5 times a power of ten that is at most `km`. */
export function scaleBarKm(km: number): number {
  const power = 10 ** Math.floor(Math.log10(km));
  return Number((power * ([5, 2].find((factor) => factor * power <= km) ?? 1)).toPrecision(1));
}

export function describeKm(km: number): string {
  return km < 1 ? `${Math.round(km * 1000)} m` : `${String(km).replace(/(?=\d{3}$)\B/, ',')} km`;
}
