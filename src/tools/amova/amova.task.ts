/**
 * Analysis of molecular variance (Excoffier, Smouse & Quattro 1992), on the two alleles of each sample. A set's sum of
 * squares is that of d² over its pairs, divided by twice its size, where d is the difference in allele copies.
 */
import { sum } from 'd3-array';
import { pairCount, type Triangle } from '../../core/matrices/triangle.ts';
import { type Permutable, shuffled } from '../../core/resampling/permutation.ts';
import type { Random } from '../../core/resampling/random.ts';
import { definePermutations } from '../../jobs/permutations.ts';

export const LEVELS = ['groups', 'populations', 'samples', 'within'] as const;

/** Both count from 0 without a gap. Without a grouping, all populations are in group 0. */
export interface Design {
  populationOf: number[];
  groupOf: number[];
}

export interface AmovaData extends Design {
  squares: Triangle;
  /** The sum of squares between the two alleles of a sample. */
  within: number;
}

/** Each by `LEVELS`. */
export interface Partition {
  df: number[];
  ss: number[];
  variance: number[];
}

function setsOf(labels: readonly number[]): number[][] {
  const sets: number[][] = [];
  labels.forEach((label, index) => {
    sets[label] ??= [];
    sets[label].push(index);
  });
  return sets;
}

/** `members` ascend. */
function sumOfSquares(squares: Triangle, members: readonly number[]): number {
  let total = 0;
  for (let row = 1; row < members.length; row++) {
    const start = pairCount(members[row]);
    for (let column = 0; column < row; column++) total += squares[start + members[column]];
  }
  return total / (2 * members.length);
}

/** Returns a function that splits the variance by any design of the same samples. */
export function partitioner({
  squares,
  within,
  populationOf: { length: size },
}: AmovaData): (design: Design) => Partition {
  const all = sumOfSquares(squares, [...Array(size).keys()]);
  return ({ populationOf, groupOf }) => {
    const populations = setsOf(populationOf);
    const groups = setsOf(populationOf.map((population) => groupOf[population]));
    const inPopulations = sum(populations, (members) => sumOfSquares(squares, members));
    const inGroups = groups.length > 1 ? sum(groups, (members) => sumOfSquares(squares, members)) : all;
    const ss = [all - inGroups, inGroups - inPopulations, inPopulations, within];
    const df = [groups.length - 1, populations.length - groups.length, size - populations.length, size];
    const mean = ss.map((each, level) => each / df[level]);

    // The weights of the components in the expected mean squares, for samples of unequal size.
    const t = sum(populations, ({ length }, population) => length ** 2 / groups[groupOf[population]].length);
    const n1 = (size - t) / df[1];
    const n2 = (t - sum(populations, ({ length }) => length ** 2) / size) / df[0];
    const n3 = (size - sum(groups, ({ length }) => length ** 2) / size) / df[0];
    const ofPopulations = (mean[1] - mean[2]) / (2 * n1);
    const ofGroups = groups.length > 1 ? (mean[0] - mean[2] - 2 * n2 * ofPopulations) / (2 * n3) : 0;
    return { df, ss, variance: [ofGroups, ofPopulations, (mean[2] - mean[3]) / 2, mean[3]] };
  };
}

export type Phis = Record<'CT' | 'SC' | 'ST' | 'IS' | 'IT', number>;

export function phisOf({ variance: [a, b, c, d] }: Partition): Phis {
  const total = a + b + c + d;
  return { CT: a / total, SC: b / (b + c + d), ST: (a + b) / total, IS: c / (c + d), IT: (a + b + c) / total };
}

/** The statistics that are tested, in the order of `amovaTest`. Without a grouping only the first is. */
export const TESTED = ['ST', 'SC', 'CT'] as const;

/** Samples move among all populations for ΦST, and within their group for ΦSC. Whole populations move for ΦCT. */
export function amovaTest(data: AmovaData): Permutable {
  const { populationOf, groupOf } = data;
  const partition = partitioner(data);
  const groups = setsOf(populationOf.map((population) => groupOf[population]));
  const withinGroups = (random: Random): number[] => {
    const moved = [...populationOf];
    for (const members of groups) {
      for (const [at, sample] of shuffled(random, members).entries()) moved[sample] = populationOf[members[at]];
    }
    return moved;
  };
  const permute = {
    ST: (random: Random) => ({ populationOf: shuffled(random, populationOf), groupOf }),
    SC: (random: Random) => ({ populationOf: withinGroups(random), groupOf }),
    CT: (random: Random) => ({ populationOf, groupOf: shuffled(random, groupOf) }),
  };
  const tested = TESTED.slice(0, groups.length > 1 ? 3 : 1);
  const observed = phisOf(partition(data));
  return {
    observed: tested.map((name) => observed[name]),
    permuted: (random) => tested.map((name) => phisOf(partition(permute[name](random)))[name]),
  };
}

/** In how many ways the populations can be dealt into unnamed groups of these sizes. One over it is ΦCT's least p. */
export function waysToGroup(groupOf: readonly number[]): number {
  const sizes = setsOf(groupOf).map(({ length }) => length);
  let [ways, dealt] = [1, 0];
  for (const [group, size] of sizes.entries()) {
    for (let member = 1; member <= size; member++) ways = (ways * ++dealt) / member;
    ways /= sizes.slice(0, group + 1).filter((other) => other === size).length;
  }
  return Math.round(ways);
}

export default definePermutations('amova', amovaTest);
