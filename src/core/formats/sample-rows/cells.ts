import { dataError } from '../../errors.ts';
import type { Snp } from '../../genotypes/snp.ts';
import type { CellCursor } from '../../text/cells.ts';
import { counted, grouped } from '../../text/phrases.ts';
import { describeUnknownCode, readCalls } from '../calls/call-cells.ts';
import type { Coding } from '../calls/codings.ts';
import type { SampleRow } from './table.ts';

/** Reads a sample's calls from the cells that the cursor has left. `snps` serve to name the one at fault. */
export function cellReader(
  cursor: CellCursor,
  coding: Coding,
  { sample, place }: Pick<SampleRow, 'sample' | 'place'>,
  snps: readonly Snp[] = [],
): SampleRow['read'] {
  return (row) => {
    const fault = readCalls(cursor, row, coding);
    if (!fault) return;
    const problem =
      'cells' in fault
        ? `the row has ${counted(fault.cells, coding.split ? 'allele' : 'call')}, but there are ${counted(row.count, 'SNP')}. Mend or remove the row.`
        : `at ${snps[fault.call]?.id || `SNP ${grouped(fault.call + 1)}`}, ${describeUnknownCode(fault.found, coding)}`;
    throw dataError(problem, { ...place, sample: sample.name });
  };
}
