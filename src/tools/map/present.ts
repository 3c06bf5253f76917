import { groups, mean, sum } from 'd3-array';
import { atlas } from '../../core/geography/plane.ts';
import type { Method } from '../../core/references.ts';
import { counted, firstFew, grouped } from '../../core/text/phrases.ts';
import type { Cell } from '../../core/text/table.ts';
import type { MapView } from '../../figures/model.ts';
import { defineTableFile, type Table } from '../../framework/table.ts';
import type { ToolContext, ToolResult } from '../../framework/tool.ts';
import { figureOutput, writeFigure } from '../../steps/report/figure-files.ts';
import type { Place, SamplingMap } from './analyse.ts';

const PLACES = defineTableFile(
  {
    ending: '.map.tsv',
    about: 'the places',
    help: (names) => `${names}, and a share for each cluster or the mean of what gives the colour`,
  },
  {
    place: 'Place',
    lat: { title: 'Latitude', unit: '°', decimals: 3 },
    lon: { title: 'Longitude', unit: '°', decimals: 3 },
    samples: 'Samples',
  },
);
export const MAP_OUTPUTS = [figureOutput('map', 'the map'), PLACES];

/** Under this extent the atlas's coast is visibly made of straight lines. */
const COARSE_KM = 200;
/** A pie with less of its main cluster looks mixed, and a sample with more is of one kind. */
const [MIXED, PURE] = [0.75, 0.9];
const CROWDED = 300;

function checkMap(context: ToolContext, { table, places, lacking, colouring, frame, own }: SamplingMap): void {
  if (lacking.length > 0) {
    const seen = `The map leaves out ${counted(lacking.length, 'sample')} without coordinates: ${firstFew(lacking)}.`;
    context.check({ code: 'no-coordinates', level: 'warning', seen });
  }
  const [left, top, right, bottom] = frame.box;
  const km = Math.max(right - left, bottom - top);
  const isInside = ([x, y]: number[]): boolean => x > left && x < right && y > top && y < bottom;
  if (km < COARSE_KM && !own?.land && atlas().sceneryOf(frame, {}).land.flat().some(isInside)) {
    context.check({
      code: 'coarse-coast',
      level: 'note',
      seen: `The map spans only ${grouped(Math.round(km))} km, and its coast is right to a few km.`,
      effect: 'A place on the shore may seem to lie inland or at sea.',
      advice: 'Give a finer coast with --land.',
    });
  }
  if (places.length > CROWDED) context.say('Crowded', 'give --level pop or --round-km for fewer and larger marks');
  if (colouring.kind === 'groups') return;
  const known = colouring.kind === 'ancestry' ? colouring.shares : colouring.values;
  const without = places.flatMap(({ members }) => members.filter((sample) => known[sample] === undefined));
  if (without.length > 0) {
    const what = colouring.kind === 'ancestry' ? 'ancestry in that run' : colouring.phrase;
    context.check({
      code: 'no-value',
      level: 'note',
      title: 'Samples without a value',
      seen: `${counted(without.length, 'sample has', 'samples have')} no ${what}: ${firstFew(without.map((at) => table.names[at]))}.`,
      effect: 'They add nothing to the colour of their place, which is grey if it has no others.',
    });
  }
  if (colouring.kind !== 'ancestry') return;
  const purity = (sample: number): number => Math.max(...(colouring.shares[sample] ?? [Number.NaN]));
  const apart = places.filter(
    ({ shares, members }) => shares && Math.max(...shares) < MIXED && (mean(members, purity) as number) > PURE,
  );
  if (apart.length === 0) return;
  context.check({
    code: 'side-by-side',
    level: 'note',
    title: 'Clusters side by side',
    seen: `At ${counted(apart.length, 'place')} the pie is mixed but the samples are not: ${firstFew(apart.map(({ name }) => name))}.`,
    effect: 'Such a pie shows clusters that live side by side, and no hybrids.',
  });
}

function describeMarks({ colouring, options }: SamplingMap): [title: string, marks: string] {
  const unit = options.level === 'pop' ? 'of a population' : 'at a place';
  if (colouring.kind === 'ancestry') {
    const title = `Sampling places and ancestry at K = ${colouring.bars.parts?.length}`;
    return [title, `Each pie is the mean ancestry of the samples ${unit}`];
  }
  if (colouring.kind === 'values')
    return [`Sampling places, by ${colouring.phrase}`, `Colour is the mean of the samples ${unit}`];
  return [`Sampling places${colouring.column ? `, by ${colouring.column}` : ''}`, `Each mark is the samples ${unit}`];
}

function describeProjection({ frame }: SamplingMap): string {
  return frame.isWorld ? 'the Equal Earth projection' : "Lambert's azimuthal equal-area projection";
}

