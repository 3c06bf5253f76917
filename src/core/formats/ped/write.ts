import { formatColumns } from '../../text/table.kernel.ts';
import { mapColumns, pedigreeRows } from '../plink/write-fields.ts';
import { checkAlleles, isKnown } from '../writing/alleles.ts';
import type { Cells } from '../writing/call-text.kernel.ts';
import { SampleRows, sampleRowParts } from '../writing/sample-rows.ts';
import type { ByteSink, FormatWriter } from '../writing/writer.ts';

export function pedCells(one: string, two: string): Cells {
  return { a: ` ${one} ${one}`, h: ` ${one} ${two}`, b: ` ${two} ${two}`, missing: ' 0 0' };
}

/** `leading` has the six columns of each sample. */
export function writePed(file: ByteSink, rows: SampleRows, leading: string[][], cellsOf = pedCells): Promise<void> {
  const writeCalls = rows.callWriter(cellsOf);
  return rows.write(file, (text, sample, row) => {
    writeCalls(text.text(leading[sample].join(' ')), row);
    text.newline();
  });
}

export const pedWriter: FormatWriter = {
  encoder() {
    return (block, changes) => {
      checkAlleles(block, isKnown, 'a .ped file');
      const { snps } = block;
      return [formatColumns(snps.length, mapColumns(snps, changes)), ...sampleRowParts(block, false)];
    };
  },
  open(_plan, subject, destination) {
    const [ped, map] = destination.files;
    const rows = new SampleRows(subject.samples.length, destination);
    return {
      append([snps, ...calls]) {
        map.write(snps);
        rows.append(calls);
      },
      finish: () => writePed(ped, rows, pedigreeRows(subject, destination.changes)),
    };
  },
};
