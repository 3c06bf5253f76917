/**
 * Splits the body of a text file into chunks of whole lines that can be read alone.
 *
 * A range owns the lines that start after its first LF, up to and including the line that holds its end; the first
 * range also owns the line at its start. The borders depend on the file alone.
 */

import { readBytes, readInto } from '../files.ts';
import { checkLineLength, MEGABYTE } from '../limits.ts';
import { release } from '../release.ts';
import { blockSizes, damagedBgzf, MAX_BLOCK_BYTES, statedSize } from './bgzf.ts';
import { isBlank } from './cells.ts';
import { asBuffer } from './decode.ts';
import {
  afterMark,
  contentEnd,
  endlessFiller,
  LINE_FEED,
  MAX_FILLER_BYTES,
  readPieces,
  shrunkFile,
  type TextFile,
  unpackedCopy,
} from './text-file.ts';

export interface RangeChunk {
  start: number;
  end: number;
  /** On the first chunk only: decoded bytes before the body. */
  skip?: number;
}

export type TextChunk = { progress: number } & (RangeChunk | { lines: Uint8Array });

/** Whether chunks are byte ranges. Otherwise the file is one stream, and each chunk carries its text. */
export function isSplittable(file: TextFile): boolean {
  return file.compression !== 'gzip' && file.encoding === 'bytes' && !file.crLines;
}

/** The file itself if any place in its text can be read as it is stored, or else an unpacked copy. */
export async function plainOrCopy(file: TextFile, copyPath: () => string, mostBytes: number): Promise<TextFile> {
  return file.compression === 'none' && isSplittable(file) ? file : unpackedCopy(file, copyPath(), mostBytes);
}

/** Small files get small chunks, so that they too are shared among threads. */
function chunkBytes(size: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, Math.ceil(size / 32)));
}

function* ranges(size: number, first: number, skip: number, step: number): Generator<TextChunk> {
  for (let start = first; start < size; start += step) {
    const end = Math.min(size, start + step);
    yield { start, end, skip: start === first ? skip : undefined, progress: end / size };
  }
}

/** Chunks of about 2 MB of text, going by how well the first blocks are packed. */
function bgzfRanges({ path, size }: TextFile, bodyStart: number): Iterable<TextChunk> {
  const sizesAt = (at: number): { stored: number; text: number } | undefined => {
    const bytes = readBytes(path, at, MAX_BLOCK_BYTES);
    return at < size && statedSize(bytes, 0) > 0 ? blockSizes(path, bytes, 0) : undefined;
  };
  let [start, skip] = [0, bodyStart];
  for (let sizes = sizesAt(0); sizes && sizes.text <= skip; ) {
    const next = sizesAt(start + sizes.stored);
    // Plain gzip is read with the block before it.
    if (!next && start + sizes.stored < size) break;
    [start, skip, sizes] = [start + sizes.stored, skip - sizes.text, next];
  }
  let [stored, text] = [0, 1];
  for (let block = 0; block < 4; block++) {
    const sizes = sizesAt(start + stored);
    stored += sizes?.stored ?? 0;
    text += sizes?.text ?? 0;
  }
  const most = Math.min(1 << 18, Math.ceil((2 * MEGABYTE * stored) / text));
  return ranges(size, start, skip, chunkBytes(size, 1 << 15, most));
}

async function* streamed(file: TextFile, bodyStart: number): AsyncGenerator<TextChunk> {
  const target = chunkBytes(file.size * 8, 1 << 18, 2 * MEGABYTE);
  let skip = bodyStart;
  let held: Buffer[] = [];
  let heldBytes = 0;
  let blankBytes = 0;
  for await (const { bytes, progress } of readPieces(file)) {
    let rest = bytes.subarray(skip);
    skip = Math.max(0, skip - bytes.length);
    blankBytes = isBlank(rest) ? blankBytes + rest.length : 0;
    if (blankBytes > MAX_FILLER_BYTES) throw endlessFiller(file.path);
    // Cutting at the first LF past the target makes the borders independent of how the stream arrives.
    for (let feed = 0; feed >= 0; ) {
      feed = rest.indexOf(LINE_FEED, Math.max(0, target - heldBytes));
      const taken = feed < 0 ? rest : rest.subarray(0, feed + 1);
      held.push(taken);
      heldBytes += taken.length;
      checkLineLength(heldBytes - target, { file: file.path });
      if (feed < 0) break;
      yield { lines: Buffer.concat(held), progress };
      [held, heldBytes, rest] = [[], 0, rest.subarray(feed + 1)];
    }
  }
  if (heldBytes > 0) yield { lines: Buffer.concat(held), progress: 1 };
}

