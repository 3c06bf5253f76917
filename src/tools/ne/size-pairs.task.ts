import { CALL_MISSING, codeAt, rowBytesFor } from '../../core/genotypes/packing.ts';
import { copyOut, kernels, view, withScratch } from '../../core/wasm/machine.ts';
import { defineTask } from '../../jobs/task.ts';
import type * as Kernel from './kernel.as.ts';

/** The SNPs of one population. */
export interface DrawnSnps {
  samples: number;
  calls: Uint8Array;
  /** SNPs with the same number here are linked, and make no pair. */
  units: Int32Array;
}

/** The SNPs from `first` up to, not including, `end`, each to be paired with all before it. */
export interface Tile {
  population: number;
  first: number;
  end: number;
  progress: number;
}

/** Returns the four arrays of `PairSums` in one, each a place longer than there are samples. */
export default defineTask({
  name: 'size-pairs',
  quick: true,
  prepare:
    ({ drawn, maf }: { drawn: DrawnSnps[]; maf: number }) =>
    ({ population, first, end }: Tile): Float64Array =>
      withScratch((scratch) => {
        const { samples, calls, units } = drawn[population];
        const [rowBytes, groups] = [rowBytesFor(samples), Math.ceil((end - first) / 4)];
        const [tile, wanted, order, ends] = [groups * samples * 16, groups * 16, (samples + 1) * 4, 12].map(
          scratch.zeroed,
        );
        const [work, sums] = [samples * 32, (samples + 1) * 32].map(scratch.zeroed);
        const ints = view(Int32Array, 0, (ends + 12) / 4);
        for (let snp = first; snp < end; snp++) {
          const start = tile / 4 + ((snp - first) >> 2) * samples * 4 + ((snp - first) & 3);
          for (let sample = 0; sample < samples; sample++)
            ints[start + sample * 4] = codeAt(calls, snp * rowBytes, sample);
        }
        const { addSizePairs } = kernels<typeof Kernel>();
        for (let snp = 0; snp < end; snp++) {
          let any = 0;
          for (let other = first; other < end; other++) {
            ints[wanted / 4 + other - first] = -Number(other > snp && units[other] !== units[snp]);
            any |= ints[wanted / 4 + other - first];
          }
          if (any === 0) continue;
          for (let call = 0, filled = 0; call < CALL_MISSING; call++) {
            for (let sample = 0; sample < samples; sample++) {
              ints[order / 4 + filled] = sample * 16;
              filled += Number(codeAt(calls, snp * rowBytes, sample) === call);
            }
            ints[ends / 4 + call] = filled;
          }
          addSizePairs(order, ends, tile, wanted, groups, samples, maf, work, sums);
        }
        return copyOut(Float64Array, sums, (samples + 1) * 4);
      }),
});
