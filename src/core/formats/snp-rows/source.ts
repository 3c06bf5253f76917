/** Opens the tables that have a header and a SNP in each row: PEAS, HapMap and HapMap3's .phased. */

import { dataError, type FailureDetails } from '../../errors.ts';
import { checkSampleCount, MAX_SAMPLES, MEGABYTE } from '../../limits.ts';
import { CellCursor, cellsOf, type Separator } from '../../text/cells.ts';
import { isSplittable } from '../../text/chunks.ts';
import { counted, firstFew, quoted } from '../../text/phrases.ts';
import {
  LINE_STARTS,
  type Line,
  type LineOptions,
  readLines,
  shrunkFile,
  type TextFile,
} from '../../text/text-file.ts';
import type { CodingName } from '../calls/codings.ts';
import { impliedChromosome } from '../companions.ts';
import { type OpenContext, type Origin, originOf, type ReadOptions, type Source } from '../reader.ts';
import { namedSamples } from '../sample-names.ts';
import { otherRow } from '../totals.ts';
import { Census, HAPMAP_EXTRA } from './census.ts';
import type { TableHeader } from './header.ts';
import type { Column, TableSettings } from './read.ts';

/** Past the limit on samples, even with two columns for each. */
const MOST_COLUMNS = 2 * MAX_SAMPLES + 10;

/** `header` is the last line before the body, if there is any. */
export function tableSource(
  settings: TableSettings,
  origin: Origin,
  header?: Pick<Line, 'number'>,
): Source<TableSettings> {
  const { file, sampleNames } = settings;
  const samples = namedSamples(sampleNames, { file: file.path, line: header?.number });
  const lineBase = { file: file.path, lines: header?.number ?? 0 };
  return { reader: 'snp-rows', settings, samples, origin, splittable: isSplittable(file), lineBase };
}

function columnCount(line: Line, separator: Separator): number {
  return new CellCursor(separator).open(line.bytes).countRest(MOST_COLUMNS);
}

/** Some programs put tabs between the leading columns and spaces between the calls. */
function settleSeparator(declared: Separator, header: Line, row: Line | undefined): Separator {
  if (declared !== '\t' || !row) return declared;
  const loose = columnCount(row, ' ');
  const strict = columnCount(header, '\t');
  return loose > strict && loose === columnCount(header, ' ') && /\S \S+\s*$/.test(row.bytes.subarray(-16).toString())
    ? ' '
    : '\t';
}

async function firstLineFrom(file: TextFile, number: number, options: LineOptions): Promise<Line | undefined> {
  for await (const line of readLines(file, options)) if (line.number >= number) return line;
  return undefined;
}

async function takeCensus(
  file: TextFile,
  header: TableHeader,
  separator: Separator,
  seriesCount: number,
): Promise<Census> {
  const census = new Census();
  let rows = 0;
  for await (const { bytes, number } of readLines(file, LINE_STARTS)) {
    if (number <= header.line) continue;
    const cursor = new CellCursor(separator === '\t' && !bytes.includes(9) ? ' ' : separator).open(bytes);
    if (otherRow(cursor)) continue;
    cursor.take(header.columns.length - 1);
    for (let series = 0; series < Math.min(seriesCount, 1000) && cursor.next(); series++)
      census.add(series, cursor.string());
    if ((++rows >= 10 && census.isEnough()) || rows === 200_000) break;
  }
  return census;
}

