/** What in a sheet was not understood, or looks like a slip. */
import { group } from 'd3-array';
import { PeasError } from '../../core/errors.ts';
import { type Coordinates, type Location, type Stray, straysAmong } from '../../core/genotypes/coordinates.ts';
import { membersOf } from '../../core/genotypes/populations.ts';
import { roleOf, titleKey } from '../../core/genotypes/sample-columns.ts';
import type { SampleTable } from '../../core/genotypes/sample-table.ts';
import { counted, firstFew, grouped } from '../../core/text/phrases.ts';
import type { InputValues } from '../../framework/input-parameters.ts';
import type { Job } from '../../jobs/job.ts';

/** Names the columns that mean nothing by themselves, and the cells of sex and ploidy that were not understood. */
function checkColumns(job: Job, table: SampleTable, { popColumn = '', where = '' }: InputValues): void {
  const [labels, named] = [table.labels(), `${popColumn},${where}`.split(/[+,=]/).map(titleKey)];
  const idle = table.columns.filter(
    ({ title, cells }) =>
      (!roleOf(title) || (roleOf(title) === 'replicate' && table.replicates().length === 0)) &&
      !/^(\d+|fid|iid|sid|pat|mat|id|name|sample)$/.test(titleKey(title)) &&
      !named.includes(titleKey(title)) &&
      cells.some((cell, sample) => cell !== labels[sample]?.normalize('NFC')),
  );
  if (idle.length > 0)
    job.say(
      'Columns',
      `${firstFew(
        idle.map(({ title }) => title),
        8,
      )}: used only where a flag names them`,
    );

  if (!table.columnFor('sex') && !table.columnFor('ploidy')) return;
  const ploidy = table.ploidy();
  const unknown = [
    ['sex', table.sex().map((sex) => sex === undefined), 'Their sex is taken as unknown; write M and F.'],
    [
      'ploidy',
      ploidy.map((each) => each !== 1 && each !== 2),
      'Only 1 and 2 can be used, so their calls are read as the file has them.',
    ],
  ] as const;
  for (const [role, isUnknown, effect] of unknown) {
    const { title, cells = [] } = table.columnFor(role) ?? {};
    const odd = table.names.flatMap((name, sample) =>
      isUnknown[sample] && !/^(|0|u|unk|unknown|nd|-9)$/i.test(cells[sample] ?? '') ? `${name} (${cells[sample]})` : [],
    );
    const seen = `The column ${title} was not understood for ${counted(odd.length, 'sample')}: ${firstFew(odd)}.`;
    if (odd.length > 0) job.check({ code: 'unread-cells', level: role === 'sex' ? 'note' : 'warning', seen, effect });
  }
}

/** By sample: those far from the rest of their population, or whose place is far from all other places. */
function straySamples({ populations }: SampleTable, { ofSample }: Coordinates): Map<number, Stray & { from: string }> {
  const found = new Map<number, Stray & { from: string }>();
  const located = [...ofSample.keys()].filter((sample) => ofSample[sample]);
  const places = [...group(located, (sample) => JSON.stringify(ofSample[sample])).values()];
  const among = (sets: number[][], from: string): void => {
    for (const stray of straysAmong(sets.map(([sample]) => ofSample[sample] as Location))) {
      for (const sample of sets[stray.index])
        if (stray.slip || !found.has(sample)) found.set(sample, { ...stray, from });
    }
  };
  if (places.length > 3) among(places, 'the other places');
  // An outgroup may well come from afar.
  for (const [sample, { slip }] of found) if (!slip) found.delete(sample);
  for (const [population, members] of membersOf(populations).entries()) {
    const own = members.filter((sample) => ofSample[sample]).map((sample) => [sample]);
    if (own.length > 2 && populations.labelled) among(own, `the rest of ${populations.names[population]}`);
  }
  return found;
}

function checkPlaces(job: Job, table: SampleTable, level: 'warning' | 'note'): void {
  const [lat, lon] = [table.columnFor('latitude'), table.columnFor('longitude')];
  if (!lat || !lon) return;
  const effect = 'A wrong place moves its whole population, on a map and in distances between places.';
  let coordinates: Coordinates;
  try {
    coordinates = table.places() as Coordinates;
  } catch (error) {
    if (!(error instanceof PeasError)) throw error;
    job.check({
      code: 'coordinates',
      level,
      seen: error.failure.problem,
      effect: 'No place can be used until that is mended.',
    });
    return;
  }
  const causes = {
    latitude: `the sign of ${lat.title} seems wrong`,
    longitude: `the sign of ${lon.title} seems wrong`,
    both: `the signs of ${lat.title} and ${lon.title} seem wrong`,
    swapped: `${lat.title} and ${lon.title} seem swapped`,
    zero: `${lat.title} and ${lon.title} are 0, which often stands for an unknown place`,
  };
  for (const [slip, some] of group(straySamples(table, coordinates), ([, stray]) => stray.slip)) {
    const [[first, { km, from }], ...others] = some;
    const likewise =
      others.length > 0
        ? ` Likewise ${firstFew(
            others.map(([sample]) => table.names[sample]),
            5,
          )}.`
        : '';
    const place = `${lat.title} ${lat.cells[first]}, ${lon.title} ${lon.cells[first]}`;
    const seen = `${table.names[first]} (${place}) lies ${grouped(Number(km.toPrecision(2)))} km from ${from}${slip ? `: ${causes[slip]}` : ''}.${likewise}`;
    const advice = slip && 'Correct the sheet, or leave the cells empty.';
    job.check({ code: 'coordinates', level: slip ? level : 'note', seen, effect, advice });
  }
  const halves = table.names.filter(
    (_, sample) => (lat.cells[sample] === undefined) !== (lon.cells[sample] === undefined),
  );
  if (halves.length === 0) return;
  const seen = `${counted(halves.length, 'sample has', 'samples have')} only one of ${lat.title} and ${lon.title}, and so no place: ${firstFew(halves)}.`;
  job.check({ code: 'coordinates', level, seen });
}

export function checkSheet(job: Job, table: SampleTable, values: InputValues, ignoresPlaces = false): void {
  checkColumns(job, table, values);
  checkPlaces(job, table, ignoresPlaces ? 'note' : 'warning');
}
