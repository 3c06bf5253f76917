import { dataError } from '../../core/errors.ts';
import { populationNamed, populationOf } from '../../core/genotypes/populations.ts';
import { checkMemory } from '../../core/limits.ts';
import { counted, grouped, percentShares } from '../../core/text/phrases.ts';
import { tableBytes } from '../../core/text/table.ts';
import type { Parameters, ValuesOf } from '../../framework/parameters.ts';
import type { ToolContext, ToolResult } from '../../framework/tool.ts';
import type { Output } from '../../framework/tool-outputs.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { findComponents, findLoadings, type Genotypes } from '../../steps/components/components.ts';
import { totalVariance } from '../../steps/components/method.ts';
import { snpParameters, storeUsableSnps } from '../../steps/components/usable-snps.ts';
import { presentScreen } from '../../steps/relatives/present.ts';
import { screenRelatives } from '../../steps/relatives/relatives.ts';
import { figureOutput, writeFigure } from '../../steps/report/figure-files.ts';
import { writeSnpTable } from '../../steps/structure/snp-table.ts';
import { checkPca } from './checks.ts';
import { componentsFigure, screeFigure } from './views.ts';

export const pcaParameters = {
  axes: {
    kind: 'number',
    integer: true,
    min: 1,
    max: 100,
    default: 10,
    label: 'Components',
    unit: 'axes',
    help: 'How many principal components to compute.',
  },
  ...snpParameters,
  project: {
    kind: 'texts',
    populations: 'any',
    placeholder: 'POP,POP',
    absent: 'none',
    label: 'Populations to project',
    help: 'Populations that take no part in finding the axes, and are then placed on them. This is for ancient or poorly called samples.',
  },
  loadings: { kind: 'flag', label: 'Loadings', help: "Also write each SNP's weight on each axis.", advanced: true },
} as const satisfies Parameters;

export type PcaValues = ValuesOf<typeof pcaParameters>;

const COORDINATES: Output = {
  ending: '.pca.tsv',
  kind: 'table',
  about: 'the coordinates of each sample',
  help: 'sample pop pc1 pc2 …, as unit eigenvectors',
};
const VARIANCES: Output = {
  ending: '.pca-variance.tsv',
  kind: 'table',
  about: 'the variance along each axis',
  help: 'axis eigenvalue share',
};
const LOADINGS: Output<{ loadings?: boolean }> = {
  ending: '.pca-loadings.tsv',
  kind: 'table',
  about: 'the loadings of each SNP',
  help: 'with --loadings: snp chrom pos a1 a2 a2_freq pc1 pc2 …, the weights of copies of a2',
  large: true,
  when: ({ loadings }) => loadings === true,
};

export const PCA_OUTPUTS = [
  COORDINATES,
  VARIANCES,
  LOADINGS,
  { ...figureOutput('pca', 'the samples on the first two axes'), when: 'data' } satisfies Output,
  figureOutput('pca-variance', 'the scree plot'),
];

const TOLERANCE = 1e-5;

export interface PcaOptions {
  /** Gives as many axes as the data has, where `--axes` asks for more. */
  atMost?: boolean;
  /** For a caller that looks for relatives itself. */
  skipRelatives?: boolean;
}

/** The basis of the solver with its products, and the blocks that are under way in each thread. */
export function pcaMemoryBytes(samples: number, axes: number, threads: number): number {
  const width = axes + 14;
  return samples * (8 * (200 + 6 * width) + threads * (256 + 24 * width));
}

/** The samples that find the axes, and those that are projected. */
function splitSamples({ samples, populations }: Dataset, names: readonly string[]): [number[], number[]] {
  const projected = names.map((name) => populationNamed(populations, name, 'project'));
  const isProjected = (sample: number): boolean => projected.includes(populations.ofSample[sample]);
  return [[...samples.keys()].filter((sample) => !isProjected(sample)), [...samples.keys()].filter(isProjected)];
}

