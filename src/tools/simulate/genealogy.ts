/** The tree of simulated populations, and the haplotypes of one stretch of a chromosome as they drift along it. */
import { randomGamma } from 'd3-random';
import type { Random } from '../../core/resampling/random.ts';
import { NO_PARENT, type Tree } from '../../core/trees/tree.ts';
import { MARKS } from './kernel.ts';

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

const HAPLOTYPES = 24;

/** The haplotypes from `from` up to `to`. They are listed so that every clade is such a run. */
interface Clade {
  from: number;
  to: number;
}

interface Branch extends Clade {
  /** Its chance of carrying the next SNP, added to that of all branches before it. */
  weight: number;
}

export class Genealogy {
  private readonly random: Random;
  private readonly branches: Branch[] = [];
  /** For each population, the first mark of each haplotype, and then the number of marks. */
  private readonly borders: Int32Array[];

  constructor(random: Random, { tree, drifts }: History) {
    this.random = random;
    const gamma = randomGamma.source(random.fraction);
    const dirichlet = (shapes: number[]): number[] => {
      const draws = shapes.map((shape) => gamma(shape)());
      const sum = draws.reduce((total, draw) => total + draw);
      return draws.map((draw) => draw / sum);
    };
    const root = tree.parents.length - 1;
    const frequencies = new Array<number[]>(root + 1);
    frequencies[root] = dirichlet(new Array(HAPLOTYPES).fill(1));
    // Balding and Nichols (1995), for many alleles. Any set of haplotypes, and so any SNP, then drifts by the same F.
    for (let node = root - 1; node >= 0; node--) {
      const [parent, drift] = [frequencies[tree.parents[node]], drifts[node]];
      frequencies[node] = drift < 1e-9 ? parent : dirichlet(parent.map((share) => (share * (1 - drift)) / drift));
    }
    this.borders = tree.names.map((_, population) => bordersOf(frequencies[population]));
    this.coalesce(bordersOf(frequencies[root]));
  }

  /** Puts a SNP on a branch, and writes for each population the first mark that has its allele 2 and how many do. */
  mutate(carriers: Int32Array): void {
    const drawn = this.random.fraction() * (this.branches.at(-1) as Branch).weight;
    const { from, to } = this.branches.find(({ weight }) => weight >= drawn) as Branch;
    for (let population = 0; population < this.borders.length; population++) {
      const borders = this.borders[population];
      carriers[population * 2] = borders[from];
      carriers[population * 2 + 1] = borders[to] - borders[from];
    }
  }

  /** Kingman's coalescent. A branch is weighted by its length and, as on a chip, by the heterozygosity it would give. */
  private coalesce(ancestral: Int32Array): void {
    const lineages = Array.from({ length: HAPLOTYPES }, (_, from) => ({ from, to: from + 1, since: 0 }));
    let [time, weight] = [0, 0];
    while (lineages.length > 1) {
      time -= Math.log(1 - this.random.fraction()) / (lineages.length * (lineages.length - 1));
      const at = this.random.below(lineages.length - 1);
      const children = lineages.splice(at, 2, { from: lineages[at].from, to: lineages[at + 1].to, since: time });
      for (const { from, to, since } of children) {
        const frequency = (ancestral[to] - ancestral[from]) / MARKS;
        weight += (time - since) * frequency * (1 - frequency);
        this.branches.push({ from, to, weight });
      }
    }
  }
}

function bordersOf(frequencies: number[]): Int32Array {
  const borders = new Int32Array(frequencies.length + 1);
  let sum = 0;
  for (let haplotype = 0; haplotype < frequencies.length; haplotype++) {
    sum += frequencies[haplotype];
    borders[haplotype + 1] = Math.round(sum * MARKS);
  }
  return borders;
}
