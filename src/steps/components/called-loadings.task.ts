import { readBytes } from '../../core/files.ts';
import { CALL_MISSING, codeAt, rowBytesFor } from '../../core/genotypes/packing.ts';
import { defineTask } from '../../jobs/task.ts';
import type { Band, CallFile } from '../stored-calls/call-file.ts';

/** For each sample, the lower triangle of Σ uuᵀ over a band's SNPs at which it is called, as a square. */
export default defineTask({
  name: 'called-loadings',
  prepare:
    ({ file, samples, axes }: { file: CallFile; samples: number[]; axes: number }) =>
    ({ first, count, loadings }: Band & { loadings: Float32Array }): Float64Array => {
      const rowBytes = rowBytesFor(file.sampleCount);
      const rows = readBytes(file.path, first * rowBytes, count * rowBytes);
      const outer = new Float64Array(axes * axes);
      const sums = new Float64Array(samples.length * outer.length);
      for (let snp = 0; snp < count; snp++) {
        for (let row = 0; row < axes; row++) {
          for (let at = 0; at <= row; at++)
            outer[row * axes + at] = loadings[snp * axes + row] * loadings[snp * axes + at];
        }
        for (let index = 0; index < samples.length; index++) {
          if (codeAt(rows, snp * rowBytes, samples[index]) === CALL_MISSING) continue;
          for (let row = 0; row < axes; row++) {
            for (let at = row * axes; at <= row * axes + row; at++) sums[index * outer.length + at] += outer[at];
          }
        }
      }
      return sums;
    },
});
