import { sum } from 'd3-array';
import { dataError } from '../../core/errors.ts';
import { basePairs, kilobases } from '../../core/genome/kilobases.ts';
import { rowBytesFor } from '../../core/genotypes/packing.ts';
import { checkMemory } from '../../core/limits.ts';
import { counted } from '../../core/text/phrases.ts';
import { planBatches, type Tile } from '../../jobs/data/batches.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { inGenomeOrder } from '../../jobs/data/genome-order.ts';
import type { Survey } from '../../jobs/data/survey.ts';
import type { Job } from '../../jobs/job.ts';
import type { SectionedFile } from '../../jobs/sectioned-file.ts';
import { checkBatchMemory } from '../../steps/linkage/distances.ts';
import { type Ploidy, ploidyOfSamples } from '../../steps/snp-statistics/sample-calls.ts';
import { gridOf } from '../../steps/windows/parameters.ts';
import { checkPositions } from '../../steps/windows/positions.ts';
import { allChromosomes, type CountedGroup, equalDraws, groupsOf, withChromosomes } from './groups.ts';
import sharingTask, { type SharingResult, type SharingSetup, type SharingTotals } from './haplo-share.task.ts';
import { addPatterns, type Sharing, sharingOf } from './method.ts';

/** In one batch: rows of the table of windows, or else windows times draws. */
const MOST_ROWS = 2 ** 18;
const MOST_COUNTS = 2 ** 15;
/** A rough size of a pattern, and of each of its groups. */
const PATTERN_BYTES = 250;
const MEMBER_BYTES = 12;

export interface SharingOptions {
  windowKb: readonly number[];
  stepKb?: number;
  minSnps: number;
  group?: readonly string[];
  draw?: number;
  repeats: number;
  seed: number;
}

/** Of one window size. */
export interface SizeSharing {
  kilobases: number;
  windows: number;
  byGroup: Sharing[];
}

export interface HaplotypeSharing {
  options: SharingOptions;
  survey: Survey;
  ploidies: Ploidy[];
  groups: CountedGroup[];
  names: string[];
  /** The sizes that have a window, and those that have none. */
  sizes: SizeSharing[];
  empty: SizeSharing[];
}

/** At most how many windows start at one of the tile's SNPs, on average. */
function windowsPerSnp({ grids }: SharingSetup, { first, end, from, to }: Tile): number {
  const snps = end - first;
  return (
    sum(grids, ({ width, step }) => Math.min(snps * Math.ceil(width / step), (to - from + width) / step + 1)) / snps
  );
}

/** In the results, each group of a pattern lists all the others, which grows with the square of the groups. */
function listedBytes(totals: readonly SharingTotals[]): number {
  return sum(totals, ({ byDraw }) => sum(byDraw[0].values(), ({ groups }) => MEMBER_BYTES * groups.length ** 2));
}

/** The totals of each window size. Single windows go to `windowTable` as they are counted. */
async function countHaplotypes(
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
    const held = sum(totals, ({ byDraw }) => sum(byDraw, ({ size }) => size));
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

/** Data without any heterozygote, as of inbred lines, needs no phase. */
function refuseUnphased({ origins }: Dataset, { heterozygotes, phasedHeterozygotes }: Survey): void {
  if (phasedHeterozygotes > 0 || heterozygotes === 0) return;
  const problem = origins.some(({ phaseSets }) => phaseSets)
    ? 'the genotypes are unphased, or phased only within short sets (PS), and haplotype sharing needs whole chromosomes phased.'
    : 'the genotypes are unphased, and haplotype sharing needs phased ones.';
  const advice =
    'Phase them first: peas export --to fastphase writes the input for fastPHASE, whose output this tool reads.';
  throw dataError(`${problem} ${advice}`, { file: origins[0].path });
}

export function listSizes(sizes: readonly SizeSharing[]): string {
  return `${sizes.map(({ kilobases }) => kilobases).join(', ')} kb`;
}

export async function analyseSharing(
  job: Job,
  input: Dataset,
  options: SharingOptions,
  windowTable?: SectionedFile,
): Promise<HaplotypeSharing> {
  const { draw, repeats, stepKb, minSnps, seed } = options;
  const pooled = groupsOf(input.populations, options.group ?? []);
  const names = pooled.map(({ name }) => name);
  const { dataset, survey } = await inGenomeOrder(job, input, { shardable: true });
  const ploidies = await ploidyOfSamples(job, dataset, survey);
  const groups = withChromosomes(pooled, ploidies);
  const draws = draw === undefined ? [allChromosomes(groups)] : equalDraws(groups, draw, repeats, seed);
  refuseUnphased(dataset, survey);
  checkPositions(job, dataset, survey, 'left out');
  const byWidth = new Map(options.windowKb.map((windowKb) => [basePairs(windowKb), gridOf({ windowKb, stepKb })]));
  const grids = [...byWidth.values()].map((grid) => ({ ...grid, leastSnps: minSnps }));
  const setup = { plan: dataset.plan, groupNames: names, draws, grids, listsWindows: windowTable !== undefined };
  const totals = await countHaplotypes(job, survey, dataset.samples.length, setup, windowTable);
  const allSizes = totals.map(({ windows, byDraw }, size) => ({
    kilobases: kilobases(grids[size].width),
    windows,
    byGroup: names.map((_, focal) => sharingOf(byDraw, focal, names.length)),
  }));
  const [sizes, empty] = [
    allSizes.filter(({ windows }) => windows > 0),
    allSizes.filter(({ windows }) => windows === 0),
  ];
  if (sizes.length === 0) {
    const problem = `No window of ${listSizes(empty)} holds ${minSnps} SNPs.`;
    throw dataError(`${problem} Give a larger --window-kb or a smaller --min-snps.`, { parameter: 'windowKb' });
  }
  if (sizes.every(({ byGroup }) => byGroup.filter(({ copies }) => copies > 0).length < 2)) {
    throw dataError(
      'Fewer than two groups have a complete haplotype: in every window the others have missing or unphased calls. ' +
        'Give a smaller --window-kb, or impute the missing calls first.',
      { parameter: 'windowKb' },
    );
  }
  return { options, survey, ploidies, groups, names, sizes, empty };
}
