import { binEdges } from '../../core/histogram/bins.ts';
import type { HistogramView } from '../../figures/model.ts';
import type { Distribution } from './filter.task.ts';
import type { Thresholds } from './method.ts';
import type { FilterValues } from './parameters.ts';

export const MEASURES = ['missing', 'maf'] as const;
export type Measure = (typeof MEASURES)[number];

const FEWEST_BINS_SHOWN = 10;

export function edgesOf({ missingBins, mafBins }: FilterValues): Record<Measure, number[]> {
  return { missing: binEdges(missingBins, 1), maf: binEdges(mafBins, 0.5) };
}

/** Missing calls crowd into the first bins, so the empty ones beyond the data and the threshold are not drawn. */
export function distributionView(
  measure: Measure,
  edges: number[],
  { before, after }: Distribution,
  values: Thresholds,
): HistogramView {
  const threshold = measure === 'maf' ? values.maf : values.geno;
  const needed = before.findLastIndex((snps, bin) => snps > 0 || edges[bin] <= (threshold ?? 0)) + 1;
  const shown = measure === 'maf' ? before.length : Math.max(needed, FEWEST_BINS_SHOWN);
  const title = measure === 'maf' ? 'Minor allele frequency' : 'Missing calls per SNP';
  return {
    kind: 'histogram',
    id: `filter.${measure}`,
    title,
    caption: `How many SNPs have each ${measure === 'maf' ? 'frequency' : 'share'}, and how many of those pass all filters.${threshold ? ' The line is the limit.' : ''}`,
    xLabel: measure === 'maf' ? title : 'Share of calls missing',
    yLabel: 'SNPs',
    edges: edges.slice(0, shown + 1),
    counts: before.slice(0, shown),
    kept: after.slice(0, shown),
    threshold,
  };
}
