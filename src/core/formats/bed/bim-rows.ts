/** The rows of a .bim: chromosome, ID, genetic position, position, allele 2 and allele 1. */

import { dataError } from '../../errors.ts';
import { characterOf, isSnpAllele, NOT_A_SNP_ALLELE, type Snp } from '../../genotypes/snp.ts';
import { type ChromosomeRun, extendRuns, SnpColumns, SnpColumnsBuilder } from '../../genotypes/snp-columns.ts';
import { CellCursor, isComment } from '../../text/cells.ts';
import { forEachLine } from '../../text/chunks.ts';
import { counted } from '../../text/phrases.ts';
import { FieldReader } from '../fields.ts';
import { type PlainBim, splitPlainBim } from './bim.kernel.ts';
import type { BimIndex } from './bim.ts';

interface BimRows {
  snps: SnpColumns;
  lines: number;
}

function readPlainRows(text: Buffer, { runs, ...columns }: PlainBim, fields: FieldReader): SnpColumns {
  const chromosomes: ChromosomeRun[] = [];
  for (const { end, nameStart, nameEnd } of runs)
    extendRuns(chromosomes, fields.chromosome(text, nameStart, nameEnd, end), end);
  return new SnpColumns({ ...columns, chromosomes, strands: new Uint8Array(columns.positions.length) });
}

function readAnyRows(text: Buffer, { bim: file, separator }: BimIndex, withDetails: boolean): BimRows {
  const fields = new FieldReader(file);
  const bounds = new Int32Array(12);
  const snps = new SnpColumnsBuilder();
  const split = (cursor: CellCursor): number => {
    let columns = 0;
    for (; columns < 6 && cursor.next(); columns++) {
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
  const lines = forEachLine(text, (start, end, line) => {
    if (isComment(text, start)) return;
    let columns = split(strict.open(text, start, end));
    if (columns !== 6 && separator === '\t') columns = split(loose.open(text, start, end));
    if (columns !== 6) throw dataError(`the row has ${counted(columns, 'column')}, but a .bim has 6.`, { file, line });
    const snp: Snp = {
      id: fields.id(text, bounds[2], bounds[3], line),
      chrom: fields.chromosome(text, bounds[0], bounds[1], line),
      pos: fields.position(text, bounds[6], bounds[7], line),
      allele1: allele(bounds[10], bounds[11]),
      allele2: allele(bounds[8], bounds[9]),
      strand: '',
    };
    if (withDetails) snp.centimorgans = text.toString('latin1', bounds[4], bounds[5]).replace(',', '.') || '0';
    snps.add(snp);
  });
  return { snps: snps.finish(), lines };
}

/** Any allele that makes no SNP becomes NOT_A_SNP_ALLELE. */
export function readBim(text: Buffer, index: BimIndex, withDetails: boolean): BimRows {
  // A comma may be a separator or a decimal mark.
  const plain = index.separator === ';' || text.includes(',') ? undefined : splitPlainBim(text, withDetails);
  if (!plain) return readAnyRows(text, index, withDetails);
  return { snps: readPlainRows(text, plain, new FieldReader(index.bim)), lines: plain.positions.length };
}
