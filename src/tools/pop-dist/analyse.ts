/** From a data set to every measure's distances, in the data and in each replicate. */
import { quantileSorted } from 'd3-array';
import { membersOf, type Populations } from '../../core/genotypes/populations.ts';
import { addCounts } from '../../core/histogram/bins.ts';
import { checkMemory, MEGABYTE } from '../../core/limits.ts';
import { pairCount, pairIndex, triangleBytes } from '../../core/matrices/triangle.ts';
import { addSums, addValues, type ExactSums, exactSums, valuesOf } from '../../core/resampling/exact-sums.ts';
import { counted } from '../../core/text/phrases.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { type PartialScan, scan, scanSum } from '../../jobs/data/scan.ts';
import type { Job } from '../../jobs/job.ts';
import { type BootstrapPlan, planBootstrap } from '../../steps/bootstrap/plan.ts';
import { sampleSizesOf } from '../../steps/checks/sample-sizes.ts';
import { outgroupTips } from '../../steps/matrices/build-tree.ts';
import { parseBlockKb } from '../../steps/matrices/parameters.ts';
import { pairsOf, TERM_COUNT } from '../../steps/pair-terms/kernel.ts';
import { distanceOf, leadingMeasure, type MeasureName } from '../../steps/pair-terms/method.ts';
import sumsTask, { type PairSums, type PairSumsSetup } from '../../steps/pair-terms/pair-sums.task.ts';
import { requirePopulations } from '../../steps/populations/compared.ts';
import { addDiversity, type DiversitySums, noDiversity } from '../../steps/snp-statistics/kernel.ts';

/** What the sums of one pass may take, where the pairs are spread over several. */
const PASS_BYTES = 12 * MEGABYTE;

export interface DistanceOptions {
  measure: readonly MeasureName[];
  bootstrap?: number;
  blockKb?: string;
  outgroup?: string;
  /** Read the data once for each batch of pairs, even where the memory budget would allow one pass. */
  inPasses?: boolean;
}

/** Triangles, in which negative estimates are as they came and undefined ones are NaN. */
export interface Estimates {
  measure: MeasureName;
  values: Float64Array;
  replicates: Float64Array[];
  /** The 2.5th and 97.5th percentiles of the replicates in which the pair has a distance. */
  low: Float64Array;
  high: Float64Array;
}

export interface PopulationDistances {
  populations: Populations;
  snpCount: number;
  estimates: Estimates[];
  /** The one of them that summaries and figures lead with. */
  leading: Estimates;
  /** Whether or not they were asked for. */
  fst: Float64Array;
  latter: Float64Array;
  /** Of each population. */
  alleles: number[];
  diversity: DiversitySums[];
  bootstrap?: BootstrapPlan;
}

interface Totals {
  sums: ExactSums;
  sizes: Float64Array;
  diversity: DiversitySums[];
}

const pairBytes = ({ bootstrap = 0 }: DistanceOptions): number => (bootstrap + 1) * TERM_COUNT * 8;

function pairsPerPass(size: number, request: DistanceOptions, inPasses: boolean): number {
  return Math.min(pairCount(size), inPasses ? Math.ceil(PASS_BYTES / pairBytes(request)) : Number.POSITIVE_INFINITY);
}

/** The triangles, with one measure's again; the total of the sums; a copy in each thread and for each waiting result. */
export function estimateMemoryBytes(size: number, request: DistanceOptions, threads: number, inPasses = false): number {
  const triangles = triangleBytes(size) * ((request.bootstrap ?? 0) + 1) * (request.measure.length + 1);
  return triangles + pairsPerPass(size, request, inPasses) * pairBytes(request) * (5 + 4 * threads);
}

export function checkPopulationMemory(job: Job, size: number, values: DistanceOptions): void {
  const replicates = values.bootstrap ? ` in ${counted(values.bootstrap, 'replicate')}` : '';
  checkMemory(
    estimateMemoryBytes(size, values, job.threads, true),
    job.memoryBytes,
    `Comparing ${counted(size, 'population')}${replicates}`,
    'use fewer populations, measures, replicates or threads',
  );
}

function addPopulations(total: Totals, part: Pick<Totals, 'sizes' | 'diversity'>): void {
  addCounts(total.sizes, part.sizes);
  for (const [population, sums] of part.diversity.entries()) addDiversity(total.diversity[population], sums);
}

