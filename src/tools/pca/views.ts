import { populationOf } from '../../core/genotypes/populations.ts';
import { percentShares } from '../../core/text/phrases.ts';
import type { BarsView, ScatterView } from '../../figures/model.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';

/** A scatter plot needs two axes. */
export function componentsFigure(
  { samples, populations }: Dataset,
  coordinates: readonly (number[] | undefined)[],
  shares: readonly number[],
  projected: readonly string[],
): ScatterView | undefined {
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

export function screeFigure(shares: readonly number[]): BarsView {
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
