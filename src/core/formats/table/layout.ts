/** Which way a plain table lies, where its calls start, and how they are coded. */

import { ambiguity, dataError } from '../../errors.ts';
import { CellCursor } from '../../text/cells.ts';
import { counted, firstFew, quoted } from '../../text/phrases.ts';
import { commonest } from '../../text/rows.ts';
import { LINE_STARTS, type Line, readLines, type TextFile } from '../../text/text-file.ts';
import { type CodingName, isMissingWord, type TableCoding } from '../calls/codings.ts';
import {
  clearCoding,
  DART_ID,
  type DigitCounts,
  doubtOfCounts,
  heterozygoteQuestion,
  TESTED_SNPS,
} from '../calls/heterozygote.ts';
import { wholeLines } from '../first-lines.ts';
import { dominantError, microsatelliteError } from '../misreading.ts';
import { checkRoomForSnps, remainingTitles } from '../named-snps.ts';
import type { OpenContext, ReadOptions } from '../reader.ts';
import { Census } from '../snp-rows/census.ts';
import { otherRow } from '../totals.ts';
import { CALL, type Grid, labelOf, MICROSATELLITE, SEEN_COLUMNS } from './grid.ts';
import {
  isKnownTitle,
  isNeutral,
  looksLikeSamples,
  looksLikeSnps,
  pairedTitles,
  sampleField,
  snpField,
  trailingCount,
} from './titles.ts';

/** Unlike a PEAS table, a plain one with 0, 1 and 2 counts alleles. `from` is the first series that holds calls. */
function plainCoding(census: Census, from: number, file: string, declared?: TableCoding): CodingName {
  if (declared) return census.coding(from, file, declared);
  const times = (pattern: RegExp): number => census.times(from, pattern);
  const likeliest = census.likeliestFrom(from);
  if (likeliest === '1122') return times(/^(0.?1|1.?0)$/) > times(/^(1.?2|2.?1)$/) || times(/2/) === 0 ? 'vcf' : '1122';
  if (likeliest !== '012' && likeliest !== '123') return likeliest;

  const details = { file, parameter: 'inCoding' };
  if (times(/^4$/) > 0) {
    throw dataError(
      'the calls go up to 4, as in polyploids or where bases are numbered. Only diploid and haploid calls, coded 0, 1, 2 or as letters, are read.',
      { file },
    );
  }
  if (times(/^3$/) > 0) {
    const choices = [{ value: '123', meaning: '1 and 2 are the homozygotes, 3 is the heterozygote, 0 is missing' }];
    const advice = 'Give --in-coding 123 if it is the heterozygote. If it marks missing data, replace it by NA.';
    throw ambiguity('the calls include 3, which no count of alleles in a diploid reaches.', advice, {
      ...details,
      choices,
    });
  }
  census.askOfMinusOne(from, file);
  if (times(/^2$/) > 0) return '012';
  throw dominantError(
    'the calls examined are only 0 and 1',
    details,
    'If they count the alleles of SNPs, give --in-coding 012.',
  );
}

export interface Layout {
  file: TextFile;
  separator: Grid['separator'];
  rowsAre: 'snps' | 'samples';
  /** The titles of the columns before the calls. */
  leading: string[];
  /** And of those after them. */
  trailing: string[];
  /** Of the samples or SNPs in the columns. */
  names: string[];
  /** By label, what the rows under the header say of each name. */
  described: { label: string; line: number; cells: string[] }[];
  /** The last line above the calls. */
  above: Pick<Line, 'number' | 'end'>;
  coding: CodingName;
  /** Two columns of numbers make a call. */
  isNumbered: boolean;
}

const MOST_LEADING = 40;
const ENOUGH_CELLS = 200_000;
const TESTED_SAMPLES = 200;

async function takeCensus(file: TextFile, { separator, rows }: Grid, from: number, end: number): Promise<Census> {
  const census = new Census();
  let cellCount = 0;
  for await (const { bytes, number } of readLines(file, LINE_STARTS)) {
    if (number < rows[0].line) continue;
    const cursor = new CellCursor(separator);
    if (otherRow(cursor.open(bytes))) continue;
    const cells = cursor.open(bytes).take(Math.min(end, SEEN_COLUMNS));
    for (let column = from; column < cells.length; column++) census.add(column - from, cells[column]);
    cellCount += cells.length;
    if (cellCount > ENOUGH_CELLS || census.isEnough()) break;
  }
  return census;
}

