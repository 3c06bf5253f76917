/** The entry of dist/atlas.cjs: the frame of a map, and what lies in it. */
import { extent, max, range } from 'd3-array';
import {
  type GeoPermissibleObjects,
  type GeoProjection,
  geoAzimuthalEqualArea,
  geoCentroid,
  geoDistance,
  geoEqualEarth,
  geoEquirectangular,
  geoOrthographic,
  geoPath,
} from 'd3-geo';
import { type Bounds, borderLines, type Cap, isInsideOut, mayTouch, polygonsNear, riversNear } from './layers.ts';
import type { Box, MapFrame, OwnShapes, Point, Position } from './plane.ts';

const RADIUS_KM = 6371.0088;
const DEGREES = 180 / Math.PI;
/** A place so many degrees from the centre calls for a map of the world. */
const WORLD_FROM = 70;
/** Extents in km: under which coasts are at 1:10 million, and over which lakes and rivers, on a grid of 4 km, are drawn. */
const [FINE_UNDER, WATERS_OVER] = [1500, 300];

export function projectionOf({ centre: [longitude, latitude], isWorld, isGrid }: Omit<MapFrame, 'box'>): GeoProjection {
  const projection = isGrid ? geoEquirectangular() : isWorld ? geoEqualEarth() : geoAzimuthalEqualArea();
  return projection.rotate([-longitude, -latitude]).scale(RADIUS_KM).translate([0, 0]);
}

/** Cut in the Pacific, unless the places lie much closer together with a cut in the Atlantic. */
function worldFrame(positions: readonly Position[]): MapFrame {
  const spread = (middle: number): number => {
    const [west = 0, east = 0] = extent(positions, ([longitude]) => (longitude - middle + 540) % 360);
    return east - west;
  };
  const frame = { centre: [spread(150) < spread(0) - 45 ? 150 : 0, 0] as Position, isWorld: true };
  return { ...frame, box: geoPath(projectionOf(frame)).bounds({ type: 'Sphere' }).flat() as Box };
}

/** Centred on the mean of the positions as unit vectors, which is right across 180° too. */
export function frameAround(positions: Position[], leastKm: number, padding = 0.15): MapFrame {
  const centre = geoCentroid({ type: 'MultiPoint', coordinates: positions });
  if (!positions.every((each) => geoDistance(each, centre) * DEGREES <= WORLD_FROM)) return worldFrame(positions);
  const project = projectionOf({ centre, isWorld: false });
  const points = positions.map((each) => project(each) as Point);
  const [[left, right], [top, bottom]] = [0, 1].map((axis) => extent(points, (point) => point[axis]) as Point);
  const margin = padding * Math.max(right - left, bottom - top);
  const [across, down] = [right - left, bottom - top].map((span) => Math.max(margin, (leastKm - span) / 2));
  return { centre, box: [left - across, top - down, right + across, bottom + down], isWorld: false };
}

/** Where it would reach far from its middle, a grid goes round the world, to 85° north and south. */
export function gridFrame(frame: MapFrame): MapFrame {
  const kmOf = (degrees: number): number => (degrees / DEGREES) * RADIUS_KM;
  if (!frame.isWorld && frame.box.every((edge) => Math.abs(edge) < kmOf(75))) return { ...frame, isGrid: true };
  return { centre: [0, 0], box: [-180, -85, 180, 85].map(kmOf) as Box, isWorld: true, isGrid: true };
}

function capOf({ centre, box: [left, top, right, bottom], isWorld, isGrid }: MapFrame): Cap {
  const corner = Math.hypot(Math.max(-left, right), Math.max(-top, bottom));
  if (isGrid) return { centre, radius: Math.min(180, (corner / RADIUS_KM) * DEGREES) };
  return { centre, radius: isWorld ? 180 : 2 * Math.asin(Math.min(1, corner / 2 / RADIUS_KM)) * DEGREES };
}

function traced(projection: GeoProjection, shape: GeoPermissibleObjects): Point[][] {
  const lines: Point[][] = [];
  const moveTo = (x: number, y: number): void => void lines.push([[x, y]]);
  const lineTo = (x: number, y: number): void => void lines[lines.length - 1].push([x, y]);
  geoPath(projection, { moveTo, lineTo, beginPath() {}, closePath() {}, arc() {} })(shape);
  return lines;
}

