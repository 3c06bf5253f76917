/**
 * A report of Diversity Arrays Technology. With one row a SNP, 0 and 1 are the homozygotes of the reference and the
 * other allele, and 2 is the heterozygote. With two, each row says whether its allele was seen. A dash is no call.
 */
import { dataError, type FailureDetails } from '../../errors.ts';
import { CALL_A, CALL_B, CALL_H, CALL_MISSING } from '../../genotypes/packing.ts';
import { checkSamples } from '../../genotypes/samples.ts';
import type { Snp } from '../../genotypes/snp.ts';
import { checkSampleCount, MAX_SAMPLES } from '../../limits.ts';
import { CellCursor, cellsOf, type Separator } from '../../text/cells.ts';
import { quoted } from '../../text/phrases.ts';
import { type Line, readLines } from '../../text/text-file.ts';
import { isMissingWord } from '../calls/codings.ts';
import { parseChromosome, parsePosition, parseSnpId, rowLengthError } from '../fields.ts';
import { headCells, separatorOf, wholeLines } from '../first-lines.ts';
import { dominantError } from '../misreading.ts';
import { unplacedSnp } from '../named-snps.ts';
import { SnpPacker } from '../packed/file.ts';
import { type Head, type OpenContext, originOf, type ReadOptions, type Source } from '../reader.ts';
import { numberRepeats } from '../sample-names.ts';
import { count } from '../tally.ts';
import { isDartHeader } from './format.ts';

const METRIC =
  /^(RepAvg|Reproducibility|CallRate|AvgPIC|PIC(Ref|Snp)|(Ratio)?AvgCount\w+|OneRatio\w*|Freq(Hom|Het)\w*|rdepth|SNP|SnpPosition|(Allele|Trimmed)Sequence\w*|(Chrom|Aln)\w*_.+)$/i;
const MOST_METRICS = 200;
const NO_SCORE = 3;
const ONE_ROW = [CALL_A, CALL_B, CALL_H, CALL_MISSING];

interface Layout {
  file: string;
  separator: Separator;
  titles: string[];
  names: string[];
  /** Columns; -1 where the report has none. */
  at: Record<'id' | 'clone' | 'snp' | 'chrom' | 'pos', number>;
}

interface ScoredRow {
  cells: string[];
  scores: Uint8Array;
  place: FailureDetails;
}

/** The rows above the header have a star over each of DArT's own columns. */
function metricCount(head: Head, headerLine: number, titles: readonly string[], separator: Separator): number {
  const starred = head.lines
    .filter(({ number }) => number < headerLine)
    .map((line) => headCells(line, separator, MOST_METRICS));
  const stars = starred.find((cells) => cells[0] === '*')?.lastIndexOf('*') ?? -1;
  return (
    1 +
    Math.max(
      stars,
      titles.slice(0, MOST_METRICS).findLastIndex((title) => METRIC.test(title)),
    )
  );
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

/** The SNP column reads 19:C>T, which is the place in the tag, the reference allele and the other. */
function snpOf({ cells, place }: ScoredRow, { at }: Layout): Snp {
  const [, allele1, allele2] = /^(?:\d+:)?(\w+)>(\w+)$/.exec(cells[at.snp].toUpperCase()) ?? [];
  if (allele1 === undefined)
    throw dataError(`the SNP column has ${quoted(cells[at.snp])}, where alleles such as 19:C>T should be.`, place);
  const snp = { ...unplacedSnp(parseSnpId(cells[at.id], place)), allele1, allele2 };
  if (at.pos < 0 || isMissingWord(cells[at.chrom])) return snp;
  return { ...snp, chrom: parseChromosome(cells[at.chrom], place), pos: parsePosition(cells[at.pos], place) };
}

/** The row of a reference allele has no alleles in its SNP column, and two dashes in its ID. */
function isReferenceRow(cells: readonly string[], { at }: Layout): boolean {
  return isMissingWord(cells[at.snp] ?? '') || /\|\d+--\d+:/.test(cells[at.id] ?? '');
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

export async function openText(head: Head, _options: ReadOptions, context: OpenContext): Promise<Source | undefined> {
  const { file } = head;
  const found = head.lines.find(({ text }) => isDartHeader(text));
  if (!found) return undefined;
  const separator = separatorOf({ lines: [found] });
  const [header, first] = await wholeLines(file, 2, found.number);
  const place = { file: file.path, line: header.number };
  const all = cellsOf(header.bytes, separator, MAX_SAMPLES + MOST_METRICS + 1);
  const titles = all.slice(0, metricCount(head, header.number, all, separator));
  checkSampleCount(all.length - titles.length, place);
  const samples = numberRepeats(
    all.slice(titles.length).map((name) => ({ name })),
    file.path,
    context,
  );
  const layout = {
    file: file.path,
    separator,
    titles,
    names: samples.map(({ name }) => name),
    at: findColumns(titles),
  };
  if (layout.at.snp < 0)
    throw dominantError('this DArT report has no column SNP', { file: file.path }, 'Give the SNP report.');
  checkSamples(samples, place);
  if (!first) throw dataError('the file has no SNPs.', place);
  if (layout.at.pos >= 0)
    context.say('Note', `The positions of the SNPs come from the column ${titles[layout.at.pos]}.`);

  const hasTwoRows = isReferenceRow(cellsOf(first.bytes, separator, titles.length), layout);
  const packer = new SnpPacker(samples, context);
  let reference: ScoredRow | undefined;
  for await (const line of readLines(file, { dropsComments: true })) {
    if (line.number <= header.number) continue;
    const row = readRow(line, layout, hasTwoRows ? 1 : 2);
    if (hasTwoRows && !reference) {
      reference = row;
      continue;
    }
    if (reference) joinRows(reference, row, layout, packer);
    else if (isReferenceRow(row.cells, layout))
      throw dataError(
        "this is the row of a reference allele, but the first row is not. Keep the report's own order.",
        row.place,
      );
    else packer.codes.set(row.scores.map((score) => ONE_ROW[score]));
    reference = undefined;
    await packer.add(snpOf(row, layout), line.progress);
  }
  if (reference) throw dataError('the last SNP lacks its second row, so the file was cut off.', reference.place);
  return packer.finish({ ...originOf(file, 'dart'), coding: hasTwoRows ? 'two rows a SNP' : 'one row a SNP' });
}