/** All that `pca` does with an opened data set. */
export async function runPca(
  context: ToolContext,
  dataset: Dataset,
  values: PcaValues,
  { atMost, skipRelatives }: PcaOptions = {},
): Promise<ToolResult> {
  const { samples, populations } = dataset;
  const [reference, projected] = splitSamples(dataset, values.project ?? []);
  const limit = (most: number, reason: string): number => {
    if (most >= values.axes || (atMost && most > 0)) return Math.min(most, values.axes);
    const problem = most > 0 ? `only ${counted(most, 'axis', 'axes')}. Give --axes ${most} or fewer` : 'no axis';
    throw dataError(`${reason} ${problem}.`, { file: dataset.origins[0]?.path, parameter: 'axes' });
  };
  const besides = projected.length > 0 ? ' besides those that are projected' : '';
  limit(reference.length - 1, `with ${counted(reference.length, 'sample')}${besides}, a PCA has`);
  const bytes = pcaMemoryBytes(samples.length, values.axes, context.threads);
  checkMemory(bytes, context.memoryBytes, `A PCA of ${counted(samples.length, 'sample')}`, 'ask for fewer --axes');

  const stored = await storeUsableSnps(context, dataset, values, {
    label: 'PCA on',
    reference,
    withSnps: values.loadings,
  });
  const { snpCount } = stored.file;
  const asked = Math.min(reference.length - 1, limit(snpCount, `with ${counted(snpCount, 'usable SNP')}, a PCA has`));
  const genotypes: Genotypes = { ...stored, samples: reference, scaled: true };
  const components = await findComponents(context, genotypes, asked, {
    tolerance: TOLERANCE,
    label: 'Finding the axes',
  });
  limit(components.length, 'the genotypes are so alike that they span');
  const variance = totalVariance(stored.squares, stored.frequencies);
  const shares = components.map(({ value }) => Math.min(1, value / variance));
  const listed = percentShares(shares)
    .slice(0, 5)
    .map((share, axis) => `PC${axis + 1} ${share}`);
  context.say('Variance', listed.join(', '));

  const coordinates = new Array<number[] | undefined>(samples.length).fill(undefined);
  reference.forEach((sample, at) => {
    // A sample without any call would lie at the centre, as if it were typical.
    if (stored.missing[sample] < snpCount) coordinates[sample] = components.map(({ vector }) => vector[at]);
  });
  const axisNames = components.map((_, axis) => `pc${axis + 1}`);
  if (values.loadings || projected.length > 0) {
    const found = await findLoadings(context, genotypes, components, { others: projected, label: 'Loadings' });
    if (values.loadings) await writeSnpTable(context, LOADINGS, stored, { names: axisNames, values: found.loadings });
    const { project } = await import('../../steps/components/projection.ts');
    const placed = projected.length > 0 ? await project(context, genotypes, components, found, projected) : [];
    for (const [at, sample] of projected.entries()) coordinates[sample] = placed[at];
  }
  if (projected.length > 0) {
    context.say(
      'Projected',
      `${counted(projected.length, 'sample')} onto the axes of the other ${grouped(reference.length)}`,
    );
  }
  checkPca(context, dataset, stored, { reference, components, coordinates, pruned: values.prune });
  if (!skipRelatives) {
    const effect = 'A family or a duplicate can take an axis of the PCA for itself.';
    presentScreen(context, await screenRelatives(context, dataset, { stored, among: reference }), effect);
  }

  const rows = samples.map(({ name }, sample) => [
    name,
    populationOf(populations, sample) ?? null,
    ...(coordinates[sample] ?? axisNames.map(() => null)),
  ]);
  context.outputs.write(COORDINATES, tableBytes([['sample', 'pop', ...axisNames], ...rows]));
  const variances = components.map(({ value }, axis) => [axis + 1, value, shares[axis]]);
  context.outputs.write(VARIANCES, tableBytes([['axis', 'eigenvalue', 'share'], ...variances]));
  const figures = [componentsFigure(dataset, coordinates, shares, values.project ?? []), screeFigure(shares)];
  const views = figures.filter((figure) => figure !== undefined);
  for (const figure of views) await writeFigure(context, figure);
  return {
    facts: {
      samples: samples.length,
      projected: projected.length,
      snps: snpCount,
      eigenvalues: components.map(({ value }) => value),
      axis_shares: shares,
    },
    views,
  };
}
