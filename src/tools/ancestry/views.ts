import { populationOf } from '../../core/genotypes/populations.ts';
import type { BarsView, CurvesView } from '../../figures/model.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import type { Solution } from './solutions.ts';

export const barsId = (k: number | string): string => `ancestry-k${k}`;

/**
 * Within a population, its own main cluster leads, and falls from left to right; samples that are mostly of another
 * cluster follow, cluster by cluster.
 */
function sortedWithin(members: readonly number[], shares: readonly Float64Array[]): number[] {
  const totals = shares.map((cluster) => members.reduce((sum, sample) => sum + cluster[sample], 0));
  const ranked = [...shares.keys()].sort((a, b) => totals[b] - totals[a]).map((cluster) => shares[cluster]);
  const keyed = members.map((sample) => {
    const own = ranked.map((cluster) => cluster[sample]);
    return { sample, main: own.indexOf(Math.max(...own)), share: Math.max(...own) };
  });
  return keyed.sort((a, b) => a.main - b.main || b.share - a.share).map(({ sample }) => sample);
}

/** `placed` are the samples that have any call. */
export function ancestryBars(
  { samples, populations }: Dataset,
  placed: readonly number[],
  solution: Solution,
): BarsView {
  const { clusters, shares } = solution;
  // Samples without a population come last.
  const groups = [...populations.names, undefined].map((): number[] => []);
  for (const sample of placed) groups.at(populations.ofSample[sample])?.push(sample);
  return {
    kind: 'bars',
    id: barsId(clusters),
    title: `Ancestry proportions, K = ${clusters}`,
    caption: 'Each bar is a sample, divided among the clusters. A cluster keeps its colour from one K to the next.',
    xLabel: populations.labelled ? 'Samples, by population' : 'Samples',
    yLabel: 'Share of ancestry',
    parts: shares.map((_, cluster) => `Cluster ${cluster + 1}`),
    bars: groups
      .flatMap((members) => sortedWithin(members, shares))
      .map((sample) => ({
        name: samples[sample].name,
        group: populations.labelled ? (populationOf(populations, sample) ?? null) : undefined,
        values: shares.map((cluster) => Number(cluster[sample].toFixed(4))),
      })),
  };
}

/** A curve needs two values of K. */
export function errorCurve(solutions: readonly Solution[]): CurvesView | undefined {
  if (solutions.length < 2 || solutions[0].cvError === null) return undefined;
  return {
    kind: 'curves',
    id: 'ancestry-cv',
    title: 'Cross-validation error',
    caption: 'The K with the lowest error predicts hidden calls best. That need not be a number of real populations.',
    closeUp: true,
    xLabel: 'K',
    yLabel: 'Error',
    series: [
      { name: 'Cross-validation error', points: solutions.map(({ clusters, cvError }) => [clusters, cvError ?? 0]) },
    ],
  };
}
