import type { WindowSums } from '../../core/genome/window-sums.ts';
import { type WindowGrid, windowsOfBlock } from '../../core/genome/windows.ts';
import { type Block, sliceSnps } from '../../core/genotypes/block.ts';
import type { RowRange } from '../../core/matrices/triangle.ts';
import type { Task } from '../task.ts';
import { blockReader } from './blocks.ts';
import type { PlannedChunk, ReadPlan } from './dataset.ts';

/** Some rows of a chunk, for some of the scan's sections. A section is a population or a pair. */
export interface Piece {
  planned: PlannedChunk;
  rows: RowRange;
  sections: RowRange;
  progress: number;
}

export interface WindowSummer<Extra> {
  /** Leaves out SNPs before the windows are laid. */
  choose?(block: Block): Block;
  /** `sums` goes by window and then by section. `extra` is whatever else is wanted of the block. */
  sum(block: Block, ranges: Int32Array, sections: RowRange): { sums: Float64Array; extra: Extra };
}

export type PieceSums<Extra> = (WindowSums & { extra: Extra }) | undefined;

export type WindowTask<Setup, Extra> = Task<
  { plan: ReadPlan; grid: WindowGrid; setup: Setup },
  Piece,
  PieceSums<Extra>
>;

/** A task that sums over the windows of a data set in genome order. */
export function defineWindowScan<Setup, Extra>(
  name: string,
  prepare: (setup: Setup) => WindowSummer<Extra>,
): WindowTask<Setup, Extra> {
  return {
    name,
    quick: true,
    async prepare({ plan, grid, setup }) {
      const read = await blockReader(plan);
      const { choose, sum } = prepare(setup);
      let held: { index: number; block: Block } | undefined;
      return ({ planned, rows, sections }) => {
        if (held?.index !== planned.index) held = { index: planned.index, block: read(planned).block };
        const piece = sliceSnps(held.block, rows.first, rows.end);
        const block = choose?.(piece) ?? piece;
        if (block.snps.length === 0) return undefined;
        const { windows, ranges, last } = windowsOfBlock(block.snps, grid);
        return { windows, last, ...sum(block, ranges, sections) };
      };
    },
  };
}