function clippedTo(frame: MapFrame): GeoProjection {
  const [left, top, right, bottom] = frame.box;
  return projectionOf(frame)
    .precision((right - left) / 3000)
    .clipExtent([
      [left, top],
      [right, bottom],
    ]);
}

export function linesIn(frame: MapFrame, coordinates: Position[][]): Point[][] {
  return traced(clippedTo(frame), { type: 'MultiLineString', coordinates });
}

/** The files cut land at 180°, and such an edge is no coast. */
function seamsOf(polygons: Position[][][]): Position[][] {
  const isCut = (position?: Position): boolean => position !== undefined && Math.abs(position[0]) > 179.99;
  const seams: Position[][] = [];
  for (const [ring] of polygons)
    for (let at = 1; at < ring.length; at++)
      if (isCut(ring[at]) && isCut(ring[at - 1])) seams.push(ring.slice(at - 1, at + 1));
  return seams;
}

export type Scenery = Record<'globe' | 'land' | 'seams' | 'lakes' | 'rivers' | 'borders', Point[][]>;

export function detailOf({ box: [left, top, right, bottom] }: MapFrame): { isFine: boolean; hasWaters: boolean } {
  const km = Math.max(right - left, bottom - top);
  return { isFine: km < FINE_UNDER, hasWaters: km > WATERS_OVER };
}

/** A page tries a panel at several sizes, and a screen draws again at every key. */
const recent: { key: string; own?: OwnShapes; scenery: Scenery }[] = [];

/** `detail` is that of the frame before it was grown to fill a page or a screen. */
export function sceneryOf(
  frame: MapFrame,
  { own, borders }: { own?: OwnShapes; borders?: boolean },
  { isFine, hasWaters } = detailOf(frame),
): Scenery {
  const key = JSON.stringify([frame, borders, isFine, hasWaters]);
  const known = recent.find((each) => each.key === key && each.own === own);
  if (known) return known.scenery;
  const [cap, projection] = [capOf(frame), clippedTo(frame)];
  const land = own?.land ?? polygonsNear(isFine ? 'land-10m' : 'countries-50m', 'land', cap);
  const lakes = hasWaters && !own?.land ? polygonsNear('waters-50m', 'lakes', cap) : [];
  const scenery = {
    globe: traced(projection, { type: 'Sphere' }),
    land: traced(projection, { type: 'MultiPolygon', coordinates: land }),
    seams: linesIn(frame, seamsOf(land)),
    lakes: traced(projection, { type: 'MultiPolygon', coordinates: lakes }),
    rivers: linesIn(frame, own?.streams ?? (hasWaters && !frame.isWorld ? riversNear(cap) : [])),
    borders: linesIn(frame, borders ? borderLines() : []),
  };
  recent.splice(0, recent.push({ key, own, scenery }) - 4);
  return scenery;
}

function outlineOf(frame: MapFrame): Position[] {
  const [left, top, right, bottom] = frame.box;
  const along = (from: Point, to: Point): Point[] =>
    range(12).map((step) => [0, 1].map((axis) => from[axis] + ((to[axis] - from[axis]) * step) / 12) as Point);
  const corners: Point[] = [
    [left, top],
    [right, top],
    [right, bottom],
    [left, bottom],
  ];
  const { invert } = projectionOf(frame);
  return corners
    .flatMap((corner, at) => along(corner, corners[(at + 1) % 4]))
    .filter((point) => Math.hypot(...point) < 2 * RADIUS_KM)
    .map((point) => invert?.(point) as Position);
}

export interface GraticuleLine {
  /** Such as 60°W. */
  label: string;
  isMeridian: boolean;
  pieces: Point[][];
}

const STEPS = [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30, 60];