function mapView(map: SamplingMap): MapView {
  const { places, colouring, own, options } = map;
  const short = (value: number, digits: number): number => Number(value.toPrecision(digits));
  const marksOf = ({ name, isPopulation, members, shares, value, ...place }: Place): MapView['places'] => {
    const [latitude, longitude] = [place.latitude, place.longitude].map((degrees) => short(degrees, 8));
    const mark = { name, latitude, longitude, samples: members.length, isNamed: isPopulation || undefined };
    if (colouring.kind === 'ancestry') return [{ ...mark, shares: shares?.map((share) => short(share, 3)) }];
    if (colouring.kind === 'values') return [{ ...mark, value: value === undefined ? null : short(value, 5) }];
    return groups(members, (sample) => colouring.groups[sample] ?? null).map(([group, { length }], at) => ({
      ...mark,
      samples: length,
      group,
      isNamed: at === 0 ? mark.isNamed : undefined,
    }));
  };
  const [title, marks] = describeMarks(map);
  const sized =
    new Set(places.map(({ members }) => members.length)).size > 1 ? ', and its area grows with their number' : '';
  const rounding = options.roundKm ? ` Places are rounded to ${options.roundKm} km.` : '';
  return {
    kind: 'map',
    id: 'map',
    title,
    caption: `${marks}${sized}. A line leads from a displaced mark to its place.${rounding}${own?.land ? '' : ' Made with Natural Earth.'}`,
    places: places.flatMap(marksOf),
    ...(colouring.kind === 'ancestry' && { parts: colouring.bars.parts, owners: colouring.bars.owners }),
    ...(colouring.kind === 'values' && { valueLabel: colouring.title }),
    borders: options.borders || undefined,
    own,
  };
}

function placeTable({ places, colouring }: SamplingMap): [Table, Cell[][]] {
  const parts = colouring.kind === 'ancestry' ? (colouring.bars.parts ?? []) : [];
  const more = parts.map((title, at) => [`cluster${at + 1}`, { title, decimals: 3 }] as [string, Table['headings'][0]]);
  if (colouring.kind === 'values')
    more.push([
      PLACES.names.includes(colouring.name) ? 'value' : colouring.name,
      { title: colouring.title, decimals: 3 },
    ]);
  const rows = places.map(({ name, latitude, longitude, members, shares, value }) => [
    ...[name, latitude, longitude, members.length],
    ...more.map((_, at) => shares?.[at] ?? value ?? null),
  ]);
  return [PLACES.plus(more), rows];
}

function method(map: SamplingMap): Method {
  const { colouring, options, own } = map;
  const what = options.level === 'pop' ? 'The middle of each population was' : 'Sampling places were';
  const rounding = options.roundKm ? ` rounded to a grid of ${options.roundKm} km and` : '';
  const source = own?.land ? '' : ', on public-domain data from Natural Earth (naturalearthdata.com)';
  const from = 'snps' in colouring && colouring.snps ? `, from ${counted(colouring.snps, 'SNP')}` : '';
  let shown = '';
  if (colouring.kind === 'values') shown = ` Colours show the mean ${colouring.phrase} of the samples${from}.`;
  if (colouring.kind === 'ancestry')
    shown = ` Pies show the mean ancestry proportions of the samples at K = ${colouring.bars.parts?.length}${from}.`;
  return { text: `${what}${rounding} mapped in ${describeProjection(map)}${source}.${shown}`, citations: [] };
}

export async function presentMap(context: ToolContext, map: SamplingMap): Promise<ToolResult> {
  const { places, colouring, frame, options } = map;
  const { labels } = context;
  // The record of the run must not give away what the rounding hides.
  if (options.roundKm) Object.assign(labels, { columns: [] });
  // With other populations than the bars had, this run's own colours would differ from theirs.
  const ofBars = colouring.kind === 'ancestry' ? colouring.bars.palette : undefined;
  if (ofBars && ofBars.length !== labels.palette.length) labels.palette = ofBars;

  const samples = sum(places, ({ members }) => members.length);
  const view = mapView(map);
  context.say(
    'Map',
    `${counted(samples, 'sample')} at ${counted(places.length, 'place')}, in ${describeProjection(map)}`,
  );
  if (options.roundKm) context.say('Rounded', `to a grid of ${options.roundKm} km`);
  checkMap(context, map);
  await writeFigure(context, view);
  const [table, rows] = placeTable(map);
  context.outputs.write(PLACES, table.bytes(rows));
  return {
    facts: {
      samples,
      places: places.length,
      snps: ('snps' in colouring && colouring.snps) || null,
      k: view.parts?.length ?? null,
      projection: frame.isWorld ? 'equal-earth' : 'azimuthal-equal-area',
      centre: { lat: frame.centre[1], lon: frame.centre[0] },
    },
    views: [
      view,
      ...(rows.length > CROWDED ? [] : [table.view({ id: 'places', title: 'Sampling places', secondary: true }, rows)]),
    ],
    methods: [method(map)],
    headlines: [{ label: 'Sampling places', value: places.length, decimals: 0 }],
  };
}
