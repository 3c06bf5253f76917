import { min } from 'd3-array';
import { dataError } from '../../core/errors.ts';
import { basePairs } from '../../core/genome/kilobases.ts';
import { emptyScreen } from '../../core/genotypes/frequency-screen.ts';
import { membersOf } from '../../core/genotypes/populations.ts';
import { addCounts } from '../../core/histogram/bins.ts';
import { checkMemory } from '../../core/limits.ts';
import { blockJackknife, FEWEST_BLOCKS } from '../../core/resampling/jackknife.ts';
import { counted, firstFew, grouped } from '../../core/text/phrases.ts';
import { type Cell, orNull, tableBytes } from '../../core/text/table.ts';
import type { View } from '../../figures/model.ts';
import { rowsAsFacts, type ToolContext, type ToolResult } from '../../framework/tool.ts';
import type { Output } from '../../framework/tool-outputs.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { scan } from '../../jobs/data/scan.ts';
import { checkInbreeding } from '../../steps/checks/frequencies.ts';
import { figureOutput, writeFigure } from '../../steps/report/figure-files.ts';
import { type Blocks, planBlocks } from './blocks.ts';
import sumsTask, { type FSums } from './f-sums.task.ts';
import { SUM, SUM_COUNT } from './method.ts';
import { type TestValues, testCount, testsOf, wantsEveryF3 } from './tests.ts';
import { describeFinding, intervalsView, type Result, strongest, zOf } from './views.ts';

const F3_COLUMNS = ['target', 'source1', 'source2', 'snps', 'f3', 'se', 'z'];
const F4_COLUMNS = ['pop1', 'pop2', 'pop3', 'pop4', 'snps', 'f4', 'se', 'z', 'd', 'd_se', 'd_z'];
const hasF3 = (values: TestValues): boolean => Boolean(values.f3) || wantsEveryF3(values);
const hasF4 = ({ f4, outgroup }: TestValues): boolean => Boolean(f4 ?? outgroup);
const F3: Output<TestValues> = {
  ending: '.f3.tsv',
  kind: 'table',
  about: 'f3 of each triple',
  help: F3_COLUMNS.join(' '),
  when: hasF3,
};
const F4: Output<TestValues> = {
  ending: '.f4.tsv',
  kind: 'table',
  about: 'f4 and D of each test',
  help: F4_COLUMNS.join(' '),
  when: hasF4,
};
export const F_OUTPUTS = [
  F3,
  F4,
  { ...figureOutput('f3', 'the strongest f3 tests, with their intervals'), when: hasF3 },
  { ...figureOutput('f4', 'the strongest D tests likewise'), when: hasF4 },
];

const ENOUGH_BLOCKS = 20;
const MOST_LISTED = 1000;
/** A test's lists, results and row. */
const TEST_BYTES = 1200;

/** The totals, and as much again in the results that wait to be merged. */
export function fMemoryBytes(tests: number, blocks: number, threads: number): number {
  return tests * (TEST_BYTES + 2 * (blocks + 4 * threads) * SUM_COUNT * 8);
}

