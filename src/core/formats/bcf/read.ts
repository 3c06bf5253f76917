/**
 * A range of the file owns the records that start in it. Nothing marks where a record starts, so a range takes the
 * first place at which the bytes make a whole, sound record. The range before it, which knows, checks that.
 */
import { dataError, type PeasError } from '../../errors.ts';
import { type RangeChunk, rangeReader, type TextChunk, textChunks } from '../../text/chunks.ts';
import { indexedChunks } from '../indexes/chunks.ts';
import type { ChunkReader } from '../reader.ts';
import type { BcfSettings } from './open.ts';
import { FIXED_BYTES } from './record.layout.as.ts';
import type { BcfRecord } from './record.ts';
import { BcfSites } from './sites.ts';

/** A chunk's records start from `start` to before `end`. The last may go on beyond `bytes`. */
export interface Records {
  bytes: Buffer;
  start: number;
  end: number;
  /** Opens the reader's record on each that starts in a stretch, and calls `visit`. */
  forEach(start: number, end: number, visit: () => void): void;
  /** Checks that the next chunk will start where the last stretch ended. */
  close(): void;
}

function damaged(file: string): PeasError {
  return dataError('the BCF file is damaged or cut off. Copy or download it again.', { file });
}

async function recordReader({ path, file }: BcfSettings, record: BcfRecord): Promise<(chunk: RangeChunk) => Records> {
  const read = await rangeReader(file);
  return (chunk) => {
    let { text: bytes, own, next } = read(chunk.start, chunk.end, chunk.skip === undefined);
    const reaches = (end: number): boolean => {
      if (end <= bytes.length) return true;
      const pieces = [bytes];
      for (let held = bytes.length; held < end && next < file.size; ) {
        const more = read(next, next, false);
        pieces.push(more.text);
        [held, next] = [held + more.text.length, more.next];
      }
      if (pieces.length > 1) bytes = Buffer.concat(pieces);
      return end <= bytes.length;
    };
    const openAt = (start: number): number => {
      const length = reaches(start + FIXED_BYTES) ? record.lengthAt(bytes, start) : 0;
      // Other bytes can state a great length, which would be costly to unpack for nothing.
      const isCut = start + length > bytes.length;
      if (length > 0 && isCut && !record.openSite(bytes, start, bytes.length) && !record.reachesBeyond(bytes.length))
        return 0;
      return length > 0 && reaches(start + length) && record.open(bytes, start, length) ? length : 0;
    };
    const firstRecord = (from: number, end: number): number => {
      let start = from;
      while (start < end && openAt(start) === 0) start++;
      return start;
    };

    const first = chunk.skip ?? firstRecord(0, own);
    let start = first;
    return {
      bytes,
      start: first,
      end: own,
      forEach(from, end, visit) {
        for (start = from; start < end; ) {
          const length = openAt(start);
          if (length === 0) throw damaged(path);
          visit();
          start += length;
        }
      },
      close() {
        if (first < own && firstRecord(own, start + 1) !== (reaches(start + 1) ? start : start + 1))
          throw damaged(path);
      },
    };
  };
}

export default {
  chunks: ({ file, bodyStart }) => textChunks(file, bodyStart),
  locate: indexedChunks,
  async decoder(settings, withDetails, choice) {
    const sites = new BcfSites(settings, withDetails, choice);
    const read = await recordReader(settings, sites.record);
    return (chunk) => sites.decode(read(chunk as RangeChunk));
  },
} satisfies ChunkReader<BcfSettings, TextChunk>;
