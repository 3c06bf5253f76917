/** Made-up places for simulated populations, the farther apart the earlier they split. */
import type { Random } from '../../core/resampling/random.ts';
import { childrenOf, type Tree } from '../../core/trees/tree.ts';
import type { Source } from './pedigree.ts';

export interface Place {
  /** The side of the tree's first split. */
  region: string;
  lat: number;
  lon: number;
}

/** In the South Pacific, so that nobody takes them for real sites. */
const CENTRE = { lat: -30, lon: -125 };
/** How far the two sides of the first split move from the centre, and the share of that for each later split. */
const FIRST_STEP_DEGREES = 6;
const SHRINKAGE = 0.5;

/** At each split the two sides move in opposite directions, roughly across the direction of the split before. */
export function placeTips(random: Random, tree: Tree): Place[] {
  const children = childrenOf(tree);
  const places: Place[] = [];
  const settle = (node: number, place: Place, step: number, angle: number): void => {
    if (children[node].length === 0) places[node] = place;
    const turned = angle + Math.PI / 2 + (random.fraction() - 0.5);
    children[node].forEach((child, side) => {
      const distance = side === 0 ? -step : step;
      const region = step === FIRST_STEP_DEGREES ? ['west', 'east'][side] : place.region;
      const [lat, lon] = [place.lat + distance * Math.sin(angle), place.lon + distance * Math.cos(angle)];
      settle(child, { region, lat, lon }, step * SHRINKAGE, turned);
    });
  };
  settle(children.length - 1, { region: 'west', ...CENTRE }, FIRST_STEP_DEGREES, 0);
  return places;
}

/** A mixture lies between its sources, in the region of the largest. */
export function placeOf(sources: readonly Source[], tips: readonly Place[]): Place {
  const mean = (key: 'lat' | 'lon'): number => sources.reduce((sum, { tip, share }) => sum + share * tips[tip][key], 0);
  const largest = sources.reduce((best, source) => (source.share > best.share ? source : best));
  return { region: tips[largest.tip].region, lat: mean('lat'), lon: mean('lon') };
}