function resultsOf(sums: Float64Array, tests: readonly number[][], names: readonly string[]): Result[] {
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

function rowOf({ names, f, tested }: Result): Cell[] {
  const numbers = (names.length === 3 ? [f] : [f, tested]).flatMap((each) => [each.value, each.se, zOf(each)]);
  return [...names, f.snps, ...numbers.map(orNull)];
}

function checkBlocks(
  context: ToolContext,
  { found, starts, withoutPosition }: Blocks,
  blockKb: number,
  results: readonly Result[],
): void {
  const joined = found > starts.length ? `, joined into ${grouped(starts.length)}` : '';
  context.say('Jackknife', `${counted(found, 'block')} of up to ${blockKb} kb${joined}`);
  if (withoutPosition > 0) {
    context.check({
      code: 'no-positions',
      level: 'warning',
      seen: `${counted(withoutPosition, 'SNP has', 'SNPs have')} no position, so each is taken as independent.`,
      effect: 'If they are linked, the standard errors are too small and Z too large.',
    });
  }
  const empty = results.filter(({ f }) => f.snps === 0).map(({ names }) => `(${names.join(', ')})`);
  const needs = 'is called in all its populations (twice in the target of an f3)';
  if (empty.length === results.length) throw dataError(`No test has a SNP that ${needs}.`);
  if (empty.length > 0) {
    const seen = `${counted(empty.length, 'test is', 'tests are')} NA, since no SNP ${needs}: ${firstFew(empty)}.`;
    context.check({ code: 'few-complete-snps', level: 'warning', seen });
  }
  const fewest = min(results, ({ f }) => f.blocks || undefined) as number;
  if (fewest >= ENOUGH_BLOCKS) return;
  context.check({
    code: 'few-blocks',
    level: 'warning',
    seen: `${fewest < starts.length ? 'Some tests have SNPs' : 'The SNPs lie'} in only ${counted(fewest, 'block')} of ${blockKb} kb.`,
    effect:
      fewest < FEWEST_BLOCKS
        ? `With fewer than ${FEWEST_BLOCKS} there is no standard error, and so no test.`
        : 'The standard errors are rough, and Z passes 3 by chance more often than it should.',
    advice: 'Use more of the genome, or a smaller --block-kb that is still longer than LD reaches.',
  });
}

export async function runFStats(
  context: ToolContext,
  dataset: Dataset,
  values: TestValues & { blockKb: number },
): Promise<ToolResult> {
  const { populations } = dataset;
  const count = testCount(populations.names.length, values);
  const checkSize = (blockCount: number): void => {
    const advice = 'name the tests with --f3 or --f4, choose populations with --pop, or give a larger --block-kb';
    checkMemory(fMemoryBytes(count, blockCount, context.threads), context.memoryBytes, counted(count, 'test'), advice);
  };
  checkSize(1);
  const asked = testsOf(populations, values);
  const used = [...new Set(asked.flat())];
  const indexOf = new Map(used.map((population, index) => [population, index]));
  const tests = asked.map((test) => test.map((population) => indexOf.get(population) as number));
  const [names, allMembers] = [used.map((population) => populations.names[population]), membersOf(populations)];

  const blocks = await planBlocks(context, dataset, basePairs(values.blockKb));
  const { starts, firstSnps } = blocks;
  checkSize(starts.length);
  const [sums, screen] = [new Float64Array(starts.length * tests.length * SUM_COUNT), emptyScreen(used.length)];
  const merge = (part: FSums): void => {
    addCounts(sums.subarray(part.firstBlock * tests.length * SUM_COUNT), part.sums);
    addCounts(screen, part.screen);
  };
  const setup = { members: used.map((population) => allMembers[population]), tests, starts, firstSnps };
  await scan(context, blocks.dataset, sumsTask, setup, merge, { label: 'Comparing populations', shardable: true });
  const results = resultsOf(sums, tests, names);
  checkBlocks(context, blocks, values.blockKb, results);
  const targets = new Set(tests.map((test) => (test.length === 3 ? test[0] : -1)));
  const effect = 'As the target, its f3 is then too high, which can hide admixture.';
  checkInbreeding(
    context,
    screen,
    names.map((name, index) => (targets.has(index) ? name : undefined)),
    effect,
  );

  const facts: ToolResult['facts'] = {
    snps: blocks.snpCount,
    populations: names,
    blocks: starts.length,
    f3: [],
    f4: [],
  };
  const views: View[] = [];
  for (const [size, output, columns] of [
    [3, F3, F3_COLUMNS],
    [4, F4, F4_COLUMNS],
  ] as const) {
    const [own, id] = [results.filter((result) => result.names.length === size), `f${size}`];
    if (own.length === 0) continue;
    context.outputs.write(output, tableBytes([columns, ...own.map(rowOf)]));
    context.say(id, describeFinding(own, values.outgroup));
    const rows = (own.length > MOST_LISTED ? strongest(own, MOST_LISTED) : own).map(rowOf);
    const caption =
      own.length > MOST_LISTED ? `The ${grouped(MOST_LISTED)} strongest of ${grouped(own.length)} tests.` : undefined;
    facts[id] = rowsAsFacts(columns, rows);
    const intervals = intervalsView(own);
    if (intervals) await writeFigure(context, intervals);
    views.push(...(intervals ? [intervals] : []), {
      kind: 'table',
      id: `${id}.table`,
      title: `${id} tests`,
      caption,
      secondary: rows.length > 6,
      columns,
      rows,
    });
  }
  return { facts, views };
}
