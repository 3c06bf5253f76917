/** Where samples were taken. */
import { median, sum } from 'd3-array';
import { dataError } from '../errors.ts';
import { counted, quoted } from '../text/phrases.ts';
import { membersOf } from './populations.ts';
import { type Column, roleOf } from './sample-columns.ts';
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
  latitude: { lowest: -90, highest: 90, sides: 'NS', words: /^(n|north|s|south)(ern)?$/i },
  // Some atlases count eastwards all the way round.
  longitude: { lowest: -180, highest: 360, sides: 'EW', words: /^(e|east|w|west)(ern)?$/i },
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

/** Each sample's N, S, E or W, where a column of its own or the title, as in "Longitude (°W)", gives it. */
function sidesOf(table: SampleTable, axis: keyof Location): (string | undefined)[] {
  const { sides, words } = AXES[axis];
  const column = table.columns.find(
    ({ title, cells }) =>
      (roleOf(title) === 'hemisphere' || /^\d+$/.test(title)) &&
      cells.some(Boolean) &&
      cells.every((cell) => cell === undefined || words.test(cell)),
  );
  const { title } = table.columnFor(axis) as Column;
  const titled = new RegExp(`([^a-zA-Z][${sides[1]}${sides[1].toLowerCase()}]|[a-z]${sides[1]})\\W*$`).test(title);
  return table.names.map((_, sample) => column?.cells[sample]?.[0].toUpperCase() ?? (titled ? sides[1] : undefined));
}

function readAxis(table: SampleTable, axis: keyof Location): (number | undefined)[] {
  const { lowest, highest, sides } = AXES[axis];
  const { title, cells: given } = table.columnFor(axis) as Column;
  const cells = given.map((cell) => (/^(n\/?a|nan|null)$/i.test(cell ?? '') ? undefined : cell));
  const stated = sidesOf(table, axis);
  const values = cells.map((cell, sample) => {
    const value = cell === undefined ? undefined : parseDegrees(cell, sides);
    if (value === undefined || stated[sample] === undefined) return value;
    if (stated[sample] === sides[1] && !cell?.toUpperCase().includes(sides[0])) return -Math.abs(value);
    if (!(value < 0) && stated[sample] === sides[0]) return value;
    const problem = `The ${axis} of ${table.names[sample]}, ${quoted(cell as string)}, does not fit its hemisphere, ${stated[sample]}.`;
    throw dataError(problem, { parameter: 'pops' });
  });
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

/** The mean on the sphere, or with `median` a middle that strays do not move. Both are right across the 180th meridian. */
function middleOf(
  locations: readonly Location[],
  average: (values: number[]) => number | undefined = sum,
): Location | undefined {
  if (locations.every((each) => distanceKm(each, locations[0]) === 0)) return locations[0];
  const [x, y, z] = [
    locations.map(({ latitude, longitude }) => Math.cos(latitude * RADIANS) * Math.cos(longitude * RADIANS)),
    locations.map(({ latitude, longitude }) => Math.cos(latitude * RADIANS) * Math.sin(longitude * RADIANS)),
    locations.map(({ latitude }) => Math.sin(latitude * RADIANS)),
  ].map((values) => average(values) as number);
  return { latitude: Math.atan2(z, Math.hypot(x, y)) / RADIANS, longitude: Math.atan2(y, x) / RADIANS };
}

/** A slip in typing a place, and how to undo it. */
const SLIPS = {
  latitude: ({ latitude, longitude }: Location) => ({ latitude: -latitude, longitude }),
  longitude: ({ latitude, longitude }: Location) => ({ latitude, longitude: -longitude }),
  both: ({ latitude, longitude }: Location) => ({ latitude: -latitude, longitude: -longitude }),
  swapped: ({ latitude, longitude }: Location) => ({ latitude: longitude, longitude: latitude }),
};

export interface Stray {
  /** Among the locations. */
  index: number;
  km: number;
  /** Where the sign is wrong, or what else explains it. */
  slip?: keyof typeof SLIPS | 'zero';
}

/** A stray lies this far from the middle of the rest: in km, and in median distances from it. */
const FAR = { km: 100, spreads: 4 };
/** One that no slip explains must lie farther, since animals roam. */
const REMOTE = { km: 2000, spreads: 20 };

/** The locations that lie far from most others. A slip explains one if undoing it puts it among them. */
export function straysAmong(locations: readonly Location[]): Stray[] {
  const middle = middleOf(locations, median) as Location;
  const distances = locations.map((location) => distanceKm(location, middle));
  const spread = median(distances) ?? 0;
  const limit = Math.max(FAR.km, FAR.spreads * spread);
  const rest = locations.filter((_, index) => distances[index] <= limit);
  return locations.flatMap((location, index): Stray[] => {
    const km = distances[index];
    if (km <= limit) return [];
    if (location.latitude === 0 && location.longitude === 0) return [{ index, km, slip: 'zero' }];
    const fits = (mended: Location): boolean =>
      distanceKm(mended, middle) <= limit + km / 50 &&
      rest.some((other) => distanceKm(mended, other) <= Math.max(spread / 2, km / 50));
    const slip = (Object.keys(SLIPS) as (keyof typeof SLIPS)[]).find((each) => fits(SLIPS[each](location)));
    return slip || km > Math.max(REMOTE.km, REMOTE.spreads * spread) ? [{ index, km, slip }] : [];
  });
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
