/** What the reader of a format with samples in rows hands over to be transposed. */
import { dataError, type FailureDetails } from '../../errors.ts';
import type { Sample } from '../../genotypes/samples.ts';
import type { Snp } from '../../genotypes/snp.ts';
import type { CellCursor } from '../../text/cells.ts';
import { counted, grouped } from '../../text/phrases.ts';
import { describeUnknownCode, readCalls } from '../calls/call-cells.ts';
import type { Coding } from '../calls/codings.ts';
import type { LetterRow } from '../calls/letters.kernel.ts';
import type { Origin } from '../reader.ts';

export interface SampleRow {
  sample: Sample;
  place: FailureDetails;
  progress: number;
  /** Puts the sample's letters into `row`, or throws what is wrong with them. */
  read(row: LetterRow): void;
}

/** A SNP whose alleles are yet to be settled, and those that the file lists for it, which may be unknown. */
export interface ListedSnp {
  snp: Snp;
  listed: readonly string[];
}

/** A file that has a sample in each row. Its rows and its SNPs may each be gone through several times. */
export interface SamplesInRows {
  origin: Origin;
  snpCount: number;
  coding: Coding;
  phased?: boolean;
  rows(): AsyncIterable<SampleRow>;
  /** Some at a time. */
  snps(): AsyncIterable<ListedSnp[]> | Iterable<ListedSnp[]>;
  /** What the file's letters stand for, where that depends on which of them occur. */
  respelling?(letters: ReadonlySet<string>): Record<string, string>;
}

/** Reads a sample's calls from the cells that the cursor has left. `snps` serve to name the one at fault, and `misfit` words a wrong number of cells. */
export function cellReader(
  cursor: CellCursor,
  coding: Coding,
  { sample, place }: Pick<SampleRow, 'sample' | 'place'>,
  snps: readonly Snp[] = [],
  misfit?: (cells: number, place: FailureDetails) => Error,
): SampleRow['read'] {
  return (row) => {
    const fault = readCalls(cursor, row, coding);
    if (!fault) return;
    if ('cells' in fault && misfit) throw misfit(fault.cells, { ...place, sample: sample.name });
    const problem =
      'cells' in fault
        ? `the row has ${counted(fault.cells, coding.split ? 'allele' : 'call')}, but there are ${counted(row.count, 'SNP')}. Mend or remove the row.`
        : `at ${snps[fault.call]?.id || `SNP ${grouped(fault.call + 1)}`}, ${describeUnknownCode(fault.found, coding)}`;
    throw dataError(problem, { ...place, sample: sample.name });
  };
}