/** `bodyStart` is the `end` of the last header line. */
export function textChunks(file: TextFile, bodyStart: number): Iterable<TextChunk> | AsyncIterable<TextChunk> {
  if (!isSplittable(file)) return streamed(file, bodyStart);
  if (file.compression === 'bgzf') return bgzfRanges(file, bodyStart);
  return ranges(file.size, bodyStart, 0, chunkBytes(file.size, 1 << 18, 2 * MEGABYTE));
}

/** The text of a range, and that of a little beyond, in which its last line most often ends. */
export interface RangeText {
  text: Buffer;
  /** How much of the text is the range's own. */
  own: number;
  /** Where in the stored file the text stops. */
  next: number;
}

/** `seeks` looks for the first block in the range, where it need not start with one. */
export type RangeReader = (start: number, end: number, seeks: boolean) => RangeText;

/** The first text of a chunk is valid until the next chunk. */
function plainRangeReader({ path, size }: TextFile): RangeReader {
  let reused = Buffer.allocUnsafeSlow(0);
  let lookAhead = 1 << 15;
  return (start, end) => {
    const isFirst = end > start;
    // Looking further ahead in a file of long lines saves joining the pieces.
    if (!isFirst) lookAhead = Math.min(lookAhead * 2, MEGABYTE);
    const next = Math.min(size, end + lookAhead);
    if (isFirst && reused.length < next - start) reused = Buffer.allocUnsafeSlow(next - start);
    const text = isFirst ? reused.subarray(0, next - start) : Buffer.allocUnsafeSlow(next - start);
    if (readInto(path, start, text) < text.length) throw shrunkFile(path);
    return { text, own: end - start, next };
  };
}

export async function rangeReader(file: TextFile): Promise<RangeReader> {
  return file.compression === 'bgzf'
    ? (await import('./bgzf-ranges.ts')).bgzfRangeReader(file)
    : plainRangeReader(file);
}

/** Returns a function that gives a chunk's whole lines. They are valid until its next call. */
export async function chunkReader(file: TextFile): Promise<(chunk: TextChunk) => Buffer> {
  const read = await rangeReader(file);
  let unpacked: Buffer | undefined;
  return (chunk) => {
    if ('lines' in chunk) return asBuffer(chunk.lines);
    if (unpacked?.length) release(new Uint8Array(unpacked.buffer));
    let { text, own, next } = read(chunk.start, chunk.end, chunk.skip === undefined);
    if (file.compression === 'bgzf') unpacked = text;
    const start = chunk.skip ?? text.subarray(0, own).indexOf(LINE_FEED) + 1;
    if (start === 0 && chunk.skip === undefined) return text.subarray(0, 0);
    if (start > own) throw damagedBgzf(file.path);
    if (own - start > MAX_FILLER_BYTES && isBlank(text, start, own)) throw endlessFiller(file.path);
    let feed = text.indexOf(LINE_FEED, own);
    if (feed >= 0) return text.subarray(start, feed + 1);

    const parts = [text.subarray(start)];
    for (let beyond = text.length - own; feed < 0 && next < file.size; beyond += text.length) {
      checkLineLength(beyond, { file: file.path });
      ({ text, next } = read(next, next, false));
      feed = text.indexOf(LINE_FEED);
      parts.push(feed < 0 ? text : text.subarray(0, feed + 1));
    }
    return parts.length === 1 ? parts[0] : Buffer.concat(parts);
  };
}

/** Visits the lines that are not blank, numbered from 1 within `text`, and returns how many lines there are. */
export function forEachLine(text: Buffer, visit: (start: number, end: number, line: number) => void): number {
  let line = 0;
  for (let start = 0; start < text.length; ) {
    const feed = text[start] === LINE_FEED ? start : text.indexOf(LINE_FEED, start);
    const next = feed < 0 ? text.length : feed;
    const first = afterMark(text, start);
    line++;
    if (!isBlank(text, first, next)) visit(first, contentEnd(text, first, next), line);
    start = next + 1;
  }
  return line;
}
