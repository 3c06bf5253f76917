/** GenomeStudio's final report: under [Data], a row for each call, or a matrix with a row for each SNP. */

import { dataError, type FailureDetails } from '../../errors.ts';
import { checkSampleCount, MAX_SAMPLES } from '../../limits.ts';
import { CellCursor, cellsOf, type Separator } from '../../text/cells.ts';
import { counted, firstFew, grouped, listed, quoted } from '../../text/phrases.ts';
import { LINE_STARTS, type Line, readLineBatches, readLines, type TextFile } from '../../text/text-file.ts';
import { codingNamed, isMissingWord } from '../calls/codings.ts';
import { parseChromosome, parsePosition, rowLengthError } from '../fields.ts';
import { separatorOf, wholeLines } from '../first-lines.ts';
import { inBatches, placeSnps } from '../named-snps.ts';
import { type Head, type OpenContext, originOf, type ReadOptions, type Source, STRANDS } from '../reader.ts';
import { namedSamples } from '../sample-names.ts';
import { openSampleTable } from '../sample-rows/transpose.ts';
import { otherRow } from '../totals.ts';
import { alleleNumber, NO_CALL, ReportedCalls } from './calls.ts';

/** So many rows with a call show which strands are filled in. */
const SEEN_CALLS = 2000;

interface Table {
  file: TextFile;
  header: Line;
  separator: Separator;
  titles: string[];
}

type RowReader = (cursor: CellCursor, place: FailureDetails) => void;

function unknownCode(cell: string, expected: string, place: FailureDetails): Error {
  return dataError(`${quoted(cell)} is an unknown code. Expected ${expected} for missing.`, place);
}

function columnOf(titles: readonly string[], title: string): number {
  return titles.findIndex((each) => each.toLowerCase().replace(/[\s_.-]/g, '') === title.toLowerCase());
}

/** GenomeStudio leaves the columns of a strand empty where the chip's manifest does not know it. */
async function chooseStrand({ file, header, separator, titles }: Table, options: ReadOptions): Promise<string> {
  const wanted = options.inStrand ?? (options.inCoding === 'abh' ? 'ab' : undefined);
  const offered = STRANDS.filter((strand) => [1, 2].every((copy) => columnOf(titles, `Allele${copy}${strand}`) >= 0));
  if (wanted ? !offered.includes(wanted) : offered.length === 0) {
    const advice =
      offered.length > 0
        ? `Give --in-strand ${listed(offered, 'or')}.`
        : 'Export it with "Allele1 - Top" and its Allele2.';
    const details = { file: file.path, line: header.number, parameter: wanted && 'inStrand' };
    throw dataError(`the report lacks the columns for ${wanted ? `${wanted} alleles` : 'calls'}. ${advice}`, details);
  }
  if (wanted || offered.length === 1) return wanted ?? offered[0];
  const filled = offered.map(() => 0);
  const columns = offered.map((strand) => columnOf(titles, `Allele1${strand}`));
  for await (const { bytes, number } of readLines(file, LINE_STARTS)) {
    const cells = number > header.number ? cellsOf(bytes, separator, titles.length) : [];
    for (const [strand, column] of columns.entries()) if (!isMissingWord(cells[column] ?? '')) filled[strand]++;
    if (filled.includes(SEEN_CALLS)) break;
  }
  return offered[filled.findIndex((calls) => calls * 2 >= Math.max(...filled))];
}

