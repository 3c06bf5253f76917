import { dataError } from '../../errors.ts';
import { readBytes, readInto } from '../../files.ts';
import { filterSnps } from '../../genotypes/block.ts';
import { recodeFilledRows } from '../../genotypes/packed.kernel.ts';
import { rowBytesFor } from '../../genotypes/packing.ts';
import { isSnpAlleleCode } from '../../genotypes/snp.ts';
import type { ChunkReader } from '../reader.ts';
import { count, type Tally } from '../tally.ts';
import type { BedChunk } from './bim.ts';
import { readBim } from './bim-rows.ts';
import { BED_MAGIC, type BedSettings, FROM_BED } from './open.ts';

function areSnpAlleles(codes: Uint8Array): boolean {
  for (let row = 0; row < codes.length; row++) if (!isSnpAlleleCode(codes[row])) return false;
  return true;
}

export default {
  chunks: ({ chunks }) => chunks,
  async decoder(settings, withDetails) {
    const { bed, plainBim, sampleCount } = settings;
    const rowBytes = rowBytesFor(sampleCount);
    const shape = { columnCount: sampleCount, rowBytes: Math.ceil(sampleCount / 4), targetRowBytes: rowBytes };
    return ({ firstSnp, snpCount, bimStart, bimEnd }) => {
      const { snps, lines } = readBim(readBytes(plainBim, bimStart, bimEnd - bimStart), settings, withDetails);
      const calls = recodeFilledRows(snpCount, FROM_BED, shape, (stored) => {
        const read = readInto(bed, BED_MAGIC.length + firstSnp * shape.rowBytes, stored);
        if (read < stored.length || snps.length !== snpCount) {
          throw dataError('the files changed while they were being read.', { file: bed });
        }
      });
      const all = { sampleCount, rowBytes, snps, calls };
      const isSnp = (row: number): boolean =>
        isSnpAlleleCode(snps.alleles1[row]) && isSnpAlleleCode(snps.alleles2[row]);
      const block = areSnpAlleles(snps.alleles1) && areSnpAlleles(snps.alleles2) ? all : filterSnps(all, isSnp);
      const tally: Tally = {};
      count(tally, 'notSnp', snpCount - block.snps.length);
      return { block, tally, lines };
    };
  },
} satisfies ChunkReader<BedSettings, BedChunk>;
