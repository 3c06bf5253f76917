import { quantileSorted } from 'd3-array';
import { checkMemory } from '../../core/limits.ts';
import { pairCount, pairIndex } from '../../core/matrices/triangle.ts';
import { counted } from '../../core/text/phrases.ts';
import { type Cell, tableBytes } from '../../core/text/table.ts';
import type { View } from '../../figures/model.ts';
import { rowsAsFacts, type ToolContext, type ToolResult } from '../../framework/tool.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import type { Job } from '../../jobs/job.ts';
import { planBootstrap } from '../../steps/bootstrap/plan.ts';
import { checkSmallSamples } from '../../steps/checks/sample-sizes.ts';
import { givenReplicates, outgroupTips } from '../../steps/matrices/build-tree.ts';
import { parseBlockKb } from '../../steps/matrices/parameters.ts';
import { writeMatrix } from '../../steps/matrices/write-matrix.ts';
import { pairsOf } from '../../steps/pair-terms/kernel.ts';
import { leadingMeasure, MEASURES, type MeasureName } from '../../steps/pair-terms/method.ts';
import { checkSingleSamples, membersToCompare } from '../../steps/populations/compared.ts';
import type { DiversitySums } from '../../steps/snp-statistics/kernel.ts';
import { checkNegatives, checkUnequalSamples, hasTiedZeros, isNegative } from './checks.ts';
import { estimateDistances, estimateMemoryBytes } from './estimates.ts';
import { intervalsOutput } from './outputs.ts';
import type { PopulationValues } from './parameters.ts';
import { inTreeOrder, MOST_PAIRS_PRINTED, orNull, pairTable, sayRange } from './views.ts';

const MOST_PAIRS_LISTED = 5000;
const INTERVAL_COLUMNS = ['pop1', 'pop2', 'value', 'low', 'high'];

/** For a tool that runs this as a step. */
export interface PopulationOptions {
  /** Spread the pairs over several passes even where the memory budget would allow one. */
  inPasses?: boolean;
  /** Use the replicates for intervals and support, without writing them. */
  dropsReplicates?: boolean;
}

export function checkPopulationMemory(job: Job, size: number, values: PopulationValues): void {
  const replicates = values.bootstrap ? ` in ${counted(values.bootstrap, 'replicate')}` : '';
  checkMemory(
    estimateMemoryBytes(size, values, job.threads, true),
    job.memoryBytes,
    `Comparing ${counted(size, 'population')}${replicates}`,
    'use fewer populations, measures, replicates or threads',
  );
}

/** The value and the 2.5th and 97.5th percentiles of the replicates in which it is defined. */
function intervalRows(names: string[], distances: Float64Array, replicates: Float64Array[]): Cell[][] {
  return pairsOf(names.length).map(([first, second]) => {
    const at = pairIndex(second, first);
    const drawn = replicates
      .map((triangle) => triangle[at])
      .filter((value) => !Number.isNaN(value))
      .sort((a, b) => a - b);
    const bounds = [0.025, 0.975].map((share) => quantileSorted(drawn, share) ?? null);
    return [names[first], names[second], orNull(distances[at]), ...bounds];
  });
}

export interface PopulationResult extends ToolResult {
  /** What was drawn, in words. */
  bootstrap?: string;
  /** The measure that summaries and figures lead with, and its rows of pop1, pop2, value, low and high. */
  leading: { measure: MeasureName; rows: Cell[][] };
  diversity: DiversitySums[];
}

