import { populationOf } from '../../core/genotypes/populations.ts';
import type { Method } from '../../core/references.ts';
import { counted, firstFew, grouped, listed, percentShares } from '../../core/text/phrases.ts';
import type { BarsView, ScatterView } from '../../figures/model.ts';
import { COLUMN, defineTableFile } from '../../framework/table.ts';
import type { ToolContext, ToolResult } from '../../framework/tool.ts';
import type { Output } from '../../framework/tool-outputs.ts';
import { figureOutput, writeFigure } from '../../steps/report/figure-files.ts';
import {
  axisNames,
  checkAxesOfMissingCalls,
  checkRegions,
  checkUsable,
  DROP_MISSING,
  describeUsable,
  type Setting,
  SNP_COLUMNS,
  sayUsable,
  writeSnpRows,
} from '../../steps/structure/present.ts';
import type { Pca } from './analyse.ts';

const HARM = {
  linked: 'An axis of the PCA may then show one region, not ancestry.',
  missing: 'The PCA pulls such samples towards the centre, where they look admixed.',
  mostMissing: 0.1,
};

const COORDINATES = defineTableFile(
  {
    ending: '.pca.tsv',
    about: 'the coordinates of each sample',
    help: (names) => `${names} pc1 pc2 …, as unit eigenvectors`,
  },
  { sample: COLUMN.sample, pop: COLUMN.pop },
);
const VARIANCES = defineTableFile(
  { ending: '.pca-variance.tsv', about: 'the variance along each axis' },
  {
    axis: 'Axis',
    eigenvalue: { title: 'Eigenvalue', decimals: 3 },
    share: { title: 'Share of the variance', decimals: 4 },
  },
);
const LOADINGS = defineTableFile(
  {
    ending: '.pca-loadings.tsv',
    about: 'the loadings of each SNP',
    help: (names) => `with --loadings: ${names} pc1 pc2 …, the weights of copies of a2`,
    large: true,
    when: ({ loadings }: { loadings?: boolean }) => loadings === true,
  },
  SNP_COLUMNS,
);
export const PCA_OUTPUTS = [
  COORDINATES,
  VARIANCES,
  LOADINGS,
  { ...figureOutput('pca', 'the samples on the first two axes'), when: 'data' } satisfies Output,
  figureOutput('pca-variance', 'the scree plot'),
];

function checkAxes(context: ToolContext, { ofMissingCalls, regions, usable }: Pca): void {
  checkAxesOfMissingCalls(context, ofMissingCalls, 'Such an axis may show batches or DNA quality, and not ancestry.');
  // The figure has the first two.
  checkRegions(context, usable, regions, 2, 'Such an axis');
}

/** A haploid scatters twice as widely about its population's frequencies as a diploid does. */
function checkMixedPloidy(context: ToolContext, { usable: { samples, haploid, file, reference } }: Pca): void {
  const haploids = reference.filter((sample) => haploid[sample] > file.snpCount / 4);
  if (haploids.length === 0 || haploids.length === reference.length) return;
  const names = firstFew(haploids.map((sample) => samples[sample].name));
  context.check({
    code: 'haploid',
    level: 'warning',
    seen: `${counted(haploids.length, 'sample is', 'samples are')} haploid at many SNPs, and the others are not: ${names}.`,
    effect: 'Haploids weigh more in the PCA, lie farther out, and can take later axes for themselves.',
    advice:
      'Leave out the sex chromosomes (--autosomes), or give the haploids a population of their own and --project it.',
  });
}

function checkPca(context: ToolContext, pca: Pca, setting: Setting): void {
  const unplaced = pca.usable.samples.filter((_, sample) => !pca.coordinates[sample]).map(({ name }) => name);
  if (unplaced.length > 0) {
    const seen = `${counted(unplaced.length, 'sample has', 'samples have')} too few calls to be placed by the PCA: ${firstFew(unplaced)}.`;
    const advice = setting.amongOthers ? DROP_MISSING : undefined;
    context.check({ code: 'missing-calls', level: 'warning', seen, effect: 'The coordinates are NA.', advice });
  }
  checkUsable(context, pca.usable, HARM, setting);
  checkAxes(context, pca);
  checkMixedPloidy(context, pca);
}

