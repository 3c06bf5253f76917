import { gzipSync } from 'node:zlib';
import { BGZF_END } from '../../text/bgzf.ts';
import { ByteWriter } from '../../text/byte-writer.ts';

/** As in htslib: even text that does not compress then fits a block of 64 KiB. */
export const BLOCK_TEXT_BYTES = 0xff00;
const GZIP_HEADER_BYTES = 10;
const HEADER_START = BGZF_END.subarray(0, 16);
/** On genotypes a quarter of the time of the usual level 6, for files a third larger. */
const LEVEL = 4;

function toBlocks(text: Uint8Array): Uint8Array {
  const blocks = new ByteWriter(text.length >>> 2);
  for (let start = 0; start < text.length; start += BLOCK_TEXT_BYTES) {
    // A gzip member already ends in the checksum and length that BGZF wants; only its header differs.
    const body = gzipSync(text.subarray(start, start + BLOCK_TEXT_BYTES), { level: LEVEL }).subarray(GZIP_HEADER_BYTES);
    const sizeField = HEADER_START.length + 2 + body.length - 1;
    blocks
      .bytes(HEADER_START)
      .byte(sizeField & 255)
      .byte(sizeField >>> 8)
      .bytes(body);
  }
  return blocks.take();
}

/** Pieces packed by different threads can simply follow one another. */
export const bgzfPacking = { pack: toBlocks, end: BGZF_END };
