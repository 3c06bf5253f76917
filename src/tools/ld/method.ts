/** Sums of r² and |D'| by distance, from which the decay curve and the summary follow. */

import { addCounts } from '../../core/histogram/bins.ts';
import { HISTOGRAM_BINS } from '../../steps/linkage/kernel.ts';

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

/** Of one population, over all chromosomes. */
export interface LinkageTotals {
  /** Pairs by r², then pairs by |D'|. */
  histograms: Float64Array;
  pairsInRange: number;
  pairsListed: number;
}

/** Of one population in one batch. */
export interface LinkagePart extends LinkageTotals {
  chromosomes: Map<string, Decay>;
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

export function emptyDecay(): Decay {
  return { snps: 0, bins: new Map() };
}

export function addDecay(total: Decay, { snps, bins }: Decay): void {
  total.snps += snps;
  for (const [bin, sums] of bins) total.bins.set(bin, sumOf([total.bins.get(bin), sums]));
}

export function addLinkageTotals(total: LinkageTotals, part: LinkageTotals): void {
  addCounts(total.histograms, part.histograms);
  total.pairsInRange += part.pairsInRange;
  total.pairsListed += part.pairsListed;
}

export interface Means {
  pairs: number;
  meanR2: number | null;
  meanDPrime: number | null;
}

function meansOf({ pairs, r2, dPrime }: PairSums): Means {
  return { pairs, meanR2: pairs > 0 ? r2 / pairs : null, meanDPrime: pairs > 0 ? dPrime / pairs : null };
}

export function overallMeans({ bins }: Decay): Means {
  return meansOf(sumOf(bins.values()));
}

/** The pairs more than `from` and at most `to` base pairs apart. */
export interface DecayPoint extends Means {
  from: number;
  to: number;
}

/** The last bin ends at `reach`, even where that makes it narrower. */
export function decayCurve({ bins }: Decay, binWidth: number, reach: number): DecayPoint[] {
  return [...bins]
    .sort(([a], [b]) => a - b)
    .map(([bin, sums]) => ({ from: bin * binWidth, to: Math.min(reach, (bin + 1) * binWidth), ...meansOf(sums) }));
}

export function midpoint({ from, to }: DecayPoint): number {
  return (from + to) / 2;
}

/** Where mean r² first falls to `level`, on the line between the middles of two bins. Null if it starts no higher. */
export function decayDistance(curve: readonly DecayPoint[], level: number): number | null {
  const means = curve.map(({ meanR2 }) => meanR2 as number);
  const after = means.findIndex((mean) => mean <= level);
  if (after < 1) return null;
  const [near, far] = [midpoint(curve[after - 1]), midpoint(curve[after])];
  return near + ((far - near) * (means[after - 1] - level)) / (means[after - 1] - means[after]);
}

/** Where it falls to half that of the first bin. */
export function halfDecayDistance(curve: readonly DecayPoint[]): number | null {
  return decayDistance(curve, (curve[0]?.meanR2 ?? 0) / 2);
}
