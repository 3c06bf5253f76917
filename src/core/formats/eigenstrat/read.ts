/** Decodes a packed .geno. */
import { readBytes } from '../../files.ts';
import { filterSnps } from '../../genotypes/block.ts';
import { CALL_A, CALL_B, CALL_H, CALL_MISSING, rowBytesFor } from '../../genotypes/packing.ts';
import { isSnpAlleleCode } from '../../genotypes/snp.ts';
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
}

/** Four calls of theirs as ours: they count allele 1, and put the first sample in the highest bits. */
function byteTable(): Uint8Array {
  const codes = [CALL_B, CALL_H, CALL_A, CALL_MISSING];
  return Uint8Array.from({ length: 256 }, (_, byte) =>
    [0, 2, 4, 6].reduce((ours, shift) => ours | (codes[(byte >> (6 - shift)) & 3] << shift), 0),
  );
}

export default {
  chunks: ({ chunks }) => chunks,
  async decoder({ geno, snps: snpFile, sampleCount, recordBytes }, withDetails) {
    const table = byteTable();
    const [rowBytes, usedBytes] = [rowBytesFor(sampleCount), Math.ceil(sampleCount / 4)];
    const lastMask = 0xff >> (8 * usedBytes - 2 * sampleCount);
    return (chunk) => {
      const {
        block: { snps },
        tally,
      } = readPacked(snpFile, chunk, withDetails);
      const stored = readBytes(geno, (chunk.firstSnp + 1) * recordBytes, snps.length * recordBytes);
      if (stored.length < snps.length * recordBytes) throw shrunkFile(geno);
      const calls = new Uint8Array(snps.length * rowBytes);
      for (let from = 0, to = 0; to < calls.length; from += recordBytes, to += rowBytes) {
        for (let byte = 0; byte < usedBytes; byte++) calls[to + byte] = table[stored[from + byte]];
        calls[to + usedBytes - 1] &= lastMask;
      }
      const block = filterSnps(
        { sampleCount, rowBytes, snps, calls },
        (row) => isSnpAlleleCode(snps.alleles1[row]) && isSnpAlleleCode(snps.alleles2[row]),
      );
      count(tally, 'notSnp', snps.length - block.snps.length);
      return { block, tally, lines: 0 };
    };
  },
} satisfies ChunkReader<GenoSettings, GenoChunk>;
