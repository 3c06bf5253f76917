/** The header of a .pgen, from "PLINK 2 File Format Specification" (Chang): where each record is, and of what type. */
import { statSync } from 'node:fs';
import { dataError, onFile, type PeasError } from '../../errors.ts';
import { readBytes } from '../../files.ts';
import { isFile } from '../companions.ts';

/** The header lists records in blocks of this many. */
export const BLOCK_VARIANTS = 1 << 16;
const FIXED_BYTES = 12;

/** By storage mode: the one type of all records, and their bytes for each sample beyond the calls. */
const FIXED_WIDTH: Record<number, { type: number; dosageBytes: number } | undefined> = {
  2: { type: 0, dosageBytes: 0 },
  3: { type: 0x40, dosageBytes: 2 },
  4: { type: 0xc0, dosageBytes: 4 },
};
const INDEXED = [0x10, 0x11];
const INDEXED_APART = [0x20, 0x21];
/** A .pgi states its .pgen's mode plus this. */
const INDEX_MODE_STEP = 0x10;

/** What the header says of REF, by the top two bits of its twelfth byte. */
const REFERENCES = ['unstated', 'trusted', 'provisional', 'flagged'] as const;

export interface PgenHeader {
  pgen: string;
  size: number;
  /** The file that has the header: the .pgen, or its .pgi. */
  index: string;
  variantCount: number;
  sampleCount: number;
  references: (typeof REFERENCES)[number];
  fixed?: { type: number; length: number };
  typeBits: number;
  lengthBytes: number;
  alleleCountBytes: number;
}

export function damagedPgen(file: string): PeasError {
  return dataError('the .pgen is damaged or cut off. Copy it, or write it with plink2 --make-pgen, again.', { file });
}

function readExactly(path: string, position: number, length: number): Buffer {
  const bytes = readBytes(path, position, length);
  if (bytes.length < length) throw damagedPgen(path);
  return bytes;
}

export function readHeader(pgen: string): PgenHeader {
  const place = { file: pgen };
  const [first, second, mode] = readExactly(pgen, 0, 3);
  if (first !== 0x6c || second !== 0x1b) throw dataError('this is no PLINK 2 .pgen.', place);
  const unknown = (): PeasError =>
    dataError('this .pgen is stored in a way that is not read. Write it again with plink2 --make-pgen.', place);
  const fixed = FIXED_WIDTH[mode];
  if (!fixed && ![...INDEXED, ...INDEXED_APART].includes(mode)) throw unknown();
  const index = INDEXED_APART.includes(mode) ? `${pgen}.pgi` : pgen;
  if (!isFile(index)) throw dataError(`this .pgen needs its index beside it, and ${index} is missing.`, place);

  const start = readExactly(index, 0, FIXED_BYTES);
  if (index !== pgen && start[2] !== mode + INDEX_MODE_STEP) throw damagedPgen(index);
  const [variantCount, sampleCount, form] = [start.readUInt32LE(3), start.readUInt32LE(7), start[11]];
  if (form & 8) throw unknown();
  const { size } = onFile(pgen, () => statSync(pgen));
  // Every record has a byte at least.
  if (variantCount > size) throw damagedPgen(pgen);
  return {
    pgen,
    size,
    index,
    variantCount,
    sampleCount,
    references: REFERENCES[form >> 6],
    fixed: fixed && { type: fixed.type, length: Math.ceil(sampleCount / 4) + fixed.dosageBytes * sampleCount },
    typeBits: form & 4 ? 8 : 4,
    lengthBytes: (form & 3) + 1,
    alleleCountBytes: (form >> 4) & 3,
  };
}

function flagBytes({ references }: PgenHeader, variants: number): number {
  return references === 'flagged' ? Math.ceil(variants / 8) : 0;
}

/** Where the first record of a block starts in the .pgen. */
export function blockStart(header: PgenHeader, block: number): number {
  const { fixed, index, variantCount } = header;
  if (fixed) return FIXED_BYTES + flagBytes(header, variantCount) + block * BLOCK_VARIANTS * fixed.length;
  return Number(readExactly(index, FIXED_BYTES + block * 8, 8).readBigUInt64LE());
}

/** The types and lengths of `count` records within one block. `first` is even. */
export function readRecordList(
  header: PgenHeader,
  first: number,
  count: number,
): { types: Uint8Array; lengths: Uint32Array } {
  const { fixed, index, variantCount, typeBits, lengthBytes, alleleCountBytes } = header;
  const [types, lengths] = [new Uint8Array(count), new Uint32Array(count)];
  if (fixed) return { types: types.fill(fixed.type), lengths: lengths.fill(fixed.length) };

  const typeBytes = (variants: number): number => Math.ceil((variants * typeBits) / 8);
  const [block, within] = [Math.floor(first / BLOCK_VARIANTS), first % BLOCK_VARIANTS];
  const wholeBlockBytes =
    typeBytes(BLOCK_VARIANTS) + BLOCK_VARIANTS * (lengthBytes + alleleCountBytes) + flagBytes(header, BLOCK_VARIANTS);
  const typesStart = FIXED_BYTES + Math.ceil(variantCount / BLOCK_VARIANTS) * 8 + block * wholeBlockBytes;
  const lengthsStart = typesStart + typeBytes(Math.min(BLOCK_VARIANTS, variantCount - block * BLOCK_VARIANTS));
  const storedTypes = readExactly(index, typesStart + typeBytes(within), typeBytes(count));
  const storedLengths = readExactly(index, lengthsStart + within * lengthBytes, count * lengthBytes);
  for (let record = 0; record < count; record++) {
    types[record] = typeBits === 8 ? storedTypes[record] : (storedTypes[record >> 1] >> ((record & 1) * 4)) & 15;
    for (let byte = 0; byte < lengthBytes; byte++)
      lengths[record] |= storedLengths[record * lengthBytes + byte] << (byte * 8);
  }
  return { types, lengths };
}
