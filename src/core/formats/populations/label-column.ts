/** Which column of a population table holds the population. */
import { ambiguity, dataError, type PeasError, usageError } from '../../errors.ts';
import { isNoValue, roleOf, TITLES, titleKey } from '../../genotypes/sample-columns.ts';
import { counted, firstFew, quoted } from '../../text/phrases.ts';
import type { Row } from '../../text/rows.ts';

/** In order of preference. */
export const POPULATION_TITLES = [
  /^pop(ulation)?s?$/,
  /^pop(ulation)?(code|id|label)$/,
  /^pop(ulation)?name$/,
  /^(subpop(ulation)?|group|cluster|clst|breed)s?(code|id|name|label)?$/,
];
const NEVER_A_POPULATION = [TITLES.latitude, TITLES.longitude, TITLES.colour, /^(pat|mat|sid)$/];
const SEX = /^(m|f|u|male|female|unknown)$/i;

export interface PopulationTable {
  file: string;
  /** Those that name a sample in the data. */
  rows: readonly Row[];
  /** Empty without a header. */
  titles: readonly string[];
  width: number;
  /** The column of the sample's name, after that of its family where the file is in PLINK's form. */
  keyColumns: readonly number[];
  /** The data has these families too, so the first column is there to name the sample. */
  familiesMatch: boolean;
}

export interface LabelColumn {
  /** Undefined for a table of coordinates alone. */
  column?: number;
  /** Columns that fit as well, and would give other populations. */
  rivals: number[];
}

function valuesIn({ rows }: PopulationTable, column: number): string[] {
  return [...new Set(rows.map(({ cells }) => cells[column]).filter(Boolean))];
}

/** As --pop-column takes it. */
export function columnName({ titles }: Pick<PopulationTable, 'titles'>, column: number): string {
  return titles[column] || String(column + 1);
}

export function describeColumns(table: PopulationTable, columns: readonly number[]): string {
  return firstFew(
    columns.map((column) => `${columnName(table, column)} (${firstFew(valuesIn(table, column))})`),
    6,
  );
}

const PLACE_TITLE = /site|local|locat|pop|breed|variet|colon|herd|stock|river|lake|island|countr|origin|taxon|species/;

/** Groups of several samples come first; among them a fitting title, and then words before numbers and dates. */
function likeliestFirst(table: PopulationTable, columns: readonly number[]): number[] {
  const doubts = columns.map((column) => {
    const [values, title] = [valuesIn(table, column).filter((cell) => !isNoValue(cell)), table.titles[column] ?? ''];
    const filled = table.rows.filter(({ cells }) => !isNoValue(cells[column] ?? '')).length;
    const isGrouping = values.length > 1 && values.length * 2 <= filled && filled * 2 > table.rows.length;
    const isTitledSo = roleOf(title) === 'grouping' || PLACE_TITLE.test(titleKey(title));
    const isWords = values.some((value) => /\p{L}/u.test(value)) && roleOf(title) !== 'sex';
    return 4 * Number(!isGrouping) + 2 * Number(!isTitledSo) + Number(!isWords);
  });
  return [...columns.keys()].sort((a, b) => doubts[a] - doubts[b]).map((at) => columns[at]);
}

const MOST_NAMED = 6;

function whichColumn(table: PopulationTable, columns: readonly number[]): PeasError {
  const choices = likeliestFirst(table, columns).map((column) => {
    const values = valuesIn(table, column);
    return { value: columnName(table, column), meaning: `${counted(values.length, 'group')}: ${firstFew(values)}` };
  });
  const named = choices.slice(0, MOST_NAMED).map(({ value, meaning }) => `${value} (${meaning})`);
  const more = choices.length > MOST_NAMED ? `, or ${counted(choices.length - MOST_NAMED, 'less likely column')}` : '';
  const advice = `Give --pop-column with one of: ${named.join(', ')}${more}.`;
  return ambiguity('several columns could hold the population.', advice, {
    file: table.file,
    parameter: 'popColumn',
    choices: choices.slice(0, 30),
  });
}

/** Of A+B, unless a column is titled so, the first. */
function askedFor(table: PopulationTable, wanted: string): number {
  const { file, titles, width } = table;
  const column = [titles.indexOf(wanted), titles.map(titleKey).indexOf(titleKey(wanted)), Number(wanted) - 1].find(
    (each) => Number.isInteger(each) && each >= 0 && each < width,
  );
  if (column !== undefined) return column;
  if (wanted.includes('+')) return askedFor(table, wanted.split('+')[0].trim());
  const known = titles.length > 0 ? firstFew(titles, 12) : `no header, and columns 1 to ${width}`;
  throw usageError(`--pop-column: there is no column ${quoted(wanted)}. The file has ${known}.`, {
    file,
    parameter: 'popColumn',
  });
}

