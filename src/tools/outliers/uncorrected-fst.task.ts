import { readBytes } from '../../core/files.ts';
import { alleleCounter } from '../../core/genotypes/allele-counts.kernel.ts';
import { rowBytesFor } from '../../core/genotypes/packing.ts';
import { defineTask } from '../../jobs/task.ts';
import type { Band, CallFile } from '../../steps/stored-calls/call-file.ts';
import { type FstTerms, uncorrectedFst } from './method.ts';

export default defineTask({
  name: 'uncorrected-fst',
  quick: true,
  prepare({ file, members }: { file: CallFile; members: number[][] }) {
    const [countAlleles, rowBytes] = [alleleCounter(members), rowBytesFor(file.sampleCount)];
    return ({ first, count }: Band): FstTerms => {
      const rowsOf = (path: string): Uint8Array => {
        const rows = new Uint8Array(count * rowBytes);
        rows.set(readBytes(path, first * rowBytes, rows.length));
        return rows;
      };
      const phase = file.haploidPath ? rowsOf(file.haploidPath) : undefined;
      return uncorrectedFst(countAlleles({ rowBytes, calls: rowsOf(file.path), phase }));
    };
  },
});
