import { dataError } from '../../core/errors.ts';
import { basePairs } from '../../core/genome/kilobases.ts';
import { BY_POPULATION, emptyScreen } from '../../core/genotypes/frequency-screen.ts';
import { membersOf, type Populations, populationNamed } from '../../core/genotypes/populations.ts';
import { addCounts } from '../../core/histogram/bins.ts';
import { checkMemory } from '../../core/limits.ts';
import { blockJackknife, type Estimate } from '../../core/resampling/jackknife.ts';
import { counted } from '../../core/text/phrases.ts';
import { inSetsOf } from '../../framework/parameters.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { scan } from '../../jobs/data/scan.ts';
import type { Job } from '../../jobs/job.ts';
import { pairsOf } from '../../steps/pair-terms/kernel.ts';
import { requirePopulations } from '../../steps/populations/compared.ts';
import { type Blocks, planBlocks } from './blocks.ts';
import sumsTask, { type FSums, SUM, SUM_COUNT } from './f-sums.task.ts';

export interface FOptions {
  f3?: string[];
  f4?: string[];
  outgroup?: string;
  blockKb: number;
}

/** `tested` is f3, or for four populations D. */
export interface FTest {
  names: string[];
  f: Estimate;
  tested: Estimate;
}

export interface FStatistics {
  /** Those that a test names. */
  populations: string[];
  tests: FTest[];
  blocks: Blocks;
  /** The targets whose heterozygosity was taken between individuals. */
  inbred: { name: string; samples: number }[];
}

export const NEEDED = 'is called in all its populations (twice in the target of an f3)';
/** A test's lists, results and row. */
const TEST_BYTES = 1200;

/** The totals, and as much again in the results that wait to be merged. */
export function fMemoryBytes(tests: number, blocks: number, threads: number): number {
  return tests * (TEST_BYTES + 2 * (blocks + 4 * threads) * SUM_COUNT * 8);
}

export function wantsEveryF3({ f3, f4, outgroup }: FOptions): boolean {
  return !f3 && !f4 && outgroup === undefined;
}

/** At most, before any is listed: there can be millions. */
export function testCount(size: number, values: FOptions): number {
  const triples = (among: number): number => (among * (among - 1) * (among - 2)) / 2;
  if (wantsEveryF3(values)) return triples(size);
  return (
    (values.f3?.length ?? 0) / 3 +
    (values.f4?.length ?? 0) / 4 +
    (values.outgroup === undefined ? 0 : triples(size - 1))
  );
}

/** Each of the populations, with each pair of the others. */
function eachWithPairs(populations: readonly number[]): number[][] {
  const pairs = pairsOf(populations.length).map((pair) => pair.map((at) => populations[at]));
  return populations.flatMap((one) => pairs.filter((pair) => !pair.includes(one)).map((pair) => [one, ...pair]));
}

/** A test is the indexes of its three or four populations. The f3 tests come first. */
function testsOf(populations: Populations, values: FOptions): number[][] {
  const all = [...populations.names.keys()];
  if (wantsEveryF3(values)) {
    requirePopulations(populations, 3, 'f3');
    return eachWithPairs(all);
  }
  const named = (flag: 'f3' | 'f4', size: number): number[][] =>
    inSetsOf(size, values[flag] ?? []).map((names) => names.map((name) => populationNamed(populations, name, flag)));
  let tests = [...named('f3', 3), ...named('f4', 4)];
  if (values.outgroup !== undefined) {
    const outgroup = populationNamed(populations, values.outgroup, 'outgroup');
    requirePopulations(populations, 4, 'f4');
    tests = tests.concat(
      eachWithPairs(all.filter((each) => each !== outgroup)).map(([c, a, b]) => [a, b, c, outgroup]),
    );
  }
  return [...new Map(tests.map((test) => [test.join(), test])).values()];
}

function resultsOf(sums: Float64Array, tests: readonly number[][], names: readonly string[]): FTest[] {
  const stride = tests.length * SUM_COUNT;
  const columns = Array.from({ length: SUM_COUNT }, () => new Float64Array(sums.length / stride));
  const [snps, numerators, denominators] = [SUM.snps, SUM.numerator, SUM.denominator].map((sum) => columns[sum]);
  return tests.map((test, index) => {
    for (const [sum, column] of columns.entries()) {
      for (let block = 0; block < column.length; block++)
        column[block] = sums[block * stride + index * SUM_COUNT + sum];
    }
    const f = blockJackknife(numerators, snps, snps);
    const tested = test.length === 3 ? f : blockJackknife(numerators, denominators, snps);
    return { names: test.map((population) => names[population]), f, tested };
  });
}

/** Whether heterozygotes are scarce by more than chance, or wholly lacking. Taking Hs between individuals never biases. */
function isInbred(screen: Float64Array, population: number, samples: number, snpCount: number): boolean {
  const [seen, expected] = screen.subarray(BY_POPULATION + 2 * population);
  // One sample shows no deficit, since its own alleles are all that is known of the frequencies.
  if (samples === 1) return seen === 0 && snpCount >= 100;
  return expected - seen > Math.max(0.05 * expected, 4 * Math.sqrt(expected));
}

export async function analyseFStatistics(job: Job, dataset: Dataset, values: FOptions): Promise<FStatistics> {
  const { populations } = dataset;
  const count = testCount(populations.names.length, values);
  const checkSize = (blockCount: number): void => {
    const advice = 'name the tests with --f3 or --f4, choose populations with --pop, or give a larger --block-kb';
    checkMemory(fMemoryBytes(count, blockCount, job.threads), job.memoryBytes, counted(count, 'test'), advice);
  };
  checkSize(1);
  const asked = testsOf(populations, values);
  const used = [...new Set(asked.flat())];
  const indexOf = new Map(used.map((population, index) => [population, index]));
  const tests = asked.map((test) => test.map((population) => indexOf.get(population) as number));
  const [names, allMembers] = [used.map((population) => populations.names[population]), membersOf(populations)];

  const blocks = await planBlocks(job, dataset, basePairs(values.blockKb));
  const { starts, firstSnps } = blocks;
  checkSize(starts.length);
  const members = used.map((population) => allMembers[population]);
  const sumWith = async (inbred: number[]): Promise<{ results: FTest[]; screen: Float64Array }> => {
    const [sums, screen] = [new Float64Array(starts.length * tests.length * SUM_COUNT), emptyScreen(used.length)];
    const merge = (part: FSums): void => {
      addCounts(sums.subarray(part.firstBlock * tests.length * SUM_COUNT), part.sums);
      addCounts(screen, part.screen);
    };
    const stage =
      inbred.length > 0 ? { label: 'Allowing for inbreeding' } : { label: 'Comparing populations', shardable: true };
    await scan(job, blocks.dataset, sumsTask, { members, tests, inbred, starts, firstSnps }, merge, stage);
    return { results: resultsOf(sums, tests, names), screen };
  };
  const { results, screen } = await sumWith([]);
  if (results.every(({ f }) => f.snps === 0)) throw dataError(`No test has a SNP that ${NEEDED}.`);
  const inbred = [...new Set(tests.flatMap((test) => (test.length === 3 ? test[0] : [])))].filter((at) =>
    isInbred(screen, at, members[at].length, blocks.snpCount),
  );
  return {
    populations: names,
    tests: inbred.length > 0 ? (await sumWith(inbred)).results : results,
    blocks,
    inbred: inbred.map((at) => ({ name: names[at], samples: members[at].length })),
  };
}
