/** Unpacks the blocks that start in a range of a BGZF file. */
import { gunzipSync } from 'node:zlib';
import { dataError, systemCode } from '../errors.ts';
import { readBytes } from '../files.ts';
import { MAX_LINE_BYTES, MEGABYTE } from '../limits.ts';
import { release } from '../release.ts';
import { blockSizes, damagedBgzf, findBlock, MAX_BLOCK_BYTES, statedSize } from './bgzf.ts';
import type { RangeReader, RangeText } from './chunks.ts';
import type { TextFile } from './text-file.ts';

function unpackBlocks(path: string, blocks: Buffer, textBytes: number): Buffer {
  try {
    const text = gunzipSync(blocks, { chunkSize: textBytes + 64, maxOutputLength: textBytes + 1 });
    if (text.length === textBytes) return text;
  } catch {
    // Reported below, like blocks that belie their sizes.
  }
  throw damagedBgzf(path);
}

function tooMuchPlainGzip(file: string): Error {
  const problem = 'the BGZF file has more than the limit of 256 MB of plain gzip between its blocks.';
  return dataError(`${problem} Pack it again: gunzip -c FILE | bgzip > NEW.gz`, { file });
}

/** What files joined by cat can have between two blocks: plain gzip and zero bytes. It goes with the block before it. */
function unpackBetweenBlocks({ path, size }: TextFile, start: number): Pick<RangeText, 'text' | 'next'> {
  let next = start;
  for (let found = MEGABYTE; found === MEGABYTE && next < size; next = Math.min(size, next + found)) {
    if (next - start > MAX_LINE_BYTES) throw tooMuchPlainGzip(path);
    found = Math.min(MEGABYTE, findBlock(readBytes(path, next, MEGABYTE + MAX_BLOCK_BYTES)));
  }
  const stored = readBytes(path, start, next - start);
  const texts: Buffer[] = [];
  for (let at = 0, room = MAX_LINE_BYTES; at < stored.length; ) {
    if (stored[at] === 0) {
      at++;
      continue;
    }
    try {
      const options = { info: true, maxOutputLength: Math.max(1, room) };
      const { buffer, engine } = gunzipSync(stored.subarray(at), options) as unknown as {
        buffer: Buffer;
        engine: { bytesWritten: number };
      };
      texts.push(buffer);
      [at, room] = [at + engine.bytesWritten, room - buffer.length];
    } catch (error) {
      throw systemCode(error) === 'ERR_BUFFER_TOO_LARGE' ? tooMuchPlainGzip(path) : damagedBgzf(path);
    }
  }
  if (next === start) throw damagedBgzf(path);
  return { text: Buffer.concat(texts), next };
}

export function bgzfRangeReader(file: TextFile): RangeReader {
  const { path, size } = file;
  /** Stops early after anything that stands between blocks. */
  const readBlocks: RangeReader = (start, end, seeks) => {
    const stored = readBytes(path, start, end - start + 2 * MAX_BLOCK_BYTES);
    const first = seeks ? findBlock(stored) : 0;
    if (seeks && first >= end - start) return { text: Buffer.alloc(0), own: 0, next: size };
    let [at, own, textBytes] = [first, 0, 0];
    const blocks = (): Buffer =>
      at === first ? Buffer.alloc(0) : unpackBlocks(path, stored.subarray(first, at), textBytes);
    for (let isOwn = true; isOwn && start + at < size; ) {
      if (statedSize(stored, at) === 0) {
        const between = unpackBetweenBlocks(file, start + at);
        const text = Buffer.concat([blocks(), between.text]);
        return { text, own: text.length, next: between.next };
      }
      isOwn = at < end - start;
      const sizes = blockSizes(path, stored, at);
      at += sizes.stored;
      textBytes += sizes.text;
      if (isOwn) own = textBytes;
    }
    const text = blocks();
    release(new Uint8Array(stored.buffer));
    return { text, own, next: start + at };
  };

  return (start, end, seeks) => {
    let last = readBlocks(start, end, seeks);
    const texts = [last.text];
    let ownBefore = 0;
    while (last.next < end) {
      ownBefore += last.own;
      if (ownBefore > MAX_LINE_BYTES) throw tooMuchPlainGzip(path);
      last = readBlocks(last.next, end, false);
      texts.push(last.text);
    }
    return texts.length === 1 ? last : { text: Buffer.concat(texts), own: ownBefore + last.own, next: last.next };
  };
}
