import { type Recoding, recodeRows } from '../../genotypes/packed.kernel.ts';
import { characterColumns } from '../../text/snp-labels.ts';
import { formatColumns } from '../../text/table.kernel.ts';
import { mapColumns, pedigreeRows } from '../plink/write-fields.ts';
import { callsOtherAllele, isKnown } from '../writing/alleles.ts';
import { noteChange } from '../writing/changes.ts';
import type { FormatWriter } from '../writing/writer.ts';
import { BED_MAGIC } from './open.ts';

/** The codes of A, H, B and missing, with allele 1 in column 6 of the .bim. */
const TO_BED: Recoding = [3, 2, 0, 1];

/** The parts are the rows of the .bed and of the .bim. */
export function bedEncoder(): ReturnType<FormatWriter['encoder']> {
  const alleleColumn = characterColumns('0');
  return (block, changes) => {
    const { snps, sampleCount, rowBytes, calls } = block;
    const { alleles1, alleles2 } = snps;
    if (alleles1.includes(0) || alleles2.includes(0)) {
      noteChange(changes, 'unknownAlleles', alleles1.filter((_, row) => callsOtherAllele(block, row, isKnown)).length);
    }
    const bim = [...mapColumns(snps, changes), alleleColumn(alleles2), alleleColumn(alleles1)];
    const shape = { columnCount: sampleCount, rowBytes, targetRowBytes: Math.ceil(sampleCount / 4) };
    return [recodeRows(calls, TO_BED, shape), formatColumns(snps.length, bim)];
  };
}

export const bedWriter: FormatWriter = {
  encoder: bedEncoder,
  open(_plan, subject, { files: [bed, bim, fam], changes }) {
    bed.write(BED_MAGIC);
    fam.write(
      pedigreeRows(subject, changes)
        .map((cells) => `${cells.join('\t')}\n`)
        .join(''),
    );
    return {
      append([rows, snps]) {
        bed.write(rows);
        bim.write(snps);
      },
    };
  },
};
