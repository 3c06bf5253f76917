/** The four ways to sample SNPs of the PEAS manual, section 5.7. */
import { drawDistinct, type Random } from '../../core/resampling/random.ts';

/** SNPs in genome order. */
export interface SnpFrame {
  positions: Float64Array;
  /** The SNP after the last of each chromosome. */
  chromosomeEnds: number[];
  /** 2pq over all samples; NaN without calls. */
  heterozygosities: Float64Array;
}

export interface Bounds {
  min: number;
  max: number;
}

/** One division of whole numbers, so that a value that equals a threshold on paper equals it here. */
export function expectedHeterozygosity(ones: number, twos: number): number {
  return (2 * ones * twos) / (ones + twos) ** 2;
}

/** Fills `into` with the SNPs whose 2pq lies within the bounds, and returns that part of it. */
export function withinHeterozygosity(
  { heterozygosities }: SnpFrame,
  { min, max }: Bounds,
  into: Uint32Array,
): Uint32Array {
  let count = 0;
  for (let snp = 0; snp < heterozygosities.length; snp++) {
    // No branch: this runs at every key, and half of the guesses would be wrong.
    into[count] = snp;
    count += +(heterozygosities[snp] >= min) & +(heterozygosities[snp] <= max);
  }
  return into.subarray(0, count);
}

/** The first place from `from` on whose SNP lies at or beyond `position`, or else `end`. */
function seek(positions: Float64Array, snps: Uint32Array, from: number, end: number, position: number): number {
  let at = from;
  while (at < end && positions[snps[at]] < position) at++;
  return at;
}

/** Walks along the candidates from `first` up to `end`, which are one chromosome's, and appends to `into`. */
function walk(
  positions: Float64Array,
  candidates: Uint32Array,
  [first, end]: [number, number],
  { min, max }: Bounds,
  random: Random,
  into: Uint32Array,
): number {
  const between = (from: number, to: number): number => (to - from > 1 ? from + random.below(to - from) : from);
  let near = seek(positions, candidates, first, end, 1);
  if (near === end) return 0;
  let far = seek(positions, candidates, near, end, positions[candidates[near]] + (max === Infinity ? min : max) + 1);
  let count = 0;
  for (let at = between(near, far); at < end; at = between(near, far)) {
    const position = positions[candidates[at]];
    into[count++] = candidates[at];
    near = seek(positions, candidates, Math.max(near, at + 1), end, position + min);
    far = max === Infinity ? near : seek(positions, candidates, Math.max(far, near), end, position + max + 1);
  }
  return count;
}

/**
 * Thins the candidates to gaps within the bounds, in base pairs; where no SNP lies within them, the next is the first
 * beyond. SNPs without a position are never taken. `into` may be the candidates' own array.
 */
export function spaced(
  frame: SnpFrame,
  candidates: Uint32Array,
  gaps: Bounds,
  random: Random,
  into: Uint32Array,
): Uint32Array {
  let [first, count] = [0, 0];
  for (const chromosomeEnd of frame.chromosomeEnds) {
    let end = first;
    while (end < candidates.length && candidates[end] < chromosomeEnd) end++;
    count += walk(frame.positions, candidates, [first, end], gaps, random, into.subarray(count));
    first = end;
  }
  return into.subarray(0, count);
}

/** Visits the gap between each two neighbours of `snps` on one chromosome. */
export function forEachGap(
  { positions, chromosomeEnds }: SnpFrame,
  snps: Uint32Array,
  visit: (gap: number) => void,
): void {
  let at = 0;
  for (const end of chromosomeEnds) {
    for (const first = at; at < snps.length && snps[at] < end; at++) {
      if (at > first) visit(positions[snps[at]] - positions[snps[at - 1]]);
    }
  }
}

/** How often each of `total` SNPs is taken when `count` of the candidates are drawn. */
export function drawCopies(
  random: Random,
  total: number,
  candidates: Uint32Array,
  count: number,
  replace: boolean,
): Uint32Array {
  const copies = new Uint32Array(total);
  if (replace) for (let draw = 0; draw < count; draw++) copies[candidates[random.below(candidates.length)]]++;
  else for (const drawn of drawDistinct(random, candidates.length, count)) copies[candidates[drawn]] = 1;
  return copies;
}
