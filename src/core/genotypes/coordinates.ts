/** Where samples were taken. */
import { dataError } from '../errors.ts';
import { counted, quoted } from '../text/phrases.ts';
import { membersOf } from './populations.ts';
import type { Column } from './sample-columns.ts';
import type { SampleTable } from './sample-table.ts';

/** In degrees; north and east are positive. */
export interface Location {
  latitude: number;
  longitude: number;
}

export interface Coordinates {
  /** Undefined where either cell is empty. */
  ofSample: (Location | undefined)[];
  /** The middle of its located samples. */
  ofPopulation: (Location | undefined)[];
}

const EARTH_RADIUS_KM = 6371;
const RADIANS = Math.PI / 180;
const AXES = {
  latitude: { lowest: -90, highest: 90, sides: 'NS' },
  // Some atlases count eastwards all the way round.
  longitude: { lowest: -180, highest: 360, sides: 'EW' },
};
const NUMBER = String.raw`(\d+(?:[.,]\d*)?|[.,]\d+)`;
const DEGREES = new RegExp(
  String.raw`^([NSEW+\u2212-]?)\s*${NUMBER}(?:\s*[°º](?:\s*${NUMBER}\s*['′’](?:\s*${NUMBER}\s*(?:["″”]|''))?)?)?\s*([NSEW]?)$`,
);

/** Reads -94.45, -94,45, 94.45 W and 94°27'0"W. NaN for anything else. */
function parseDegrees(cell: string, sides: string): number {
  if (/^[+-]?[\d.]+e[+-]\d+$/i.test(cell)) return Number(cell);
  const match = DEGREES.exec(cell.toUpperCase());
  if (!match) return Number.NaN;
  const [degrees, minutes, seconds] = match.slice(2, 5).map((part = '0') => Number(part.replace(',', '.')));
  const sign = match[1] + match[5];
  if (minutes >= 60 || seconds >= 60) return Number.NaN;
  const size = degrees + minutes / 60 + seconds / 3600;
  if (['', '+', sides[0]].includes(sign)) return size;
  return ['-', '\u2212', sides[1]].includes(sign) ? -size : Number.NaN;
}

function readAxis(table: SampleTable, axis: keyof Location): (number | undefined)[] {
  const { lowest, highest, sides } = AXES[axis];
  const { title, cells: given } = table.columnFor(axis) as Column;
  const cells = given.map((cell) => (/^(n\/?a|nan|null)$/i.test(cell ?? '') ? undefined : cell));
  const values = cells.map((cell) => (cell === undefined ? undefined : parseDegrees(cell, sides)));
  const bad = values.flatMap((value, sample) =>
    value === undefined || (value >= lowest && value <= highest) ? [] : [sample],
  );
  if (bad.length === 0) return values;
  const [first] = bad;
  const size = Math.abs(values[first] as number);
  let problem = `is out of range: a ${axis} lies from ${lowest} to ${-lowest}.`;
  if (Number.isNaN(size)) problem = 'is not in degrees, such as -12.5.';
  else if (size > 360) problem += ' Convert map coordinates, such as UTM, to degrees.';
  else if (axis === 'latitude') problem += ' Are the two columns swapped?';
  const more = bad.length > 1 ? ` The column ${title} has ${counted(bad.length, 'such value')}.` : '';
  throw dataError(`The ${axis} of ${table.names[first]}, ${quoted(cells[first] as string)}, ${problem}${more}`, {
    parameter: 'pops',
  });
}

/** The mean on the sphere, which is right across the 180th meridian too. */
function middleOf(locations: readonly Location[]): Location | undefined {
  if (locations.every((each) => distanceKm(each, locations[0]) === 0)) return locations[0];
  let [x, y, z] = [0, 0, 0];
  for (const { latitude, longitude } of locations) {
    x += Math.cos(latitude * RADIANS) * Math.cos(longitude * RADIANS);
    y += Math.cos(latitude * RADIANS) * Math.sin(longitude * RADIANS);
    z += Math.sin(latitude * RADIANS);
  }
  return { latitude: Math.atan2(z, Math.hypot(x, y)) / RADIANS, longitude: Math.atan2(y, x) / RADIANS };
}

export function readCoordinates(table: SampleTable): Coordinates {
  const [latitudes, longitudes] = [readAxis(table, 'latitude'), readAxis(table, 'longitude')];
  const ofSample = latitudes.map((latitude, sample) => {
    const longitude = longitudes[sample];
    return latitude === undefined || longitude === undefined ? undefined : { latitude, longitude };
  });
  const ofPopulation = membersOf(table.populations).map((members) =>
    middleOf(members.flatMap((sample) => ofSample[sample] ?? [])),
  );
  return { ofSample, ofPopulation };
}

/** Along the great circle, by the haversine formula. Rounding can part two equal places, so under a millimetre is 0. */
export function distanceKm(a: Location, b: Location): number {
  const haversine = (degrees: number): number => Math.sin((degrees * RADIANS) / 2) ** 2;
  const cosines = Math.cos(a.latitude * RADIANS) * Math.cos(b.latitude * RADIANS);
  const angle = haversine(b.latitude - a.latitude) + cosines * haversine(b.longitude - a.longitude);
  const km = 2 * EARTH_RADIUS_KM * Math.asin(Math.sqrt(Math.min(1, angle)));
  return km < 1e-6 ? 0 : km;
}
