import { NO_PARENT, type Tree } from './tree.ts';

/** Equal distances leave such a branch, in a place that only the order of the tips decides. */
function isEmpty(length: number): boolean {
  return Math.abs(length) < 1e-12;
}

/**
 * Visits each branch of an unrooted tree, named by the node below it, with the side that lacks tip 0. Seen from
 * tip 0, `near` is the node on that side and `far` the one across the branch. Branches come from the tips inwards.
 */
function towardsFirstTip(parents: readonly number[], visit: (branch: number, near: number, far: number) => void): void {
  const path: number[] = [];
  for (let node = 0; parents[node] !== NO_PARENT; node = parents[node]) path.push(node);
  const onPath = new Set(path);
  for (let node = 0; node < parents.length - 1; node++) if (!onPath.has(node)) visit(node, node, parents[node]);
  for (const node of path.reverse()) visit(node, parents[node], node);
}

/** Ranks the tips but the first so that every branch has a run of consecutive ranks on its side away from tip 0. */
function rankTips({ names, parents }: Tree): Int32Array {
  const sizes = new Int32Array(parents.length).fill(1, 1, names.length);
  const offsets: { near: number; far: number; offset: number }[] = [];
  towardsFirstTip(parents, (_, near, far) => {
    offsets.push({ near, far, offset: sizes[far] });
    sizes[far] += sizes[near];
  });
  const ranks = new Int32Array(parents.length);
  for (const { near, far, offset } of offsets.reverse()) ranks[near] = ranks[far] + offset;
  return ranks.subarray(0, names.length);
}

/** Counts the replicate trees that contain each split of a tree, exactly and in linear time (Day 1985). */
export class SplitCounter {
  private readonly tree: Tree;
  private readonly ranks: Int32Array;
  private readonly branchOfRun = new Map<number, number>();
  private readonly counts: Int32Array;
  replicates = 0;

  constructor(tree: Tree) {
    this.tree = tree;
    this.ranks = rankTips(tree);
    this.counts = new Int32Array(tree.parents.length);
    this.forEachRun(tree.parents, (branch, run) => this.branchOfRun.set(run, branch));
  }

  /** An unrooted tree of the same tips. A branch of length 0 supports nothing. */
  add(parents: readonly number[], lengths?: readonly number[]): void {
    this.replicates++;
    this.forEachRun(parents, (own, run) => {
      if (lengths && isEmpty(lengths[own])) return;
      const branch = this.branchOfRun.get(run);
      if (branch !== undefined) this.counts[branch]++;
    });
  }

  /** The tree with whole percentages on its inner branches that have a length; as it was if no replicate has come. */
  supportedTree(): Tree {
    const { tree, counts, replicates } = this;
    if (replicates === 0) return tree;
    const support = tree.parents.map((parent, node) =>
      node < tree.names.length || parent === NO_PARENT || isEmpty(tree.lengths[node])
        ? null
        : Math.round((100 * counts[node]) / replicates),
    );
    return { ...tree, support };
  }

  /** Visits the inner branches whose side is a run of ranks, with a number that stands for that run. */
  private forEachRun(parents: readonly number[], visit: (branch: number, run: number) => void): void {
    const tipCount = this.ranks.length;
    const sizes = new Int32Array(parents.length).fill(1, 0, tipCount);
    const lowest = new Int32Array(parents.length).fill(tipCount);
    const highest = new Int32Array(parents.length);
    lowest.set(this.ranks);
    highest.set(this.ranks);
    towardsFirstTip(parents, (branch, near, far) => {
      const isRun = highest[near] - lowest[near] + 1 === sizes[near];
      if (branch >= tipCount && isRun) visit(branch, lowest[near] * tipCount + highest[near]);
      sizes[far] += sizes[near];
      lowest[far] = Math.min(lowest[far], lowest[near]);
      highest[far] = Math.max(highest[far], highest[near]);
    });
  }
}
