import { sum } from 'd3-array';
import { dataError } from '../../core/errors.ts';
import { checkMemory } from '../../core/limits.ts';
import { pairCount, triangleBytes } from '../../core/matrices/triangle.ts';
import { counted, firstFew, percent, rounded } from '../../core/text/phrases.ts';
import { type Cell, orNull, tableBytes } from '../../core/text/table.ts';
import type { BarsView } from '../../figures/model.ts';
import { rowsAsFacts, type ToolContext, type ToolResult } from '../../framework/tool.ts';
import type { Output } from '../../framework/tool-outputs.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { permutationTest } from '../../jobs/permutations.ts';
import { pairMemoryBytes } from '../../steps/allele-sharing/kernel.ts';
import { MAX_SHARING_SAMPLES } from '../../steps/allele-sharing/method.ts';
import { describeP, SIGNIFICANT } from '../../steps/populations/permutations.ts';
import { labelledOnly } from '../../steps/populations/required.ts';
import { figureOutput, writeFigure } from '../../steps/report/figure-files.ts';
import permutationsTask from './amova-permutations.task.ts';
import { designOf, type GroupValues } from './design.ts';
import { LEVELS, type Partition, type Phis, partitioner, phisOf, TESTED } from './method.ts';
import { squaredDifferences } from './squares.ts';

const COLUMNS = ['level', 'df', 'ss', 'variance', 'percent', 'phi', 'p', 'statistic', 'phi_st', 'p_st'];
const TABLE: Output = {
  ending: '.amova.tsv',
  kind: 'table',
  about: 'the variance at each level',
  help: COLUMNS.join(' '),
};
export const AMOVA_OUTPUTS = [TABLE, figureOutput('amova', 'the share of the variance at each level')];

const LEVEL_TITLES = ['among groups', 'among populations', 'among samples', 'within samples'];
const MOSTLY_MISSING = 0.5;

type Ps = Partial<Record<keyof Phis, number>>;

/** Both triangles, and each thread's batch of calls. */
export function amovaMemoryBytes(samples: number, threads: number): number {
  return 2 * triangleBytes(samples) + threads * pairMemoryBytes(samples);
}

/** A haploid sample is held as two equal alleles. That doubles the sums of squares, and leaves the components right. */
function tableRows(partition: Partition, ps: Ps, hasGroups: boolean, isHaploid: boolean): Cell[][] {
  const { df, ss, variance } = partition;
  const phis = phisOf(partition);
  const statistics = ['CT', hasGroups ? 'SC' : 'ST', 'IS', 'IT'] as const;
  const rows = statistics.map((name, level) => [
    LEVELS[level],
    df[level],
    ss[level] / (isHaploid ? 2 : 1),
    variance[level],
    (100 * variance[level]) / sum(variance),
    ...(isHaploid && name === 'IS' ? [null, null, null] : [orNull(phis[name]), ps[name] ?? null, name]),
    ...(LEVELS[level] === 'populations' ? [phis.ST, ps.ST ?? null] : [null, null]),
  ]);
  return rows.slice(hasGroups ? 0 : 1, isHaploid ? -1 : undefined);
}

function describeFinding(partition: Partition, ps: Ps, hasGroups: boolean): string {
  const phis = phisOf(partition);
  const tested = (name: keyof Phis): string => `Φ${name} ${rounded(phis[name], 3)}${describeP(ps[name] ?? null)}`;
  if (phis.ST <= 0 || (ps.ST ?? 0) > SIGNIFICANT) {
    return `The populations differ no more than chance would make them (${tested('ST')}).`;
  }
  const among = `Differences among populations make up ${percent(phis.ST)} of the variance (${tested('ST')})`;
  if (!hasGroups) return `${among}.`;
  if (phis.CT <= 0) return `${among}, and the groups explain none of it (${tested('CT')}).`;
  return `${among}; those among groups alone make up ${percent(phis.CT)} (${tested('CT')}).`;
}

function varianceBars(rows: readonly Cell[][]): BarsView {
  const shares = rows.map((row) => row[COLUMNS.indexOf('percent')] as number);
  return {
    kind: 'bars',
    id: 'amova',
    title: 'Where the variance lies',
    caption: shares.some((share) => share < 0) ? 'A negative component is drawn as 0.' : undefined,
    secondary: true,
    xLabel: 'Level',
    yLabel: 'Share of the variance (%)',
    bars: rows.map(([level], row) => ({
      name: LEVEL_TITLES[LEVELS.indexOf(level as never)],
      values: [Math.max(0, shares[row])],
    })),
  };
}

function checkMissing(context: ToolContext, { samples }: Dataset, missing: readonly number[]): void {
  const sparse = samples.filter((_, sample) => missing[sample] > MOSTLY_MISSING).map(({ name }) => name);
  if (sparse.length === 0) return;
  context.check({
    code: 'missing-calls',
    level: 'warning',
    seen: `${counted(sparse.length, 'sample lacks', 'samples lack')} over half of the calls: ${firstFew(sparse)}.`,
    effect:
      'Their distances are scaled up from other SNPs than those of the rest, which can move variance between levels.',
    advice: 'Filter first, with peas filter --geno and --mind.',
  });
}

/** All that `amova` does with an opened data set. */
export async function runAmova(
  context: ToolContext,
  input: Dataset,
  values: GroupValues & { permutations: number },
): Promise<ToolResult> {
  const dataset = labelledOnly(input);
  const size = dataset.samples.length;
  const { groups, ...design } = designOf(context, dataset, values);
  const what = `AMOVA of ${counted(size, 'sample')}`;
  if (size > MAX_SHARING_SAMPLES)
    throw dataError(`${what} is more than can be held. Choose fewer with --keep or --pop.`);
  checkMemory(amovaMemoryBytes(size, context.threads), context.memoryBytes, what, 'use fewer samples (--keep)');

  const { squares, within, snpCount, isHaploid, missing } = await squaredDifferences(context, dataset);
  const data = { ...design, squares, within };
  const partition = partitioner(data)(design);
  if (!(sum(partition.variance) > 0))
    throw dataError('No SNP varies among these samples, so there is no variance to split.');
  checkMissing(context, dataset, missing);
  const replicates = values.permutations;
  const tested = await permutationTest(context, permutationsTask, data, { replicates, pairs: pairCount(size) });
  const ps: Ps = Object.fromEntries(tested.map((p, at) => [TESTED[at], p]));

  const hasGroups = groups.length > 0;
  const rows = tableRows(partition, ps, hasGroups, isHaploid);
  const bars = varianceBars(rows);
  context.outputs.write(TABLE, tableBytes([COLUMNS, ...rows]));
  await writeFigure(context, bars);
  if (replicates > 0) context.say('Test', `${counted(replicates, 'permutation')}, seed ${context.seed}`);
  context.say('AMOVA', describeFinding(partition, ps, hasGroups));
  const shown = COLUMNS.indexOf('statistic') + 1;
  return {
    facts: {
      samples: size,
      snps: snpCount,
      populations: dataset.populations.names,
      groups,
      permutations: replicates,
      levels: rowsAsFacts(COLUMNS.slice(0, shown), rows),
      phi_st: phisOf(partition).ST,
      p_st: ps.ST ?? null,
    },
    views: [
      {
        kind: 'table',
        id: 'amova.table',
        title: 'Analysis of molecular variance',
        caption: 'A negative component means that the level explains nothing.',
        columns: COLUMNS.slice(0, shown),
        rows: rows.map((row) => row.slice(0, shown)),
      },
      bars,
    ],
  };
}
