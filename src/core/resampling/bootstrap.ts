/** Bootstrap draws (Efron 1979): L units from L with replacement, a unit being a SNP or a window of the genome. */

import { randomBinomial } from 'd3-random';
import { chromosomeKey } from '../genome/chromosomes.ts';
import { windowOf } from '../genome/windows.ts';
import type { SnpColumns } from '../genotypes/snp-columns.ts';
import { randomStream } from './random.ts';

/** All that a thread needs to know any replicate's draw. */
export interface Resampling {
  seed: number;
  replicates: number;
  unitCount: number;
  /** Absent when single SNPs are drawn. */
  windows?: {
    basePairs: number;
    /** The windows are the first units. SNPs without a position follow, each a unit of its own. */
    count: number;
    /** By `chromosomeKey`: the occupied windows in ascending order, and the unit of the first. */
    chromosomes: Map<string, { firstUnit: number; occupied: Float64Array }>;
  };
}

function placeAmong(ascending: Float64Array, value: number): number {
  let [low, high] = [0, ascending.length - 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ascending[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The unit of each SNP of a block, before which the data set has `firstSnp` SNPs that are drawn singly. */
export function unitsOf({ windows }: Resampling, snps: SnpColumns, firstSnp: number): Uint32Array {
  const units = new Uint32Array(snps.length);
  let single = (windows?.count ?? 0) + firstSnp;
  for (const { chrom, first, end } of snps.chromosomes) {
    const chromosome = windows?.chromosomes.get(chromosomeKey(chrom));
    for (let row = first; row < end; row++) {
      const pos = snps.positions[row];
      units[row] =
        windows && chromosome && pos > 0
          ? chromosome.firstUnit + placeAmong(chromosome.occupied, windowOf(pos, windows.basePairs))
          : single++;
    }
  }
  return units;
}

const LEAF_BITS = 10;
const LEAF_UNITS = 1 << LEAF_BITS;

/**
 * Returns a function that tells how often a replicate draws each of the units `from` to `to - 1`.
 *
 * The L draws are halved again and again by binomial splits, down to leaves of 1,024 units. That is exactly a
 * multinomial draw, yet any part of it can be had alone, whatever the chunks are.
 */
export function unitDrawer({
  seed,
  unitCount,
}: Resampling): (replicate: number, from: number, to: number) => Uint32Array {
  const leafCount = Math.ceil(unitCount / LEAF_UNITS);
  const unitsIn = (first: number, end: number): number => Math.min(unitCount, end * LEAF_UNITS) - first * LEAF_UNITS;
  /** For each replicate and depth the last split made, since neighbouring chunks pass through the same ones. */
  const lastSplits: { first: number; left: number }[][] = [];
  const leaf = new Uint32Array(LEAF_UNITS);

  const fillLeaf = (replicate: number, index: number, draws: number): void => {
    const random = randomStream(seed, 'bootstrap', replicate, index);
    const units = unitsIn(index, index + 1);
    let left = draws;
    leaf.fill(0);
    for (; units === LEAF_UNITS && left >= 3; left -= 3) {
      const bits = random.bits();
      leaf[bits >>> 22]++;
      leaf[(bits >>> 12) & (LEAF_UNITS - 1)]++;
      leaf[(bits >>> 2) & (LEAF_UNITS - 1)]++;
    }
    for (; left > 0; left--) leaf[random.below(units)]++;
  };

  return (replicate, from, to) => {
    const counts = new Uint32Array(to - from);
    lastSplits[replicate] ??= [];
    const splits = lastSplits[replicate];
    const descend = (first: number, end: number, draws: number, depth: number): void => {
      const start = first * LEAF_UNITS;
      if (start >= to || end * LEAF_UNITS <= from) return;
      if (end - first === 1) {
        fillLeaf(replicate, first, draws);
        counts.set(leaf.subarray(Math.max(0, from - start), to - start), Math.max(0, start - from));
        return;
      }
      const middle = (first + end) >>> 1;
      if (splits[depth]?.first !== first) {
        const binomial = randomBinomial.source(randomStream(seed, 'bootstrap split', replicate, first, end).fraction);
        splits[depth] = { first, left: binomial(draws, unitsIn(first, middle) / unitsIn(first, end))() };
      }
      const { left } = splits[depth];
      descend(first, middle, left, depth + 1);
      descend(middle, end, draws - left, depth + 1);
    };
    descend(0, leafCount, unitCount, 0);
    return counts;
  };
}

/** Writes how often a replicate draws each of some units. `weights` may be the array of those units. */
export type Weigher = (replicate: number, weights: Uint32Array) => void;

/** Windows and single SNPs are numbered far apart, so the units of each kind are drawn as a range of their own. */
export function unitWeigher(resampling: Resampling): (units: Uint32Array) => Weigher {
  const firstSingle = resampling.windows?.count ?? 0;
  const drawers = [unitDrawer(resampling), unitDrawer(resampling)];
  return (units) => {
    const [lowest, highest] = [Float64Array.of(Infinity, Infinity), Float64Array.of(-1, -1)];
    for (let at = 0; at < units.length; at++) {
      const kind = +(units[at] >= firstSingle);
      lowest[kind] = Math.min(lowest[kind], units[at]);
      highest[kind] = Math.max(highest[kind], units[at]);
    }
    const [firstWindow, firstSnp] = Uint32Array.from(lowest);
    const [first, end] = [units[0], units[0] + units.length];
    if (first >= firstSingle === end - 1 >= firstSingle && units.every((unit, at) => unit === first + at)) {
      // As in sorted data: the draws are the weights as they stand.
      return (replicate, weights) => weights.set(drawers[+(first >= firstSingle)](replicate, first, end));
    }
    return (replicate, weights) => {
      const [windows, snps] = drawers.map((draw, kind) =>
        highest[kind] < 0 ? new Uint32Array(0) : draw(replicate, lowest[kind], highest[kind] + 1),
      );
      for (let at = 0; at < units.length; at++) {
        const unit = units[at];
        weights[at] = unit < firstSingle ? windows[unit - firstWindow] : snps[unit - firstSnp];
      }
    };
  };
}

let tail = new Float64Array(0);

/** The 2.5th percentile of `sign` times the values, of which `count` are numbers. Only the lowest are kept in order. */
function lowPercentile(values: Float64Array, count: number, sign: number): number {
  const place = 0.025 * (count - 1);
  const last = Math.ceil(place);
  if (tail.length <= last) tail = new Float64Array(last + 1);
  for (let at = 0; at <= last; at++) tail[at] = Infinity;
  for (let at = 0; at < values.length; at++) {
    const value = sign * values[at];
    if (!(value < tail[last])) continue;
    let slot = last;
    for (; slot > 0 && tail[slot - 1] > value; slot--) tail[slot] = tail[slot - 1];
    tail[slot] = value;
  }
  const below = tail[Math.floor(place)];
  return below + (tail[last] - below) * (place - Math.floor(place));
}

/** The 95% interval of the replicates that are not NaN, interpolated as by R's `quantile`. */
export function percentileInterval(values: Float64Array): [low: number, high: number] {
  let count = 0;
  for (let at = 0; at < values.length; at++) count += +!Number.isNaN(values[at]);
  return count > 0 ? [lowPercentile(values, count, 1), 0 - lowPercentile(values, count, -1)] : [Number.NaN, Number.NaN];
}