async function sumTerms(scanPart: PartialScan, setup: PairSumsSetup, length: number, label: string): Promise<Totals> {
  const { members } = setup;
  const total = {
    sums: exactSums(length),
    sizes: new Float64Array(members.length * 2),
    diversity: members.map(noDiversity),
  };
  const merge = (part: PairSums): void => {
    addValues(total.sums, part.terms);
    addPopulations(total, part);
  };
  await scanPart(sumsTask, setup, merge, label);
  return total;
}

function withIntervals(measure: MeasureName, [values, ...replicates]: Float64Array[]): Estimates {
  const [low, high, drawn] = [values, values, replicates].map(({ length }) => new Float64Array(length));
  for (let pair = 0; pair < values.length; pair++) {
    let count = 0;
    for (const replicate of replicates) if (!Number.isNaN(replicate[pair])) drawn[count++] = replicate[pair];
    const sorted = drawn.subarray(0, count).sort() as unknown as number[];
    [low[pair], high[pair]] = [0.025, 0.975].map((share) => quantileSorted(sorted, share) ?? Number.NaN);
  }
  return { measure, values, replicates, low, high };
}

/** One pass holds the sums of every pair and replicate, and can be sharded. Several give the same in far less memory. */
export async function analyseDistances(
  job: Job & { seed: number },
  dataset: Dataset,
  request: DistanceOptions,
): Promise<PopulationDistances> {
  const { populations } = dataset;
  const size = populations.names.length;
  requirePopulations(populations, 2, 'A comparison');
  if (request.outgroup !== undefined) outgroupTips(request.outgroup, populations.names);
  checkPopulationMemory(job, size, request);
  const inPasses = request.inPasses || estimateMemoryBytes(size, request, job.threads) > job.memoryBytes / 2;
  const bootstrap = request.bootstrap
    ? await planBootstrap(job, dataset, request.bootstrap, parseBlockKb(request.blockKb))
    : undefined;
  const setup = { members: membersOf(populations), bootstrap };
  const pairs = pairsOf(size);
  const rows = (request.bootstrap ?? 0) + 1;
  const emptyTriangles = (count: number): Float64Array[] =>
    Array.from({ length: count }, () => new Float64Array(pairs.length));
  const triangles = new Map(request.measure.map((measure) => [measure, emptyTriangles(rows)]));
  const [[fst], [latter]] = [emptyTriangles(1), emptyTriangles(1)];
  const wanted: [MeasureName, Float64Array[]][] = [...triangles, ['fst', [fst]], ['latter', [latter]]];
  const perPass = pairsPerPass(size, request, inPasses);
  const passes = Math.ceil(pairs.length / perPass);
  let snpCount = 0;

  const readPass = async (pass: number): Promise<Totals> => {
    const batch = pairs.slice(pass * perPass, (pass + 1) * perPass);
    const length = batch.length * rows * TERM_COUNT;
    let total: Totals;
    if (passes === 1) {
      const compute = (scanPart: PartialScan): Promise<Totals> =>
        sumTerms(scanPart, setup, length, 'Comparing populations');
      const whole = await scanSum(job, dataset, compute, (sum, part) => {
        addPopulations(sum, part);
        return { ...sum, sums: addSums(sum.sums, part.sums) };
      });
      [total, snpCount] = [whole.total, whole.reading.snpCount];
    } else {
      const scanAll: PartialScan = async (task, given, merge, label) => {
        ({ snpCount } = await scan(job, dataset, task, given, merge, { label }));
      };
      total = await sumTerms(
        scanAll,
        { ...setup, pairs: batch },
        length,
        `Comparing populations, pass ${pass + 1} of ${passes}`,
      );
    }
    const sums = valuesOf(total.sums);
    batch.forEach(([first, second], pair) => {
      for (let row = 0; row < rows; row++) {
        const record = sums.subarray((pair * rows + row) * TERM_COUNT, (pair * rows + row + 1) * TERM_COUNT);
        for (const [measure, own] of wanted) {
          if (row < own.length) own[row][pairIndex(second, first)] = distanceOf(measure, record, true);
        }
      }
    });
    return total;
  };
  const { sizes, diversity } = await readPass(0);
  for (let pass = 1; pass < passes; pass++) await readPass(pass);
  const estimates = [...triangles].map(([measure, own]) => withIntervals(measure, own));
  const leading = estimates.find(({ measure }) => measure === leadingMeasure(request.measure)) as Estimates;
  return {
    populations,
    snpCount,
    estimates,
    leading,
    fst,
    latter,
    alleles: sampleSizesOf(sizes),
    diversity,
    bootstrap,
  };
}
