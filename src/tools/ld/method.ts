/** Sums of r² and |D'| by distance, from which the decay curve and the summary follow. */

import { HISTOGRAM_BINS } from '../../steps/linkage/kernel.ts';

/** The usual level at which curves are compared. */
const COMMON_LEVEL = 0.2;

export interface PairSums {
  pairs: number;
  r2: number;
  dPrime: number;
}

export interface Decay {
  /** Those that took part. */
  snps: number;
  /** By the number of the distance bin; only bins that hold a pair. */
  bins: Map<number, PairSums>;
}

/** Of one population. */
export interface LinkageTotals {
  /** Pairs by r², then pairs by |D'|. */
  histograms: Float64Array;
  pairsInRange: number;
  pairsListed: number;
}

export function emptyLinkageTotals(): LinkageTotals {
  return { histograms: new Float64Array(HISTOGRAM_BINS * 2), pairsInRange: 0, pairsListed: 0 };
}

/** From the kernel's three numbers a bin. */
export function occupiedBins(decay: Float64Array): Decay['bins'] {
  const bins: Decay['bins'] = new Map();
  for (let at = 0; at < decay.length; at += 3) {
    if (decay[at] > 0) bins.set(at / 3, { pairs: decay[at], r2: decay[at + 1], dPrime: decay[at + 2] });
  }
  return bins;
}

function sumOf(parts: Iterable<PairSums | undefined>): PairSums {
  const total = { pairs: 0, r2: 0, dPrime: 0 };
  for (const part of parts) {
    if (!part) continue;
    total.pairs += part.pairs;
    total.r2 += part.r2;
    total.dPrime += part.dPrime;
  }
  return total;
}

export function addDecay(total: Decay, { snps, bins }: Decay): void {
  total.snps += snps;
  for (const [bin, sums] of bins) total.bins.set(bin, sumOf([total.bins.get(bin), sums]));
}

export interface Means {
  pairs: number;
  mean_r2: number | null;
  mean_dprime: number | null;
}

function meansOf({ pairs, r2, dPrime }: PairSums): Means {
  return { pairs, mean_r2: pairs > 0 ? r2 / pairs : null, mean_dprime: pairs > 0 ? dPrime / pairs : null };
}

/** The pairs more than `from` and at most `to` base pairs apart. */
export interface DecayPoint extends Means {
  from: number;
  to: number;
}

export function midpoint({ from, to }: DecayPoint): number {
  return (from + to) / 2;
}

/** Where mean r² first falls to `level`, on the line between the middles of two bins. Null if it starts no higher. */
export function decayDistance(curve: readonly DecayPoint[], level: number): number | null {
  const means = curve.map(({ mean_r2 }) => mean_r2 as number);
  const after = means.findIndex((mean) => mean <= level);
  if (after < 1) return null;
  const [near, far] = [midpoint(curve[after - 1]), midpoint(curve[after])];
  return near + ((far - near) * (means[after - 1] - level)) / (means[after - 1] - means[after]);
}

/** Where it falls to half that of the first bin. */
export function halfDecayDistance(curve: readonly DecayPoint[]): number | null {
  return decayDistance(curve, (curve[0]?.mean_r2 ?? 0) / 2);
}

export interface DecaySummary extends Means {
  snps: number;
  curve: DecayPoint[];
  half_decay_bp: number | null;
  r2_02_bp: number | null;
}

/** The last bin ends at `reach`, even where that makes it narrower. */
export function summaryOf(
  { snps, bins }: Decay,
  { binWidth, reach }: Record<'binWidth' | 'reach', number>,
): DecaySummary {
  const curve = [...bins]
    .sort(([a], [b]) => a - b)
    .map(([bin, sums]) => ({ from: bin * binWidth, to: Math.min(reach, (bin + 1) * binWidth), ...meansOf(sums) }));
  const distances = { half_decay_bp: halfDecayDistance(curve), r2_02_bp: decayDistance(curve, COMMON_LEVEL) };
  return { snps, ...meansOf(sumOf(bins.values())), curve, ...distances };
}