/** Titles and names speak for one way or the other. Where they are silent or differ, the user must say. */
function directionOf(
  grid: Grid,
  leading: readonly string[],
  names: readonly string[],
  file: string,
): Layout['rowsAre'] {
  const [across, down] = [names.slice(0, 100), grid.rows.map(({ cells }) => cells[0])];
  const labels = grid.described.map(labelOf);
  const forSnps = leading.some(snpField) || labels.some(sampleField) || looksLikeSnps(down) || looksLikeSamples(across);
  const forSamples =
    leading.some(sampleField) || labels.some(snpField) || looksLikeSnps(across) || looksLikeSamples(down);
  if (leading.some((title) => snpField(title) === 'pos') && !labels.some(snpField)) return 'snps';
  if (forSnps !== forSamples) return forSnps ? 'snps' : 'samples';
  const choices = [
    { value: 'snps', meaning: `SNPs in rows: ${quoted(down[0])} is a SNP, ${quoted(across[0])} a sample` },
    { value: 'samples', meaning: `samples in rows: ${quoted(down[0])} is a sample, ${quoted(across[0])} a SNP` },
  ];
  const advice = `Give --in-layout snps if ${quoted(down[0])} is a SNP, or --in-layout samples if it is a sample.`;
  throw ambiguity('this table of calls does not show whether its rows are SNPs or samples.', advice, {
    file,
    parameter: 'inLayout',
    choices,
  });
}

function refuseMicrosatellites({ header, rows }: Grid, file: string): void {
  const end = header.cells.length - trailingCount(header.cells);
  const last = rows.flatMap(({ cells }) => cells.slice(end - 2, end));
  const lengths = last.filter((cell) => MICROSATELLITE.test(cell));
  if (lengths.length * 2 > last.length)
    throw microsatelliteError(`the calls are lengths, such as ${quoted(lengths[0])}`, { file });
}

/** Where two columns of single letters or of numbers make a call: how many columns stand before them. */
function startOfPairs(titles: readonly string[], { rows }: Grid, known: number): number | undefined {
  const areAlleles = (column: number): boolean =>
    rows.every(({ cells }) => /^(.?|-?\d{1,3}|NA)$/.test(cells[column] ?? ''));
  for (let first = known; first < Math.min(MOST_LEADING, titles.length - 1); first++) {
    if (areAlleles(first) && areAlleles(first + 1) && pairedTitles(titles.slice(first))) return first;
  }
  return undefined;
}

/** For the first SNPs, how often each has 0, 1 and 2 among the first samples. */
async function countDigits({ file, separator, above, leading, names, rowsAre }: Layout): Promise<DigitCounts[]> {
  const [mostRows, mostColumns] = rowsAre === 'snps' ? [TESTED_SNPS, TESTED_SAMPLES] : [TESTED_SAMPLES, TESTED_SNPS];
  const snps: DigitCounts[] = [];
  const cursor = new CellCursor(separator);
  let row = 0;
  for await (const { bytes, number } of readLines(file, LINE_STARTS)) {
    if (number <= above.number || otherRow(cursor.open(bytes))) continue;
    cursor.open(bytes).take(leading.length);
    for (let column = 0; column < Math.min(mostColumns, names.length) && cursor.next(); column++) {
      const [digit, snp] = [bytes[cursor.start] - 48, rowsAre === 'snps' ? row : column];
      snps[snp] ??= [0, 0, 0];
      if (cursor.end > cursor.start && digit >= 0 && digit <= 2) snps[snp][digit]++;
    }
    if (++row === mostRows) break;
  }
  return snps;
}

/** 0, 1 and 2 count alleles, unless DArT's names or the calls themselves say otherwise. */
async function checkCounts(layout: Layout, { rows }: Grid, context: OpenContext): Promise<void> {
  const counts = await countDigits(layout);
  const clear = clearCoding(counts);
  const named = [layout.names[0], ...rows[0].cells.slice(0, layout.leading.length)].find((cell) => DART_ID.test(cell));
  if (clear === '012') return;
  if (!clear && !named) {
    const check = doubtOfCounts(counts, layout.file.path);
    if (check) context.check(check);
    return;
  }
  const doubt = clear
    ? 'the calls fit Hardy-Weinberg proportions far better if 2 is the heterozygote than if 0, 1 and 2 count alleles.'
    : `${quoted(named ?? '')} is a name from DArT, whose 2 is the heterozygote, but the calls may have been turned into counts.`;
  throw heterozygoteQuestion(doubt, layout.file.path);
}

/** R leaves out the corner cell. Where a title was lost instead, the last leading title comes to stand over calls. */
function refuseShifted(titles: readonly string[], lastKnown: number, { header, rows }: Grid, file: string): void {
  const naming = titles
    .slice(0, lastKnown + 1)
    .findIndex((title) => isNeutral(title) || /^(id|pos|name)$/.test(snpField(title) ?? sampleField(title) ?? ''));
  const repeats = naming >= 0 && new Set(rows.map(({ cells }) => cells[naming])).size < rows.length;
  if (!repeats || !rows.every(({ cells }) => CALL.test(cells[lastKnown]) || isMissingWord(cells[lastKnown] ?? '')))
    return;
  const problem = `the header has one title fewer than the rows have columns, and calls then stand under ${quoted(titles[lastKnown])}.`;
  throw dataError(`${problem} Give each column its title.`, { file, line: header.line });
}

