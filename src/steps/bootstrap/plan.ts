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

export interface BootstrapPlan {
  resampling: Resampling;
  snpCount: number;
  /** By chunk index, the number of the chunk's first SNP: the `firstSnp` of `unitsOf`. */
  firstSnps: number[];
  /** Such as "100 replicates of 21 windows of 50 kb". */
  description: string;
}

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
function windowUnits(occupancy: Occupancy, width: number): Pick<Resampling, 'unitCount' | 'windows'> {
  const chromosomes = new Map<string, { firstUnit: number; occupied: Float64Array }>();
  let unitCount = 0;
  for (const [key, windows] of [...occupancy].sort(([a], [b]) => compareChromosomes(a, b))) {
    const occupied = Float64Array.from(new Set([...windows.values()].map(([low]) => windowOf(low, width)))).sort();
    chromosomes.set(key, { firstUnit: unitCount, occupied });
    unitCount += occupied.length;
  }
  return { unitCount, windows: { basePairs: width, chromosomes } };
}

/** Whether the median gap is under 10 kb. A longer gap can only lie between two of the 10 kb windows. */
function areMostlyLinked(occupancy: Occupancy, snpCount: number): boolean {
  let longGaps = 0;
  for (const windows of occupancy.values()) {
    const ordered = [...windows.values()].sort(([a], [b]) => a - b);
    longGaps += ordered.filter(([low], index) => index > 0 && low - ordered[index - 1][1] >= LINKED_BASE_PAIRS).length;
  }
  return longGaps < (snpCount - occupancy.size) / 2;
}

function chooseWindows(
  job: Job,
  occupancy: Occupancy,
  blockKb: number | 'auto',
): ReturnType<typeof windowUnits> | undefined {
  const hasPositions = [...occupancy.values()].some((windows) => [...windows.values()].some(([, high]) => high > 0));
  if (blockKb === 'auto') {
    for (const kb of hasPositions ? AUTO_KB : []) {
      const units = windowUnits(occupancy, basePairs(kb));
      if (units.unitCount >= ENOUGH_WINDOWS) return units;
    }
    return undefined;
  }
  const details = { parameter: 'blockKb' };
  if (!hasPositions) throw dataError('--block-kb needs positions, and these SNPs have none. Leave it out.', details);
  const units = windowUnits(occupancy, widthOf(blockKb));
  if (units.unitCount === 1) {
    throw dataError(
      `all SNPs lie in one window of ${blockKb} kb, so there is nothing to draw. Give a smaller --block-kb.`,
      details,
    );
  }
  if (units.unitCount < ENOUGH_WINDOWS) {
    job.warn(`The bootstrap draws from only ${units.unitCount} windows of ${blockKb} kb, so its results are rough.`);
  }
  return units;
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
  const firstSnps: number[] = [];
  let snpCount = 0;
  const merge = (part: OccupiedWindows, { index }: PlannedChunk): void => {
    firstSnps[index] = snpCount;
    snpCount += part.snpCount;
    addRuns(occupancy, part, width);
  };
  await scan(job, dataset, windowsTask, { basePairs: width }, merge, {
    label: 'Planning the bootstrap',
    shardable: true,
  });

  const blocks = blockKb === undefined ? undefined : chooseWindows(job, occupancy, blockKb);
  if (!blocks && areMostlyLinked(occupancy, snpCount)) {
    const advice = blockKb === 'auto' ? 'The data spans too few windows to draw those.' : 'Give --block-kb auto.';
    job.warn(
      `The bootstrap draws single SNPs, but most lie under 10 kb apart; linkage makes it too confident. ${advice}`,
    );
  }
  const units = blocks?.windows
    ? `${grouped(blocks.unitCount)} windows of ${kilobases(blocks.windows.basePairs)} kb`
    : counted(snpCount, 'single SNP');
  const description = `${counted(replicates, 'replicate')} of ${units}`;
  job.say('Bootstrap', `${description}, seed ${job.seed}`);
  return {
    resampling: { seed: job.seed, replicates, unitCount: snpCount, ...blocks },
    snpCount,
    firstSnps,
    description,
  };
}
