/** From a data set to every measure's distances, in the data and in each replicate. */
import { range, sum } from 'd3-array';
import { appendBytes, readInto } from '../../core/files.ts';
import { membersOf, type Populations } from '../../core/genotypes/populations.ts';
import { addCounts } from '../../core/histogram/bins.ts';
import { checkMemory, MEGABYTE } from '../../core/limits.ts';
import { pairCount, pairIndex, triangleBytes } from '../../core/matrices/triangle.ts';
import { percentileInterval, type Resampling, unitDrawer } from '../../core/resampling/bootstrap.ts';
import { addSums, addValues, type ExactSums, exactSums, valuesOf } from '../../core/resampling/exact-sums.ts';
import { qValues } from '../../core/resampling/permutation.ts';
import { counted } from '../../core/text/phrases.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { type PartialScan, scan, scanSum } from '../../jobs/data/scan.ts';
import type { Job } from '../../jobs/job.ts';
import { permutationTest } from '../../jobs/permutations.ts';
import { checkSquaresSize, squaredDifferences } from '../../steps/allele-sharing/squares.ts';
import { type BootstrapPlan, planBootstrap } from '../../steps/bootstrap/plan.ts';
import { sampleSizesOf } from '../../steps/checks/sample-sizes.ts';
import { outgroupTips } from '../../steps/matrices/build-tree.ts';
import { parseBlockKb } from '../../steps/matrices/parameters.ts';
import { forEachPairsDraws, pairsOf, TERM_COUNT } from '../../steps/pair-terms/kernel.ts';
import { distanceOf, leadingMeasure, type MeasureName } from '../../steps/pair-terms/method.ts';
import sumsTask, { type PairSums, type PairSumsSetup, sumsByUnit } from '../../steps/pair-terms/pair-sums.task.ts';
import { labelledOnly, requirePopulations } from '../../steps/populations/compared.ts';
import { addDiversity, type DiversitySums, noDiversity } from '../../steps/snp-statistics/kernel.ts';
import permutationsTask from './pair-permutations.task.ts';

/** What the sums of one pass may take, where the pairs are spread over several. */
const PASS_BYTES = 8 * MEGABYTE;
/** So many pairs' replicates are held before they go to the file. */
const HELD_BYTES = 16 * MEGABYTE;

export interface DistanceOptions {
  measure: readonly MeasureName[];
  bootstrap?: number;
  blockKb?: string;
  outgroup?: string;
  permutations?: number;
  /** Read the data once for each batch of pairs, even where the memory budget would allow one pass. */
  inPasses?: boolean;
}

/** Triangles, in which negative estimates are as they came and undefined ones are NaN. */
export interface Estimates {
  measure: MeasureName;
  values: Float64Array;
  /** Read one by one from a temporary file: those of hundreds of populations would fill the memory. */
  replicates(): Generator<Float64Array>;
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
  /** Each pair's record of sums, in the order of a triangle. `triangleOf` makes any measure from them. */
  sums: Float64Array;
  /** Weir & Cockerham's, over all populations. */
  overallFst: number;
  /** Triangles, where there were permutations. */
  tests?: { permutations: number; p: Float64Array; q: Float64Array };
  /** Of each population. */
  alleles: number[];
  diversity: DiversitySums[];
  bootstrap?: BootstrapPlan;
}

interface Totals {
  sums: ExactSums;
  overall: ExactSums;
  sizes: Float64Array;
  diversity: DiversitySums[];
}

const RECORD_BYTES = TERM_COUNT * 8;

export function triangleOf({ sums }: Pick<PopulationDistances, 'sums'>, measure: MeasureName): Float64Array {
  return Float64Array.from({ length: sums.length / TERM_COUNT }, (_, pair) =>
    distanceOf(measure, sums.subarray(pair * TERM_COUNT), true),
  );
}

/** Each pair's results, as numbers and in tables; the total of the sums; a copy in each thread and for each waiting result. */
export function estimateMemoryBytes(size: number, request: DistanceOptions, threads: number, inPasses = false): number {
  const sumBytes = pairCount(size) * ((request.bootstrap ?? 0) + 1) * RECORD_BYTES;
  const results = triangleBytes(size) * (TERM_COUNT + 30 * request.measure.length);
  return results + Math.min(sumBytes, inPasses ? PASS_BYTES : sumBytes) * (5 + 4 * threads);
}

