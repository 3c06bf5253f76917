import { dataError } from '../../errors.ts';
import { readBytes, readInto } from '../../files.ts';
import { filterSnps } from '../../genotypes/block.ts';
import { recodeFilledRows } from '../../genotypes/packed.kernel.ts';
import { rowBytesFor } from '../../genotypes/packing.ts';
import { NOT_A_SNP_ALLELE } from '../../genotypes/snp.ts';
import { asBuffer } from '../../text/decode.ts';
import type { ChunkReader } from '../reader.ts';
import { count, type Tally } from '../tally.ts';
import type { BedChunk } from './bim.ts';
import { readBim } from './bim-rows.ts';
import { BED_MAGIC, type BedSettings, FROM_BED } from './open.ts';

export default {
  chunks: ({ chunks }) => chunks,
  async decoder(settings, withDetails) {
    const { bed, plainBim, sampleCount } = settings;
    const rowBytes = rowBytesFor(sampleCount);
    const shape = { columnCount: sampleCount, rowBytes: Math.ceil(sampleCount / 4), targetRowBytes: rowBytes };
    return ({ firstSnp, snpCount, bimStart, bimEnd }) => {
      const {
        snps,
        lines,
        negatives = 0,
      } = readBim(readBytes(plainBim, bimStart, bimEnd - bimStart), settings, withDetails);
      const calls = recodeFilledRows(snpCount, FROM_BED, shape, (stored) => {
        const read = readInto(bed, BED_MAGIC.length + firstSnp * shape.rowBytes, stored);
        if (read < stored.length || snps.length !== snpCount) {
          throw dataError('the files changed while they were being read.', { file: bed });
        }
      });
      const all = { sampleCount, rowBytes, snps, calls };
      const { alleles1, alleles2, positions } = snps;
      const isSnp = (row: number): boolean =>
        positions[row] >= 0 && alleles1[row] !== NOT_A_SNP_ALLELE && alleles2[row] !== NOT_A_SNP_ALLELE;
      const hasOthers = [alleles1, alleles2].some((codes) => asBuffer(codes).includes(NOT_A_SNP_ALLELE));
      const block = hasOthers || negatives > 0 ? filterSnps(all, isSnp) : all;
      const tally: Tally = {};
      count(tally, 'negativePosition', negatives);
      count(tally, 'notSnp', snpCount - negatives - block.snps.length);
      return { block, tally, lines };
    };
  },
} satisfies ChunkReader<BedSettings, BedChunk>;
