import { rowBytesFor } from '../../core/genotypes/packing.ts';
import { checkMemory } from '../../core/limits.ts';
import { counted } from '../../core/text/phrases.ts';
import { planBatches, type Tile } from '../../jobs/data/batches.ts';
import type { Survey } from '../../jobs/data/survey.ts';
import type { Job } from '../../jobs/job.ts';
import type { SectionedFile } from '../../jobs/sectioned-file.ts';
import { checkBatchMemory } from '../../steps/linkage/distances.ts';
import sharingTask, { type SharingResult, type SharingSetup, type SharingTotals } from './haplo-share.task.ts';
import { addPatterns } from './method.ts';

/** In one batch: rows of the table of windows, or else windows times draws. */
const MOST_ROWS = 2 ** 18;
const MOST_COUNTS = 2 ** 15;
/** A rough size of a pattern, and of each of its groups. */
const PATTERN_BYTES = 250;
const MEMBER_BYTES = 12;

/** At most how many windows start at one of the tile's SNPs, on average. */
function windowsPerSnp({ grids }: SharingSetup, { first, end, from, to }: Tile): number {
  const snps = end - first;
  const ofEach = grids.map(({ width, step }) =>
    Math.min(snps * Math.ceil(width / step), (to - from + width) / step + 1),
  );
  return ofEach.reduce((total, windows) => total + windows, 0) / snps;
}

/** In the results, each group of a pattern lists all the others, which grows with the square of the groups. */
function listedBytes(totals: readonly SharingTotals[]): number {
  let bytes = 0;
  for (const { byDraw } of totals) {
    for (const { groups } of byDraw[0].values()) bytes += MEMBER_BYTES * groups.length ** 2;
  }
  return bytes;
}

/** The totals of each window size. Single windows go to `windowTable` as they are counted. */
export async function countHaplotypes(
  job: Job,
  survey: Survey,
  sampleCount: number,
  setup: SharingSetup,
  windowTable?: SectionedFile,
): Promise<SharingTotals[]> {
  const { grids, draws, groupNames } = setup;
  const rowsPerWindow = windowTable ? groupNames.length * (groupNames.length - 1) : 0;
  const windowCost = Math.max(rowsPerWindow, (draws.length * MOST_ROWS) / MOST_COUNTS);
  const batches = planBatches(survey, {
    reach: Math.max(...grids.map(({ width }) => width)) - 1,
    cost: (_, tile) => Math.ceil(windowsPerSnp(setup, tile) * windowCost),
    mostCost: MOST_ROWS,
    withPrevious: true,
  });
  checkBatchMemory(job, batches, 8 * rowBytesFor(sampleCount), '--window-kb');

  const totals = grids.map((): SharingTotals => ({ windows: 0, byDraw: draws.map(() => new Map()) }));
  const merge = (result: SharingResult): void => {
    for (const [size, { windows, byDraw }] of result.entries()) {
      totals[size].windows += windows;
      for (const [draw, patterns] of byDraw.entries()) addPatterns(totals[size].byDraw[draw], patterns);
    }
    windowTable?.append(result.map(({ windowRows }) => windowRows));
    const held = totals.flatMap(({ byDraw }) => byDraw).reduce((total, { size }) => total + size, 0);
    checkMemory(
      held * (PATTERN_BYTES + MEMBER_BYTES * groupNames.length) + listedBytes(totals),
      job.memoryBytes,
      `The first ${counted(held, 'pattern')} of sharing alone`,
      'pool populations with --group, or ask for fewer window sizes or --repeats',
    );
  };
  await job.runner.map(sharingTask, setup, batches, merge, { label: 'Counting haplotypes', shardable: true });
  await windowTable?.finish();
  return totals;
}
