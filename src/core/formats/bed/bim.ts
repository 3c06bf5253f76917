/** Cuts a .bim into the chunks by which it and its .bed are read. */
import { dataError } from '../../errors.ts';
import { cellsOf, isComment, type Separator } from '../../text/cells.ts';
import { chunkReader, forEachLine, plainOrCopy, textChunks } from '../../text/chunks.ts';
import { guessSeparator } from '../../text/rows.ts';
import { inspectText, LINE_STARTS, type Line, readLines, type TextFile } from '../../text/text-file.ts';
import type { Chunk, OpenContext } from '../reader.ts';
import { type BimLines, findPlainRows } from './bim.kernel.ts';

export interface BedChunk extends Chunk {
  firstSnp: number;
  snpCount: number;
  bimStart: number;
  bimEnd: number;
}

export interface BimIndex {
  bim: string;
  /** Where the chunks' bytes are: the .bim itself, or a decoded copy. */
  plainBim: string;
  separator: Separator;
  /** Five where the genetic positions are left out, as PLINK allows. */
  width: number;
  titleLines: number;
  chunks: BedChunk[];
}

/** Titles and a header have no digit where the position would be. */
async function findBody(file: TextFile): Promise<{ separator: Separator; width: number; title?: Line }> {
  const lines: Line[] = [];
  for await (const line of readLines(file, LINE_STARTS))
    if (lines.push(line) === 10 || line.bytes.length > 10_000) break;
  const separator = guessSeparator(lines.map(({ bytes }) => bytes));
  const first = lines.findIndex(
    ({ bytes }) =>
      cellsOf(bytes, separator, 4)
        .slice(2)
        .some((cell) => /^-?\d/.test(cell)) || /^(chr)?\d/.test(bytes.toString('latin1', 0, 4)),
  );
  const rows = lines
    .slice(Math.max(0, first))
    .map(({ bytes }) => cellsOf(bytes, separator === '\t' ? ' ' : separator, 7));
  const isShort = rows.every((cells) => cells.length === 5 && !/^\d\d/.test(cells[3]));
  return { separator, width: isShort ? 5 : 6, title: lines[first - 1] };
}

/** The number that is a row's whole first cell, or 0. */
function chromosomeNumber(text: Buffer, start: number): number {
  let number = 0;
  let at = start;
  for (; text[at] >= 48 && text[at] <= 57; at++) number = number * 10 + text[at] - 48;
  return text[at] < 65 ? number : 0;
}

function anyRowsIn(text: Buffer): BimLines {
  const starts: number[] = [];
  forEachLine(text, (start) => isComment(text, start) || starts.push(start));
  return {
    starts,
    highestChromosome: starts.reduce((most, start) => Math.max(most, chromosomeNumber(text, start)), 0),
  };
}

/** Cuts the .bim after every `snpsPerChunk` rows. */
export async function indexBim(
  bim: string,
  snpsPerChunk: number,
  mostRows: number,
  context: OpenContext,
): Promise<BimIndex & { snpCount: number; highestChromosome: number }> {
  const stored = await inspectText(bim);
  const { separator, width, title } = await findBody(stored);
  const file = await plainOrCopy(stored, () => context.scratchPath('bim'), mostRows * 200);
  const read = await chunkReader(file);
  const chunks: BedChunk[] = [];
  let [offset, snpCount, highestChromosome] = [title?.end ?? 0, 0, 0];
  const startChunk = (firstSnp: number, start: number): void => {
    const bimStart = firstSnp === 0 ? (title?.end ?? 0) : offset + start;
    chunks.push({ firstSnp, snpCount: 0, bimStart, bimEnd: 0, progress: 0 });
  };
  for await (const chunk of textChunks(file, offset)) {
    const text = read(chunk);
    const lines = findPlainRows(text) ?? anyRowsIn(text);
    const rows = lines.starts.length;
    for (let first = chunks.length * snpsPerChunk; first < snpCount + rows; first += snpsPerChunk) {
      startChunk(first, lines.starts[first - snpCount]);
    }
    highestChromosome = Math.max(highestChromosome, lines.highestChromosome);
    snpCount += rows;
    offset += text.length;
    if (snpCount > mostRows)
      throw dataError('the .bim is far longer than its .bed allows, so the files do not belong together.', {
        file: bim,
      });
    if (file.size > 1 << 24) await context.progress('Reading the .bim', chunk.progress);
  }
  chunks.forEach((chunk, index) => {
    chunk.snpCount = (chunks[index + 1]?.firstSnp ?? snpCount) - chunk.firstSnp;
    chunk.bimEnd = chunks[index + 1]?.bimStart ?? offset;
    chunk.progress = chunk.bimEnd / offset;
  });
  const titleLines = title?.number ?? 0;
  return { bim, plainBim: file.path, separator, width, titleLines, chunks, snpCount, highestChromosome };
}