export function checkPopulationMemory(job: Job, size: number, values: DistanceOptions, besideBytes = 0): void {
  const replicates = values.bootstrap ? ` in ${counted(values.bootstrap, 'replicate')}` : '';
  checkMemory(
    estimateMemoryBytes(size, values, job.threads, true) + besideBytes,
    job.memoryBytes,
    `Comparing ${counted(size, 'population')}${replicates}`,
    'use fewer populations, measures, replicates or threads',
  );
}

function addPopulations(total: Totals, part: Pick<Totals, 'sizes' | 'diversity'>): void {
  addCounts(total.sizes, part.sizes);
  for (const [population, sums] of part.diversity.entries()) addDiversity(total.diversity[population], sums);
}

/** The sums of the setup's pairs, each in so many rows. Without `label` it is the only pass, and can be sharded. */
async function sumTerms(
  job: Job,
  dataset: Dataset,
  setup: Required<Omit<PairSumsSetup, 'bootstrap'>> & PairSumsSetup,
  rowCount: number,
  label?: string,
): Promise<Totals & { snpCount: number }> {
  const { members, pairs } = setup;
  const compute = async (scanPart: PartialScan): Promise<Totals> => {
    const total = {
      sums: exactSums(pairs.length * rowCount * TERM_COUNT),
      overall: exactSums(2),
      sizes: new Float64Array(members.length * 2),
      diversity: members.map(noDiversity),
    };
    const merge = ({ terms, rows, described }: PairSums): void => {
      for (let pair = 0, from = 0; pair < pairs.length; pair++) {
        for (let at = 0; at < rows.length; at++, from += TERM_COUNT)
          addValues(total.sums, terms, (pair * rowCount + rows[at]) * TERM_COUNT, from, from + TERM_COUNT);
      }
      if (!described) return;
      addValues(total.overall, described.overall);
      addPopulations(total, described);
    };
    await scanPart(sumsTask, setup, merge, label ?? 'Comparing populations');
    return total;
  };
  if (label) {
    let snpCount = 0;
    const total = await compute(async (task, given, merge) => {
      ({ snpCount } = await scan(job, dataset, task, given, merge, { label }));
    });
    return { ...total, snpCount };
  }
  const { total, reading } = await scanSum(job, dataset, compute, (all, part) => {
    addPopulations(all, part);
    return { ...all, sums: addSums(all.sums, part.sums), overall: addSums(all.overall, part.overall) };
  });
  return { ...total, snpCount: reading.snpCount };
}

/** How often the data, and then each replicate, holds each unit. */
function unitWeights(resampling: Resampling): Uint32Array {
  const [{ unitCount, replicates }, draw] = [resampling, unitDrawer(resampling)];
  const weights = new Uint32Array((replicates + 1) * unitCount).fill(1);
  for (const replicate of range(replicates)) weights.set(draw(replicate, 0, unitCount), (replicate + 1) * unitCount);
  return weights;
}

/**
 * Takes each pair's records, of the data and then of each replicate, in the order of a triangle. The file gets `width`
 * pairs at a time, by measure and replicate, so that a replicate is read back in a few pieces.
 */
function estimator(job: Job, pairs: number, measures: readonly MeasureName[], replicates: number) {
  const [sums, record] = [new Float64Array(pairs * TERM_COUNT), new Float64Array(TERM_COUNT)];
  const path = replicates > 0 ? job.scratchPath('replicates') : '';
  const width = Math.min(pairs, Math.ceil(HELD_BYTES / (measures.length * replicates * 8)));
  const [held, drawn] = [width, 1].map((each) => new Float64Array(measures.length * replicates * each));
  const ofMeasures = measures.map((_, at) => drawn.subarray(at * replicates, (at + 1) * replicates));
  const estimates = measures.map((measure, at): Estimates => {
    const [values, low, high] = range(3).map(() => new Float64Array(pairs));
    function* stored(): Generator<Float64Array> {
      for (const replicate of range(at * replicates, (at + 1) * replicates)) {
        const triangle = new Float64Array(pairs);
        for (const first of range(0, pairs, width)) {
          const part = new Uint8Array(triangle.buffer).subarray(first * 8, (first + width) * 8);
          readInto(path, (first * drawn.length + replicate * width) * 8, part);
        }
        yield triangle;
      }
    }
    return { measure, values, low, high, replicates: stored };
  });
  const add = (records: Float64Array, pair: number): void => {
    for (let row = 0; row <= replicates; row++) {
      for (let term = 0; term < TERM_COUNT; term++) record[term] = records[row * TERM_COUNT + term];
      if (row === 0) sums.set(record, pair * TERM_COUNT);
      for (let at = 0; at < measures.length; at++) {
        const value = distanceOf(measures[at], record, true);
        if (row === 0) estimates[at].values[pair] = value;
        else ofMeasures[at][row - 1] = value;
      }
    }
    for (let at = 0; at < drawn.length; at++) held[at * width + (pair % width)] = drawn[at];
    for (const [at, { low, high }] of estimates.entries()) [low[pair], high[pair]] = percentileInterval(ofMeasures[at]);
    if (path && (pair % width === width - 1 || pair === pairs - 1)) appendBytes(path, new Uint8Array(held.buffer));
  };
  return { sums, estimates, add };
}