/** Without a header, the rows are samples unless they are named as SNPs are. What the columns are is numbered. */
async function untitledLayout(file: TextFile, grid: Grid, options: ReadOptions, context: OpenContext): Promise<Layout> {
  const { separator, rows } = grid;
  const rowsAre = options.inLayout ?? (looksLikeSnps(rows.map(({ cells }) => cells[0])) ? 'snps' : 'samples');
  const first = 1 + (options.extraColumns ?? 0);
  const lines = await wholeLines(file, 30, rows[0].line);
  const width = commonest(lines.map(({ bytes }) => new CellCursor(separator).open(bytes).countRest())).value;
  if (first >= width)
    throw dataError('--extra-columns leaves no column for calls.', { file: file.path, parameter: 'extraColumns' });
  checkRoomForSnps(width, context);
  const census = await takeCensus(file, grid, first, width);
  return {
    file,
    separator,
    rowsAre,
    leading: Array(first).fill(''),
    trailing: [],
    names: Array.from({ length: width - first }, (_, column) => (rowsAre === 'snps' ? 'sample' : 'snp') + (column + 1)),
    described: [],
    above: { number: 0, end: 0 },
    coding: plainCoding(census, 0, file.path, options.inCoding),
    isNumbered: false,
  };
}

export async function layoutOf(
  file: TextFile,
  grid: Grid,
  options: ReadOptions,
  context: OpenContext,
): Promise<Layout> {
  const layout = await (grid.header.line === 0 ? untitledLayout : titledLayout)(file, grid, options, context);
  if (layout.coding === '012' && !options.inCoding) await checkCounts(layout, grid, context);
  return layout;
}

async function titledLayout(file: TextFile, grid: Grid, options: ReadOptions, context: OpenContext): Promise<Layout> {
  const { separator, header, described, rows } = grid;
  refuseMicrosatellites(grid, file.path);
  const whole = await wholeLines(file, 30, header.line);
  const lines = [header, ...described].map(({ line }) => whole.find(({ number }) => number === line));
  if (!lines.every((line) => line !== undefined))
    throw dataError('too many rows stand between the header and the calls.', { file: file.path, line: header.line });
  const cursorOf = ({ bytes }: Line): CellCursor => new CellCursor(separator).open(bytes);
  const [titles, ...others] = lines.map((line) => remainingTitles(cursorOf(line), context));
  titles[0] = titles[0].replace(/^#\s*/, '');
  const width = commonest(
    whole.filter(({ number }) => number >= rows[0].line).map((line) => cursorOf(line).countRest()),
  ).value;
  // The second title of the last pair may be empty. Otherwise R has left out the corner cell.
  const lacksCorner = width === titles.length + 1 && titles.at(-2) !== '';
  if (width === titles.length + 1) titles.splice(lacksCorner ? 0 : titles.length, 0, '');

  const trailing = titles.splice(titles.length - trailingCount(titles));
  const lastKnown = titles.slice(0, Math.min(MOST_LEADING, titles.length - 1)).findLastIndex(isKnownTitle);
  if (lacksCorner && options.extraColumns === undefined) refuseShifted(titles, lastKnown, grid, file.path);
  const isNamedLast = trailing.some(
    (title) => isNeutral(title) || sampleField(title) === 'name' || snpField(title) === 'id',
  );
  const known = Math.max(lastKnown + 1, isNamedLast && titles[0] !== '' ? 0 : 1);
  const stated = options.extraColumns === undefined ? undefined : options.extraColumns + 1;
  const pairs =
    options.inCoding && options.inCoding !== 'acgt' ? undefined : startOfPairs(titles, grid, stated ?? known);
  const census = await takeCensus(file, grid, stated ?? known, titles.length);
  const first = stated ?? pairs ?? known + census.extraCount(titles.slice(known), options.inCoding);
  if (first >= titles.length) {
    const problem = `none of the ${counted(titles.length, 'column')} is left for calls in a known coding: ${firstFew(titles.slice(1))}.`;
    throw dataError(`${problem} Give --in-coding or --extra-columns.`, { file: file.path, line: header.line });
  }
  const isPaired = pairs === first;
  const names = (isPaired && pairedTitles(titles.slice(first))) || titles.slice(first);
  const leading = titles.slice(0, first);
  const from = first - (stated ?? known);
  return {
    file,
    separator,
    rowsAre: options.inLayout ?? directionOf(grid, [...leading, ...trailing], names, file.path),
    leading,
    trailing,
    names,
    described: described.map((row, index) => ({
      label: labelOf(row),
      line: row.line,
      cells: names.map((_, column) => others[index][first + column * (isPaired ? 2 : 1)] ?? ''),
    })),
    above: lines[lines.length - 1],
    coding: isPaired ? 'alleles' : plainCoding(census, from, file.path, options.inCoding),
    isNumbered: isPaired && census.times(from, /^[1-9]\d*$/) > census.times(from, /^[A-Z]$/),
  };
}
