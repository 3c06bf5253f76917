import { readInto } from '../../core/files.ts';
import { rowBytesFor } from '../../core/genotypes/packing.ts';
import { type Resampling, unitWeigher } from '../../core/resampling/bootstrap.ts';
import { defineTask } from '../../jobs/task.ts';
import { digestReplicate, type Replicate, type ReplicatePlan } from '../matrices/matrix-replicate.task.ts';
import type { CallFile } from '../stored-calls/call-file.ts';
import { batchSnps, countWeightedPairs } from './kernel.ts';
import { convertToDistances, distancesIn, emptyCounts } from './method.ts';

interface Setup {
  plan: ReplicatePlan;
  resampling: Resampling;
  /** `unitsPath` has the 32-bit number of each SNP's unit. */
  stored: CallFile & { unitsPath: string };
}

export default defineTask({
  name: 'sharing-replicate',
  prepare({ plan, resampling, stored }: Setup) {
    const rowBytes = rowBytesFor(plan.size);
    const batch = Math.min(batchSnps(plan.size), stored.snpCount);
    const [calls, units] = [new Uint8Array(batch * rowBytes), new Uint32Array(batch)];
    const counts = emptyCounts(plan.size, false);
    const weigherOf = unitWeigher(resampling);

    return (replicate: number): Replicate | null => {
      counts.pairs.fill(0);
      counts.missing.fill(0);
      counts.snpCount = 0;
      for (let first = 0; first < stored.snpCount; first += batch) {
        readInto(stored.path, first * rowBytes, calls);
        const weights = units.subarray(0, readInto(stored.unitsPath, first * 4, new Uint8Array(units.buffer)) / 4);
        weigherOf(weights)(replicate, weights);
        for (let row = 0; row < weights.length; row++) counts.snpCount += weights[row];
        countWeightedPairs(counts, calls, weights);
      }
      convertToDistances(counts, { first: 0, end: plan.size });
      return digestReplicate(plan, distancesIn(counts));
    };
  },
});
