import { dataError } from '../../core/errors.ts';
import type { Window } from '../../core/genome/windows.ts';
import { membersOf, populationNamed } from '../../core/genotypes/populations.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { inGenomeOrder } from '../../jobs/data/genome-order.ts';
import type { Survey } from '../../jobs/data/survey.ts';
import type { Job } from '../../jobs/job.ts';
import type { OutputFile } from '../../jobs/outputs.ts';
import { pairsOf, TERM, TERM_COUNT } from '../../steps/pair-terms/kernel.ts';
import { distanceOf, type MeasureName } from '../../steps/pair-terms/method.ts';
import { requirePopulations } from '../../steps/populations/compared.ts';
import { gridOf, type WindowValues } from '../../steps/windows/parameters.ts';
import { checkPositions } from '../../steps/windows/positions.ts';
import { checkPairMemory, scanWindows } from '../../steps/windows/scan.ts';
import { namedChromosomes, Track } from '../../steps/windows/track.ts';
import sumsTask from './window-sums.task.ts';

export interface ScanOptions extends WindowValues {
  measure: MeasureName;
  pbs?: string[];
}

interface Ranked {
  section: number;
  window: Window;
  snps: number;
  value: number;
}

/** One statistic along the genome, in a section for each pair or population. */
export interface Scanned {
  labels: string[][];
  windowCount: number;
  /** Of the first sections. */
  tracks: Track[];
  /** Among the windows of `ENOUGH_SNPS`, or of any size where there is no such. */
  highest: Ranked[];
  /** The share of the SNPs that lie in windows of fewer. */
  sparseShare: number;
}

export interface FstScan {
  dataset: Dataset;
  survey: Survey;
  fst: Scanned;
}

export const MOST_DRAWN = 10;
const MOST_LISTED = 10;
/** Windows of fewer reach the highest values by chance. */
export const ENOUGH_SNPS = 10;
/** A population's counts at a SNP, and what the kernel makes of them. */
const POPULATION_SNP_BYTES = 104;
/** A window of fixed differences would be infinitely far. */
const MOST_FST = 0.99999;

/**
 * The population branch statistic (Yi et al. 2010): the length of one branch of the tree of three populations.
 * From Hudson's FST of the pairs AB, AC and BC, that of A (0), B (1) or C (2). NaN where any FST is.
 */
function pbsOf(fsts: readonly number[], population: number): number {
  const [ab, ac, bc] = fsts.map((fst) => -Math.log(1 - Math.min(MOST_FST, Math.max(0, fst))));
  return [ab + ac - bc, ab + bc - ac, ac + bc - ab][population] / 2;
}

/** `measured` has the sums of every pair in the window, with the section's own at `at`. */
async function scanOf(
  job: Job,
  ordered: Omit<FstScan, 'fst'>,
  options: WindowValues,
  file: OutputFile,
  [compared, labels]: [number[][], string[][]],
  measured: (sums: Float64Array, at: number, section: number) => [snps: number, value: number],
): Promise<Scanned> {
  const named = namedChromosomes(ordered.survey.spans);
  const tracks = labels.slice(0, MOST_DRAWN).map(() => new Track(named, 'highest'));
  const [dense, sparse]: Ranked[][] = [[], []];
  let [windowCount, allSnps, sparseSnps] = [0, 0, 0];
  await scanWindows(job, ordered, {
    task: sumsTask,
    setup: { members: compared },
    grid: gridOf(options),
    sections: labels.map((own) => ({ file, labels: own })),
    sumCount: TERM_COUNT,
    snpBytes: compared.length * POPULATION_SNP_BYTES,
    cells(section, window, sums, at) {
      const cells = measured(sums, at, section);
      const [snps, value] = cells;
      const highest = snps < ENOUGH_SNPS ? sparse : dense;
      if (section === 0) windowCount++;
      allSnps += snps;
      if (highest === sparse) sparseSnps += snps;
      if (section < MOST_DRAWN) tracks[section].add(window, value);
      if ((labels[0].length > 1 || section === 0) && value > (highest[MOST_LISTED - 1]?.value ?? -Infinity)) {
        highest.push({ section, window, snps, value });
        highest.sort((a, b) => b.value - a.value).splice(MOST_LISTED);
      }
      return cells;
    },
  });
  return { labels, windowCount, tracks, highest: dense.length > 0 ? dense : sparse, sparseShare: sparseSnps / allSnps };
}

/** The rows of windows go to the sink. */
export async function analyseScan(job: Job, input: Dataset, options: ScanOptions, sink: OutputFile): Promise<FstScan> {
  const { populations } = input;
  const [{ names }, members] = [populations, membersOf(populations)];
  requirePopulations(populations, 2, 'A comparison');
  for (const name of options.pbs ?? []) populationNamed(populations, name, 'pbs');
  checkPairMemory(job, names.length);
  const ordered = await inGenomeOrder(job, input, { shardable: true });
  if (ordered.survey.withoutPosition === ordered.survey.snpCount)
    checkPositions(job, ordered.dataset, ordered.survey, '');
  const record = new Float64Array(TERM_COUNT);
  const pairs = pairsOf(names.length).map((pair) => pair.map((population) => names[population]));
  const fst = await scanOf(job, ordered, options, sink, [members, pairs], (sums, at) => {
    for (let term = 0; term < TERM_COUNT; term++) record[term] = sums[at + term];
    return [record[TERM.snps], distanceOf(options.measure, record, true)];
  });
  if (fst.highest.length === 0)
    throw dataError(
      'No window holds a SNP that varies and is called in two populations, so FST is undefined everywhere.',
    );
  return { ...ordered, fst };
}

/** Its highest windows are those of the first population. */
export async function analysePbs(job: Job, ordered: FstScan, options: ScanOptions, sink: OutputFile): Promise<Scanned> {
  const { populations } = ordered.dataset;
  const [{ names }, members] = [populations, membersOf(populations)];
  const three = (options.pbs ?? []).map((name) => populationNamed(populations, name, 'pbs'));
  const [compared, labels] = [three.map((at) => members[at]), three.map((at) => [names[at]])];
  const pbs = await scanOf(job, ordered, options, sink, [compared, labels], (sums, _, population) => {
    const records = three.map((_, pair) => sums.subarray(pair * TERM_COUNT, (pair + 1) * TERM_COUNT));
    const fsts = records.map((each) => distanceOf('latter', each, true));
    return [Math.min(...records.map((each) => each[TERM.snps])), pbsOf(fsts, population)];
  });
  if (pbs.highest.length > 0) return pbs;
  const problem = `No window has an FST for all three pairs of ${labels.join(', ')}, so PBS is undefined everywhere.`;
  throw dataError(problem, { parameter: 'pbs' });
}