export function graticuleOf(frame: MapFrame, most: number): GraticuleLine[] {
  const { centre, radius } = capOf(frame);
  const [south, north] = [Math.max(-90, centre[1] - radius), Math.min(90, centre[1] + radius)];
  const hasPole = south === -90 || north === 90;
  const outline = outlineOf(frame);
  const reach = hasPole ? 180 : (max(outline, ([lon]) => Math.abs(((lon - centre[0] + 540) % 360) - 180)) as number);
  const [west, east] = [centre[0] - reach, centre[0] + reach];
  // Steps follow the size of a degree at the centre.
  const [left, top, right, bottom] = frame.box;
  const span = (Math.max(right - left, bottom - top) / RADIUS_KM) * DEGREES;
  const stepFor = (degrees: number, widest: number): number =>
    Math.min(widest, STEPS.find((step) => step * most >= degrees) ?? widest);
  const multiples = (from: number, to: number, step: number): number[] =>
    range(Math.ceil(from / step), Math.ceil(to / step)).map((count) => Number((count * step).toFixed(3)));
  const between = (from: number, to: number): number[] => range(121).map((at) => from + ((to - from) * at) / 120);
  const named = (degrees: number, sides: string): string =>
    `${Number(Math.abs(degrees).toFixed(3))}°${degrees % 180 === 0 ? '' : sides[Number(degrees < 0)]}`;
  const meridianStep = stepFor(span / Math.cos(centre[1] / DEGREES), frame.isWorld ? 60 : 30);
  const meridians = multiples(west, east, meridianStep).map((lon) => ({
    label: named(((lon + 540) % 360) - 180, 'EW'),
    isMeridian: true,
    pieces: linesIn(frame, [between(south, north).map((lat) => [lon, lat])]),
  }));
  const parallels = multiples(Math.max(south, -89.9), north, stepFor(span, 30)).map((lat) => ({
    label: named(lat, 'NS'),
    isMeridian: false,
    pieces: linesIn(frame, [between(west + 1e-4, east - 1e-4).map((lon) => [lon, lat])]),
  }));
  return [...meridians, ...parallels].filter(({ pieces }) => pieces.length > 0);
}

/** The globe as seen from above the map, with a radius of 1. */
export function locatorOf(frame: MapFrame): { land: Point[][]; outline: Point[][] } {
  const { centre } = frame;
  const globe = geoOrthographic().rotate([-centre[0], -centre[1]]).scale(1).translate([0, 0]).precision(0.01);
  const outline = outlineOf(frame);
  return {
    land: traced(globe, {
      type: 'MultiPolygon',
      coordinates: polygonsNear('land-110m', 'land', { centre, radius: 90 }),
    }),
    outline: traced(globe, { type: 'LineString', coordinates: [...outline, outline[0]] }),
  };
}

/** What a map can show of a user's shapes, with rings the way round that d3 needs, whichever way the file has them. */
export function trimmedTo(frame: MapFrame, { land, streams }: OwnShapes): OwnShapes {
  const { centre, radius } = capOf(frame);
  // A screen shows more to the sides than a page does.
  const cap = { centre, radius: Math.min(180, radius * 3) };
  const decimals = Math.max(2, Math.ceil(-Math.log10(radius / 5000)));
  const isNear = (line: Position[]): boolean => {
    const [[west, east], [south, north]] = [0, 1].map((axis) => extent(line, (position) => position[axis]));
    return mayTouch([west, south, east, north] as Bounds, cap);
  };
  const thinned = (line: Position[]): Position[] => {
    let last = line[0];
    const kept = line.filter((position, at) => {
      const beyond = geoDistance(position, centre) * DEGREES - radius;
      const isKept = geoDistance(position, last) * DEGREES >= Math.max(radius / 500, beyond / 50);
      if (isKept) last = position;
      return isKept || at === 0 || at === line.length - 1;
    });
    return kept.map((position) => position.map((value) => Number(value.toFixed(decimals))) as Position);
  };
  const wound = (rings: Position[][]): Position[][] =>
    rings.map((ring, at) => (isInsideOut(ring) === at > 0 ? ring : ring.toReversed()));
  return {
    land: land
      ?.filter(([outer]) => isNear(outer))
      .map((rings) => rings.filter(isNear).map(thinned))
      .filter(([outer]) => outer.length > 3)
      .map((rings) => wound(rings.filter(({ length }) => length > 3))),
    streams: streams.filter(isNear).map(thinned),
  };
}