/** Whether samples that share a value of `fine` always share one of `coarse`. */
function liesWithin({ rows }: PopulationTable, fine: number, coarse: number): boolean {
  const seen = new Map<string, string>();
  return rows.every(({ cells }) => {
    if (!cells[fine] || !cells[coarse]) return true;
    if (!seen.has(cells[fine])) seen.set(cells[fine], cells[coarse]);
    return seen.get(cells[fine]) === cells[coarse];
  });
}

/** Other names for the same populations are no rival, and neither is a column such as `group` that joins them. */
function byTitle(table: PopulationTable, columns: readonly number[]): LabelColumn | undefined {
  const rankOf = (column: number): number =>
    POPULATION_TITLES.findIndex((title) => title.test(titleKey(table.titles[column] ?? '')));
  const [column, ...others] = columns.filter((each) => rankOf(each) >= 0).sort((a, b) => rankOf(a) - rankOf(b));
  if (column === undefined) return undefined;
  const isRival = (other: number): boolean =>
    !liesWithin(table, column, other) || (rankOf(other) === rankOf(column) && !liesWithin(table, other, column));
  return { column, rivals: others.filter(isRival) };
}

/** Family, sample, father, mother, sex and phenotype. */
function isPedigree({ rows, width, keyColumns, titles }: PopulationTable): boolean {
  return (
    titles.length === 0 &&
    width === 6 &&
    keyColumns.at(-1) === 1 &&
    rows.every(({ cells }) => /^([012]|-9|NA)$/.test(cells[4]))
  );
}

export function labelColumn(table: PopulationTable, wanted?: string): LabelColumn {
  if (wanted !== undefined) return { column: askedFor(table, wanted), rivals: [] };
  const { file, rows, titles, keyColumns } = table;
  const columns = Array.from({ length: table.width }, (_, column) => column);
  const titled = byTitle(
    table,
    columns.filter((column) => column !== keyColumns.at(-1)),
  );
  if (titled) return titled;

  // Programs that have no family to give write 0 or the sample's own ID.
  const hasFamilies = keyColumns.at(-1) === 1 && rows.some(({ cells }) => cells[0] !== '0' && cells[0] !== cells[1]);
  if (isPedigree(table) && hasFamilies) return { column: 0, rivals: [] };
  if (isPedigree(table)) throw noFamiliesError(file);

  const hasTitle = (column: number, ...patterns: RegExp[]): boolean =>
    patterns.some((pattern) => pattern.test(titleKey(titles[column] ?? '')));
  const isSex = (column: number): boolean =>
    titles[column] ? hasTitle(column, TITLES.sex) : valuesIn(table, column).every((value) => SEX.test(value));
  const hasPlaces = columns.some((column) => hasTitle(column, TITLES.latitude));
  const never = hasPlaces ? [...NEVER_A_POPULATION, TITLES.hemisphere] : NEVER_A_POPULATION;
  const others = columns.filter((column) => !keyColumns.includes(column) && !hasTitle(column, ...never));
  const traits = others.filter((column) => isSex(column) || hasTitle(column, TITLES.ploidy, TITLES.replicate));
  // Beside coordinates, a column of numbers is more likely an altitude or a year.
  const isMeasured = (column: number): boolean =>
    hasPlaces && valuesIn(table, column).every((value) => /^[-\d.,]+$/.test(value));
  const likely = others.filter((column) => !traits.includes(column) && !isMeasured(column));
  const family = keyColumns.length === 2 && hasFamilies ? [0] : [];

  const open = others.filter((column) => !(titles[column] && traits.includes(column)));
  if (likely.length > 0 && open.length > 1) throw whichColumn(table, [...family, ...others]);
  const [column, ...rivals] = [...likely, ...family, ...(hasPlaces ? [] : traits)];
  if (column === undefined && !hasPlaces) {
    const problem = table.width === 1 ? 'the file has one column' : 'the file has no column of populations';
    throw dataError(`${problem}, but needs a sample and its population in each row.`, { file, parameter: 'pops' });
  }
  const isRival = (other: number): boolean =>
    traits.includes(other)
      ? !titles[other]
      : !table.familiesMatch && !titles[other] && valuesIn(table, other).length * 2 <= rows.length;
  const differs = (other: number): boolean => !liesWithin(table, column, other) || !liesWithin(table, other, column);
  return { column, rivals: rivals.filter((other) => isRival(other) && differs(other)) };
}

export function noFamiliesError(file?: string): PeasError {
  const problem = "the family IDs name no population: they are 0, or only repeat the samples' IDs.";
  return dataError(`${problem} Give --pops a file with each sample and its population.`, { file, parameter: 'pops' });
}
