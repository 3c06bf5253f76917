import { groups, mean } from 'd3-array';
import { dataError } from '../../core/errors.ts';
import type { Location } from '../../core/genotypes/coordinates.ts';
import { type SampleTable, sampleTable } from '../../core/genotypes/sample-table.ts';
import type { MapFrame, OwnShapes } from '../../core/geography/plane.ts';
import { frameFor, positionsOf } from '../../figures/map-layout.ts';
import { inNaturalOrder } from '../../figures/palette.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import type { Job } from '../../jobs/job.ts';
import { readOwnShapes } from '../../steps/geography/own-shapes.ts';
import { neededCoordinates } from '../../steps/geography/places.ts';
import { ancestryColouring, type Colouring, colouringBy } from './colouring.ts';

export interface MapOptions {
  ancestry?: string;
  k?: number;
  colorBy?: string;
  level: 'place' | 'pop';
  borders: boolean;
  land?: string;
  roundKm?: number;
}

export interface Place extends Location {
  name: string;
  /** It holds one whole population, whose name it bears. */
  isPopulation: boolean;
  members: number[];
  /** The means of its samples, where they have any. */
  shares?: number[];
  value?: number;
}

export interface SamplingMap {
  options: MapOptions;
  table: SampleTable;
  places: Place[];
  /** Samples without coordinates. */
  lacking: string[];
  colouring: Colouring;
  frame: MapFrame;
  own?: OwnShapes;
}

const KM_PER_DEGREE = 111.195;

/** To a grid whose rows, and whose points along each row, are about `km` apart. */
function roundedTo(km: number, { latitude, longitude }: Location): Location {
  const step = km / KM_PER_DEGREE;
  const row = Math.max(-90, Math.min(90, Math.round(latitude / step) * step));
  const points = Math.max(1, Math.round((360 * Math.cos((row * Math.PI) / 180)) / step));
  const column = ((Math.round((longitude / 360) * points) + points) % points) * (360 / points);
  const decimals = Math.max(0, Math.ceil(-Math.log10(step)) + 1);
  const short = (degrees: number): number => Number(degrees.toFixed(decimals)) + 0;
  return { latitude: short(row), longitude: short(column > 180 ? column - 360 : column) };
}

/** By its populations, with a number where they are at other places too; a lone sample lends its own name. */
function namesOf(table: SampleTable, sets: number[][]): Pick<Place, 'name' | 'isPopulation'>[] {
  const labels = table.labels();
  const populations = sets.map((members) => inNaturalOrder(members.flatMap((sample) => labels[sample] ?? [])));
  const spread = new Map<string, number>();
  for (const name of populations.flat()) spread.set(name, (spread.get(name) ?? 0) + 1);
  const numbered = new Map<string, number>();
  return sets.map((members, at) => {
    const name = populations[at].join('+') || 'Place';
    const isWhole = populations[at].length > 0 && populations[at].every((each) => spread.get(each) === 1);
    if (isWhole) return { name, isPopulation: populations[at].length === 1 };
    if (members.length === 1) return { name: table.names[members[0]], isPopulation: false };
    numbered.set(name, (numbered.get(name) ?? 0) + 1);
    return { name: `${name}-${numbered.get(name)}`, isPopulation: false };
  });
}

function placesOf(table: SampleTable, { level, roundKm }: MapOptions): Pick<SamplingMap, 'places' | 'lacking'> {
  const { ofSample, ofPopulation } = neededCoordinates(table, 'A map');
  const populationAt = (sample: number): number =>
    level === 'pop' && table.populations.labelled ? table.populations.ofSample[sample] : -1;
  const locations = ofSample.map((own, sample) => {
    const location = ofPopulation[populationAt(sample)] ?? own;
    if (!location) return undefined;
    const { latitude, longitude } = location;
    const wrapped = { latitude, longitude: longitude > 180 ? longitude - 360 : longitude };
    return roundKm ? roundedTo(roundKm, wrapped) : wrapped;
  });
  const located = [...locations.keys()].filter((sample) => locations[sample]);
  if (located.length === 0) throw dataError('A map needs coordinates, and no sample has any.', { parameter: 'pops' });
  const keyOf = (sample: number): string => JSON.stringify([locations[sample], populationAt(sample)]);
  const sets = groups(located, keyOf).map(([, members]) => members);
  const names = namesOf(table, sets);
  return {
    places: sets.map((members, at) => ({ ...names[at], ...(locations[members[0]] as Location), members })),
    lacking: table.names.filter((_, sample) => !locations[sample]),
  };
}

function withMeans(place: Place, colouring: Colouring): Place {
  if (colouring.kind === 'groups') return place;
  if (colouring.kind === 'values') return { ...place, value: mean(place.members, (at) => colouring.values[at]) };
  const known = place.members.map((at) => colouring.shares[at]).filter((shares) => shares !== undefined);
  return { ...place, shares: known[0]?.map((_, cluster) => mean(known, (shares) => shares[cluster]) as number) };
}

export async function analyseMap(job: Job, dataset: Dataset, options: MapOptions): Promise<SamplingMap> {
  const table = sampleTable(dataset);
  const { places, lacking } = placesOf(table, options);
  const ofSamples = places.flatMap((place) => place.members.map(() => place));
  const frame = frameFor(positionsOf({ places: ofSamples }), options.land !== undefined);
  const own = options.land === undefined ? undefined : readOwnShapes(options.land, frame);
  const colouring = await (options.ancestry === undefined
    ? colouringBy(job, dataset, options.colorBy)
    : ancestryColouring(dataset, options.ancestry, options.k));
  return { options, table, places: places.map((place) => withMeans(place, colouring)), lacking, colouring, frame, own };
}