/** Settles how many of `names`, which follow Strand, are no samples, and says so. */
export function settleExtraCount(
  names: readonly string[],
  census: Census,
  options: ReadOptions,
  context: OpenContext,
  place: FailureDetails,
): number {
  const { declared } = options;
  const isBorneOut = declared && declared.extraColumns + declared.samples === names.length;
  const stated = options.extraColumns ?? (isBorneOut ? declared.extraColumns : undefined);
  const extraCount = stated ?? census.extraCount(names, options.inCoding);
  if (extraCount > 0 && extraCount >= names.length) {
    const problem =
      options.extraColumns === undefined
        ? `nothing after Strand holds calls in a known coding: ${firstFew(names)}. Give --in-coding, or see docs/formats.md.`
        : `--extra-columns ${extraCount} leaves no sample, since only ${counted(names.length, 'name follows', 'names follow')} Strand.`;
    throw dataError(problem, { ...place, parameter: options.extraColumns === undefined ? 'inCoding' : 'extraColumns' });
  }
  const extra = names.slice(0, extraCount);
  if (!extra.every((name) => HAPMAP_EXTRA.test(name))) {
    context.say(
      'Note',
      `${counted(extraCount, 'extra column holds', 'extra columns hold')} no sample in ${place.file}: ${firstFew(extra, 6)}`,
    );
  }
  const empty = stated === undefined ? names.slice(extraCount, extraCount + census.emptyCount(extraCount)) : [];
  if (empty.length > 0) {
    context.check({
      code: 'extra-columns',
      level: 'warning',
      seen: `${firstFew(empty)} in ${place.file} starts with no calls, and was taken for a sample.`,
      advice: `If that is wrong, give --extra-columns ${extraCount + empty.length}.`,
    });
  }
  return extraCount;
}

export function reportedCoding(coding: CodingName): string {
  return coding === 'iupac' ? 'acgt' : coding;
}

function phasedSampleNames(names: readonly string[], place: FailureDetails): string[] {
  const samples: string[] = [];
  for (let index = 0; index < names.length; index += 2) {
    const name = names[index].slice(0, -2);
    if (!/_A$/i.test(names[index]) || names[index + 1]?.toUpperCase() !== `${name.toUpperCase()}_B`) {
      throw dataError(
        `the column ${quoted(names[index])} does not start a pair of haplotypes, NAME_A and NAME_B.`,
        place,
      );
    }
    samples.push(name);
  }
  return samples;
}

function phasedChromosome(file: string, options: ReadOptions): string {
  const chrom = impliedChromosome(file, options);
  if (chrom !== undefined) return chrom;
  const problem =
    'a .phased file takes its chromosome from its name, and this name has none such as chr22. Give --chr.';
  throw dataError(problem, { file, parameter: 'chr' });
}

export async function openSnpTable(
  file: TextFile,
  header: TableHeader,
  options: ReadOptions,
  context: OpenContext,
): Promise<Source<TableSettings>> {
  const place = { file: file.path, line: header.line };
  const headerLine = await firstLineFrom(file, header.line, {});
  if (!headerLine) throw shrunkFile(file.path);
  const total = columnCount(headerLine, header.separator);
  checkSampleCount(header.format === 'phased' ? total / 2 - 1 : total - 300, place);
  const firstRow = await firstLineFrom(file, header.line + 1, { dropsComments: true, mostBytes: 16 * MEGABYTE });
  const separator = settleSeparator(header.separator, headerLine, firstRow);
  const names = cellsOf(headerLine.bytes, separator, MOST_COLUMNS).slice(header.columns.length);
  const body = { file, bodyStart: headerLine.end, separator };
  if (header.format === 'phased') {
    const samples = { sampleNames: phasedSampleNames(names, place), chrom: phasedChromosome(file.path, options) };
    return tableSource(
      { ...body, ...samples, columns: header.columns, coding: 'alleles', phased: true },
      originOf(file, 'phased'),
      headerLine,
    );
  }

  const census = await takeCensus(file, header, separator, names.length);
  const extraCount = settleExtraCount(names, census, options, context, place);
  const coding = census.coding(extraCount, file.path, options.inCoding);
  const columns = [...header.columns, ...Array<Column>(extraCount).fill('extra')];
  const origin = {
    ...originOf(file, header.format),
    coding: reportedCoding(coding),
    extraColumns: names.slice(0, extraCount),
  };
  return tableSource({ ...body, columns, sampleNames: names.slice(extraCount), coding }, origin, headerLine);
}
