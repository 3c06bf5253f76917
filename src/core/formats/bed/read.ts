/** Decodes a chunk of a .bed with its rows of the .bim: chromosome, ID, centimorgans, position, allele 2, allele 1. */
import { dataError } from '../../errors.ts';
import { readBytes, readInto } from '../../files.ts';
import { filterSnps } from '../../genotypes/block.ts';
import { recodeFilledRows } from '../../genotypes/packed.kernel.ts';
import { rowBytesFor } from '../../genotypes/packing.ts';
import { characterOf, isSnpAllele, NOT_A_SNP_ALLELE, type Snp } from '../../genotypes/snp.ts';
import { type ChromosomeRun, extendRuns, SnpColumns, SnpColumnsBuilder } from '../../genotypes/snp-columns.ts';
import { CellCursor, isComment } from '../../text/cells.ts';
import { forEachLine } from '../../text/chunks.ts';
import { asBuffer } from '../../text/decode.ts';
import { counted } from '../../text/phrases.ts';
import { RowChooser } from '../choice.ts';
import { FieldReader, parsePlinkPosition } from '../fields.ts';
import type { ChunkReader } from '../reader.ts';
import { count, type Tally } from '../tally.ts';
import { type PlainBim, splitPlainBim } from './bim.kernel.ts';
import type { BedChunk, BimIndex } from './bim.ts';
import { BED_MAGIC, type BedSettings, FROM_BED } from './open.ts';

interface BimRows {
  snps: SnpColumns;
  lines: number;
  /** Rows whose position is negative, which only the slow way reads. */
  negatives?: number;
}

function readPlainRows(text: Buffer, { runs, ...columns }: PlainBim, fields: FieldReader): SnpColumns {
  const chromosomes: ChromosomeRun[] = [];
  for (const { end, nameStart, nameEnd } of runs)
    extendRuns(chromosomes, fields.chromosome(text, nameStart, nameEnd, end), end);
  return new SnpColumns({ ...columns, chromosomes, strands: new Uint8Array(columns.positions.length) });
}

function readAnyRows(text: Buffer, { bim: file, separator, width }: BimIndex, withDetails: boolean): BimRows {
  const fields = new FieldReader(file);
  const at = 2 * (width - 3);
  const bounds = new Int32Array(12);
  const snps = new SnpColumnsBuilder();
  const split = (cursor: CellCursor): number => {
    let columns = 0;
    for (; columns < width && cursor.next(); columns++) {
      bounds[columns * 2] = cursor.start;
      bounds[columns * 2 + 1] = cursor.end;
    }
    return columns + cursor.countRest();
  };
  const allele = (start: number, end: number): string => {
    const spelled = fields.allele(text, start, end);
    return isSnpAllele(spelled) ? spelled : characterOf(NOT_A_SNP_ALLELE);
  };
  const [loose, strict] = [new CellCursor(' '), new CellCursor(separator)];
  let negatives = 0;
  const lines = forEachLine(text, (start, end, line) => {
    if (isComment(text, start)) return;
    let columns = split(strict.open(text, start, end));
    if (columns !== width && separator === '\t') columns = split(loose.open(text, start, end));
    if (columns !== width)
      throw dataError(
        `the row has ${counted(columns, 'column')}, but ${width === 6 ? 'a .bim has 6' : 'the first rows have 5'}.`,
        { file, line },
      );
    const snp: Snp = {
      id: fields.id(text, bounds[2], bounds[3], line),
      chrom: fields.chromosome(text, bounds[0], bounds[1], line),
      pos:
        text[bounds[at]] === 45
          ? parsePlinkPosition(text.toString('latin1', bounds[at], bounds[at + 1]), { file, line })
          : fields.position(text, bounds[at], bounds[at + 1], line),
      allele1: allele(bounds[at + 4], bounds[at + 5]),
      allele2: allele(bounds[at + 2], bounds[at + 3]),
      strand: '',
    };
    if (withDetails && width === 6)
      snp.centimorgans = text.toString('latin1', bounds[4], bounds[5]).replace(',', '.') || '0';
    negatives += Number(snp.pos < 0);
    snps.add(snp);
  });
  return { snps: snps.finish(), lines, negatives };
}

/** Any allele that makes no SNP becomes NOT_A_SNP_ALLELE. */
export function readBim(text: Buffer, index: BimIndex, withDetails: boolean): BimRows {
  // A comma may be a separator or a decimal mark.
  const plain =
    index.width !== 6 || index.separator === ';' || text.includes(',') ? undefined : splitPlainBim(text, withDetails);
  if (!plain) return readAnyRows(text, index, withDetails);
  return { snps: readPlainRows(text, plain, new FieldReader(index.bim)), lines: plain.positions.length };
}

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
