import type { Triangle } from '../../core/matrices/triangle.ts';
import { phylipPieces } from '../../core/matrices/write.ts';
import { joinNeighbours } from '../../core/trees/neighbour-joining.kernel.ts';
import { defineTask } from '../../jobs/task.ts';

/** What is wanted of each bootstrap matrix. */
export interface ReplicatePlan {
  size: number;
  /** Given when the matrix is to be written. */
  phylipNames?: string[];
  tree: boolean;
}

export interface Replicate {
  text?: Uint8Array[];
  parents?: number[];
  lengths?: number[];
}

/** Null where a distance is undefined, which neither PHYLIP nor a tree can hold. */
export function digestReplicate({ size, phylipNames, tree }: ReplicatePlan, distances: Triangle): Replicate | null {
  for (let pair = 0; pair < distances.length; pair++) if (!Number.isFinite(distances[pair])) return null;
  return {
    text: phylipNames && phylipPieces({ names: phylipNames, distances }),
    ...(tree && joinNeighbours(distances, size)),
  };
}

export default defineTask({
  name: 'matrix-replicate',
  prepare: (plan: ReplicatePlan) => (distances: Triangle) => digestReplicate(plan, distances),
});
