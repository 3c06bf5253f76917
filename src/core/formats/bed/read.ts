import { dataError } from '../../errors.ts';
import { readBytes, readInto } from '../../files.ts';
import { filterSnps } from '../../genotypes/block.ts';
import { recodeFilledRows } from '../../genotypes/packed.kernel.ts';
import { rowBytesFor } from '../../genotypes/packing.ts';
import { NOT_A_SNP_ALLELE } from '../../genotypes/snp.ts';
import type { SnpColumns } from '../../genotypes/snp-columns.ts';
import { asBuffer } from '../../text/decode.ts';
import { RowChooser } from '../choice.ts';
import type { ChunkReader } from '../reader.ts';
import { count, type Tally } from '../tally.ts';
import type { BedChunk } from './bim.ts';
import { readBim } from './bim-rows.ts';
import { BED_MAGIC, type BedSettings, FROM_BED } from './open.ts';

function hasChosenPlace({ chromosomes, positions }: SnpColumns, chooser: RowChooser): boolean {
  return chromosomes.some(({ chrom, first, end }) =>
    positions.subarray(first, end).some((pos) => !chooser.leavesOutPlace(chrom, pos)),
  );
}

export default {
  chunks: ({ chunks }) => chunks,
  async decoder(settings, withDetails, choice) {
    const chooser = new RowChooser(choice);
    const { bed, plainBim, sampleCount } = settings;
    const rowBytes = rowBytesFor(sampleCount);
    const shape = { columnCount: sampleCount, rowBytes: Math.ceil(sampleCount / 4), targetRowBytes: rowBytes };
    return ({ firstSnp, snpCount, bimStart, bimEnd }) => {
      const {
        snps,
        lines,
        negatives = 0,
      } = readBim(readBytes(plainBim, bimStart, bimEnd - bimStart), settings, withDetails);
      const fill = (stored: Uint8Array): void => {
        const read = readInto(bed, BED_MAGIC.length + firstSnp * shape.rowBytes, stored);
        if (read < stored.length || snps.length !== snpCount) {
          throw dataError('the files changed while they were being read.', { file: bed });
        }
      };
      const calls = hasChosenPlace(snps, chooser)
        ? recodeFilledRows(snpCount, FROM_BED, shape, fill)
        : new Uint8Array(snps.length * rowBytes);
      const all = { sampleCount, rowBytes, snps, calls };
      const { alleles1, alleles2, positions } = snps;
      const isSnp = (row: number): boolean =>
        positions[row] >= 0 && alleles1[row] !== NOT_A_SNP_ALLELE && alleles2[row] !== NOT_A_SNP_ALLELE;
      const hasOthers = [alleles1, alleles2].some((codes) => asBuffer(codes).includes(NOT_A_SNP_ALLELE));
      const block = hasOthers || negatives > 0 ? filterSnps(all, isSnp) : all;
      const tally: Tally = {};
      count(tally, 'negativePosition', negatives);
      for (let row = 0; hasOthers && row < snps.length; row++) {
        if (positions[row] < 0 || isSnp(row)) continue;
        if (!chooser.leavesOut(snps.ids.at(row), snps.chrom(row), positions[row])) count(tally, 'notSnp');
      }
      return { block, tally, lines };
    };
  },
} satisfies ChunkReader<BedSettings, BedChunk>;
