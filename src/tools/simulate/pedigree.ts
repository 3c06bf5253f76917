/** How each simulated sample descends from founders, who are unrelated members of the tree's populations. */
import { drawDistinct, type Random } from '../../core/resampling/random.ts';

/** A tip of the tree, and the share of a genome that is expected to come from it. */
export interface Source {
  tip: number;
  share: number;
}

export interface PopulationDesign {
  name: string;
  size: number;
  /** One, unless the population is a mixture. */
  sources: Source[];
  /** The share of offspring that come from selfing. */
  selfing: number;
  /** The size of a Wright-Fisher population, or 0 for an infinite one. */
  breeders: number;
  families: number;
  admixed: number;
  duplicates: number;
}

/** Individuals are named by their place in the pedigree, where parents come before their children. */
export type Individual =
  | { sources: (Source & { founder: number })[]; selfedGenerations: number }
  | { parents: [mother: number, father: number] };

export interface Relationship {
  samples: [number, number];
  kinship: number;
  degree: string;
}

export interface Pedigree {
  /** For each tip. A source's `founder` is numbered within its tip. */
  founderCounts: number[];
  individuals: Individual[];
  /** The individual of each sample. A duplicate has that of another. */
  sampled: number[];
  relationships: Relationship[];
}

export const FAMILY_SIZE = 5;
/** The members are a parent (0), two children (1, 2), and a child of each of those (3, 4). */
const FAMILY_PAIRS: [number, number, number, string][] = [
  [0, 1, 1 / 4, 'parent-child'],
  [0, 2, 1 / 4, 'parent-child'],
  [0, 3, 1 / 8, 'second'],
  [0, 4, 1 / 8, 'second'],
  [1, 2, 1 / 4, 'siblings'],
  [1, 3, 1 / 4, 'parent-child'],
  [1, 4, 1 / 8, 'second'],
  [2, 3, 1 / 8, 'second'],
  [2, 4, 1 / 4, 'parent-child'],
  [3, 4, 1 / 16, 'third'],
];

/** Each generation halves the heterozygosity, so none is left after these. */
const MOST_SELFED_GENERATIONS = 30;
/** LD between chromosomes halves in each generation, so older ones would add a thousandth. */
const FINITE_GENERATIONS = 10;
const FOREIGN_SHARE = { least: 0.1, most: 0.5 };

/** Geometric, which gives the inbreeding coefficient of equilibrium, s / (2 - s). */
function drawSelfedGenerations(random: Random, rate: number): number {
  let generations = 0;
  while (generations < MOST_SELFED_GENERATIONS && random.fraction() < rate) generations++;
  return generations;
}

function withForeignSource(random: Random, sources: readonly Source[], tipCount: number): Source[] {
  const tip = (sources[0].tip + 1 + random.below(tipCount - 1)) % tipCount;
  const share = FOREIGN_SHARE.least + random.fraction() * (FOREIGN_SHARE.most - FOREIGN_SHARE.least);
  return [...sources.map((source) => ({ ...source, share: source.share * (1 - share) })), { tip, share }];
}

/** Whether every sample is simply a founder. */
export function isPlain(populations: readonly PopulationDesign[]): boolean {
  return populations.every(
    ({ sources, selfing, breeders, families, admixed, duplicates }) =>
      sources.length === 1 && selfing + breeders + families + admixed + duplicates === 0,
  );
}

/** In each population the plain members come first, then the admixed, the families and the duplicates. */
export function drawPedigree(random: Random, populations: readonly PopulationDesign[], tipCount: number): Pedigree {
  const pedigree: Pedigree = {
    founderCounts: new Array<number>(tipCount).fill(0),
    individuals: [],
    sampled: [],
    relationships: [],
  };
  const { founderCounts, individuals, sampled, relationships } = pedigree;
  const unrelated = (sources: readonly Source[], selfedGenerations = 0): number => {
    const withFounders = sources.map((source) => ({ ...source, founder: founderCounts[source.tip]++ }));
    return individuals.push({ sources: withFounders, selfedGenerations }) - 1;
  };
  const child = (mother: number, father: number): number => individuals.push({ parents: [mother, father] }) - 1;
  const addFamily = (sources: readonly Source[]): void => {
    const [parent, mate] = [unrelated(sources), unrelated(sources)];
    const children = [child(parent, mate), child(parent, mate)];
    const first = sampled.length;
    sampled.push(parent, ...children, ...children.map((each) => child(each, unrelated(sources))));
    for (const [one, other, kinship, degree] of FAMILY_PAIRS) {
      relationships.push({ samples: [first + one, first + other], kinship, degree });
    }
  };
  const childOfAny = (parents: readonly number[]): number => {
    const [mother, father] = drawDistinct(random, parents.length, 2);
    return child(parents[mother], parents[father]);
  };

  for (const { size, sources, selfing, breeders, families, admixed, duplicates } of populations) {
    let parents = Array.from({ length: breeders }, () => unrelated(sources));
    for (let generation = 1; generation < FINITE_GENERATIONS; generation++)
      parents = parents.map((_, __, all) => childOfAny(all));
    const [first, loners] = [sampled.length, size - families * FAMILY_SIZE - duplicates];
    for (let member = 0; member < loners; member++) {
      const own = member < loners - admixed ? sources : withForeignSource(random, sources, tipCount);
      const isBred = breeders > 0 && own === sources;
      sampled.push(isBred ? childOfAny(parents) : unrelated(own, drawSelfedGenerations(random, selfing)));
    }
    for (let family = 0; family < families; family++) addFamily(sources);
    for (let original = first; original < first + duplicates; original++) {
      relationships.push({ samples: [original, sampled.length], kinship: 1 / 2, degree: 'duplicate' });
      sampled.push(sampled[original]);
    }
  }
  return pedigree;
}
