/**
 * Weir and Cockerham's FST, and AMOVA with it, weights each population by its sample (Bhatia et al. 2013). Weir and
 * Goudet's does not, so a gap between the two is the harm that unequal samples do.
 */
import { alleleCounter } from '../../core/genotypes/allele-counts.kernel.ts';
import type { Block } from '../../core/genotypes/block.ts';
import { pairsOf, weightedTerms } from '../pair-terms/kernel.ts';
import { distanceOf } from '../pair-terms/method.ts';
import type { Group } from './odd-samples.ts';

export const UNEQUAL_RATIO = 2;
/** A gap matters when it is this share of Weir and Goudet's estimate, and this large in itself. */
const [MISLEADING_SHARE, MISLEADING_GAP] = [0.1, 0.005];
const MOST_PAIRS = 30;

/** The estimators also part by chance, with the error of a small sample's Hs. This is about three times that. */
export function gapByChance(alleles: number, sumOfHs: number, snpCount: number): number {
  return 1.5 / Math.sqrt(alleles * Math.max(sumOfHs, snpCount / 10));
}

/** The gap where it misleads, else 0. Below 0, both say that there is no difference. */
export function misleadingGap(value: number, robust: number, byChance: readonly number[]): number {
  const gap = Math.abs(Math.max(0, value) - Math.max(0, robust));
  return gap > Math.max(MISLEADING_GAP, MISLEADING_SHARE * robust, ...byChance) ? gap : 0;
}

export interface ShiftedPair {
  pair: Group[];
  value: number;
  robust: number;
  gap: number;
}

/** Among some of the pairs of unequal size, the worst first; and about what share of all pairs is shifted so. */
export function shiftedPairs(screen: Block, groups: readonly Group[]): { shifted: ShiftedPair[]; share: number } {
  const named = groups.filter(({ name, members }) => name !== undefined && members.length > 1);
  const all = pairsOf(named.length).map((pair) => pair.map((at) => named[at]));
  const unequal = all.filter(
    ([a, b]) => Math.abs(Math.log(a.members.length / b.members.length)) >= Math.log(UNEQUAL_RATIO),
  );
  const tried =
    screen.snps.length > 0 ? unequal.filter((_, at) => at % Math.ceil(unequal.length / MOST_PAIRS) === 0) : [];
  const shifted = tried.flatMap((pair) => {
    const counts = alleleCounter(pair.map(({ members }) => members))(screen);
    const sums = weightedTerms(counts, Int32Array.of(0, screen.snps.length), Uint32Array.of(1));
    const [value, robust] = [distanceOf('fst-wc', sums, false), distanceOf('fst-wg', sums, false)];
    const byChance = pair.map(({ members, diversity }) =>
      gapByChance(2 * members.length, diversity.fisExpected, screen.snps.length),
    );
    const gap = misleadingGap(value, robust, byChance);
    return gap > 0 ? { pair, value, robust, gap } : [];
  });
  return {
    shifted: shifted.sort((a, b) => b.gap - a.gap),
    share: (shifted.length / tried.length) * (unequal.length / all.length),
  };
}
