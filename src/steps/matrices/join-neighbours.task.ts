import type { Triangle } from '../../core/matrices/triangle.ts';
import { type Branches, joinNeighbours } from '../../core/trees/neighbour-joining.kernel.ts';
import { defineTask } from '../../jobs/task.ts';

interface Setup {
  size: number;
  /** One number in shared memory, from which the coordinator tells the progress. */
  clustersLeft: Int32Array;
}

export default defineTask({
  name: 'join-neighbours',
  prepare:
    ({ size, clustersLeft }: Setup) =>
    (distances: Triangle): Branches =>
      joinNeighbours(distances, size, (left) => Atomics.store(clustersLeft, 0, left)),
});
