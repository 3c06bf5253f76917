/** Compares all pairs of samples, and keeps only the close ones. */
import { checkMemory } from '../../core/limits.ts';
import { pairCount } from '../../core/matrices/triangle.ts';
import { release } from '../../core/release.ts';
import { orNull } from '../../core/text/table.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import type { Job } from '../../jobs/job.ts';
import pairsTask, { type Closest, type GroupPairs } from './kinship-pairs.task.ts';
import {
  type Degree,
  degreeOf,
  expectationOf,
  isNearlyIdentical,
  LOWEST_KINSHIP,
  PAIR_FIELDS,
  type Pair,
  pairAt,
  SNPS_NEEDED,
} from './method.ts';
import { type ComparedCalls, tileCalls } from './tiles.ts';

type Described = Pick<Dataset, 'samples' | 'populations'>;

export interface Relatives extends Described {
  snpCount: number;
  /** What a SNP is worth beside one of a chip, at most 1. Rare and constant SNPs say little of kinship. */
  snpWorth: number;
  genomeBp: number;
  hasUnplaced: boolean;
  /** The pairs that were asked for, closest first, as `pairsIn` reads them. */
  kept: Float64Array;
  /** An even draw from the other pairs. */
  background: Pair[];
  undefinedPairs: number;
  /** For each sample: by kinship, or by allele sharing where it is inbred or has no kinship with anyone. */
  closest: (Pair | undefined)[];
  /** 1 for each sample with too few heterozygous calls for kinship. */
  inbred: Uint8Array;
  /** Of allele sharing, laid out as a `Triangle`, where they were asked for. */
  distances?: Float32Array;
  degreeOf(pair: Pair): Degree | null;
}

/** On less of the chromosomes, unrelated samples share whole haplotypes often enough to pass for relatives. */
export const SHORTEST_GENOME_BP = 100e6;
/** On less still, only samples that are nearly identical stand out. */
export const SHORTEST_SCREENED_BP = 50e6;
/** So short a region has one history. It shows which haplotypes a sample has, and not what is wrong with it. */
export const ONE_LOCUS_BP = 500e3;
const NEARLY_IDENTICAL = 0.45;
const SNPS_NEEDED_WHEN_SHORT = 1000;
const CHIP_HETEROZYGOSITY = 0.3;
const BACKGROUND_PAIRS = 2000;
/** With fewer SNPs in common, two samples may be alike by chance alone. */
const FEWEST_SHARED_SNPS = 100;
/** This many comparisons of two calls take well under a second. */
const QUICK_COMPARISONS = 3e10;

export function* pairsIn(pairs: Float64Array): Generator<Pair> {
  for (let index = 0; index * PAIR_FIELDS < pairs.length; index++) yield pairAt(pairs, index);
}

/** Duplicates first, then by kinship; pairs without one come last, by allele sharing. */
function closestFirst(parts: readonly Float64Array[], degree: Relatives['degreeOf']): Float64Array {
  const pairs = new Float64Array(parts.reduce((total, { length }) => total + length, 0));
  parts.reduce((filled, part) => {
    pairs.set(part, filled);
    return filled + part.length;
  }, 0);
  const closeness = Float64Array.from(pairsIn(pairs), (pair) => {
    if (isNearlyIdentical(pair, degree(pair))) return 0.5 - pair.distance;
    return Number.isNaN(pair.kinship) ? -(2 ** 30) - (pair.distance || 0) : pair.kinship;
  });
  const place = (index: number, field: number): number => pairs[index * PAIR_FIELDS + field];
  const order = Uint32Array.from(closeness.keys()).sort(
    (a, b) => closeness[b] - closeness[a] || place(a, 0) - place(b, 0) || place(a, 1) - place(b, 1),
  );
  return pairs.map((_, at) => place(order[Math.floor(at / PAIR_FIELDS)], at % PAIR_FIELDS));
}

interface RelativesOptions {
  /** Keeps the pairs of at least this kinship. -Infinity keeps all, and Infinity only the samples of one inbred line. */
  least: number;
  /**
   * The diversity of a population, as a share of that of all samples. Unrelated members of one that has little look
   * like one inbred line beside the rest.
   */
  diversityShare(population: number): number;
  withDistances?: boolean;
  shardable?: boolean;
}

function worthOf({ frequencies }: ComparedCalls): number {
  return Math.min(1, expectationOf(frequencies).heterozygosity / CHIP_HETEROZYGOSITY) || 0;
}

