import { dataError } from '../../core/errors.ts';
import { compareChromosomes } from '../../core/genome/chromosomes.ts';
import { basePairs, kilobases } from '../../core/genome/kilobases.ts';
import { windowOf } from '../../core/genome/windows.ts';
import type { Resampling } from '../../core/resampling/bootstrap.ts';
import { counted, grouped } from '../../core/text/phrases.ts';
import type { Dataset, PlannedChunk } from '../../jobs/data/dataset.ts';
import { scan } from '../../jobs/data/scan.ts';
import type { Job } from '../../jobs/job.ts';
import windowsTask, { type OccupiedWindows } from './occupied-windows.task.ts';

const AUTO_KB = [5000, 1000, 500, 100, 50, 10];
const ENOUGH_WINDOWS = 20;
/** SNPs closer than this are taken as linked. Every automatic window is a multiple of it. */
const LINKED_BASE_PAIRS = 10_000;
/** A stretch no longer than the largest automatic window is one draw from the history of the genome. */
const REGION_BASE_PAIRS = 5_000_000;

export interface BootstrapPlan {
  resampling: Resampling;
  snpCount: number;
  /** By chunk index, how many SNPs before the chunk are drawn singly: the `firstSnp` of `unitsOf`. */
  firstSnps: number[];
  /** Such as "100 replicates of 21 windows of 50 kb". */
  description: string;
}

type Windows = NonNullable<Resampling['windows']>;

/** By chromosome and window, the lowest and the highest position. */
type Occupancy = Map<string, Map<number, [number, number]>>;

function addRuns(occupancy: Occupancy, { runs }: OccupiedWindows, width: number): void {
  for (const { chromosome, bounds } of runs) {
    const windows = occupancy.get(chromosome) ?? new Map<number, [number, number]>();
    occupancy.set(chromosome, windows);
    for (let at = 0; at < bounds.length; at += 2) {
      const window = windowOf(bounds[at], width);
      const [low, high] = windows.get(window) ?? [bounds[at], bounds[at + 1]];
      windows.set(window, [Math.min(low, bounds[at]), Math.max(high, bounds[at + 1])]);
    }
  }
}

/** Units are numbered in genome order, so that a draw does not depend on the order of the file. */
function windowUnits(occupancy: Occupancy, width: number): Windows {
  const chromosomes = new Map<string, { firstUnit: number; occupied: Float64Array }>();
  let unitCount = 0;
  for (const [key, windows] of [...occupancy].sort(([a], [b]) => compareChromosomes(a, b))) {
    const occupied = Float64Array.from(new Set([...windows.values()].map(([low]) => windowOf(low, width)))).sort();
    chromosomes.set(key, { firstUnit: unitCount, occupied });
    unitCount += occupied.length;
  }
  return { basePairs: width, count: unitCount, chromosomes };
}

/** Whether the median gap is under 10 kb. A longer gap can only lie between two of the 10 kb windows. */
function areMostlyLinked(occupancy: Occupancy, snpCount: number, withoutPosition: number): boolean {
  let longGaps = 0;
  for (const windows of occupancy.values()) {
    const ordered = [...windows.values()].sort(([a], [b]) => a - b);
    longGaps += ordered.filter(([low], index) => index > 0 && low - ordered[index - 1][1] >= LINKED_BASE_PAIRS).length;
  }
  return longGaps + withoutPosition < (snpCount - occupancy.size) / 2;
}

function chooseWindows(occupancy: Occupancy, blockKb: number | 'auto', withoutPosition: number): Windows | undefined {
  if (blockKb === 'auto') {
    for (const kb of AUTO_KB) {
      const windows = windowUnits(occupancy, basePairs(kb));
      if (windows.count >= ENOUGH_WINDOWS) return windows;
    }
    return undefined;
  }
  const details = { parameter: 'blockKb' };
  if (occupancy.size === 0)
    throw dataError('--block-kb needs positions, and these SNPs have none. Leave it out.', details);
  const windows = windowUnits(occupancy, widthOf(blockKb));
  if (windows.count + withoutPosition === 1) {
    throw dataError(
      `all SNPs lie in one window of ${blockKb} kb, so there is nothing to draw. Give a smaller --block-kb.`,
      details,
    );
  }
  return windows;
}