function callRowReader(
  { file, header, titles }: Table,
  strand: string,
  calls: ReportedCalls,
  context: OpenContext,
): RowReader {
  const column = (title: string): number => columnOf(titles, title);
  const sample = ['SampleID', 'SampleName', 'SampleIndex'].map(column).find((at) => at >= 0);
  if (sample === undefined)
    throw dataError('the report lacks the columns for calls. Export it with Sample ID.', {
      file: file.path,
      line: header.number,
    });
  const [id, chrom, pos, first, second] = ['SNPName', 'Chr', 'Position', `Allele1${strand}`, `Allele2${strand}`].map(
    column,
  );
  const other = STRANDS.map((each) => column(`Allele1${each}`)).findLast((at) => at >= 0 && at !== first) ?? first;
  const unused = titles.filter(
    (_, at) => ![id, sample, first, second, ...(chrom >= 0 && pos >= 0 ? [chrom, pos] : [])].includes(at),
  );
  if (unused.length > 0)
    context.say('Note', `Nothing is taken from these columns of ${file.path}: ${firstFew(unused, 6)}.`);
  const isUsed = titles.map((_, at) => [id, sample, first, second, other].includes(at));
  const cells = titles.map(() => '');
  const alleleIn = (cell: string, row: FailureDetails): number => {
    const number = cell.length === 1 ? alleleNumber(cell.charCodeAt(0)) : 0;
    if (number === 0 && !isMissingWord(cell))
      throw unknownCode(cell, 'a letter, or -', { ...row, sample: cells[sample] });
    return number || NO_CALL;
  };
  return (cursor, row) => {
    const start = cursor.rest;
    let at = 0;
    for (; at < titles.length && cursor.next(); at++) if (isUsed[at]) cells[at] = cursor.string();
    const found = at + cursor.countRest();
    if (found !== titles.length) throw rowLengthError(found, titles.length, row);
    const known = calls.snps.length;
    const snp = calls.snpNumber(cells[id], row);
    if (snp === known && chrom >= 0 && pos >= 0) {
      const all = cursor.open(cursor.text, start).take(titles.length);
      Object.assign(calls.snps[snp], { chrom: parseChromosome(all[chrom], row), pos: parsePosition(all[pos], row) });
    }
    calls.set(cells[sample], snp, alleleIn(cells[first], row), alleleIn(cells[second], row), row);
    if (cells[first] <= '-' && cells[other] >= 'A' && !isMissingWord(cells[other])) calls.onOtherStrands++;
  };
}

/** A cell is two letters, which a bar and the call's score may follow. */
function matrixRowReader(titles: string[], calls: ReportedCalls, place: FailureDetails): RowReader {
  const names = titles.slice(1);
  namedSamples(names, place);
  return (cursor, row) => {
    const snp = calls.snpNumber(cursor.take(1)[0], row);
    let sample = 0;
    for (; sample < names.length && cursor.next(); sample++) {
      const { text, start, end } = cursor;
      const isPair = end - start === 2 || (end - start > 3 && text[start + 2] === 124);
      let [first, second] = isPair ? [alleleNumber(text[start]), alleleNumber(text[start + 1])] : [0, 0];
      if (first === 0 || second === 0) {
        const cell = cursor.string();
        if (!isMissingWord(cell) && !/^N[CN](\||$)/.test(cell))
          throw unknownCode(cell, 'two letters, or --', { ...row, sample: names[sample] });
        [first, second] = [NO_CALL, NO_CALL];
      }
      calls.set(names[sample], snp, first, second, row);
    }
    const found = 1 + sample + cursor.countRest();
    if (found !== titles.length) throw rowLengthError(found, titles.length, row);
  };
}

