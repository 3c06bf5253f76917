/**
 * A report of Diversity Arrays Technology. With one row a SNP, 0 and 1 are the homozygotes of the reference and the
 * other allele, and 2 is the heterozygote. With two, each row says whether its allele was seen. A dash is no call.
 */
import { dataError, type FailureDetails } from '../../errors.ts';
import { CALL_A, CALL_B, CALL_H, CALL_MISSING } from '../../genotypes/packing.ts';
import { checkSamples } from '../../genotypes/samples.ts';
import type { Metric, Snp } from '../../genotypes/snp.ts';
import { checkSampleCount, MAX_SAMPLES } from '../../limits.ts';
import { CellCursor, cellsOf, isComment, type Separator } from '../../text/cells.ts';
import { firstFew, quoted } from '../../text/phrases.ts';
import { type Line, readLines } from '../../text/text-file.ts';
import { isMissingWord } from '../calls/codings.ts';
import { clearCoding, type DigitCounts, heterozygoteQuestion, TESTED_SNPS } from '../calls/heterozygote.ts';
import { parseSnp, rowLengthError } from '../fields.ts';
import { wholeLines } from '../first-lines.ts';
import { dominantError } from '../misreading.ts';
import { SnpPacker } from '../packed/file.ts';
import { type Head, type OpenContext, originOf, type ReadOptions, type Source } from '../reader.ts';
import { numberRepeats } from '../sample-names.ts';
import { count } from '../tally.ts';
import { namingComments, otherRow } from '../totals.ts';
import { findHeader, type Header, MOST_METRICS } from './layout.ts';

const NO_SCORE = 3;
const CALLS = { dart: [CALL_A, CALL_B, CALL_H, CALL_MISSING], '012': [CALL_A, CALL_H, CALL_B, CALL_MISSING] };
const METRICS: [Metric, RegExp][] = [
  ['repeatability', /^(RepAvg|Reproducibility)$/i],
  ['depth1', /^AvgCountRef$/i],
  ['depth2', /^AvgCountSnp$/i],
];

interface Layout {
  file: string;
  separator: Separator;
  titles: string[];
  names: string[];
  /** Columns; -1 where the report has none. */
  at: Record<'id' | 'clone' | 'snp' | 'chrom' | 'pos', number>;
  metrics: [Metric, number][];
}

interface ScoredRow {
  cells: string[];
  scores: Uint8Array;
  place: FailureDetails;
}

function findColumns(titles: readonly string[]): Layout['at'] {
  const column = (pattern: RegExp): number => titles.findIndex((title) => pattern.test(title));
  const chrom = column(/^Chrom_/i);
  const genome = titles[chrom]?.slice('Chrom_'.length).toLowerCase();
  const [ofSnp, ofTag] = ['chrompossnp_', 'chrompos_'].map((start) =>
    titles.findIndex((title) => title.toLowerCase() === start + genome),
  );
  const [allele, clone] = [column(/^(AlleleID|MarkerName)$/i), column(/^CloneID$/i)];
  return {
    id: Math.max(0, allele < 0 ? clone : allele),
    clone: clone < 0 ? Math.max(0, allele) : clone,
    snp: column(/^SNP$/i),
    chrom,
    pos: ofSnp < 0 ? ofTag : ofSnp,
  };
}

function readRow({ bytes, number }: Line, { file, separator, titles, names }: Layout, highest: number): ScoredRow {
  const place = { file, line: number };
  const cursor = new CellCursor(separator).open(bytes);
  const cells = cursor.take(titles.length);
  const scores = new Uint8Array(names.length);
  let sample = 0;
  for (; sample < names.length && cursor.next(); sample++) {
    const digit = cursor.end - cursor.start === 1 ? bytes[cursor.start] - 48 : -1;
    if (digit >= 0 && digit <= highest) scores[sample] = digit;
    else if (digit === -3 || isMissingWord(cursor.string())) scores[sample] = NO_SCORE;
    else {
      const expected = `Expected ${highest === 1 ? '0, 1' : '0, 1, 2'}, or - for missing; a report of read counts holds no calls.`;
      throw dataError(`${quoted(cursor.string())} is an unknown code. ${expected}`, {
        ...place,
        sample: names[sample],
      });
    }
  }
  const found = cells.length + sample + cursor.countRest();
  if (found !== titles.length + names.length) throw rowLengthError(found, titles.length + names.length, place);
  return { cells, scores, place };
}

