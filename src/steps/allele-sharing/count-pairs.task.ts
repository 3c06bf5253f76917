import { defineTask } from '../../jobs/task.ts';
import { countPairs } from './kernel.ts';
import type { SharingCounts } from './method.ts';

/** All of it lies in shared memory. */
interface SharedBatch {
  counts: SharingCounts;
  calls: Uint8Array;
  /** One number: how many tiles the threads have taken. */
  tilesTaken: Int32Array;
}

/** Each item takes tiles until none is left, so the threads finish together. */
export default defineTask({
  name: 'count-pairs',
  prepare:
    ({ counts, calls, tilesTaken }: SharedBatch) =>
    (_: number): void =>
      countPairs(counts, calls, () => Atomics.add(tilesTaken, 0, 1)),
});