/** Where each window is one short contig, as in RAD-seq without a genome, its width says nothing. */
function describeWindows({ count, basePairs: width }: Windows, occupancy: Occupancy): string {
  const isShort = (windows: Map<number, [number, number]>): boolean =>
    [...windows.values()].every(([, high]) => high < Math.min(width, LINKED_BASE_PAIRS));
  if (count >= ENOUGH_WINDOWS && count === occupancy.size && [...occupancy.values()].every(isShort))
    return `${grouped(count)} whole loci`;
  return `${counted(count, 'window')} of ${kilobases(width)} kb`;
}

/** Returns whether it warned. */
function checkOneRegion(job: Job, occupancy: Occupancy): boolean {
  if (occupancy.size !== 1) return false;
  const [[chromosome, windows]] = occupancy;
  let [from, to] = [Infinity, 0];
  for (const [low, high] of windows.values()) [from, to] = [Math.min(from, low), Math.max(to, high)];
  if (to - from >= REGION_BASE_PAIRS) return false;
  job.check({
    code: 'one-region',
    level: 'warning',
    seen: `The SNPs span only ${grouped(Math.ceil((to - from + 1) / 1000))} kb of chromosome ${chromosome}.`,
    effect: 'Bootstrap intervals and support describe this region only; other regions often fall outside them.',
    advice: 'For a statement about the genome, use SNPs from many regions.',
  });
  return true;
}

function widthOf(kb: number): number {
  return Math.max(1, basePairs(kb));
}

/** Finds what a bootstrap will draw from, in one shardable pass over the data, and says so in the summary. */
export async function planBootstrap(
  job: Job & { seed: number },
  dataset: Dataset,
  replicates: number,
  blockKb: number | 'auto' | undefined,
): Promise<BootstrapPlan> {
  const width = typeof blockKb === 'number' ? widthOf(blockKb) : LINKED_BASE_PAIRS;
  const occupancy: Occupancy = new Map();
  const [snpsBefore, unplacedBefore]: number[][] = [[], []];
  let [snpCount, withoutPosition] = [0, 0];
  const merge = (part: OccupiedWindows, { index }: PlannedChunk): void => {
    [snpsBefore[index], unplacedBefore[index]] = [snpCount, withoutPosition];
    snpCount += part.snpCount;
    withoutPosition += part.withoutPosition;
    addRuns(occupancy, part, width);
  };
  await scan(job, dataset, windowsTask, { basePairs: width }, merge, {
    label: 'Planning the bootstrap',
    shardable: true,
  });

  const windows = blockKb === undefined ? undefined : chooseWindows(occupancy, blockKb, withoutPosition);
  const singles = windows ? withoutPosition : snpCount;
  const unitCount = (windows?.count ?? 0) + singles;
  const units = windows
    ? describeWindows(windows, occupancy) +
      (singles > 0 ? ` and ${counted(singles, 'single SNP')} without a position` : '')
    : counted(singles, 'single SNP');
  if (windows && unitCount < ENOUGH_WINDOWS) {
    const seen = `The bootstrap draws from only ${units}, so its results are rough.`;
    job.check({ code: 'few-blocks', level: 'warning', seen, advice: 'Give a smaller --block-kb.' });
  }
  const isOneRegion = withoutPosition < snpCount / 2 && checkOneRegion(job, occupancy);
  // Where the region is too short for windows, that is the one cause.
  if (!windows && !(isOneRegion && blockKb === 'auto') && areMostlyLinked(occupancy, snpCount, withoutPosition)) {
    job.check({
      code: 'linked-bootstrap',
      level: 'warning',
      seen: 'The bootstrap draws single SNPs, but most lie under 10 kb apart; linkage makes it too confident.',
      advice: blockKb === 'auto' ? 'The data spans too few windows to draw those.' : 'Give --block-kb auto.',
    });
  }
  const description = `${counted(replicates, 'replicate')} of ${units}`;
  job.say('Bootstrap', `${description}, seed ${job.seed}`);
  return {
    resampling: { seed: job.seed, replicates, unitCount, windows },
    snpCount,
    firstSnps: windows ? unplacedBefore : snpsBefore,
    description,
  };
}
