/** A user's own coasts and streams, from GeoJSON. */
import { readFileSync } from 'node:fs';
import type { GeoJSON, Geometry } from 'geojson';
import { dataError, onFile } from '../../core/errors.ts';
import { atlas, type MapFrame, type OwnShapes, type Position } from '../../core/geography/plane.ts';

export const landParameter = {
  kind: 'file',
  label: 'Own coasts or streams',
  placeholder: 'FILE.geojson',
  absent: 'Natural Earth',
  help: 'For a small area: a GeoJSON file in degrees, whose polygons are the land and whose lines are streams.',
} as const;

function geometriesIn(shape: GeoJSON | null): Geometry[] {
  if (shape?.type === 'FeatureCollection') return shape.features.flatMap(geometriesIn);
  if (shape?.type === 'GeometryCollection') return shape.geometries.flatMap(geometriesIn);
  if (shape?.type === 'Feature') return geometriesIn(shape.geometry);
  return shape ? [shape] : [];
}

function parseShapes(text: string): Required<OwnShapes> {
  const lineOf = (line: number[][]): Position[] => line.map(([longitude, latitude]) => [longitude, latitude]);
  // Closed, whether or not the file closes it.
  const ringOf = (ring: number[][]): Position[] =>
    lineOf(`${ring[0]}` === `${ring.at(-1)}` ? ring : [...ring, ring[0]]);
  const [land, streams]: [number[][][][], number[][][]] = [[], []];
  for (const shape of geometriesIn(JSON.parse(text.replace(/^\ufeff/, '')))) {
    if (shape.type === 'Polygon') land.push(shape.coordinates);
    if (shape.type === 'MultiPolygon') for (const polygon of shape.coordinates) land.push(polygon);
    if (shape.type === 'LineString') streams.push(shape.coordinates);
    if (shape.type === 'MultiLineString') for (const line of shape.coordinates) streams.push(line);
  }
  return {
    land: land.filter(([outer = []]) => outer.length > 2).map((rings) => rings.map(ringOf)),
    streams: streams.filter(({ length }) => length > 1).map(lineOf),
  };
}

/** As much of the file as lies near the frame. */
export function readOwnShapes(file: string, frame: MapFrame): OwnShapes {
  const refusal = (problem: string): Error => dataError(problem, { file, parameter: 'land' });
  const text = onFile(file, () => readFileSync(file, 'utf8'));
  let shapes: Required<OwnShapes>;
  try {
    shapes = parseShapes(text);
  } catch {
    throw refusal('this is not GeoJSON. A GIS such as QGIS can save a shapefile as GeoJSON, in EPSG:4326.');
  }
  const { land, streams } = shapes;
  if (land.length + streams.length === 0) throw refusal('the file has no GeoJSON polygons or lines.');
  const isInDegrees = ([longitude, latitude]: Position): boolean =>
    Number.isFinite(longitude + latitude) && Math.abs(longitude) <= 360 && Math.abs(latitude) <= 90.001;
  const bad = [...land.flat(), ...streams].flat().find((position) => !isInDegrees(position));
  if (bad) throw refusal(`${bad.join(', ')} is not a longitude and a latitude. Save the file in degrees (EPSG:4326).`);
  const own = atlas().trimmedTo(frame, { land: land.length > 0 ? land : undefined, streams });
  if (own.streams.length > 0 || own.land?.length) return own;
  throw refusal('none of its shapes lies near the samples. GeoJSON has the longitude first, and then the latitude.');
}
