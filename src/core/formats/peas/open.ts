/** Opens PEAS, HapMap and .phased. With samples in rows, five rows describe the SNPs, and any extra rows follow. */

import { dataError, type FailureDetails } from '../../errors.ts';
import type { Snp } from '../../genotypes/snp.ts';
import { MAX_LINE_BYTES } from '../../limits.ts';
import { CellCursor, isComment, type Separator } from '../../text/cells.ts';
import { counted } from '../../text/phrases.ts';
import { type Line, readLines, type TextFile } from '../../text/text-file.ts';
import { parseAlleles } from '../calls/alleles.ts';
import { type Coding, codingNamed } from '../calls/codings.ts';
import { parseChromosome, parsePosition, parseSnpId, parseStrand, rowLengthError } from '../fields.ts';
import type { Opener } from '../format.ts';
import { type Head, type OpenContext, originOf, type ReadOptions, type Source } from '../reader.ts';
import type { ListedSnp, SampleRow } from '../sample-rows/table.ts';
import { cellReader } from '../sample-rows/table.ts';
import { openSampleTable } from '../sample-rows/transpose.ts';
import { Census } from '../snp-rows/census.ts';
import { findTableHeader, PEAS_COLUMNS, type TableHeader, tableHeaderOf } from '../snp-rows/header.ts';
import { openSnpTable, reportedCoding, settleExtraCount } from '../snp-rows/source.ts';
import { isTotalLabel, sampleLines } from '../totals.ts';

const HEADER_ROWS = PEAS_COLUMNS.length;

interface Layout {
  file: TextFile;
  firstLine: number;
  separator: Separator;
  snpCount: number;
}

/** A cursor behind the row's label. */
function afterLabel({ bytes }: Line, separator: Separator): { label: string; cursor: CellCursor } {
  const cursor = new CellCursor(separator === '\t' && !bytes.includes(9) ? ' ' : separator).open(bytes);
  return { label: cursor.take(1)[0] ?? '', cursor };
}

/** From the header on. A line that starts with # is a comment, unless it is as long as a sample's. */
async function* tableLines({ file, firstLine, separator, snpCount }: Layout): AsyncGenerator<Line> {
  let comments = 0;
  for await (const line of readLines(file)) {
    if (line.number < firstLine) continue;
    const isRow =
      !isComment(line.bytes) ||
      line.number === firstLine ||
      afterLabel(line, separator).cursor.countRest() === snpCount;
    if (isRow) yield line;
    else if (++comments > 100_000)
      throw dataError('there are more comment lines than the limit of 100,000.', { file: file.path });
  }
}

async function firstLines(layout: Layout, count: number): Promise<Line[]> {
  const lines: Line[] = [];
  for await (const line of tableLines(layout)) if (lines.push(line) === count) break;
  return lines;
}

async function takeCensus(layout: Layout, leastRows: number): Promise<{ census: Census; names: string[] }> {
  const census = new Census();
  const names: string[] = [];
  let seen = 0;
  for await (const line of tableLines(layout)) {
    if (++seen <= HEADER_ROWS) continue;
    const { label, cursor } = afterLabel(line, layout.separator);
    if (isTotalLabel(label) && names.length > 0) continue;
    for (const cell of cursor.take(Math.min(layout.snpCount, 2000))) census.add(names.length, cell);
    names.push(label.slice(0, 1001));
    if (names.length > leastRows && (census.isEnough() || names.length > 20_000)) break;
  }
  return { census, names };
}