async function testPairs(
  job: Job & { seed: number },
  input: Dataset,
  fst: Float64Array,
  permutations: number,
): Promise<PopulationDistances['tests']> {
  const dataset = labelledOnly(input);
  const members = membersOf(dataset.populations);
  const data = { squares: await squaredDifferences(job, dataset), members };
  const pairs = sum(members, ({ length }) => length ** 2) * members.length;
  const tested = await permutationTest(job, permutationsTask, data, { replicates: permutations, pairs });
  const p = new Float64Array(tested.length);
  for (const [at, [first, second]] of pairsOf(members.length).entries())
    p[pairIndex(first, second)] = Number.isNaN(fst[pairIndex(first, second)]) ? Number.NaN : tested[at];
  return { permutations, p, q: qValues(p) };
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
  if (request.permutations) checkSquaresSize(job, populations.ofSample.length, 'A permutation test');
  const inPasses = request.inPasses || estimateMemoryBytes(size, request, job.threads) > job.memoryBytes / 2;
  const bootstrap = request.bootstrap
    ? await planBootstrap(job, dataset, request.bootstrap, parseBlockKb(request.blockKb))
    : undefined;
  const weights = bootstrap && sumsByUnit(bootstrap.resampling) ? unitWeights(bootstrap.resampling) : undefined;
  const replicates = request.bootstrap ?? 0;
  const rows = weights ? weights.length / (replicates + 1) : replicates + 1;
  const pairs = range(size).flatMap((second) => range(second).map((first): [number, number] => [first, second]));
  const perPass = inPasses ? Math.ceil(PASS_BYTES / (rows * RECORD_BYTES)) : pairs.length;
  const passes = Math.ceil(pairs.length / perPass);
  const { sums, estimates, add } = estimator(job, pairs.length, request.measure, replicates);

  const readPass = async (pass: number): Promise<Omit<Totals, 'sums'> & { snpCount: number }> => {
    const batch = pairs.slice(pass * perPass, (pass + 1) * perPass);
    const setup = { members: membersOf(populations), bootstrap, pairs: batch, describes: pass === 0 };
    const label = passes > 1 ? `Comparing populations, pass ${pass + 1} of ${passes}` : undefined;
    const { sums: exact, ...total } = await sumTerms(job, dataset, setup, rows, label);
    const [own, visit] = [
      valuesOf(exact),
      (records: Float64Array, pair: number) => add(records, pass * perPass + pair),
    ];
    if (weights) forEachPairsDraws(own, rows, weights, visit);
    else for (const pair of batch.keys()) visit(own.subarray(pair * rows * TERM_COUNT), pair);
    return total;
  };
  const { sizes, diversity, overall, snpCount } = await readPass(0);
  for (let pass = 1; pass < passes; pass++) await readPass(pass);
  const [between, whole] = valuesOf(overall);
  return {
    populations,
    snpCount,
    estimates,
    sums,
    diversity,
    bootstrap,
    leading: estimates.find(({ measure }) => measure === leadingMeasure(request.measure)) as Estimates,
    overallFst: between / whole,
    tests: request.permutations
      ? await testPairs(job, dataset, triangleOf({ sums }, 'fst-wc'), request.permutations)
      : undefined,
    alleles: sampleSizesOf(sizes),
  };
}
