/** BGZF, the blocked gzip of the SAM specification (section 4.1): members of at most 64 KiB that state their size. */
import { dataError, type PeasError } from '../errors.ts';
import { readBytes } from '../files.ts';

export const BGZF_END = Buffer.from('1f8b08040000000000ff0600424302001b0003000000000000000000', 'hex');
export const MAX_BLOCK_BYTES = 1 << 16;
const FIXED_HEADER_BYTES = 12;
const SMALLEST_BLOCK_BYTES = 26;
const MAGIC = BGZF_END.subarray(0, 4);
/** The name BC and the length 2, of the one subfield of the gzip header that BGZF needs. Others may stand beside it. */
const SIZE_SUBFIELD = BGZF_END.readUInt32LE(FIXED_HEADER_BYTES);

/** The size that a block at `at` states; 0 if no block starts there. */
export function statedSize(bytes: Buffer, at: number): number {
  if (at + FIXED_HEADER_BYTES > bytes.length || bytes.readUInt32LE(at) !== MAGIC.readUInt32LE()) return 0;
  const end = at + FIXED_HEADER_BYTES + bytes.readUInt16LE(at + 10);
  let [subfield, size] = [at + FIXED_HEADER_BYTES, 0];
  for (; end <= bytes.length && subfield + 4 <= end; subfield += 4 + bytes.readUInt16LE(subfield + 2)) {
    if (bytes.readUInt32LE(subfield) === SIZE_SUBFIELD && subfield + 6 <= end)
      size = bytes.readUInt16LE(subfield + 4) + 1;
  }
  return subfield === end ? size : 0;
}

/**
 * For a file that starts with a block: whether it ends as BGZF does. If not, it must go on as plain gzip, or have only
 * padding after its end block, and is then read as one stream.
 */
export function endsAsBgzf(path: string, size: number): boolean {
  if (BGZF_END.equals(readBytes(path, Math.max(0, size - BGZF_END.length), BGZF_END.length))) return true;
  let [start, wasEmpty] = [0, false];
  while (start < size) {
    const bytes = readBytes(path, start, 16 * MAX_BLOCK_BYTES);
    let at = 0;
    for (let stored = statedSize(bytes, 0); stored > 0 && at + stored <= bytes.length; stored = statedSize(bytes, at)) {
      at += stored;
      wasEmpty = stored >= SMALLEST_BLOCK_BYTES && bytes.readUInt32LE(at - 4) === 0;
    }
    if (at === 0) {
      const isPlainGzip = bytes[0] === MAGIC[0] && bytes[1] === MAGIC[1] && statedSize(bytes, 0) === 0;
      if (isPlainGzip || (wasEmpty && bytes[0] === 0)) return false;
      break;
    }
    start += at;
  }
  // An end block with other subfields is an end block too.
  if (start === size && wasEmpty) return true;
  throw dataError('the BGZF file lacks its end block, so it was cut off. Copy or download it again.', { file: path });
}

export function damagedBgzf(path: string): PeasError {
  return dataError('the BGZF file is damaged. Copy or download it again.', { file: path });
}

/** The stored and the unpacked size of the block that must start at `at`. */
export function blockSizes(path: string, bytes: Buffer, at: number): { stored: number; text: number } {
  const stored = statedSize(bytes, at);
  if (stored < SMALLEST_BLOCK_BYTES || at + stored > bytes.length) throw damagedBgzf(path);
  const text = bytes.readUInt32LE(at + stored - 4);
  if (text > MAX_BLOCK_BYTES) throw damagedBgzf(path);
  return { stored, text };
}

/** The first block that starts in `bytes`, found by its header, or the length if there is none. */
export function findBlock(bytes: Buffer): number {
  for (let at = bytes.indexOf(MAGIC); at >= 0; at = bytes.indexOf(MAGIC, at + 1)) {
    if (statedSize(bytes, at) > 0) return at;
  }
  return bytes.length;
}