function checkWhole({ file, lines }: Head, calls: ReportedCalls, context: OpenContext): void {
  const stated = (what: string): number =>
    Number(lines.map(({ text }) => new RegExp(`^"?Num ${what}\\W+(\\d+)`, 'i').exec(text)).find(Boolean)?.[1] ?? 0);
  // The header of each of several files counts the samples of all.
  const [, part, parts] = lines.map(({ text }) => /^"?File\W+(\d+) of (\d+)/i.exec(text)).find(Boolean) ?? [];
  const isPart = Number(parts) > 1;
  if (isPart)
    context.say(
      'Note',
      `${file.path} is file ${part} of the ${parts} of its report. Give them all to have every sample.`,
    );
  const snpCount = Math.max(calls.snps.length, stated('SNPs'));
  const sampleCount = Math.max(calls.sampleCount, isPart ? 0 : stated('Samples'));
  if (calls.onOtherStrands > 0) {
    context.check({
      code: 'incomplete-report',
      level: 'warning',
      seen: `${counted(calls.onOtherStrands, 'call')} of ${file.path} cannot be read on the strand that was taken, but can on another.`,
      effect: 'They are missing.',
      advice: 'Choose the other with --in-strand.',
    });
  }
  if (calls.callCount === snpCount * sampleCount) return;
  context.check({
    code: 'incomplete-report',
    level: 'warning',
    seen: `${file.path} has ${grouped(calls.callCount)} calls, but ${counted(sampleCount, 'sample')} and ${counted(snpCount, 'SNP')} make ${grouped(snpCount * sampleCount)}.`,
    effect: 'The others are missing.',
    advice: 'Unless rows were taken out on purpose, the file is cut off.',
  });
}

export async function openText(head: Head, options: ReadOptions, context: OpenContext): Promise<Source> {
  const { file, lines } = head;
  const mark = lines.findIndex(({ text }) => /^"?\[Data\]/i.test(text));
  const below = lines.slice(mark + 1).filter(({ text }) => !text.startsWith('#'));
  const found = below.find(({ text }) => /SNP.Name/i.test(text)) ?? (mark < 0 ? undefined : below[0]);
  if (!found) throw dataError('the report has no calls under a line [Data].', { file: file.path });
  const separator = separatorOf({ lines: [found] });
  const [header] = await wholeLines(file, 1, found.number);
  const place = { file: file.path, line: header.number };
  const titles = cellsOf(header.bytes, separator, MAX_SAMPLES + 2);
  checkSampleCount(titles.length - 1, place);
  const calls = new ReportedCalls(context);
  const hasCallRows =
    titles.some((title) => /^SNP.?Name$/i.test(title)) &&
    titles.some((title) => /^(Sample.?(ID|Name|Index)$|Allele1)/i.test(title));
  if (!hasCallRows && titles.some((title) => /^(Sample_ID|SentrixBarcode_A)$/i.test(title))) {
    throw dataError('this is an Illumina sample sheet, which holds no calls. Give the final report.', place);
  }
  const report = { file, header, separator, titles };
  const strand = hasCallRows ? await chooseStrand(report, options) : undefined;
  const read = strand ? callRowReader(report, strand, calls, context) : matrixRowReader(titles, calls, place);

  const cursor = new CellCursor(separator);
  let skipped = 0;
  const readRow = ({ bytes, number }: Line): void => {
    const other = otherRow(cursor.open(bytes));
    if (other && ++skipped <= 10)
      context.say('Skipped', `the row of ${other === 'totals' ? other : 'dashes or units'} in line ${number}`);
    else read(cursor.open(bytes), { file: file.path, line: number });
  };
  let reported = 0;
  for await (const batch of readLineBatches(file, { dropsComments: true })) {
    for (const line of batch) if (line.number > header.number) readRow(line);
    if (calls.callCount < reported + 500_000) continue;
    reported = calls.callCount;
    await context.progress('Reading calls', batch[0]?.progress ?? 1);
  }
  checkWhole(head, calls, context);
  const snps = await placeSnps(calls.snps, options.map, context);
  const isAb = strand === 'ab' || calls.hasAlleleB;
  const coding = isAb ? 'AB alleles' : strand ? `${strand[0].toUpperCase()}${strand.slice(1)} alleles` : null;
  const table = {
    origin: { ...originOf(file, 'finalreport', options.map), coding },
    snpCount: snps.length,
    coding: codingNamed('alleles'),
    rows: () => calls.rows(),
    snps: () => inBatches(snps, () => (isAb ? ['A', 'B'] : ['', ''])),
  };
  return openSampleTable(table, context);
}