export async function findRelatives(
  job: Job,
  { samples, populations }: Described,
  calls: ComparedCalls,
  { least, diversityShare, withDistances, shardable }: RelativesOptions,
): Promise<Relatives> {
  const file = await tileCalls(job, calls);
  const { sampleCount, groupSamples, snpCount } = file;
  const expected = expectationOf(calls.frequencies);
  const groups = [...Array(Math.ceil(sampleCount / groupSamples)).keys()];
  const items = groups.flatMap((earlier) => groups.slice(earlier).map((later): [number, number] => [earlier, later]));

  const closest = new Array<Closest | undefined>(sampleCount).fill(undefined);
  const inbred = new Uint8Array(sampleCount);
  const distances = withDistances ? new Float32Array(pairCount(sampleCount)) : undefined;
  const kept: Float64Array[] = [];
  const background: Pair[] = [];
  let [undefinedPairs, keptBytes] = [0, 0];
  const merge = (result: GroupPairs, compared: [number, number]): void => {
    keptBytes += result.kept.byteLength;
    checkMemory(4 * keptBytes, job.memoryBytes, 'The pairs that are listed so far', 'raise --min-kinship');
    kept.push(result.kept);
    for (const pair of pairsIn(result.background)) background.push(pair);
    undefinedPairs += result.undefinedPairs;
    compared.forEach((group, side) => {
      inbred.set(result.inbred[side], group * groupSamples);
      result.closest[side].forEach((pair, member) => {
        const known = closest[group * groupSamples + member];
        if (pair && (!known || pair.closeness > known.closeness)) closest[group * groupSamples + member] = pair;
      });
    });
    const [earlier, later] = compared.map((group) => group * groupSamples);
    for (let at = 0, sample = later; result.distances && at < result.distances.length; at += groupSamples, sample++) {
      const row = result.distances.subarray(at, at + Math.min(groupSamples, sample - earlier));
      distances?.set(row, pairCount(sample) + earlier);
    }
    if (result.distances) release(new Uint8Array(result.distances.buffer));
  };
  const rules = {
    file,
    expected,
    least,
    withDistances,
    backgroundStep: pairCount(sampleCount) / BACKGROUND_PAIRS,
    fewestSnps: Math.max(1, Math.min(FEWEST_SHARED_SNPS, snpCount / 2)),
  };
  const task = { ...pairsTask, quick: groupSamples ** 2 * snpCount <= QUICK_COMPARISONS };
  await job.runner.map(task, rules, items, merge, { label: 'Comparing individuals', shardable });

  const { ofSample } = populations;
  const degree = (pair: Pair): Degree | null => {
    const both = inbred[pair.first] + inbred[pair.second];
    if (both < 2 || ofSample[pair.first] !== ofSample[pair.second]) return degreeOf(pair, both, expected);
    const heterozygosity = expected.heterozygosity * diversityShare(ofSample[pair.first]);
    return degreeOf(pair, both, { ...expected, heterozygosity });
  };
  for (const [part, pairs] of least > Number.NEGATIVE_INFINITY && inbred.includes(1) ? kept.entries() : []) {
    const stays = Array.from(pairsIn(pairs), (pair) => pair.kinship >= least || isNearlyIdentical(pair, degree(pair)));
    kept[part] = pairs.filter((_, at) => stays[Math.floor(at / PAIR_FIELDS)]);
  }
  return {
    samples,
    populations,
    snpCount,
    snpWorth: worthOf(calls),
    genomeBp: calls.genomeBp,
    hasUnplaced: calls.hasUnplaced,
    kept: closestFirst(kept, degree),
    background,
    undefinedPairs,
    closest,
    inbred,
    distances,
    degreeOf: degree,
  };
}

/** Mixed DNA looks related to everyone, and hybrids to each other. Such samples can be duplicates, and nothing else. */
export function despiteMixed<T extends Relatives>(relatives: T, mixed: ReadonlySet<number>): T {
  const degreeOf = (pair: Pair): Degree | null => {
    const degree = relatives.degreeOf(pair);
    return degree !== 'duplicate' && (mixed.has(pair.first) || mixed.has(pair.second)) ? null : degree;
  };
  return { ...relatives, degreeOf };
}

export interface ClosestRelative extends Pick<Pair, 'snps' | 'distance'> {
  other: number;
  kinship: number | null;
  /** Null where inbreeding hides it. */
  degree: Degree | null;
}

export function closestOfEach({ closest, degreeOf }: Relatives): (ClosestRelative | undefined)[] {
  return closest.map((pair, sample) => {
    if (!pair) return undefined;
    const { first, second, snps, distance, kinship } = pair;
    const other = first + second - sample;
    return { other, snps, distance, kinship: orNull(kinship), degree: degreeOf(pair) };
  });
}

export interface RelativesScreen extends Relatives {
  /** The genome is so short that only nearly identical samples stand out. */
  short: boolean;
  /** What the SNPs are enough to tell from chance. */
  tells: { duplicates: boolean; firstDegree: boolean };
}

/** Looks for duplicates and first-degree relatives, as far as the SNPs can show them. */
export async function screenRelatives(
  job: Job,
  described: Described,
  calls: ComparedCalls,
  options: Omit<RelativesOptions, 'least'>,
): Promise<RelativesScreen> {
  const short = calls.genomeBp < SHORTEST_SCREENED_BP;
  const worth = calls.frequencies.length * worthOf(calls);
  const tells = {
    duplicates: calls.genomeBp >= ONE_LOCUS_BP && worth >= (short ? SNPS_NEEDED_WHEN_SHORT : SNPS_NEEDED.duplicate),
    firstDegree: !short && (calls.genomeBp >= SHORTEST_GENOME_BP || calls.hasUnplaced) && worth >= SNPS_NEEDED.siblings,
  };
  const ofDuplicates = short ? NEARLY_IDENTICAL : LOWEST_KINSHIP.duplicate;
  const least = tells.firstDegree ? LOWEST_KINSHIP.first : tells.duplicates ? ofDuplicates : Number.POSITIVE_INFINITY;
  return { ...(await findRelatives(job, described, calls, { ...options, least })), short, tells };
}

/** The duplicates and first-degree relatives that share enough SNPs to be sure of, closest first. */
export function closePairs({ kept, degreeOf, short, snpWorth, tells }: RelativesScreen): Pair[] {
  if (!tells.duplicates) return [];
  return [...pairsIn(kept)].filter((pair) => {
    const degree = degreeOf(pair);
    const needed = degree && SNPS_NEEDED[isNearlyIdentical(pair, degree) ? 'siblings' : degree];
    return needed && pair.snps * snpWorth >= (short ? SNPS_NEEDED_WHEN_SHORT : needed);
  });
}
