import { createReadStream, statSync } from 'node:fs';
import { dataError, onFile, PeasError, systemCode, toFailure } from '../errors.ts';
import { appendBytes, readBytes } from '../files.ts';
import { checkLineLength, MEGABYTE } from '../limits.ts';
import { endsAsBgzf, statedSize } from './bgzf.ts';
import { isBlank, isComment } from './cells.ts';
import { refuseBinary } from './decode.ts';

export const LINE_FEED = 10;
export const CARRIAGE_RETURN = 13;

/** How a text file is stored. Everything behind this module sees bytes in lines that end with LF or CRLF. */
export interface TextFile {
  path: string;
  size: number;
  compression: 'none' | 'gzip' | 'bgzf';
  /** `bytes` is UTF-8 or Windows-1252, which `decodeText` tells apart. */
  encoding: 'bytes' | 'utf-16le' | 'utf-16be';
  /** Lines end with a lone CR. */
  crLines: boolean;
}

export interface Piece {
  bytes: Buffer;
  /** How much of the stored file has been read, from 0 to 1. */
  progress: number;
}

export interface Line {
  /** Without the line end or a byte-order mark. */
  bytes: Buffer;
  /** From 1. */
  number: number;
  /** Where the next line starts in the decoded text. */
  end: number;
  progress: number;
}

function* storedPieces({ path, size }: TextFile, pieceBytes: number): Generator<Piece> {
  for (let start = 0; start < size; start += pieceBytes) {
    const length = Math.min(pieceBytes, size - start);
    const bytes = readBytes(path, start, length);
    if (bytes.length < length) throw shrunkFile(path);
    yield { bytes, progress: (start + length) / size };
  }
}

/** Where the next byte that is not zero lies, or the size. */
function afterZeros({ path, size }: TextFile, from: number): number {
  for (let start = from; start < size; start += 1 << 16) {
    const found = readBytes(path, start, 1 << 16).findIndex((byte) => byte !== 0);
    if (found >= 0) return start + found;
  }
  return size;
}

/** zlib goes from member to member, but takes a zero byte after one for the end of the file. So it is started again. */
async function* inflatedPieces(file: TextFile, pieceBytes: number): AsyncGenerator<Piece> {
  const { createGunzip } = await import('node:zlib');
  for (let start = 0; start < file.size; ) {
    const gunzip = createGunzip({ chunkSize: pieceBytes });
    const stored = createReadStream(file.path, { start, highWaterMark: Math.max(1 << 16, pieceBytes) });
    stored.on('error', (error) => gunzip.destroy(error)).pipe(gunzip);
    try {
      for await (const bytes of gunzip) yield { bytes, progress: (start + gunzip.bytesWritten) / file.size };
    } catch (error) {
      if (!systemCode(error)?.startsWith('Z_')) throw new PeasError(toFailure(error, file.path));
      const fault = systemCode(error) === 'Z_BUF_ERROR' ? 'cut off' : 'damaged';
      throw dataError(`the gzip file is ${fault}. Copy or download it again.`, { file: file.path });
    } finally {
      stored.destroy();
      gunzip.destroy();
    }
    if (gunzip.bytesWritten === 0) throw shrunkFile(file.path);
    start = afterZeros(file, start + gunzip.bytesWritten);
  }
}

function unpacked(file: TextFile, pieceBytes: number): Iterable<Piece> | AsyncIterable<Piece> {
  return file.compression === 'none' ? storedPieces(file, pieceBytes) : inflatedPieces(file, pieceBytes);
}

export function shrunkFile(path: string): PeasError {
  return dataError('the file became shorter while it was being read.', { file: path });
}

function withLineFeeds(bytes: Buffer, afterReturn: boolean): Buffer {
  const changed = Buffer.allocUnsafe(bytes.length);
  let length = 0;
  let previous = afterReturn ? CARRIAGE_RETURN : 0;
  for (let at = 0; at < bytes.length; previous = bytes[at++]) {
    if (bytes[at] === CARRIAGE_RETURN) changed[length++] = LINE_FEED;
    else if (bytes[at] !== LINE_FEED || previous !== CARRIAGE_RETURN) changed[length++] = bytes[at];
  }
  return changed.subarray(0, length);
}

