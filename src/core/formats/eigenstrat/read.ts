/** Decodes a packed .geno. */

import { readBytes } from '../../files.ts';
import { filterSnps } from '../../genotypes/block.ts';
import { CALL_A, CALL_B, CALL_H, CALL_MISSING, rowBytesFor } from '../../genotypes/packing.ts';
import { isSnpAlleleCode } from '../../genotypes/snp.ts';
import { readBand, type TransposedFile } from '../../genotypes/transposer.ts';
import { shrunkFile } from '../../text/text-file.ts';
import { type Extent, readPacked } from '../packed/file.ts';
import type { Chunk, ChunkReader } from '../reader.ts';
import { count } from '../tally.ts';

/** The extent is that of the chunk's SNPs in `snps`. */
export type GenoChunk = Chunk & Extent & { firstSnp: number };

export interface GenoSettings {
  geno: string;
  snps: string;
  sampleCount: number;
  recordBytes: number;
  chunks: GenoChunk[];
  /** The calls of a TGENO, by SNP. */
  bands?: TransposedFile;
}

const CODES = [CALL_B, CALL_H, CALL_A, CALL_MISSING];
/** Four calls of theirs as ours: they count allele 1, and put the first sample in the highest bits. */
const BYTES = Uint8Array.from({ length: 256 }, (_, byte) =>
  [0, 2, 4, 6].reduce((ours, shift) => ours | (CODES[(byte >> (6 - shift)) & 3] << shift), 0),
);

/** Their records of `callCount` calls each, as our rows. */
export function recoded(stored: Uint8Array, recordBytes: number, callCount: number): Uint8Array {
  const [rowBytes, usedBytes] = [rowBytesFor(callCount), Math.ceil(callCount / 4)];
  const lastMask = 0xff >> (8 * usedBytes - 2 * callCount);
  const calls = new Uint8Array(Math.ceil(stored.length / recordBytes) * rowBytes);
  for (let from = 0, to = 0; to < calls.length; from += recordBytes, to += rowBytes) {
    for (let byte = 0; byte < usedBytes; byte++) calls[to + byte] = BYTES[stored[from + byte]];
    calls[to + usedBytes - 1] &= lastMask;
  }
  return calls;
}

function readCalls({ geno, sampleCount, recordBytes, bands }: GenoSettings, first: number, count: number): Uint8Array {
  if (bands) return readBand(bands, first, count).rows;
  const stored = readBytes(geno, (first + 1) * recordBytes, count * recordBytes);
  if (stored.length < count * recordBytes) throw shrunkFile(geno);
  return recoded(stored, recordBytes, sampleCount);
}

export default {
  chunks: ({ chunks }) => chunks,
  async decoder(settings, withDetails) {
    const { sampleCount } = settings;
    const rowBytes = rowBytesFor(sampleCount);
    return (chunk) => {
      const { block: listed, tally } = readPacked(settings.snps, chunk, withDetails);
      const { snps } = listed;
      const calls = readCalls(settings, chunk.firstSnp, snps.length);
      const block = filterSnps(
        { sampleCount, rowBytes, snps, calls },
        (row) => isSnpAlleleCode(snps.alleles1[row]) && isSnpAlleleCode(snps.alleles2[row]),
      );
      count(tally, 'notSnp', snps.length - block.snps.length);
      return { block, tally, lines: 0 };
    };
  },
} satisfies ChunkReader<GenoSettings, GenoChunk>;
