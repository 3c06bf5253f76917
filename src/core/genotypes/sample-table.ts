/** All that is known of the samples. A sheet's cells are read only when a tool asks, so a bad one stops no other tool. */
import { dataError, usageError } from '../errors.ts';
import { firstFew, quoted } from '../text/phrases.ts';
import { type Coordinates, readCoordinates } from './coordinates.ts';
import { membersOf, onePopulation, type Populations, populationOf } from './populations.ts';
import { type Column, isNoValue, type Role, roleOf, titleKey } from './sample-columns.ts';
import type { Sample } from './samples.ts';

export type Sex = 'male' | 'female';

/** Groups of whole populations. */
export interface Grouping {
  column: string;
  /** Undefined where no sample of the population has a value. */
  ofPopulation: (string | undefined)[];
}

/** A data set will do. */
type Described = { samples: readonly Pick<Sample, 'name' | 'pedigree' | 'columns'>[]; populations?: Populations };

const SEXES: [Sex, RegExp][] = [
  ['male', /^(1|m|male|man|♂)$/i],
  ['female', /^(2|f|female|woman|♀)$/i],
];

export function sexIn(cell = ''): Sex | undefined {
  return SEXES.find(([, spellings]) => spellings.test(cell))?.[0];
}

/** Takes a decimal comma too. NaN for anything but a number. */
function numberIn(cell: string): number {
  const text = cell.replace('\u2212', '-').replace(',', '.');
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : Number.NaN;
}

/** Many steps of a run ask for the table of the same samples. */
const columnsOfSamples = new WeakMap<Described['samples'], Column[]>();

function columnsOf(samples: Described['samples']): Column[] {
  const titles = new Set(samples.flatMap(({ columns = {} }) => Object.keys(columns)));
  return [...titles].map((title) => ({
    title,
    cells: samples.map(({ columns }) => {
      const cell = columns && Object.hasOwn(columns, title) ? columns[title] : '';
      return isNoValue(cell) ? undefined : cell.normalize('NFC');
    }),
  }));
}

/** Every list has an entry for each sample, undefined where nothing is known, unless it says otherwise. */
export class SampleTable {
  readonly names: string[];
  readonly populations: Populations;
  /** Of the sheet, in its order. A column without a title goes by its number. */
  readonly columns: Column[];
  private readonly samples: Described['samples'];

  constructor({ samples, populations = onePopulation(samples.length) }: Described) {
    this.samples = samples;
    this.names = samples.map(({ name }) => name);
    this.populations = populations;
    this.columns = columnsOfSamples.get(samples) ?? columnsOf(samples);
    columnsOfSamples.set(samples, this.columns);
  }

  /** The name of each sample's population. */
  labels(): (string | undefined)[] {
    return this.names.map((_, sample) =>
      this.populations.labelled ? populationOf(this.populations, sample) : undefined,
    );
  }

  /** The first column with this role. */
  columnFor(role: Role): Column | undefined {
    return this.columns.find(({ title }) => roleOf(title) === role);
  }

  /** The column that a user means. The error names the flag and the columns that there are. */
  columnNamed(wanted: string, flag: string, parameter: string): Column {
    const column =
      this.columns.find(({ title }) => title === wanted) ??
      this.columns.find(({ title }) => titleKey(title) === titleKey(wanted));
    if (column) return column;
    const titles = this.columns.map(({ title }) => title);
    const known = titles.length > 0 ? `The table has ${firstFew(titles, 12)}.` : 'Give a population table with --pops.';
    throw usageError(`${flag}: there is no column ${quoted(wanted)}. ${known}`, { parameter });
  }

  /** From the sheet, else from the genotype file. 1 and 2 are as in PLINK; a sheet's 0 and 1 could mean either. */
  sex(): (Sex | undefined)[] {
    const { cells = [] } = this.columnFor('sex') ?? {};
    const isUnclear = cells.includes('0') && cells.includes('1') && !cells.includes('2');
    return this.samples.map(({ pedigree }, sample) => sexIn(isUnclear ? '' : cells[sample]) ?? sexIn(pedigree?.sex));
  }

  /** As the sheet states it. */
  ploidy(): (number | undefined)[] {
    const { cells = [] } = this.columnFor('ploidy') ?? {};
    return this.names.map((_, sample) => {
      const cell = cells[sample]?.toLowerCase();
      const word = ['haploid', 'diploid', 'triploid', 'tetraploid'].indexOf(cell ?? '') + 1;
      return cell === undefined ? undefined : word || Number(/^(\d+)(\.0|[nx])?$/.exec(cell)?.[1]);
    });
  }