/** The decoded text, in pieces that may end anywhere. */
export async function* readPieces(file: TextFile, pieceBytes = MEGABYTE): AsyncGenerator<Piece> {
  const decoder = file.encoding === 'bytes' ? undefined : new TextDecoder(file.encoding);
  let afterReturn = false;
  for await (const piece of unpacked(file, pieceBytes)) {
    const bytes = decoder ? Buffer.from(decoder.decode(piece.bytes, { stream: true })) : piece.bytes;
    yield { bytes: file.crLines ? withLineFeeds(bytes, afterReturn) : bytes, progress: piece.progress };
    afterReturn = bytes.at(-1) === CARRIAGE_RETURN;
  }
}

function encodingOf(start: Buffer): TextFile['encoding'] {
  if ((start[0] === 0xff && start[1] === 0xfe) || (start[0] > 0 && start[1] === 0 && start[3] === 0)) return 'utf-16le';
  if ((start[0] === 0xfe && start[1] === 0xff) || (start[0] === 0 && start[1] > 0 && start[2] === 0)) return 'utf-16be';
  return 'bytes';
}

/** Judged by the first line end. CR CR LF, which a text-mode copy makes of CRLF, is no lone CR. */
async function endsLinesWithReturn(file: TextFile): Promise<boolean> {
  let length = 0;
  let returns = 0;
  for await (const { bytes } of readPieces(file, 1 << 16)) {
    const feed = bytes.indexOf(LINE_FEED);
    let at = returns > 0 ? 0 : bytes.indexOf(CARRIAGE_RETURN);
    if (feed >= 0 && (at < 0 || feed < at)) return false;
    for (; at >= 0 && at < bytes.length; at++) {
      if (bytes[at] !== CARRIAGE_RETURN || ++returns > 3) return bytes[at] !== LINE_FEED;
    }
    length += bytes.length;
    checkLineLength(length, { file: file.path, line: 1 });
  }
  return returns > 0;
}

/** A file of bytes as they are. */
export function plainFile(path: string): TextFile {
  const status = onFile(path, () => statSync(path));
  if (status.isDirectory()) throw dataError('this is a folder, not a file.', { file: path });
  if (!status.isFile()) throw dataError('this is a pipe or a device. Save the data to a file first.', { file: path });
  if (status.size === 0) throw dataError('the file is empty.', { file: path });
  return { path, size: status.size, compression: 'none', encoding: 'bytes', crLines: false };
}

/** With its compression, but without a look at what it holds. */
export function storedFile(path: string): TextFile {
  const file = plainFile(path);
  const start = readBytes(path, 0, 1024);
  if (start[0] !== 0x1f || start[1] !== 0x8b) return file;
  return { ...file, compression: statedSize(start, 0) > 0 && endsAsBgzf(path, file.size) ? 'bgzf' : 'gzip' };
}

/** The decoded text in a file at `path`, for readers that must find any place in it. */
export async function unpackedCopy(
  file: TextFile,
  path: string,
  mostBytes = Number.POSITIVE_INFINITY,
): Promise<TextFile> {
  let size = 0;
  for await (const { bytes } of readPieces(file)) {
    size += bytes.length;
    if (size > mostBytes)
      throw dataError('the file is far longer than the others of its set allow.', { file: file.path });
    appendBytes(path, bytes);
  }
  if (size === 0) throw dataError('the file is empty.', { file: file.path });
  return plainFile(path);
}

export async function inspectText(path: string): Promise<TextFile> {
  const file = storedFile(path);
  for await (const { bytes } of unpacked(file, 1024)) {
    refuseBinary(bytes, path);
    file.encoding = encodingOf(bytes);
    break;
  }
  file.crLines = await endsLinesWithReturn(file);
  return file;
}

/** Where the line from `start` to its LF at `end` stops, without carriage returns. */
export function contentEnd(text: Uint8Array, start: number, end: number): number {
  let stop = end;
  while (stop > start && text[stop - 1] === CARRIAGE_RETURN) stop--;
  return stop;
}

/** Blank lines and comments may fill this much in a row, so that a small gzip file cannot keep a reader busy. */
export const MAX_FILLER_BYTES = 16 * MEGABYTE;

