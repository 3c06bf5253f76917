import type { Triangle } from '../matrices/triangle.ts';
import { kernels, view, withScratch } from '../wasm/machine.ts';
import type * as Kernel from './neighbour-joining.kernel.as.ts';
import { WORK_BYTES_PER_TIP } from './neighbour-joining.layout.as.ts';
import { NO_PARENT, type Tree } from './tree.ts';

/** The triangle must fit the 4 GB that WebAssembly can address. */
export const MAX_TIPS = 32_000;

export type Branches = Pick<Tree, 'parents' | 'lengths'>;

/** The unrooted neighbour-joining tree of three or more tips whose distances are all defined. */
export function joinNeighbours(distances: Triangle, size: number, onJoin?: (clustersLeft: number) => void): Branches {
  const nodeCount = 2 * size - 2;
  return withScratch((scratch) => {
    const [parents, lengths] = [scratch.reserve(nodeCount * 4), scratch.zeroed(nodeCount * 8)];
    const work = scratch.reserve(size * WORK_BYTES_PER_TIP);
    const kernel = kernels<typeof Kernel>();
    kernel.startJoining(scratch.copyIn(distances), size, work, parents, lengths);
    for (let count = size; count > 3; count--) {
      kernel.joinOnePair(count, 2 * size - count);
      onJoin?.(count - 1);
    }
    kernel.joinLastThree(nodeCount - 1);
    return {
      parents: [...view(Int32Array, parents, nodeCount - 1), NO_PARENT],
      lengths: [...view(Float64Array, lengths, nodeCount)],
    };
  });
}
