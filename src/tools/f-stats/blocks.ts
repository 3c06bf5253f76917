/** The blocks of the jackknife. One starts with each chromosome, and at the first SNP `width` or more past the last start. */
import { chromosomeKey } from '../../core/genome/chromosomes.ts';
import { type Dataset, isSplittable, type PlannedChunk } from '../../jobs/data/dataset.ts';
import { inGenomeOrder } from '../../jobs/data/genome-order.ts';
import { packedCopy } from '../../jobs/data/packed-copy.ts';
import { scan } from '../../jobs/data/scan.ts';
import type { Job } from '../../jobs/job.ts';
import placesTask, { type Places } from './places.task.ts';

/** With so many, an SE is known to 1%. More would only take memory, so neighbours are then joined. */
export const MOST_BLOCKS = 5000;

export interface Blocks {
  /** In genome order. */
  dataset: Dataset;
  snpCount: number;
  /** Each of these is a block of its own. */
  withoutPosition: number;
  /** The SNPs on chromosomes that end within a fifth of a block. */
  onScaffolds: number;
  /** Before any were joined. */
  found: number;
  /** The number of each block's first SNP. */
  starts: number[];
  /** By chunk index, the number of the chunk's first SNP. */
  firstSnps: number[];
}

/** Undefined where the SNPs turn out not to be in order. */
async function findBlocks(job: Job, dataset: Dataset, width: number, shardable: boolean): Promise<Blocks | undefined> {
  const [starts, firstSnps]: number[][] = [[], []];
  const seen = new Set<string>();
  let [snpCount, withoutPosition, previous, nextStart, sorted] = [0, 0, 0, 0, true];
  let [onScaffolds, onCurrent] = [0, 0];
  let current: string | undefined;
  const endChromosome = (): void => {
    if (previous > 0 && previous < width / 5) onScaffolds += onCurrent;
    onCurrent = 0;
  };
  const merge = ({ chromosomes, positions }: Places, { index }: PlannedChunk): void => {
    firstSnps[index] = snpCount;
    for (const { chrom, first, end } of chromosomes) {
      if (chromosomeKey(chrom) !== current) {
        endChromosome();
        [current, previous, nextStart] = [chromosomeKey(chrom), 0, 0];
        if (seen.size === seen.add(current).size) sorted = false;
      }
      onCurrent += end - first;
      for (let row = first; row < end; row++) {
        if (positions[row] < previous) sorted = false;
        previous = positions[row];
        if (previous < nextStart) continue;
        starts.push(snpCount + row);
        if (previous === 0) withoutPosition++;
        else nextStart = previous + width;
      }
    }
    snpCount += positions.length;
  };
  await scan(job, dataset, placesTask, {}, merge, { label: 'Finding the blocks', shardable });
  endChromosome();
  const count = Math.min(starts.length, MOST_BLOCKS);
  const joined = Array.from({ length: count }, (_, block) => starts[Math.floor((block * starts.length) / count)]);
  return sorted
    ? { dataset, snpCount, withoutPosition, onScaffolds, found: starts.length, starts: joined, firstSnps }
    : undefined;
}

/** One shardable stage. */
export async function planBlocks(job: Job, input: Dataset, width: number): Promise<Blocks> {
  const dataset = isSplittable(input) ? input : await packedCopy(job, input);
  const blocks = await findBlocks(job, dataset, width, true);
  return blocks ?? ((await findBlocks(job, (await inGenomeOrder(job, dataset)).dataset, width, false)) as Blocks);
}
