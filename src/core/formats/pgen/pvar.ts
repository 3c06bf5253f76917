/** A .pvar is the first columns of a VCF, or a .bim. */
import { statSync } from 'node:fs';
import { dataError, onFile, PeasError } from '../../errors.ts';
import { appendBytes, readBytes } from '../../files.ts';
import { MAX_LINE_BYTES, MEGABYTE } from '../../limits.ts';
import { chunkReader, forEachLine, plainOrCopy, textChunks } from '../../text/chunks.ts';
import { decodeText } from '../../text/decode.ts';
import { counted, grouped } from '../../text/phrases.ts';
import { inspectText, plainFile, readLines, type TextFile } from '../../text/text-file.ts';
import { findPlainRows } from '../bed/bim.kernel.ts';
import type { OpenContext } from '../reader.ts';

const TITLES = ['CHROM', 'POS', 'ID', 'REF', 'ALT', 'QUAL', 'FILTER', 'INFO', 'CM'] as const;
const REQUIRED = 5;
const BIM_TITLES = ['CHROM', 'ID', 'CM', 'POS', 'ALT', 'REF'];
const ZSTD_MAGIC = 0xfd2fb528;
/** What the zstd program itself allows unless it is told otherwise. */
const MOST_WINDOW_BYTES = 128 * MEGABYTE;
/** On average, for the limit on an unpacked copy. gnomAD's rows are about a third of this. */
const MOST_ROW_BYTES = 1 << 16;

export interface Pvar {
  path: string;
  /** The file itself, or an unpacked copy. */
  plain: TextFile;
  /** -1 for a column that is absent. */
  columns: Record<(typeof TITLES)[number], number>;
  headerLines: number;
}

/** The history that the first frame asks a reader to hold (RFC 8878, 3.1.1.1). */
function windowBytes(start: Buffer): number {
  const descriptor = start[4];
  const isSingleSegment = descriptor & 0x20;
  if (!isSingleSegment) return 2 ** (10 + (start[5] >> 3));
  const sizeAt = 5 + [0, 1, 2, 4][descriptor & 3];
  return start.subarray(sizeAt, sizeAt + 2 ** (descriptor >> 6)).reduceRight((size, byte) => size * 256 + byte, 0);
}

async function unpackZstd(path: string, copy: string, mostBytes: number, context: OpenContext): Promise<void> {
  const place = { file: path };
  if (windowBytes(readBytes(path, 0, 18)) > MOST_WINDOW_BYTES) {
    throw dataError(
      'unpacking this file would take more than the limit of 128 MB. Unpack it first: unzstd FILE',
      place,
    );
  }
  const { Decompress } = await import('fzstd');
  const { size } = onFile(path, () => statSync(path));
  let written = 0;
  const stream = new Decompress((text) => {
    written += text.length;
    if (written > mostBytes) throw dataError('the file is far longer than its .pgen allows.', place);
    appendBytes(copy, text);
  });
  for (let start = 0; start < size; start += MEGABYTE) {
    try {
      stream.push(readBytes(path, start, Math.min(MEGABYTE, size - start)), start + MEGABYTE >= size);
    } catch (error) {
      if (error instanceof PeasError) throw error;
      throw dataError('the Zstandard file is damaged or cut off. Copy or download it again.', place);
    }
    if (size > MEGABYTE) await context.progress('Unpacking the .pvar', start / size);
  }
  if (written === 0) throw dataError('the file is empty.', place);
}

async function plainText(path: string, variantCount: number, context: OpenContext): Promise<TextFile> {
  const mostBytes = MAX_LINE_BYTES + variantCount * MOST_ROW_BYTES;
  const start = readBytes(path, 0, 4);
  if (start.length === 4 && start.readUInt32LE() === ZSTD_MAGIC) {
    const copy = context.scratchPath('pvar');
    await unpackZstd(path, copy, mostBytes, context);
    return plainFile(copy);
  }
  return plainOrCopy(await inspectText(path), () => context.scratchPath('pvar'), mostBytes);
}

export async function openPvar(
  path: string,
  variantCount: number,
  context: OpenContext,
): Promise<{ pvar: Pvar; meta?: string[]; bodyStart: number }> {
  const plain = await plainText(path, variantCount, context);
  const meta: string[] = [];
  let titles: string[] | undefined;
  let [bodyStart, headerLines] = [0, 0];
  for await (const { bytes, number, end } of readLines(plain)) {
    const text = decodeText(bytes);
    if (end > MAX_LINE_BYTES) throw dataError('the header is longer than the limit of 256 MB.', { file: path });
    if (!text.startsWith('#')) {
      titles = text.trim().split(/[ \t]+/, 6).length === 5 ? BIM_TITLES.filter((title) => title !== 'CM') : BIM_TITLES;
      break;
    }
    [bodyStart, headerLines] = [end, number];
    if (text.startsWith('##')) meta.push(text);
    if (!/^#CHROM/i.test(text)) continue;
    titles = text
      .slice(1)
      .toUpperCase()
      .split(/[ \t]+/, TITLES.length);
    break;
  }
  const absent = TITLES.slice(0, REQUIRED).find((title) => !titles?.includes(title));
  if (absent) throw dataError(`the .pvar has no column ${absent}.`, { file: path, line: headerLines || 1 });
  // In a whole VCF, the samples follow FORMAT.
  const own = titles?.includes('FORMAT') ? titles.slice(0, titles.indexOf('FORMAT')) : (titles ?? []);
  const columns = Object.fromEntries(TITLES.map((title) => [title, own.indexOf(title)])) as Pvar['columns'];
  return { pvar: { path, plain, columns, headerLines }, meta: headerLines > 0 ? meta : undefined, bodyStart };
}

function rowStartsIn(text: Buffer): number[] {
  const starts: number[] = [];
  forEachLine(text, (start) => starts.push(start));
  return starts;
}

/** Where every `step`-th row starts, and then where the last ends. */
export async function cutRows(
  { path, plain }: Pvar,
  bodyStart: number,
  step: number,
  variantCount: number,
  context: OpenContext,
): Promise<number[]> {
  const read = await chunkReader(plain);
  const starts = [bodyStart];
  let [offset, rows] = [bodyStart, 0];
  for await (const chunk of textChunks(plain, bodyStart)) {
    const text = read(chunk);
    const rowStarts = findPlainRows(text)?.starts ?? rowStartsIn(text);
    const end = Math.min(rows + rowStarts.length, variantCount);
    for (let row = starts.length * step; row < end; row += step) starts.push(offset + rowStarts[row - rows]);
    rows += rowStarts.length;
    offset += text.length;
    if (plain.size > 1 << 24) await context.progress('Reading the .pvar', chunk.progress);
  }
  if (rows === variantCount) return [...starts, offset];
  const counts = `the file lists ${counted(rows, 'variant')}, but its .pgen has ${grouped(variantCount)}.`;
  throw dataError(`${counts} It is cut off, or the files do not belong together.`, { file: path });
}
