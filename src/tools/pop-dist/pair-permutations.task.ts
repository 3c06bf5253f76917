/**
 * Each pair's test shuffles individuals between its two populations. That changes only how their sum of squares parts
 * into between and within, so Weir & Cockerham's FST rises just where the part within falls: no SNP is read again.
 */
import { mean } from 'd3-array';
import { pairIndex, type Triangle } from '../../core/matrices/triangle.ts';
import type { Permutable } from '../../core/resampling/permutation.ts';
import type { Random } from '../../core/resampling/random.ts';
import { definePermutations } from '../../jobs/permutations.ts';
import { pairsOf } from '../../steps/pair-terms/kernel.ts';

function sumWithin(squares: Triangle, samples: Int32Array, first: number, end: number): number {
  let total = 0;
  for (let row = first + 1; row < end; row++)
    for (let column = first; column < row; column++) total += squares[pairIndex(samples[row], samples[column])];
  return total / (end - first);
}

export function pairTests({ squares: given, members }: { squares: Triangle; members: number[][] }): Permutable {
  // Two samples without a SNP called in both count as an average pair, whatever their labels.
  const usual = mean(given) || 1;
  const squares = given.some(Number.isNaN) ? given.map((square) => (Number.isNaN(square) ? usual : square)) : given;
  const pairs = pairsOf(members.length);
  const samples = new Int32Array(members.flat().length);
  const statistics = (random?: Random): number[] =>
    pairs.map(([first, second]) => {
      const [size, both] = [members[first].length, members[first].length + members[second].length];
      samples.set(members[first]);
      samples.set(members[second], size);
      for (let at = 0; random && at < size; at++) {
        const other = at + random.below(both - at);
        const sample = samples[other];
        samples[other] = samples[at];
        samples[at] = sample;
      }
      return -(sumWithin(squares, samples, 0, size) + sumWithin(squares, samples, size, both)) / usual / both;
    });
  return { observed: statistics(), permuted: statistics };
}

export default definePermutations('pair-permutations', pairTests);
