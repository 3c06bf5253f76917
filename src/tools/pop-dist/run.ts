import { quantileSorted } from 'd3-array';
import { checkMemory } from '../../core/limits.ts';
import { pairCount, pairIndex } from '../../core/matrices/triangle.ts';
import { addSums, addValues, exactSums, valuesOf } from '../../core/resampling/exact-sums.ts';
import { counted, rounded } from '../../core/text/phrases.ts';
import { type Cell, tableBytes } from '../../core/text/table.ts';
import { childrenOf } from '../../core/trees/tree.ts';
import type { HeatMapView, TableView, TreeView, View } from '../../figures/model.ts';
import { rowsAsFacts, type ToolContext, type ToolResult } from '../../framework/tool.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { scanSum } from '../../jobs/data/scan.ts';
import { planBootstrap } from '../../steps/bootstrap/plan.ts';
import { givenReplicates, outgroupTips } from '../../steps/matrices/build-tree.ts';
import { parseBlockKb } from '../../steps/matrices/parameters.ts';
import { writeMatrix } from '../../steps/matrices/write-matrix.ts';
import { pairsOf, TERM_COUNT } from './kernel.ts';
import { distanceOf, MEASURES, type MeasureName } from './method.ts';
import { intervalsOutput } from './outputs.ts';
import sumsTask, { type PairSumsSetup } from './pair-sums.task.ts';
import type { PopulationValues } from './parameters.ts';
import { comparedPopulations } from './populations.ts';

/** With more pairs, a heat map is easier to read than a row for each. */
const MOST_PAIRS_PRINTED = 10;
const MOST_PAIRS_LISTED = 5000;
const INTERVAL_COLUMNS = ['pop1', 'pop2', 'value', 'low', 'high'];

const orNull = (value: number): number | null => (Number.isNaN(value) ? null : value);

/** The total of the sums, and a copy in each thread and for each result that waits to be merged. */
export function populationMemoryBytes(size: number, { bootstrap = 0 }: PopulationValues, threads: number): number {
  return pairCount(size) * (bootstrap + 1) * TERM_COUNT * 8 * (5 + 4 * threads);
}

/** For each pair, the record of the data and then those of the replicates. */
async function sumTerms(
  context: ToolContext,
  dataset: Dataset,
  setup: PairSumsSetup,
  length: number,
): Promise<{ sums: Float64Array; snpCount: number }> {
  const { total, reading } = await scanSum(
    context,
    dataset,
    async (scanPart) => {
      const sums = exactSums(length);
      await scanPart(sumsTask, setup, (part) => addValues(sums, part), 'Comparing populations');
      return sums;
    },
    addSums,
  );
  return { sums: valuesOf(total), snpCount: reading.snpCount };
}

/** The triangle of the data, and then that of each replicate. */
function trianglesOf(measure: MeasureName, sums: Float64Array, size: number, keepNegative: boolean): Float64Array[] {
  const pairs = pairsOf(size);
  const rows = sums.length / TERM_COUNT / pairs.length;
  return Array.from({ length: rows }, (_, row) => {
    const triangle = new Float64Array(pairs.length);
    pairs.forEach(([first, second], pair) => {
      const at = (pair * rows + row) * TERM_COUNT;
      triangle[pairIndex(second, first)] = distanceOf(measure, sums.subarray(at, at + TERM_COUNT), keepNegative);
    });
    return triangle;
  });
}