/** The SNP column, and the end of an ID, read 19:C>T: the place in the tag, the reference allele and the other. */
function snpOf({ cells, place }: ScoredRow, { at, metrics }: Layout): Snp {
  const spelled = at.snp < 0 ? /\d:(\w+)>(\w+)$/.exec(cells[at.id]) : /^(?:\d+:)?(\w+)>(\w+)$/.exec(cells[at.snp]);
  if (!spelled && at.snp >= 0)
    throw dataError(`the SNP column has ${quoted(cells[at.snp])}, where alleles such as 19:C>T should be.`, place);
  const [, allele1, allele2] = spelled ?? [];
  const site = at.pos < 0 || isMissingWord(cells[at.chrom]) ? {} : { chrom: cells[at.chrom], pos: cells[at.pos] };
  const snp = parseSnp({ id: cells[at.id], ...site, allele1, allele2 }, place);
  const numberIn = (column: number): number => Number(cells[column].replace(',', '.') || Number.NaN);
  if (metrics.length > 0) snp.metrics = Object.fromEntries(metrics.map(([name, column]) => [name, numberIn(column)]));
  return snp;
}

/** The row of a reference allele has no alleles in its SNP column, and two dashes in its ID. */
function isReferenceRow(cells: readonly string[], { at }: Layout): boolean {
  return (at.snp >= 0 && isMissingWord(cells[at.snp] ?? '')) || /\|\d+--\d+:/.test(cells[at.id] ?? '');
}

function joinRows(reference: ScoredRow, other: ScoredRow, layout: Layout, packer: SnpPacker): void {
  const [first, second] = [reference, other].map(({ cells }) => cells[layout.at.clone].split(/[|-]/)[0]);
  if (first !== second || !isReferenceRow(reference.cells, layout) || isReferenceRow(other.cells, layout)) {
    throw dataError(
      "this row and the next are not a SNP's reference allele and its other allele. Keep the report's own order.",
      reference.place,
    );
  }
  for (const [sample, one] of reference.scores.entries()) {
    const two = other.scores[sample];
    const isCalled = one !== NO_SCORE && two !== NO_SCORE && one + two > 0;
    packer.codes[sample] = isCalled ? [CALL_A, CALL_H, CALL_B][1 + two - one] : CALL_MISSING;
    if (!isCalled && (one === 1 || two === 1)) count(packer.tally, 'halfCall');
  }
}

function describeColumns({ titles, at, metrics }: Layout, context: OpenContext): void {
  const used = [at.id, at.snp, ...(at.pos < 0 ? [] : [at.chrom, at.pos]), ...metrics.map(([, column]) => column)];
  const positions = at.pos < 0 ? '' : `The positions of the SNPs come from the column ${titles[at.pos]}. `;
  const unused = titles.filter((_, column) => !used.includes(column));
  const rest = unused.length > 0 ? `Nothing is taken from ${firstFew(unused, 6)}.` : '';
  if (positions || rest) context.say('Note', (positions + rest).trim());
}

/** What a trimmed report holds can be told only from its scores. */
function checkScores(snps: DigitCounts[], hasTwo: boolean, { isTrimmed }: Header, { file, at }: Layout): void {
  if (at.snp < 0 && !hasTwo) {
    const advice = `Give the SNP report${isTrimmed ? ', or --in-coding dart if these are SNPs without heterozygotes' : ''}.`;
    throw dominantError('this DArT report has no column SNP, and only 0 and 1 for calls', { file }, advice);
  }
  if (isTrimmed && clearCoding(snps) === '012') {
    const doubt =
      "the table has DArT's names, but its calls fit Hardy-Weinberg proportions far better as counts of alleles.";
    throw heterozygoteQuestion(doubt, file);
  }
}

