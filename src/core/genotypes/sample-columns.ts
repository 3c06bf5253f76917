/** What a population file says of its samples beyond their population. Columns are found by title. */
import { dataError, usageError } from '../errors.ts';
import { firstFew, quoted } from '../text/phrases.ts';
import { membersOf, type Populations } from './populations.ts';
import type { Sample } from './samples.ts';

/** A data set will do. */
export interface LabelledSamples {
  samples: readonly Sample[];
  populations: Populations;
}

/** Titles are the same when their keys are: `Super Population` and `super_population`. */
export function titleKey(title: string): string {
  return title.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
}

const IN_DEGREES = '(dd|deg|degrees|dec|decimal|decimaldegrees|wgs84|[nsew])?';

/** What the keys of titles look like. */
export const TITLES = {
  latitude: new RegExp(`^(decimal|dec|gps|geo)?(lat|latitude)${IN_DEGREES}$`),
  longitude: new RegExp(`^(decimal|dec|gps|geo)?(lon|long|lng|longitude)${IN_DEGREES}$`),
  colour: /^(pop(ulation)?)?colou?rs?$/,
  sex: /^(sex|gender)$/,
  grouping:
    /^((super|meta)?(pop|population|group)|grouping|region|continent|cluster|(sub)?species|lineage|clade|ecotype)s?(code|id|name|label)?$/,
};

export function isNoValue(cell: string): boolean {
  return /^(NA|N\/A|#N\/A|[.?-]|)$/.test(cell);
}

/** In the order of the file. A column without a title goes by its number. */
export function columnTitles(samples: readonly Sample[]): string[] {
  const titles = new Set<string>();
  for (const { columns } of samples) for (const title of Object.keys(columns ?? {})) titles.add(title);
  return [...titles];
}

export function titleLike(samples: readonly Sample[], pattern: RegExp): string | undefined {
  return columnTitles(samples).find((title) => pattern.test(titleKey(title)));
}

/** The title that a user means. The error names the flag and the columns that there are. */
export function titleNamed(samples: readonly Sample[], wanted: string, flag: string, parameter: string): string {
  const titles = columnTitles(samples);
  const title = titles.includes(wanted) ? wanted : titles.find((each) => titleKey(each) === titleKey(wanted));
  if (title !== undefined) return title;
  const known = titles.length > 0 ? `The table has ${firstFew(titles, 12)}.` : 'Give a population table with --pops.';
  throw usageError(`${flag}: there is no column ${quoted(wanted)}. ${known}`, { parameter });
}

/** For each sample. Undefined where its cell is empty or NA. */
export function cellsOfColumn(samples: readonly Sample[], title: string): (string | undefined)[] {
  return samples.map(({ columns }) => {
    const cell = columns && Object.hasOwn(columns, title) ? columns[title] : '';
    return isNoValue(cell) ? undefined : cell.normalize('NFC');
  });
}

function valuesByPopulation({ samples, populations }: LabelledSamples, title: string): string[][] {
  const cells = cellsOfColumn(samples, title);
  return membersOf(populations).map((members) => [...new Set(members.flatMap((sample) => cells[sample] ?? []))]);
}

/** Groups of whole populations. */
export interface Grouping {
  column: string;
  /** Undefined where no sample of the population has a value. */
  ofPopulation: (string | undefined)[];
}

/** The first column whose title speaks of a grouping, and that joins some of the populations but not all. */
export function findGrouping(data: LabelledSamples): Grouping | undefined {
  for (const column of columnTitles(data.samples).filter((title) => TITLES.grouping.test(titleKey(title)))) {
    const values = valuesByPopulation(data, column);
    const ofPopulation = values.map(([value]) => value);
    const named = ofPopulation.filter((value) => value !== undefined);
    const count = new Set(named).size;
    if (values.every(({ length }) => length <= 1) && count > 1 && count < named.length) return { column, ofPopulation };
  }
  return undefined;
}

/** The grouping of --group-column. */
export function groupingBy(data: LabelledSamples, wanted: string): Grouping {
  const column = titleNamed(data.samples, wanted, '--group-column', 'groupColumn');
  const values = valuesByPopulation(data, column);
  const split = values.findIndex(({ length }) => length > 1);
  if (split < 0) return { column, ofPopulation: values.map(([value]) => value) };
  const problem = `the samples of ${data.populations.names[split]} are in ${firstFew(values[split])}`;
  throw dataError(`--group-column ${column}: a group must hold whole populations, but ${problem}.`, {
    parameter: 'groupColumn',
  });
}

/** By population, the first value of the `color` column, as it is written there. */
export function populationColours(data: LabelledSamples): Map<string, string> {
  const title = titleLike(data.samples, TITLES.colour);
  const values = title === undefined ? [] : valuesByPopulation(data, title);
  return new Map(values.flatMap(([value], index) => (value ? [[data.populations.names[index], value]] : [])));
}