function* snpsOf(lines: readonly Line[], { file, separator, snpCount }: Layout): Generator<ListedSnp[]> {
  const cursors = lines.map((line) => afterLabel(line, separator).cursor);
  const places = lines.map(({ number }): FailureDetails => ({ file: file.path, line: number }));
  for (let first = 0; first < snpCount; first += 1000) {
    const size = Math.min(1000, snpCount - first);
    const cells = cursors.map((cursor) => cursor.take(size, MAX_LINE_BYTES));
    const short = cells.findIndex(({ length }) => length < size);
    if (short >= 0) throw rowLengthError(first + cells[short].length + 1, snpCount + 1, places[short]);
    const [ids, chroms, positions, alleles, strands, ...extra] = cells;
    yield ids.map((id, index) => {
      const snp: Snp = {
        id: parseSnpId(id, places[0]),
        chrom: parseChromosome(chroms[index], places[1]),
        pos: parsePosition(positions[index], places[2]),
        allele1: '',
        allele2: '',
        strand: parseStrand(strands[index], places[4]),
      };
      if (extra.length > 0) snp.extra = extra.map((row) => row[index]);
      return { snp, listed: parseAlleles(alleles[index]) };
    });
  }
}

async function* sampleRows(lines: AsyncIterable<Line>, layout: Layout, coding: Coding): AsyncGenerator<SampleRow> {
  for await (const line of lines) {
    const { label, cursor } = afterLabel(line, layout.separator);
    const row = { sample: { name: label }, place: { file: layout.file.path, line: line.number } };
    const misfit = (cells: number, at: FailureDetails): Error => rowLengthError(cells + 1, layout.snpCount + 1, at);
    yield { ...row, progress: line.progress, read: cellReader(cursor, coding, row, [], misfit) };
  }
}

/** The chromosomes tell the number of SNPs too, since the last IDs may be empty. */
async function measure(file: TextFile, { line, separator }: TableHeader): Promise<Layout> {
  const layout = { file, firstLine: line, separator, snpCount: -1 };
  const lines = await firstLines(layout, HEADER_ROWS);
  const counts = lines.map((each) => afterLabel(each, separator).cursor.countRest());
  const snpCount = Math.max(counts[0], counts[1]);
  const long = counts.findIndex((cells) => cells > snpCount);
  if (long >= 0) throw rowLengthError(counts[long] + 1, snpCount + 1, { file: file.path, line: lines[long].number });
  const short = separator === ' ' ? counts.findIndex((cells) => cells < snpCount) : -1;
  if (short >= 0) throw rowLengthError(counts[short] + 1, snpCount + 1, { file: file.path, line: lines[short].number });
  return { ...layout, snpCount };
}

async function openTransposed(
  file: TextFile,
  header: TableHeader,
  options: ReadOptions,
  context: OpenContext,
): Promise<Source> {
  const layout = await measure(file, header);
  const { census, names } = await takeCensus(layout, 24 + 2 * (options.extraColumns ?? 0));
  const place = { file: file.path, line: header.line };
  if (names.length === 0)
    throw dataError(`the file describes ${counted(layout.snpCount, 'SNP')}, but has no samples.`, place);
  const extraCount = settleExtraCount(names, census, options, context, place);
  const codingName = census.coding(extraCount, file.path, options.inCoding);
  const coding = codingNamed(codingName);
  const lines = await firstLines(layout, HEADER_ROWS + extraCount);
  for (const line of lines.slice(HEADER_ROWS)) {
    const found = afterLabel(line, layout.separator).cursor.countRest();
    if (found > layout.snpCount) throw rowLengthError(found + 1, layout.snpCount + 1, { ...place, line: line.number });
  }
  const samplesOnly = sampleLines(file.path, layout.separator, lines[lines.length - 1].number, context);
  return openSampleTable(
    {
      origin: {
        ...originOf(file, 'peas'),
        coding: reportedCoding(codingName),
        layout: 'samples',
        extraColumns: names.slice(0, extraCount),
      },
      snpCount: layout.snpCount,
      coding,
      rows: () => sampleRows(samplesOnly(tableLines(layout)), layout, coding),
      snps: () => snpsOf(lines, layout),
    },
    context,
  );
}

export const recognise = (head: Head, format: string): boolean => findTableHeader(head)?.format === format;

export const openText: Opener['openText'] = async (head, options, context, format) => {
  const header = tableHeaderOf(head, format);
  return header && (header.layout === 'snps' ? openSnpTable : openTransposed)(head.file, header, options, context);
};