export const recognise = async (head: Head): Promise<boolean> => (await findHeader(head)) !== undefined;

export async function openText(
  head: Head,
  { inCoding }: ReadOptions,
  context: OpenContext,
): Promise<Source | undefined> {
  const { file } = head;
  const found = await findHeader(head);
  if (!found) return undefined;
  const { separator, isTrimmed } = found;
  const [header, ...firstRows] = await wholeLines(file, 6, found.line);
  const place = { file: file.path, line: header.number };
  const all = cellsOf(header.bytes, separator, MAX_SAMPLES + MOST_METRICS + 1);
  const titles = all.slice(0, found.metricCount);
  checkSampleCount(all.length - titles.length, place);
  const named = all.slice(titles.length).map((name) => ({ name }));
  const samples = numberRepeats(named, file.path, context);
  const metrics = METRICS.map(([name, title]): [Metric, number] => [
    name,
    titles.findIndex((each) => title.test(each)),
  ]);
  const layout = {
    file: file.path,
    separator,
    titles,
    names: samples.map(({ name }) => name),
    at: findColumns(titles),
    metrics: metrics.filter(([, column]) => column >= 0),
  };
  checkSamples(samples, place);
  if (firstRows.length === 0) throw dataError('the file has no SNPs.', place);
  describeColumns(layout, context);

  // Some reports with one row a SNP have the two dashes in every ID.
  const [startsAsReference, secondToo] = firstRows
    .filter(({ bytes }) => !isComment(bytes) && !otherRow(new CellCursor(separator).open(bytes)))
    .map(({ bytes }) => isReferenceRow(cellsOf(bytes, separator, titles.length), layout));
  const hasTwoRows = startsAsReference && secondToo === false;
  const coding = isTrimmed && inCoding === '012' ? '012' : 'dart';
  const packer = new SnpPacker(samples, context);
  const tested: DigitCounts[] = [];
  let reference: ScoredRow | undefined;
  let hasTwo = false;
  for await (const line of readLines(file, namingComments(file.path, separator, all.length, context))) {
    if (line.number <= header.number) continue;
    const other = otherRow(new CellCursor(separator).open(line.bytes));
    if (other) {
      count(packer.tally, other);
      continue;
    }
    const row = readRow(line, layout, hasTwoRows ? 1 : 2);
    if (hasTwoRows && !reference) {
      reference = row;
      continue;
    }
    if (reference) joinRows(reference, row, layout, packer);
    else if (isReferenceRow(row.cells, layout) !== startsAsReference) {
      const problem = 'the report has rows of reference alleles, but they do not take turns with the others.';
      throw dataError(`${problem} Keep the report's own order.`, row.place);
    } else {
      packer.codes.set(row.scores.map((score) => CALLS[coding][score]));
      hasTwo ||= row.scores.includes(2);
      const times = (score: number): number => row.scores.filter((each) => each === score).length;
      if (isTrimmed && tested.length < TESTED_SNPS) tested.push([times(0), times(1), times(2)]);
    }
    reference = undefined;
    await packer.add(snpOf(row, layout), line.progress);
  }
  if (reference) throw dataError('the last SNP lacks its second row, so the file was cut off.', reference.place);
  if (!hasTwoRows && !(isTrimmed && inCoding)) checkScores(tested, hasTwo, found, layout);
  const form = hasTwoRows ? 'two rows a SNP' : coding === 'dart' ? 'one row a SNP' : coding;
  if (isTrimmed && !inCoding && !hasTwoRows)
    context.say('Note', `${file.path} has DArT's names, so 2 is the heterozygote. If 1 is, give --in-coding 012.`);
  return packer.finish({ ...originOf(file, 'dart'), coding: form, metrics: layout.metrics.map(([name]) => name) });
}
