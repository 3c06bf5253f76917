/** One stretch of a simulated chromosome: its ancestral haplotypes, how they are related and how common they are. */
import { randomGamma } from 'd3-random';
import type { Random } from '../../core/resampling/random.ts';
import type { History } from './history.ts';
import { MARKS } from './kernel.ts';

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
