/** Natural Earth's shapes near a place, from the files that the build copies into dist/. */
import { readFileSync } from 'node:fs';
import { geoArea } from 'd3-geo';
import { feature, mesh } from 'topojson-client';
import type { GeometryCollection, LineString, MultiPolygon, Polygon, Topology } from 'topojson-specification';
import { packagePath } from '../installation.ts';
import type { Position } from './plane.ts';

/** All within so many degrees of a centre. */
export interface Cap {
  centre: Position;
  radius: number;
}

export type Bounds = [west: number, south: number, east: number, north: number];
type FileName = 'land-10m' | 'countries-50m' | 'land-110m' | 'waters-50m';

const RADIANS = Math.PI / 180;
const opened = new Map<FileName, Topology>();

function topologyOf(name: FileName): Topology {
  if (!opened.has(name)) opened.set(name, JSON.parse(readFileSync(packagePath('dist', `${name}.json`), 'utf8')));
  return opened.get(name) as Topology;
}

export function mayTouch([west, south, east, north]: Bounds, { centre: [longitude, latitude], radius }: Cap): boolean {
  // The coast of Antarctica goes round the pole.
  if (south > latitude + radius && south > -80) return false;
  if (north < latitude - radius) return false;
  if (Math.abs(latitude) + radius >= 90) return true;
  const reach = Math.asin(Math.sin(radius * RADIANS) / Math.cos(latitude * RADIANS)) / RADIANS;
  const apart = Math.abs((((west + east) / 2 - longitude + 900) % 360) - 180);
  return apart <= reach + (east - west) / 2;
}

/** Read from the steps of the arcs, which is far quicker than making their positions. */
function boundsOf({ arcs, transform }: Topology, indexes: readonly number[]): Bounds {
  let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const index of indexes) {
    const arc = arcs[index < 0 ? ~index : index];
    for (let at = 0, x = 0, y = 0; at < arc.length; at++) {
      x += arc[at][0];
      y += arc[at][1];
      if (x < west) west = x;
      if (x > east) east = x;
      if (y < south) south = y;
      if (y > north) north = y;
    }
  }
  const { scale, translate } = transform as NonNullable<typeof transform>;
  return [west, south, east, north].map((value, side) => value * scale[side % 2] + translate[side % 2]) as Bounds;
}

/** On a sphere, a ring that runs the wrong way encloses all the rest of the globe. */
export function isInsideOut(ring: Position[]): boolean {
  return geoArea({ type: 'Polygon', coordinates: [ring] }) > 2 * Math.PI;
}

/** Rounding has turned a few small rings of the files inside out, and no long one. */
const LONG_RING = 500;

export function polygonsNear(name: FileName, layer: 'land' | 'lakes', cap: Cap): Position[][][] {
  const topology = topologyOf(name);
  const shapes = (topology.objects[layer] as GeometryCollection).geometries as (Polygon | MultiPolygon)[];
  const arcs = shapes
    .flatMap((shape) => (shape.type === 'Polygon' ? [shape.arcs] : (shape.arcs ?? [])))
    .filter(([outer]) => mayTouch(boundsOf(topology, outer), cap));
  const polygons = feature(topology, { type: 'MultiPolygon', arcs }).geometry.coordinates as Position[][][];
  return polygons.filter(([outer]) => outer.length > LONG_RING || !isInsideOut(outer));
}

export function riversNear(cap: Cap): Position[][] {
  const topology = topologyOf('waters-50m');
  const shapes = (topology.objects.rivers as GeometryCollection).geometries as LineString[];
  const arcs = shapes
    .flatMap((shape) => (shape.type === 'LineString' ? [shape.arcs] : ((shape.arcs ?? []) as unknown as number[][])))
    .filter((line) => mayTouch(boundsOf(topology, line), cap));
  return feature(topology, { type: 'MultiLineString', arcs }).geometry.coordinates as Position[][];
}

export function borderLines(): Position[][] {
  const topology = topologyOf('countries-50m');
  const countries = topology.objects.countries as GeometryCollection;
  return mesh(topology, countries, (one, other) => one !== other).coordinates as Position[][];
}
