import { type Failure, PeasError } from '../../core/errors.ts';
import type { Tally } from '../../core/formats/tally.ts';
import type { Block } from '../../core/genotypes/block.ts';
import { type ScreenPart, screenPicker } from '../../core/genotypes/screen.ts';
import { releaseUnlessIn } from '../../core/release.ts';
import type { Task } from '../task.ts';
import { blockReader } from './blocks.ts';
import type { PlannedChunk, ReadPlan } from './dataset.ts';

/** A fault in the input comes back as a result, since only the merge knows how many lines came before it. */
export type Scanned<Result> =
  { fault: Failure } | { snpCount: number; tally: Tally; lines: number; result?: Result; screen?: ScreenPart };

export type ScanTask<Setup, Result> = Task<
  { plan: ReadPlan; setup: Setup; screenSnps?: number },
  PlannedChunk,
  Scanned<Result>
>;

type BlockMapper<Result> = (block: Block, chunkIndex: number) => Result;

/**
 * A task that maps each block of a data set. It is not called for a chunk that has no chosen SNP, and keeps
 * nothing of a block but what it returns.
 */
export function defineScan<Setup, Result>(
  name: string,
  prepare: (setup: Setup) => BlockMapper<Result> | Promise<BlockMapper<Result>>,
): ScanTask<Setup, Result> {
  return {
    name,
    quick: true,
    async prepare({ plan, setup, screenSnps }) {
      const read = await blockReader(plan);
      const map = await prepare(setup);
      const pickScreen = screenSnps ? screenPicker(screenSnps) : undefined;
      return (planned) => {
        let decoded: ReturnType<typeof read>;
        try {
          decoded = read(planned);
        } catch (error) {
          if (error instanceof PeasError) return { fault: error.failure };
          throw error;
        }
        const { block, tally, lines } = decoded;
        const snpCount = block.snps.length;
        const screen = snpCount > 0 ? pickScreen?.(block, planned.index) : undefined;
        const result = snpCount > 0 ? map(block, planned.index) : undefined;
        // The next block then gets memory that is mapped already, and in the cache.
        for (const rows of [block.calls, block.phase]) releaseUnlessIn(result, rows);
        return { snpCount, tally, lines, result, screen };
      };
    },
  };
}
