import type { Method } from '../../core/references.ts';
import { counted, percentShares, rounded } from '../../core/text/phrases.ts';
import type { ScatterView } from '../../figures/model.ts';
import { COLUMN, defineTableFile } from '../../framework/table.ts';
import type { ToolContext, ToolResult } from '../../framework/tool.ts';
import { treeMethods } from '../../steps/matrices/build-tree.ts';
import { matrixOutputs } from '../../steps/matrices/outputs.ts';
import { writeMatrix } from '../../steps/matrices/write-matrix.ts';
import { type IndividualDistances, type IndividualValues, SHARING_MEASURE } from './analyse.ts';

const COORDINATES = defineTableFile(
  {
    ending: `.${SHARING_MEASURE}.pcoa.tsv`,
    about: 'principal coordinates',
    help: () => 'principal coordinates: sample, pop, axis1 and so on',
    when: ({ axes }: IndividualValues) => axes > 0,
  },
  { sample: COLUMN.sample, pop: COLUMN.pop },
);
export const INDIVIDUAL_OUTPUTS = [...matrixOutputs('ind-dist', SHARING_MEASURE), COORDINATES];

/** A scatter plot needs two axes. */
function writeCoordinates(
  context: ToolContext,
  { names, groups, axes }: IndividualDistances,
  count: number,
): ScatterView | undefined {
  if (!axes) return undefined;
  if (axes.length === 0) {
    const seen = 'All distances are 0, so there are no principal coordinates.';
    return void context.check({ code: 'empty-result', level: 'warning', seen });
  }
  const fewer = axes.length < count ? `; these distances span only ${counted(axes.length, 'axis', 'axes')}` : '';
  const percents = percentShares(axes.map(({ share }) => share));
  const whole = axes[0].ofPositive ? 'the variance on the axes with positive eigenvalues' : 'the variance';
  context.say('Coordinates', `${percents.slice(0, 8).join(', ')} of ${whole}${fewer}`);

  const points = names.map((name, sample) => ({
    name,
    group: groups?.[sample] ?? null,
    coordinates: axes.map(({ coordinates }) => coordinates[sample]),
  }));
  const table = COORDINATES.plus(axes.map((_, at) => [`axis${at + 1}`, { title: `Axis ${at + 1}`, decimals: 4 }]));
  const rows = points.map(({ name, group, coordinates }) => [name, groups ? group : 'ALL', ...coordinates]);
  context.outputs.write(COORDINATES, table.bytes(rows));
  if (axes.length < 2) return undefined;
  return {
    kind: 'scatter',
    id: `${SHARING_MEASURE}.pcoa`,
    title: 'Principal coordinates of individuals',
    caption:
      "Individuals that share more alleles lie closer together. In brackets is each axis's share of the variance.",
    axisLabels: percents.map((share, axis) => `Axis ${axis + 1} (${share})`),
    points,
  };
}

export async function presentIndividuals(
  context: ToolContext,
  result: IndividualDistances,
  values: IndividualValues,
): Promise<ToolResult> {
  const { names, snpCount, axes = [] } = result;
  const { mean, lowest, lowestPair, highest, undefinedPairs } = result.summary;
  const { heatMap, tree } = await writeMatrix(context, values, result);
  if (lowestPair) {
    context.say('Allele sharing', `mean distance ${rounded(mean)}, from ${rounded(lowest)} to ${rounded(highest)}`);
    context.say('Closest pair', lowestPair.map((sample) => names[sample]).join(' and '));
  }
  const views = [tree, writeCoordinates(context, result, values.axes), heatMap].filter((view) => view !== undefined);
  const text = 'The distance between two individuals is the share of alleles that differ at the SNPs called in both.';
  const methods: Method[] = [{ text, citations: ['bowcock1994'] }];
  if (axes.length > 0)
    methods.push({ text: 'Principal coordinates are the classical scaling of that matrix.', citations: ['gower1966'] });
  const defined = (value: number): number | null => (lowestPair ? value : null);
  return {
    facts: {
      samples: names.length,
      snps: snpCount,
      mean_distance: defined(mean),
      min_distance: defined(lowest),
      max_distance: defined(highest),
      undefined_pairs: undefinedPairs,
      axis_shares: axes.map(({ share }) => share),
    },
    views,
    methods: [...methods, ...treeMethods('individuals', views, values.outgroup)],
    headlines: [{ label: 'Mean allele-sharing distance', value: defined(mean), decimals: 4 }],
  };
}