  /**
   * Sets of two or more samples that are one individual. A cell names the sample that it repeats, or the individual.
   * Yes and no, or a count such as 1 and 2, name nobody.
   */
  replicates(): number[][] {
    const { cells = [] } = this.columnFor('replicate') ?? {};
    const numbers = new Map(this.names.map((name, sample) => [name.normalize('NFC'), sample]));
    if (cells.every((cell = '') => /^([0-3]?|y|n|yes|no|true|false|[a-c]|r(ep)?[0-3])$/i.test(cell))) return [];
    const sets = new Map<string, number[]>();
    for (const [name, sample] of numbers) {
      const chain = [name];
      let next = cells[sample];
      for (; next !== undefined && !chain.includes(next); next = cells[numbers.get(next) ?? -1]) chain.push(next);
      // Samples that name each other end in a ring, for which its first name stands.
      const individual = next === undefined ? chain[chain.length - 1] : chain.slice(chain.indexOf(next)).sort()[0];
      if (!sets.get(individual)?.push(sample)) sets.set(individual, [sample]);
    }
    return [...sets].flatMap(([individual, set]) =>
      set.length > 1 && !/^(no?|none|false)$/i.test(individual) ? [set] : [],
    );
  }

  hasPlaces(): boolean {
    return this.columnFor('latitude') !== undefined && this.columnFor('longitude') !== undefined;
  }

  /** Undefined without the two columns. Throws for a cell that is no coordinate. */
  places(): Coordinates | undefined {
    return this.hasPlaces() ? readCoordinates(this) : undefined;
  }

  /** Those without a role whose cells are all numbers, such as the variables of an environment. */
  numericColumns(): Column[] {
    return this.columns.filter(({ title, cells }) => {
      const given = cells.filter((cell) => cell !== undefined);
      return !roleOf(title) && given.length > 0 && given.every((cell) => !Number.isNaN(numberIn(cell)));
    });
  }

  /** The column that a flag names, as numbers. Throws for a cell that is none. */
  numbers(wanted: string, flag: string, parameter: string): { title: string; values: (number | undefined)[] } {
    const { title, cells } = this.columnNamed(wanted, flag, parameter);
    const values = cells.map((cell) =>
      cell === undefined || /^(n\/?a|nan|null)$/i.test(cell) ? undefined : numberIn(cell),
    );
    const bad = values.findIndex(Number.isNaN);
    if (bad < 0) return { title, values };
    const problem = `the ${title} of ${this.names[bad]}, ${quoted(cells[bad] as string)}, is not a number.`;
    throw dataError(`${flag}: ${problem}`, { parameter });
  }

  /** For each population, the different values of its samples. */
  valuesByPopulation({ cells }: Column): string[][] {
    return membersOf(this.populations).map((members) => [...new Set(members.flatMap((sample) => cells[sample] ?? []))]);
  }

  /** The first column whose title speaks of a grouping, and that joins some of the populations but not all. */
  grouping(): Grouping | undefined {
    for (const column of this.columns.filter(({ title }) => roleOf(title) === 'grouping')) {
      const values = this.valuesByPopulation(column);
      const ofPopulation = values.map(([value]) => value);
      // After --pop-column region+pop, the names that the regions reuse are no groups.
      const isInNames = this.populations.names.every((name, at) => `_${name}_`.includes(`_${ofPopulation[at]}_`));
      if (isInNames && /^pop/.test(titleKey(column.title))) continue;
      const named = ofPopulation.filter((value) => value !== undefined);
      const count = new Set(named).size;
      if (values.every(({ length }) => length <= 1) && count > 1 && count < named.length)
        return { column: column.title, ofPopulation };
    }
    return undefined;
  }

  /** The grouping of --group-column. */
  groupingBy(wanted: string): Grouping {
    const column = this.columnNamed(wanted, '--group-column', 'groupColumn');
    const values = this.valuesByPopulation(column);
    const split = values.findIndex(({ length }) => length > 1);
    if (split < 0) return { column: column.title, ofPopulation: values.map(([value]) => value) };
    const problem = `the samples of ${this.populations.names[split]} are in ${firstFew(values[split])}`;
    throw dataError(`--group-column ${column.title}: a group must hold whole populations, but ${problem}.`, {
      parameter: 'groupColumn',
    });
  }

  /** For each population, the first value of the `color` column, as it is written there. */
  colours(): (string | undefined)[] {
    const column = this.columnFor('colour');
    return column ? this.valuesByPopulation(column).map(([value]) => value) : [];
  }
}

export function sampleTable(data: Described): SampleTable {
  return new SampleTable(data);
}

/** As a .fam has them. Where nothing tells the sex, a pedigree's own code stays. */
export function plinkSexes(samples: Described['samples']): string[] {
  const codes = { male: '1', female: '2' };
  return sampleTable({ samples })
    .sex()
    .map((sex, sample) => (sex ? codes[sex] : (samples[sample].pedigree?.sex ?? '0')));
}
