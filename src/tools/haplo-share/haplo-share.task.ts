import { kilobases } from '../../core/genome/kilobases.ts';
import { type WindowGrid, windowsStartingIn } from '../../core/genome/windows.ts';
import { concatenateBlocks } from '../../core/genotypes/block.ts';
import { ByteWriter } from '../../core/text/byte-writer.ts';
import { type Cell, writeRow } from '../../core/text/table.ts';
import { type Batch, batchReader } from '../../jobs/data/batches.ts';
import type { ReadPlan } from '../../jobs/data/dataset.ts';
import { defineTask } from '../../jobs/task.ts';
import { type Draw, withHaplotypes } from './kernel.ts';
import { addPatternCounts, type Patterns, sharingOf } from './method.ts';

export interface SharingSetup {
  plan: ReadPlan;
  groupNames: string[];
  draws: Draw[];
  grids: (WindowGrid & { leastSnps: number })[];
  listsWindows: boolean;
}

/** Of one window size. */
export interface SharingTotals {
  windows: number;
  byDraw: Patterns[];
}

export type SharingResult = (SharingTotals & { windowRows: Uint8Array })[];

function writeWindowRows(writer: ByteWriter, place: Cell[], byDraw: Patterns[], groupNames: readonly string[]): void {
  for (const [focal, name] of groupNames.entries()) {
    for (const [other, { byType, byCopy }] of sharingOf(byDraw, focal, groupNames.length).pairs.entries()) {
      if (other !== focal) writeRow(writer, [...place, name, groupNames[other], byType, byCopy]);
    }
  }
}

export default defineTask<SharingSetup, Batch, SharingResult>({
  name: 'haplo-share',
  async prepare({ plan, groupNames, draws, grids, listsWindows }) {
    const read = await batchReader(plan, (block) => block);
    const writer = new ByteWriter();
    const emptyPatterns = (): Patterns[] => draws.map(() => new Map());

    return (batch) => {
      const block = concatenateBlocks(read(batch));
      const { firstSnp } = batch.chunks[0];
      const parts = batch.parts.map(({ chrom, first, end, reachEnd, continues }) => {
        const start = first - Number(continues);
        const positions = Array.from(block.snps.positions.subarray(start - firstSnp, reachEnd - firstSnp));
        return { chrom, positions, row: start - firstSnp, first: first - start, end: end - start };
      });

      const result: SharingResult = [];
      withHaplotypes(block, draws, groupNames.length, (countWindow) => {
        for (const grid of grids) {
          const totals: SharingTotals = { windows: 0, byDraw: emptyPatterns() };
          for (const { row, ...part } of parts) {
            for (const { chrom, from, to, first, end } of windowsStartingIn(part, grid, grid.leastSnps)) {
              const here = listsWindows ? emptyPatterns() : undefined;
              countWindow(row + first, row + end, (draw, counts) => {
                addPatternCounts(totals.byDraw[draw], counts, groupNames.length);
                if (here) addPatternCounts(here[draw], counts, groupNames.length);
              });
              totals.windows++;
              if (here)
                writeWindowRows(writer, [kilobases(grid.width), chrom, from, to, end - first], here, groupNames);
            }
          }
          result.push({ ...totals, windowRows: writer.take() });
        }
      });
      return result;
    };
  },
});