export function endlessFiller(file: string, line?: number): PeasError {
  return dataError('blank or comment lines go on for more than the limit of 16 MB.', { file, line });
}

export interface LineOptions {
  dropsComments?: boolean;
  /** Told of each comment that is dropped. */
  onComment?(bytes: Buffer, line: number): void;
  /** A longer line may be cut anywhere beyond this. */
  mostBytes?: number;
}

/** For a look at how lines start. */
export const LINE_STARTS: LineOptions = { dropsComments: true, mostBytes: MEGABYTE };

/** Cuts pieces of text into lines, and drops those that hold nothing. */
class LineCutter {
  private readonly path: string;
  private readonly dropsComments: boolean;
  private readonly mostBytes: number;
  private readonly onComment: LineOptions['onComment'];
  private pending: Buffer[] = [];
  private pendingBytes = 0;
  private number = 0;
  private end = 0;
  private lastKeptEnd = 0;

  constructor(path: string, { dropsComments = false, mostBytes = Number.POSITIVE_INFINITY, onComment }: LineOptions) {
    this.onComment = onComment;
    this.mostBytes = mostBytes;
    this.path = path;
    this.dropsComments = dropsComments;
  }

  cut({ bytes, progress }: Piece): Line[] {
    const lines: Line[] = [];
    let start = 0;
    while (start < bytes.length) {
      const feed = bytes[start] === LINE_FEED ? start : bytes.indexOf(LINE_FEED, start);
      if (feed < 0) break;
      if (this.pendingBytes === 0) this.take(bytes, start, feed, progress, lines);
      else this.takePending(bytes.subarray(start, feed), progress, lines);
      start = feed + 1;
    }
    if (start < bytes.length && this.pendingBytes < this.mostBytes) this.pending.push(bytes.subarray(start));
    this.pendingBytes += bytes.length - start;
    checkLineLength(this.pendingBytes, { file: this.path, line: this.number + 1 });
    return lines;
  }

  /** The last line, where no LF ends it. */
  finish(): Line[] {
    const lines: Line[] = [];
    if (this.pendingBytes > 0) this.takePending(Buffer.alloc(0), 1, lines);
    return lines.map((line) => ({ ...line, end: line.end - 1 }));
  }

  private takePending(last: Buffer, progress: number, lines: Line[]): void {
    const whole = Buffer.concat(this.pendingBytes < this.mostBytes ? [...this.pending, last] : this.pending);
    this.end += this.pendingBytes + last.length - whole.length;
    this.pending = [];
    this.pendingBytes = 0;
    this.take(whole, 0, whole.length, progress, lines);
  }

  private take(text: Buffer, from: number, feed: number, progress: number, lines: Line[]): void {
    const start = afterMark(text, from);
    this.number++;
    this.end += feed - from + 1;
    if (!isBlank(text, start, feed) && !(this.dropsComments && isComment(text, start))) {
      lines.push({
        bytes: text.subarray(start, contentEnd(text, start, feed)),
        number: this.number,
        end: this.end,
        progress,
      });
      this.lastKeptEnd = this.end;
    } else if (this.end - this.lastKeptEnd > MAX_FILLER_BYTES) throw endlessFiller(this.path, this.number);
    else if (this.onComment && isComment(text, start)) this.onComment(text.subarray(start, feed), this.number);
  }
}

/** Passes a byte-order mark, which files joined by cat have on later lines too. */
export function afterMark(text: Uint8Array, start: number): number {
  return text[start] === 0xef && text[start + 1] === 0xbb && text[start + 2] === 0xbf ? start + 3 : start;
}

/** The lines that are not blank, some at a time, in one thread. Bulk data goes through `textChunks` instead. */
export async function* readLineBatches(file: TextFile, options: LineOptions = {}): AsyncGenerator<Line[]> {
  const cutter = new LineCutter(file.path, options);
  for await (const piece of readPieces(file, 1 << 16)) yield cutter.cut(piece);
  yield cutter.finish();
}

export async function* readLines(file: TextFile, options: LineOptions = {}): AsyncGenerator<Line> {
  for await (const lines of readLineBatches(file, options)) for (const line of lines) yield line;
}
