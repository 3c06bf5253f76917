/** The tree of simulated populations, and how far they drift along it. */
import type { Random } from '../../core/resampling/random.ts';
import { NO_PARENT, type Tree } from '../../core/trees/tree.ts';

export interface History {
  /** The path between two tips is as long as their expected FST. */
  tree: Tree;
  /** For each node, the share of its parent's heterozygosity that is lost on the way to it. */
  drifts: number[];
}

/** The level of the first split. Every branch is at least half as long as these tips, so that it can be recovered. */
const LOWEST_SPLIT = 2;

/** A random, roughly balanced tree whose populations are `fst` apart on average. */
export function drawHistory(random: Random, names: string[], fst: number): History {
  const parents = names.map(() => NO_PARENT);
  const levels = names.map(() => 0);
  let levelsOfPairs = 0;
  const join = (tips: number[]): number => {
    if (tips.length === 1) return tips[0];
    const left = Math.round((tips.length * (1 + random.fraction())) / 3);
    const children = [join(tips.slice(0, left)), join(tips.slice(left))];
    const level = Math.max(LOWEST_SPLIT, ...children.map((child) => levels[child] + 1));
    levelsOfPairs += level * left * (tips.length - left);
    for (const child of children) parents[child] = parents.length;
    levels.push(level);
    return parents.push(NO_PARENT) - 1;
  };
  const lots = names.map(() => random.fraction());
  join([...names.keys()].sort((a, b) => lots[a] - lots[b]));

  // Two populations that have each lost the share h of their ancestor's heterozygosity have an FST of h (Hudson's).
  const pairs = (names.length * (names.length - 1)) / 2;
  const heights = levels.map((level) => (level === 0 ? 0 : (level * fst * pairs) / levelsOfPairs));
  const above = (node: number): number => heights[parents[node]] ?? heights[node];
  return {
    tree: { names, parents, lengths: heights.map((height, node) => (above(node) - height) / 2), rooted: true },
    drifts: heights.map((height, node) => (above(node) - height) / (1 - height)),
  };
}
