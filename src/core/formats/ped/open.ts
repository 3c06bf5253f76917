/** PLINK's text format, which Haploview calls linkage format: six columns for the sample, then two for each SNP. */

import { dataError, type FailureDetails } from '../../errors.ts';
import { CellCursor, cellsOf, type Separator } from '../../text/cells.ts';
import { counted, grouped } from '../../text/phrases.ts';
import { type LineOptions, readLines, type TextFile } from '../../text/text-file.ts';
import { type Coding, codingNamed } from '../calls/codings.ts';
import { companion, hasEnding, impliedChromosome, prefixOf } from '../companions.ts';
import { widthError } from '../fields.ts';
import { looseSeparatorOf } from '../first-lines.ts';
import {
  isPedigreeHeader,
  noteSexChromosomes,
  PEDIGREE_COLUMNS,
  sampleOf,
  withDistinctNames,
} from '../plink/pedigree.ts';
import { type Head, type OpenContext, originOf, type ReadOptions, type Source } from '../reader.ts';
import type { ListedSnp, SampleRow } from '../sample-rows/table.ts';
import { cellReader } from '../sample-rows/table.ts';
import { openSampleTable } from '../sample-rows/transpose.ts';
import { readSnpMap } from '../snp-map.ts';
import { namingComments } from '../totals.ts';

const SEX = /^(-?\d|[MF]|NA|)$/i;

/** The six columns cut at tabs alone, where that leaves a space in a name and a sex in its place. */
function tabbedPedigree(bytes: Buffer, separator: Separator): { cells: string[]; rest: number } | undefined {
  if (separator !== ' ' || !bytes.subarray(0, 1000).includes(9)) return undefined;
  const cursor = new CellCursor('\t').open(bytes, 0, Math.min(bytes.length, 8192));
  const cells = cursor.take(PEDIGREE_COLUMNS);
  const fits = cursor.rest < cursor.lineEnd && SEX.test(cells[4]) && cells.some((cell) => cell.includes(' '));
  return fits ? { cells, rest: cursor.rest } : undefined;
}

function firstCells(bytes: Buffer, separator: Separator): string[] {
  const tabbed = tabbedPedigree(bytes, separator);
  return tabbed
    ? [...tabbed.cells, ...cellsOf(bytes.subarray(tabbed.rest), separator, 10)]
    : cellsOf(bytes, separator, 16);
}

function firstRowOf(head: Head): Head['lines'][number] | undefined {
  const separator = looseSeparatorOf(head);
  return head.lines.find(({ bytes, text }) => {
    const cells = firstCells(bytes, separator);
    const calls = cells.slice(PEDIGREE_COLUMNS);
    const areAlleles =
      calls.length > 0 && calls.filter((cell) => /^([\w*.?-]{0,2}|[ACGT]+)$/i.test(cell)).length * 2 > calls.length;
    return !text.startsWith('#') && !isPedigreeHeader(cells) && areAlleles && SEX.test(cells[4]);
  });
}