/** A scatter plot needs two axes. */
function componentsFigure({ usable, coordinates, shares, projected }: Pca): ScatterView | undefined {
  const { samples, populations } = usable;
  if (shares.length < 2) return undefined;
  const onto = projected.length > 0 ? ` Projected onto the axes of the others: ${projected.join(', ')}.` : '';
  return {
    kind: 'scatter',
    id: 'pca',
    title: 'Principal components',
    caption: `Samples with similar genotypes lie close together. In brackets is each axis's share of the variance.${onto}`,
    axisLabels: percentShares(shares).map((share, axis) => `PC${axis + 1} (${share})`),
    points: samples.flatMap(({ name }, sample) => {
      const group = populations.labelled ? (populationOf(populations, sample) ?? null) : null;
      const own = coordinates[sample]?.map((value) => Number(value.toPrecision(4)));
      return own ? [{ name, group, coordinates: own }] : [];
    }),
  };
}

function screeFigure(shares: readonly number[]): BarsView {
  return {
    kind: 'bars',
    id: 'pca-variance',
    title: 'Variance explained by each component',
    caption: 'Components that stand above the level tail show structure; those in the tail are mostly noise.',
    xLabel: 'Component',
    yLabel: '% of the variance',
    bars: shares.map((share, axis) => ({ name: `PC${axis + 1}`, values: [100 * share] })),
  };
}

function method({ usable, projected, scaled }: Pca): Method {
  const onto =
    projected.length > 0
      ? ` The samples of ${listed(projected)} took no part, and were projected by least squares.`
      : '';
  return {
    text: `Principal components were computed from ${describeUsable(usable)}; genotypes were ${scaled ? 'standardised' : 'centred but not scaled'}, and missing calls set to the mean.${onto}`,
    citations: ['patterson2006'],
  };
}

export async function presentPca(context: ToolContext, pca: Pca, setting: Setting = {}): Promise<ToolResult> {
  const { usable, components, shares, coordinates, loadings } = pca;
  const { samples, populations, reference } = usable;
  sayUsable(context, 'PCA on', usable);
  const percents = percentShares(shares).map((share, axis) => `PC${axis + 1} ${share}`);
  const fewer = shares.length < pca.axesAsked ? `; the data spans only ${counted(shares.length, 'axis', 'axes')}` : '';
  context.say(setting.amongOthers ? 'PCA' : 'Variance', percents.slice(0, 5).join(', ') + fewer);
  const rough = [...components.keys()].filter((axis) => components[axis].rough);
  if (rough.length > 0) {
    context.say(
      'Approximate',
      `${axisNames(rough)}, in the level tail, where an axis is mostly noise and is found only roughly`,
    );
  }
  const projected = samples.length - reference.length;
  if (projected > 0) {
    context.say('Projected', `${counted(projected, 'sample')} onto the axes of the other ${grouped(reference.length)}`);
    const seen =
      'Projected samples lie closer to the centre than they would as part of the PCA, most of all on later axes.';
    context.check({ code: 'projected', level: 'note', seen });
  }
  checkPca(context, pca, setting);

  const axes = shares.map((_, axis) => [`pc${axis + 1}`, { title: `PC${axis + 1}`, decimals: 4 }] as const);
  if (loadings) await writeSnpRows(context, context.outputs.create(LOADINGS), LOADINGS.plus(axes), usable, loadings);
  const rows = samples.map(({ name }, at) => [
    name,
    populationOf(populations, at) ?? null,
    ...(coordinates[at] ?? axes.map(() => null)),
  ]);
  context.outputs.write(COORDINATES, COORDINATES.plus(axes).bytes(rows));
  const eigenvalues = components.map(({ value }) => value);
  const variances = eigenvalues.map((value, axis) => [axis + 1, value, shares[axis]]);
  VARIANCES.write(context.outputs, variances);
  const views = [componentsFigure(pca), screeFigure(shares)].filter((figure) => figure !== undefined);
  for (const figure of views) await writeFigure(context, figure);
  return {
    facts: {
      samples: samples.length,
      projected,
      snps: usable.file.snpCount,
      eigenvalues,
      axis_shares: shares,
      approximate_axes: rough.map((axis) => axis + 1),
    },
    views,
    methods: [method(pca)],
    headlines: [0, 1].map((at) => ({
      label: `PC${at + 1}, % of variance`,
      value: 100 * shares[at] || null,
      decimals: 1,
    })),
  };
}