/** All that `pop-dist` does with an opened data set. */
export async function populationDistances(
  context: ToolContext,
  dataset: Dataset,
  values: PopulationValues,
  options: PopulationOptions = {},
): Promise<PopulationResult> {
  const { names } = dataset.populations;
  const members = membersToCompare(dataset.populations);
  if (values.outgroup !== undefined) outgroupTips(values.outgroup, names);
  const replicates = values.bootstrap ?? 0;
  const pairs = pairCount(names.length);
  checkPopulationMemory(context, names.length, values);
  const inPasses =
    options.inPasses || estimateMemoryBytes(names.length, values, context.threads) > context.memoryBytes / 2;

  const bootstrap =
    replicates > 0 ? await planBootstrap(context, dataset, replicates, parseBlockKb(values.blockKb)) : undefined;
  const found = await estimateDistances(context, dataset, { members, bootstrap }, values, inPasses);
  const { alleles, snpCount } = found;

  const distances = new Map<MeasureName, Float64Array>();
  const negative = new Map<MeasureName, number>();
  const leading: PopulationResult['leading'] = { measure: leadingMeasure(values.measure), rows: [] };
  const [leadingViews, otherViews]: View[][] = [[], []];
  let hasTiedTree = false;
  for (const measure of values.measure) {
    const { title } = MEASURES[measure];
    const estimates = found.triangles.get(measure) as Float64Array[];
    found.triangles.delete(measure);
    const triangles = values.keepNegative
      ? estimates
      : estimates.map((each) => each.map((value) => Math.max(0, value)));
    if (!values.keepNegative) negative.set(measure, estimates[0].filter(isNegative).length);
    const isFirst = measure === leading.measure;
    const views = isFirst ? leadingViews : otherViews;
    distances.set(measure, triangles[0]);
    const { heatMap, tree } = await writeMatrix(context, values, {
      measure,
      label: title,
      kind: 'pop',
      names,
      distances: triangles[0],
      replicates: bootstrap && givenReplicates(context, triangles.slice(1)),
      dropsReplicates: options.dropsReplicates,
    });
    if (heatMap && pairs > 1) {
      views.push({ ...inTreeOrder(heatMap, tree), secondary: !isFirst || pairs <= MOST_PAIRS_PRINTED });
    }
    if (tree) views.push({ ...tree, secondary: !isFirst });
    if (tree && negative.get(measure)) hasTiedTree ||= hasTiedZeros(estimates[0], names.length);
    const rows = intervalRows(names, triangles[0], estimates.slice(1));
    if (isFirst) leading.rows = rows;
    if (isFirst) sayRange(context, measure, rows);
    if (!bootstrap) continue;
    context.outputs.write(intervalsOutput(measure, title), tableBytes([INTERVAL_COLUMNS, ...rows]));
    if (isFirst && pairs <= MOST_PAIRS_LISTED) {
      const caption = `95% percentile intervals from ${bootstrap.description}.`;
      views.push({
        kind: 'table',
        id: `${measure}.intervals`,
        title: `${title} with intervals`,
        caption,
        secondary: true,
        columns: INTERVAL_COLUMNS,
        rows,
      });
    }
  }
  const isAsked = (...measures: MeasureName[]): boolean => measures.some((measure) => distances.has(measure));
  if (isAsked('da', 'dc')) checkSmallSamples(context, dataset.populations, alleles);
  else checkSingleSamples(context, dataset.populations);
  if (isAsked('fst', 'fst-wc')) checkUnequalSamples(context, names, alleles, found);
  checkNegatives(context, negative, pairs, hasTiedTree);
  const relative = values.measure.filter((measure) => MEASURES[measure].dependsOnSnpSet);
  if (relative.length > 0) {
    context.say(
      'Note',
      `Compare ${relative.join(', ')} only within one SNP set: rare and monomorphic SNPs change the scale.`,
    );
  }

  const table = pairTable(names, distances);
  const views = [...leadingViews, ...otherViews];
  return {
    facts: {
      samples: dataset.samples.length,
      snps: snpCount,
      populations: names,
      distances: rowsAsFacts(table.columns, table.rows),
      bootstrap: bootstrap
        ? {
            replicates,
            units: bootstrap.resampling.unitCount,
            block_bp: bootstrap.resampling.windows?.basePairs ?? null,
          }
        : null,
    },
    bootstrap: bootstrap?.description,
    leading,
    diversity: found.diversity,
    views: pairs <= MOST_PAIRS_LISTED ? [table, ...views] : views,
  };
}
