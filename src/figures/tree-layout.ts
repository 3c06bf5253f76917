import { sum } from 'd3-array';
import { childrenOf, NO_PARENT, type Tree } from '../core/trees/tree.ts';
import type { TreeView } from './model.ts';
import { type Groups, groupsIn, NO_GROUP } from './palette.ts';
import { roundStep } from './scales.ts';

export interface Clade {
  /** Its place in `TreeLayout.clades`. */
  index: number;
  /** Of a tip. */
  name?: string;
  parent?: Clade;
  children: Clade[];
  /** Distance from the root, with negative branches taken as 0. */
  depth: number;
  /** The depth of its farthest tip. */
  reach: number;
  support: number | null;
  tipCount: number;
  /** Its tips are consecutive in `TreeLayout.tips`, from here. */
  firstTip: number;
  /** The population of all its tips, or NO_GROUP. */
  group: number;
}

export interface TreeLayout {
  /** The root first, and every clade before its children. */
  clades: Clade[];
  /** From top to bottom. */
  tips: Clade[];
  groups: Groups;
  /** The greatest depth; 1 if all branches are empty. */
  depth: number;
}

/** The inner branch that adds most to the distances between tips: its length times the pairs that it parts. */
function mainBranch({ names, parents, lengths }: Tree): number | undefined {
  const below = parents.map((_, node): number => (node < names.length ? 1 : 0));
  let [main, most]: [number | undefined, number] = [undefined, 0];
  parents.slice(0, -1).forEach((parent, node) => {
    below[parent] += below[node];
    const weight = lengths[node] * below[node] * (names.length - below[node]);
    if (node >= names.length && weight > most) [main, most] = [node, weight];
  });
  return main;
}

/**
 * The node that an unrooted tree hangs from is an accident of the joining order, and often cuts a population in
 * pieces. The middle of the main branch shows the same splits with the chief one first.
 */
function hungFromMainBranch(tree: Tree): Tree {
  const main = tree.rooted ? undefined : mainBranch(tree);
  if (main === undefined) return tree;
  const root = tree.parents.length;
  const parents = [...tree.parents, NO_PARENT];
  const lengths = [...tree.lengths, 0];
  const support = parents.map((_, node) => tree.support?.[node] ?? null);
  for (let below = main, node = tree.parents[below]; node !== NO_PARENT; below = node, node = tree.parents[node]) {
    parents[node] = below;
    lengths[node] = tree.lengths[below];
    support[node] = tree.support?.[below] ?? null;
  }
  for (const half of [main, tree.parents[main]]) {
    parents[half] = root;
    lengths[half] = tree.lengths[main] / 2;
  }
  return { ...tree, parents, lengths, support };
}

/** Breadth first, without recursion: a tree may be thousands of nodes deep. */
function cladesOf(tree: Tree, groups: Groups): Clade[] {
  const children = childrenOf(tree);
  const clades: Clade[] = [];
  const queue: [node: number, parent?: Clade][] = [[tree.parents.length - 1]];
  for (const [node, parent] of queue) {
    const depth = parent ? parent.depth + Math.max(0, tree.lengths[node] || 0) : 0;
    const clade: Clade = {
      index: clades.length,
      name: tree.names[node],
      parent,
      children: [],
      depth,
      reach: depth,
      support: tree.support?.[node] ?? null,
      tipCount: 1,
      firstTip: 0,
      group: groups.of[node] ?? NO_GROUP,
    };
    clades.push(clade);
    parent?.children.push(clade);
    for (const child of children[node]) queue.push([child, clade]);
  }
  return clades;
}

export function treeLayout(view: TreeView): TreeLayout {
  const groups = groupsIn(view);
  const clades = cladesOf(hungFromMainBranch(view.tree), groups);
  for (const clade of clades.toReversed()) {
    const { children } = clade;
    if (children.length === 0) continue;
    children.sort((a, b) => a.tipCount - b.tipCount);
    clade.tipCount = sum(children, ({ tipCount }) => tipCount);
    clade.reach = children.reduce((most, { reach }) => Math.max(most, reach), 0);
    clade.group = children.every(({ group }) => group === children[0].group) ? children[0].group : NO_GROUP;
  }
  const tips = new Array<Clade>(clades[0].tipCount);
  for (const clade of clades) {
    let next = clade.firstTip;
    if (clade.children.length === 0) tips[next] = clade;
    for (const child of clade.children) {
      child.firstTip = next;
      next += child.tipCount;
    }
  }
  return { clades, tips, groups, depth: clades[0].reach || 1 };
}

/** A round length of at most a quarter of the tree's depth. */
export function scaleBarLength({ depth }: TreeLayout): number {
  return Number(roundStep(depth / 10).toPrecision(1));
}
