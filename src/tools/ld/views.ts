/** The views and facts of ld. */
import { kilobases } from '../../core/genome/kilobases.ts';
import { fileNamer } from '../../core/text/escape.ts';
import type { Cell } from '../../core/text/table.ts';
import type { CurvesView, HistogramView, TableView } from '../../figures/model.ts';
import { HISTOGRAM_BINS } from '../../steps/linkage/kernel.ts';
import {
  type Decay,
  type DecayPoint,
  decayDistance,
  halfDecayDistance,
  type LinkageTotals,
  midpoint,
  overallMeans,
} from './method.ts';

export interface PopulationLinkage extends LinkageTotals {
  name: string;
  pooled: Decay;
  curve: DecayPoint[];
}

export const SUMMARY_COLUMNS = ['pop', 'chrom', 'snps', 'pairs', 'mean_r2', 'mean_dprime', 'half_decay_bp', 'r2_02_bp'];
/** The usual level at which curves are compared. */
const COMMON_LEVEL = 0.2;
const MEASURES = [
  { key: 'r2', symbol: 'r²', mean: 'meanR2' },
  { key: 'dprime', symbol: "|D'|", mean: 'meanDPrime' },
] as const;
const EDGES = Array.from({ length: HISTOGRAM_BINS + 1 }, (_, edge) => edge / HISTOGRAM_BINS);
/** More points than this add nothing to a chart. */
const MOST_POINTS = 2000;

export function summaryCells(decay: Decay, curve: readonly DecayPoint[]): (number | null)[] {
  const { pairs, meanR2, meanDPrime } = overallMeans(decay);
  return [decay.snps, pairs, meanR2, meanDPrime, halfDecayDistance(curve), decayDistance(curve, COMMON_LEVEL)];
}

function histogramOf({ histograms }: LinkageTotals, measure: number): number[] {
  return [...histograms.subarray(measure * HISTOGRAM_BINS, (measure + 1) * HISTOGRAM_BINS)];
}

export function histogramRows(population: LinkageTotals & { name: string }): Cell[][] {
  return MEASURES.flatMap(({ key }, measure) =>
    histogramOf(population, measure).map((pairs, bin) => [population.name, key, EDGES[bin], EDGES[bin + 1], pairs]),
  );
}

export function summaryView(results: readonly PopulationLinkage[]): TableView {
  return {
    kind: 'table',
    id: 'ld-summary',
    title: 'LD over all chromosomes',
    caption:
      'Compare populations by r2_02_bp, where mean r² falls to 0.2; it is NA for a curve that starts lower or stays higher. ' +
      "Half-decay is relative to each curve's own start, so a lower curve can have the longer one.",
    columns: SUMMARY_COLUMNS.filter((column) => column !== 'chrom'),
    rows: results.map(({ name, pooled, curve }) => [name, ...summaryCells(pooled, curve)]),
  };
}

export function decayViews(results: readonly PopulationLinkage[]): CurvesView[] {
  const drawn = results.filter(({ curve }) => curve.length > 0);
  return MEASURES.map(({ key, symbol, mean }) => ({
    kind: 'curves',
    id: key === 'r2' ? 'ld-decay' : `ld-decay-${key}`,
    title: `Decay of ${symbol} with distance`,
    caption: 'A higher curve means longer haplotypes, as after a bottleneck or recent mixing, or a smaller sample.',
    secondary: key !== 'r2',
    xLabel: 'Distance (kb)',
    yLabel: `Mean ${symbol}`,
    series: drawn.map(({ name, curve }) => ({
      name,
      points: curve
        .filter((_, index) => index % Math.ceil(curve.length / MOST_POINTS) === 0)
        .map((point) => [kilobases(midpoint(point)), point[mean] as number]),
    })),
  }));
}

export function histogramViews(results: readonly PopulationLinkage[]): HistogramView[] {
  const fileName = fileNamer();
  const drawn = results.filter(({ curve }) => curve.length > 0);
  return drawn.flatMap((result) =>
    MEASURES.map(
      ({ key, symbol }, measure): HistogramView => ({
        kind: 'histogram',
        id: `ld-hist-${key}_${fileName(result.name)}`,
        title: `${symbol} in ${result.name}`,
        secondary: true,
        xLabel: symbol,
        yLabel: 'pairs',
        edges: EDGES,
        counts: histogramOf(result, measure),
      }),
    ),
  );
}
