import { statSync } from 'node:fs';
import { dataError, onFile } from '../../errors.ts';
import { readBytes } from '../../files.ts';
import type { Recoding } from '../../genotypes/packed.kernel.ts';
import { CALL_A, CALL_B, CALL_H, CALL_MISSING } from '../../genotypes/packing.ts';
import { MEGABYTE } from '../../limits.ts';
import { counted, grouped } from '../../text/phrases.ts';
import { partOfSet } from '../companions.ts';
import { noteSexChromosomes, readFam } from '../plink/pedigree.ts';
import { type OpenContext, originOf, type ReadOptions, type Source } from '../reader.ts';
import { type BimIndex, indexBim } from './bim.ts';

export const BED_MAGIC = Uint8Array.of(0x6c, 0x1b, 0x01);
/** A .bed codes 0 for two copies of the .bim's column 5, which is allele 2, and 1 for missing. */
export const FROM_BED: Recoding = [CALL_B, CALL_MISSING, CALL_H, CALL_A];

export interface BedSettings extends BimIndex {
  bed: string;
  sampleCount: number;
}

/** A row's last byte is filled up with one code. So a .fam with a row too few or too many can still fit the size. */
function checkLastByte(bed: string, fam: string, sampleCount: number, context: OpenContext): void {
  const rowBytes = Math.ceil(sampleCount / 4);
  const start = readBytes(bed, BED_MAGIC.length, Math.min(MEGABYTE, 200 * rowBytes));
  const lastBytes = Array.from({ length: start.length / rowBytes }, (_, row) => start[(row + 1) * rowBytes - 1]);
  const codesAt = (sample: number): Set<number> => new Set(lastBytes.map((byte) => (byte >> (2 * (sample % 4))) & 3));
  const varies = (sample: number): boolean => codesAt(sample).size > 1;
  const hasMore = sampleCount % 4 > 0 && varies(sampleCount);
  const hasFewer =
    sampleCount % 4 !== 1 &&
    lastBytes.length >= 100 &&
    varies(sampleCount - 2) &&
    [...codesAt(sampleCount - 1)].join() === '0';
  if (!hasMore && !hasFewer) return;
  context.check({
    code: 'header-counts',
    level: 'warning',
    seen: `${bed} seems to have the calls of ${hasMore ? 'more' : 'fewer'} samples than the ${grouped(sampleCount)} in ${fam}.`,
    effect: 'If a row of the .fam was lost or added, every sample below it has the calls of another.',
    advice: 'Use the .fam that was written with the .bed.',
  });
}

export async function openBinary(
  bed: string,
  _options: ReadOptions,
  context: OpenContext,
): Promise<Source<BedSettings>> {
  if (!readBytes(bed, 0, 3).equals(BED_MAGIC)) {
    throw dataError('this is no PLINK .bed with SNPs in rows. Write it again with plink --make-bed.', { file: bed });
  }
  const [bim, fam] = ['.bim', '.fam'].map((end) => partOfSet(bed, 'a PLINK .bed needs its .bim and .fam', [end]));
  const samples = await readFam(fam, context);
  const rowBytes = Math.ceil(samples.length / 4);
  const { size } = onFile(bed, () => statSync(bed));
  const rows = size / rowBytes;
  const snpsPerChunk = Math.ceil(Math.min(MEGABYTE / rowBytes, Math.max(256, rows / 32), 4096));
  const { snpCount, highestChromosome, ...index } = await indexBim(bim, snpsPerChunk, rows + 1_000_000, context);
  const expected = BED_MAGIC.length + snpCount * rowBytes;
  if (size !== expected) {
    const contents = `${counted(samples.length, 'sample')} (.fam) and ${counted(snpCount, 'SNP')} (.bim)`;
    const advice = 'It is cut off, or the three files do not belong together.';
    throw dataError(`the file has ${grouped(size)} bytes, but ${contents} need ${grouped(expected)}. ${advice}`, {
      file: bed,
    });
  }
  checkLastByte(bed, fam, samples.length, context);
  noteSexChromosomes(highestChromosome, context);
  return {
    reader: 'bed',
    settings: { ...index, bed, sampleCount: samples.length },
    samples,
    origin: originOf({ path: bed }, 'bed', bim, fam),
    splittable: true,
    lineBase: { file: bim, lines: index.titleLines },
  };
}