/** Axiom Analysis Suite writes the sample's name, and none of the other five columns. Its first row, if the file is such. */
function namesOnlyRow({ file, lines }: Head): Head['lines'][number] | undefined {
  const rows = lines.filter(({ text }) => !/^"?(#|Sample.Filename\b)/i.test(text));
  const calls = rows.map(({ text }) =>
    text
      .replace(text.includes('\t') ? /^[^\t]*/ : /^\S*/, '')
      .trim()
      .split(/\s+/, 12),
  );
  const fits = calls.every((cells) => cells.every((cell) => /^([ACGTBID0-]|[ACGT]{2,})$/.test(cell)));
  const hasLetterForSex = calls.some((cells) => /^[ACGTB]$/.test(cells[3] ?? cells[1]));
  return hasEnding(file.path, ['.ped']) && fits && hasLetterForSex ? rows[0] : undefined;
}

/** Any table of numbers has a row like a .ped's, so without the name or a map all rows must be like one. */
export function recognise(head: Head): boolean {
  if (namesOnlyRow(head)) return true;
  const { path } = head.file;
  const lines = head.lines.filter(({ text }) => !text.startsWith('#'));
  const first = lines.indexOf(firstRowOf(head) as Head['lines'][number]);
  if (first < 0 || first >= 4) return false;
  if (hasEnding(path, ['.ped']) || [prefixOf(path), path].some((stem) => companion(stem, '.map', '.info'))) return true;
  const separator = looseSeparatorOf(head);
  const rows = lines.slice(first).map(({ bytes }) => firstCells(bytes, separator));
  const isDistinct = new Set(rows.map((cells) => cells.slice(0, 2).join(' '))).size === rows.length;
  const areCounts = rows.length > 3 && rows.every((cells) => /^[012]$/.test(cells[1]));
  return (
    isDistinct &&
    !areCounts &&
    rows.every((cells) => SEX.test(cells[4])) &&
    rows.some((cells) => cells[2] === '0' && cells[3] === '0')
  );
}

/** The first line that is neither a header nor a title; one with a digit for a parent or sex is a row, if damaged. */
function titleLinesEnd(head: Head): number {
  const separator = looseSeparatorOf(head);
  const isRow = ({ bytes }: Head['lines'][number]): boolean => {
    const cells = firstCells(bytes, separator);
    return !isPedigreeHeader(cells) && cells.slice(2, 6).some((cell) => /^-?\d$/.test(cell));
  };
  return Math.min(head.lines.find(isRow)?.number ?? 1, firstRowOf(head)?.number ?? 1);
}

interface Layout {
  file: TextFile;
  map: string;
  separator: Separator;
  firstLine: number;
  hasPedigree: boolean;
}

/** A name may hold spaces where tabs part the columns, and the row then has the right number of cells. */
function openRow(
  bytes: Buffer,
  { separator, hasPedigree }: Layout,
  cellCounts: readonly number[],
): { cursor: CellCursor; leading: string[] } {
  const cursor = new CellCursor(separator);
  if (!hasPedigree) {
    const name = new CellCursor(bytes.includes(9) ? '\t' : separator).open(bytes);
    const leading = name.take(1);
    return { cursor: cursor.open(bytes, name.rest), leading };
  }
  const tabbed = tabbedPedigree(bytes, separator);
  if (tabbed && cellCounts.includes(cursor.open(bytes, tabbed.rest).countRest())) {
    return { cursor: cursor.open(bytes, tabbed.rest), leading: tabbed.cells };
  }
  return { cursor, leading: cursor.open(bytes).take(PEDIGREE_COLUMNS) };
}

async function* sampleRows(
  layout: Layout,
  coding: Coding,
  snpCount: number,
  comments: LineOptions,
): AsyncGenerator<SampleRow> {
  const { file, map, firstLine, hasPedigree } = layout;
  const cellCount = snpCount * (coding.split ? 2 : 1);
  const need = `the ${counted(snpCount, 'SNP')} in ${map} need ${grouped((hasPedigree ? PEDIGREE_COLUMNS : 1) + cellCount)}`;
  for await (const { bytes, number, progress } of readLines(file, comments)) {
    if (number < firstLine) continue;
    const { cursor, leading } = openRow(bytes, layout, [cellCount]);
    const row = {
      sample: hasPedigree ? sampleOf([leading[0], leading[1] ?? '', ...leading.slice(2)]) : { name: leading[0] ?? '' },
      place: { file: file.path, line: number },
    };
    const misfit = (cells: number, at: FailureDetails): Error => widthError(leading.length + cells, need, at);
    yield { ...row, progress, read: cellReader(cursor, coding, row, [], misfit) };
  }
}

async function firstCalls(layout: Layout, snpCount = 0): Promise<{ cellCount: number; compound: boolean }> {
  const { file, firstLine } = layout;
  for await (const { bytes, number } of readLines(file, { dropsComments: true })) {
    if (number < firstLine) continue;
    const { cursor } = openRow(bytes, layout, [snpCount, 2 * snpCount]);
    const calls = cursor.take(20);
    return { cellCount: calls.length + cursor.countRest(), compound: calls.every((cell) => /^.[/|]?.$/.test(cell)) };
  }
  return { cellCount: 0, compound: false };
}

/** Digits 1 to 4 are A, C, G and T. A file with only 1 and 2 numbers its alleles instead. */
function digitsAsBases(letters: ReadonlySet<string>): Record<string, string> {
  const areBases = (letters.has('3') || letters.has('4')) && ![...letters].some((letter) => /[5-9]/.test(letter));
  return areBases ? { 1: 'A', 2: 'C', 3: 'G', 4: 'T' } : {};
}

export async function openText(head: Head, options: ReadOptions, context: OpenContext): Promise<Source> {
  const { file } = head;
  const map = companion(prefixOf(file.path), '.map', '.info') ?? companion(file.path, '.map', '.info');
  const chosen = options.map ?? map;
  if (chosen === undefined) {
    const problem = `this looks like a .ped, whose SNPs need ${prefixOf(file.path)}.map or .info. Put one there, or give --map.`;
    throw dataError(problem, { file: file.path, parameter: 'map' });
  }
  const namesOnly = namesOnlyRow(head);
  const firstLine = namesOnly?.number ?? titleLinesEnd(head);
  const layout = { file, map: chosen, separator: looseSeparatorOf(head), firstLine, hasPedigree: !namesOnly };
  const chrom = impliedChromosome(file.path, options) ?? '0';
  const { cellCount } = await firstCalls(layout);
  let [snpCount, highest] = [0, 0];
  for await (const snps of readSnpMap(chosen, chrom, true)) {
    snpCount += snps.length;
    for (const snp of snps) highest = Math.max(highest, Number(snp.chrom) || 0);
    if (snpCount <= cellCount + 1_000_000) continue;
    throw dataError(`the map has far more SNPs than the ${counted(cellCount, 'allele')} in a row of ${file.path}.`, {
      file: chosen,
    });
  }
  if (snpCount === 0) throw dataError('the map has no SNPs.', { file: chosen });
  noteSexChromosomes(highest, context);
  const first = await firstCalls(layout, snpCount);
  const coding = codingNamed(first.compound && first.cellCount === snpCount ? 'acgt' : 'alleles');
  async function* snps(): AsyncGenerator<ListedSnp[]> {
    for await (const batch of readSnpMap(layout.map, chrom, true))
      yield batch.map((snp) => ({ snp, listed: ['', ''] }));
  }
  const origin = { ...originOf(file, 'ped', chosen), layout: 'samples' as const };
  const comments = namingComments(file.path, layout.separator, first.cellCount, context);
  const rows = (): AsyncIterable<SampleRow> => sampleRows(layout, coding, snpCount, comments);
  const table = { origin, snpCount, coding, rows, snps, respelling: digitsAsBases };
  return openSampleTable(table, context, namesOnly ? undefined : withDistinctNames);
}
