/** From a data set to every measure's distances, in the data and in each replicate. */
import { addCounts } from '../../core/histogram/bins.ts';
import { MEGABYTE } from '../../core/limits.ts';
import { pairCount, pairIndex, triangleBytes } from '../../core/matrices/triangle.ts';
import { addSums, addValues, type ExactSums, exactSums, valuesOf } from '../../core/resampling/exact-sums.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { type PartialScan, scan, scanSum } from '../../jobs/data/scan.ts';
import type { Job } from '../../jobs/job.ts';
import { sampleSizesOf } from '../../steps/checks/sample-sizes.ts';
import { pairsOf, TERM_COUNT } from '../../steps/pair-terms/kernel.ts';
import { distanceOf, type MeasureName } from '../../steps/pair-terms/method.ts';
import { addDiversity, type DiversitySums, noDiversity } from '../../steps/snp-statistics/kernel.ts';
import sumsTask, { type PairSums, type PairSumsSetup } from './pair-sums.task.ts';

/** What the sums of one pass may take, where the pairs are spread over several. */
const PASS_BYTES = 12 * MEGABYTE;

export interface EstimateRequest {
  measure: readonly MeasureName[];
  bootstrap?: number;
}

export interface Estimates {
  /** By measure, the triangle of the data and then that of each replicate. Negative estimates are as they came. */
  triangles: Map<MeasureName, Float64Array[]>;
  /** Of the data alone, whether or not they were asked for. */
  fst: Float64Array;
  latter: Float64Array;
  /** Of each population. */
  alleles: number[];
  diversity: DiversitySums[];
  snpCount: number;
}

interface Totals {
  sums: ExactSums;
  sizes: Float64Array;
  diversity: DiversitySums[];
}

const pairBytes = ({ bootstrap = 0 }: EstimateRequest): number => (bootstrap + 1) * TERM_COUNT * 8;

function pairsPerPass(size: number, request: EstimateRequest, inPasses: boolean): number {
  return Math.min(pairCount(size), inPasses ? Math.ceil(PASS_BYTES / pairBytes(request)) : Number.POSITIVE_INFINITY);
}

/** The triangles, with one measure's again; the total of the sums; a copy in each thread and for each waiting result. */
export function estimateMemoryBytes(size: number, request: EstimateRequest, threads: number, inPasses = false): number {
  const triangles = triangleBytes(size) * ((request.bootstrap ?? 0) + 1) * (request.measure.length + 1);
  return triangles + pairsPerPass(size, request, inPasses) * pairBytes(request) * (5 + 4 * threads);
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

/**
 * One pass holds the sums of every pair and replicate, and can be sharded. `inPasses` reads the data once for each
 * batch of pairs instead, in far less memory; the numbers are the same.
 */
export async function estimateDistances(
  job: Job,
  dataset: Dataset,
  setup: PairSumsSetup,
  request: EstimateRequest,
  inPasses: boolean,
): Promise<Estimates> {
  const pairs = pairsOf(setup.members.length);
  const rows = (request.bootstrap ?? 0) + 1;
  const emptyTriangles = (count: number): Float64Array[] =>
    Array.from({ length: count }, () => new Float64Array(pairs.length));
  const triangles = new Map(request.measure.map((measure) => [measure, emptyTriangles(rows)]));
  const [[fst], [latter]] = [emptyTriangles(1), emptyTriangles(1)];
  const wanted: [MeasureName, Float64Array[]][] = [...triangles, ['fst', [fst]], ['latter', [latter]]];
  const perPass = pairsPerPass(setup.members.length, request, inPasses);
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
  return { triangles, fst, latter, alleles: sampleSizesOf(sizes), diversity, snpCount };
}