/** The value and the 2.5th and 97.5th percentiles of the replicates in which it is defined. */
function intervalRows(names: string[], [distances, ...replicates]: Float64Array[]): Cell[][] {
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

function pairTable(names: string[], distances: Map<MeasureName, Float64Array>): TableView {
  const pairs = pairsOf(names.length);
  return {
    kind: 'table',
    id: 'distances.table',
    title: 'Distances between populations',
    secondary: pairs.length > MOST_PAIRS_PRINTED,
    columns: ['pop1', 'pop2', ...distances.keys()],
    rows: pairs.map(([first, second]) => [
      names[first],
      names[second],
      ...[...distances.values()].map((triangle) => orNull(triangle[pairIndex(second, first)])),
    ]),
  };
}

/** With related populations side by side, their groups show as blocks. */
function inTreeOrder(heatMap: HeatMapView, view: TreeView | undefined): HeatMapView {
  if (!view) return heatMap;
  const children = childrenOf(view.tree);
  const tipsBelow = (node: number): number[] =>
    node < heatMap.names.length ? [node] : children[node].flatMap(tipsBelow);
  const order = tipsBelow(children.length - 1);
  const ordered = <T>(items: T[]): T[] => order.map((index) => items[index]);
  return { ...heatMap, names: ordered(heatMap.names), values: ordered(heatMap.values).map(ordered) };
}

function sayRange(context: ToolContext, measure: MeasureName, rows: Cell[][]): void {
  const defined = rows.filter((row) => row[2] !== null).sort((a, b) => (a[2] as number) - (b[2] as number));
  const describe = ([first, second, value, low, high]: Cell[]): string => {
    const interval =
      rows.length === 1 && low !== null ? `, 95% interval ${rounded(low as number)} to ${rounded(high as number)}` : '';
    return `${rounded(value as number)} (${first} and ${second})${interval}`;
  };
  if (defined.length === 0) return;
  const text =
    defined.length === 1
      ? describe(defined[0])
      : `from ${describe(defined[0])} to ${describe(defined[defined.length - 1])}`;
  context.say(measure.startsWith('fst') ? measure.toUpperCase() : measure, text);
}

/** All that `pop-dist` does with an opened data set. The result's `bootstrap` says in words what was drawn. */
export async function populationDistances(
  context: ToolContext,
  dataset: Dataset,
  values: PopulationValues,
): Promise<ToolResult & { bootstrap?: string }> {
  const { names } = dataset.populations;
  const members = comparedPopulations(context, dataset.populations);
  if (values.outgroup !== undefined) outgroupTips(values.outgroup, names);
  const replicates = values.bootstrap ?? 0;
  const pairs = pairCount(names.length);
  const length = pairs * (replicates + 1) * TERM_COUNT;
  const what = `Comparing ${counted(names.length, 'population')}${replicates ? ` in ${counted(replicates, 'replicate')}` : ''}`;
  const needed = populationMemoryBytes(names.length, values, context.threads);
  checkMemory(needed, context.memoryBytes, what, 'use fewer populations, replicates or threads');

  const bootstrap =
    replicates > 0 ? await planBootstrap(context, dataset, replicates, parseBlockKb(values.blockKb)) : undefined;
  const { sums, snpCount } = await sumTerms(context, dataset, { members, bootstrap }, length);

  const distances = new Map<MeasureName, Float64Array>();
  const views: View[] = [];
  for (const measure of values.measure) {
    const { title } = MEASURES[measure];
    const triangles = trianglesOf(measure, sums, names.length, values.keepNegative);
    const isFirst = distances.size === 0;
    distances.set(measure, triangles[0]);
    const { heatMap, tree } = await writeMatrix(context, values, {
      measure,
      label: title,
      kind: 'pop',
      names,
      distances: triangles[0],
      replicates: bootstrap && givenReplicates(context, triangles.slice(1)),
    });
    if (heatMap && pairs > 1) {
      views.push({ ...inTreeOrder(heatMap, tree), secondary: !isFirst || pairs <= MOST_PAIRS_PRINTED });
    }
    if (tree) views.push({ ...tree, secondary: !isFirst });
    const rows = intervalRows(names, triangles);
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
  const relative = values.measure.filter((measure) => MEASURES[measure].dependsOnSnpSet);
  if (relative.length > 0) {
    context.say(
      'Note',
      `Compare ${relative.join(', ')} only within one SNP set: rare and monomorphic SNPs change the scale.`,
    );
  }

  const table = pairTable(names, distances);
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
    views: pairs <= MOST_PAIRS_LISTED ? [table, ...views] : views,
  };
}
