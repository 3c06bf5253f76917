import { dataError } from '../../core/errors.ts';
import { populationOf } from '../../core/genotypes/populations.ts';
import { checkMemory } from '../../core/limits.ts';
import { type Triangle, type TriangleSummary, triangleBytes } from '../../core/matrices/triangle.ts';
import { CELL_BYTES } from '../../core/matrices/write.ts';
import { counted, grouped, rounded } from '../../core/text/phrases.ts';
import type { Parameters, ValuesOf } from '../../framework/parameters.ts';
import type { ToolContext, ToolResult } from '../../framework/tool.ts';
import type { Output } from '../../framework/tool-outputs.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { alleleSharing, sharingReplicates } from '../../steps/allele-sharing/allele-sharing.ts';
import { pairMemoryBytes } from '../../steps/allele-sharing/kernel.ts';
import { MAX_SHARING_SAMPLES } from '../../steps/allele-sharing/method.ts';
import { planBootstrap } from '../../steps/bootstrap/plan.ts';
import { checkTipCount, outgroupTips } from '../../steps/matrices/build-tree.ts';
import { matrixOutputs } from '../../steps/matrices/outputs.ts';
import { matrixParameters, parseBlockKb } from '../../steps/matrices/parameters.ts';
import { type MeasuredMatrix, writeMatrix } from '../../steps/matrices/write-matrix.ts';
import { coordinatesOutput, writeCoordinates } from './coordinates.ts';

export const SHARING_MEASURE = 'asd';

export const individualParameters = {
  ...matrixParameters,
  axes: {
    kind: 'number',
    integer: true,
    min: 0,
    max: 100,
    default: 4,
    label: 'Principal coordinates',
    unit: 'axes',
    help: 'How many axes of principal coordinates to compute; 0 for none.',
  },
} as const satisfies Parameters;

export type IndividualValues = ValuesOf<typeof individualParameters>;

export const INDIVIDUAL_OUTPUTS: Output<IndividualValues>[] = [
  ...matrixOutputs('ind-dist', SHARING_MEASURE),
  coordinatesOutput(SHARING_MEASURE),
];

/** The matrix, a copy that the tree uses up, and in each thread of a bootstrap both again and their text. */
export function individualMemoryBytes(size: number, values: IndividualValues, threads: number): number {
  const matrices = triangleBytes(size) * (values.noTree ? 1 : 2);
  const replicate = matrices + size * size * CELL_BYTES;
  return matrices + threads * pairMemoryBytes(size) + Math.min(threads, values.bootstrap ?? 0) * replicate;
}

export function checkSize(context: ToolContext, { samples, origins }: Dataset, values: IndividualValues): void {
  const size = samples.length;
  if (size < 2) throw dataError('distances need two or more samples, and there is one.', { file: origins[0]?.path });
  if (size > MAX_SHARING_SAMPLES) {
    const limit = `distances take ${grouped(MAX_SHARING_SAMPLES)} samples at most, and there are ${grouped(size)}.`;
    throw dataError(`${limit} Choose fewer with --keep or --pop.`, { file: origins[0]?.path });
  }
  if (!values.noTree) checkTipCount(size, 'Give --no-tree, or choose fewer samples.');
  const ways = [values.bootstrap && 'fewer --threads', !values.noTree && '--no-tree', 'fewer samples (--keep)'];
  checkMemory(
    individualMemoryBytes(size, values, context.threads),
    context.memoryBytes,
    `Distances between ${counted(size, 'sample')}`,
    `use ${ways.filter(Boolean).join(' or ')}`,
  );
}

function describeDistances(context: ToolContext, names: readonly string[], summary: TriangleSummary): void {
  const { mean, lowest, lowestPair, highest } = summary;
  if (!lowestPair) return;
  context.say('Allele sharing', `mean distance ${rounded(mean)}, from ${rounded(lowest)} to ${rounded(highest)}`);
  context.say('Closest pair', lowestPair.map((sample) => names[sample]).join(' and '));
}

/** All that `ind-dist` does with an opened data set. */
export async function individualDistances(
  context: ToolContext,
  dataset: Dataset,
  values: IndividualValues,
): Promise<ToolResult & { distances: Triangle }> {
  const { samples, populations } = dataset;
  const names = samples.map(({ name }) => name);
  const groups = populations.labelled ? names.map((_, sample) => populationOf(populations, sample) ?? null) : undefined;
  checkSize(context, dataset, values);
  if (values.outgroup !== undefined) outgroupTips(values.outgroup, names, groups);
  const bootstrap = values.bootstrap
    ? await planBootstrap(context, dataset, values.bootstrap, parseBlockKb(values.blockKb))
    : undefined;

  const { distances, snpCount } = await alleleSharing(context, dataset);
  const matrix: MeasuredMatrix = {
    measure: SHARING_MEASURE,
    label: 'Allele-sharing distance',
    kind: 'sample',
    names,
    groups,
    distances,
    replicates: bootstrap && sharingReplicates(context, dataset, bootstrap),
  };
  const { summary, heatMap, tree } = await writeMatrix(context, values, matrix);
  describeDistances(context, names, summary);
  const scaled =
    values.axes > 0 && summary.undefinedPairs === 0 ? await writeCoordinates(context, matrix, values.axes) : undefined;

  const defined = (value: number): number | null => (Number.isFinite(value) ? value : null);
  return {
    distances,
    facts: {
      samples: names.length,
      snps: snpCount,
      mean_distance: defined(summary.mean),
      min_distance: defined(summary.lowest),
      max_distance: defined(summary.highest),
      undefined_pairs: summary.undefinedPairs,
      axis_shares: scaled?.shares ?? [],
    },
    views: [tree, scaled?.scatter, heatMap].filter((view) => view !== undefined),
  };
}
