/** Compares all pairs of samples, and keeps only the close ones. */
import { membersOf } from '../../core/genotypes/populations.ts';
import { checkMemory } from '../../core/limits.ts';
import { pairCount } from '../../core/matrices/triangle.ts';
import { orNull } from '../../core/text/table.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { scan } from '../../jobs/data/scan.ts';
import type { Job } from '../../jobs/job.ts';
import { addDiversity, noDiversity } from '../snp-statistics/kernel.ts';
import qualityTask, { type SampleQuality } from '../snp-statistics/sample-quality.task.ts';
import { type StoredCalls, storeCalls } from '../stored-calls/store-calls.ts';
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
import { tileCalls } from './tiles.ts';

export interface Relatives extends Pick<Dataset, 'samples' | 'populations'> {
  snpCount: number;
  /** What a SNP is worth beside one of a chip, at most 1. Rare and constant SNPs say little of kinship. */
  snpWorth: number;
  genomeBp: number;
  /** The pairs that were asked for, closest first, as `pairsIn` reads them. */
  kept: Float64Array;
  /** An even draw from the other pairs. */
  background: Pair[];
  undefinedPairs: number;
  /** For each sample: by kinship, or by allele sharing where it is inbred or has no kinship with anyone. */
  closest: (Pair | undefined)[];
  /** 1 for each sample with too few heterozygous calls for kinship. */
  inbred: Uint8Array;
  degreeOf(pair: Pair): Degree | null;
}

/** Enough to tell duplicates and the first two degrees, and five whole bands of the kernel. */
const SCREENING_SNPS = 9920;
/** The first degree stands out on less than the third does. On less still, only samples that are nearly identical do. */
const SHORTEST_SCREENED_BP = 50e6;
const NEARLY_IDENTICAL = 0.45;
const SNPS_NEEDED_WHEN_SHORT = 1000;
const COMMON_MAF = 0.05;
const CHIP_HETEROZYGOSITY = 0.3;
const BACKGROUND_PAIRS = 2000;
/** With fewer SNPs in common, two samples may be alike by chance alone. */
const FEWEST_SHARED_SNPS = 100;
/** This many comparisons of two calls take well under a second. */
const QUICK_COMPARISONS = 3e10;
/** A smaller population may be replicates of one line, and have no diversity for that reason. */
const FEWEST_SAMPLES = 10;
/** So that a population of clones is still found. */
const LOWEST_SHARE = 0.2;

/** The autosomal SNPs, or `most` of them at even steps. Those with a common allele say more, and are preferred. */
function chooseSnps({ autosomal, frequencies }: StoredCalls, most: number): Uint32Array {
  const withMaf = (least: number): Uint32Array => {
    const snps = new Uint32Array(autosomal.length);
    let count = 0;
    for (let snp = 0; snp < snps.length; snp++) {
      if (autosomal[snp] && Math.min(frequencies[snp], 1 - frequencies[snp]) >= least) snps[count++] = snp;
    }
    return snps.subarray(0, count);
  };
  if (autosomal.length <= most) return withMaf(0);
  const common = withMaf(COMMON_MAF);
  const pool = common.length >= most ? common : withMaf(Number.MIN_VALUE);
  if (pool.length <= most) return pool;
  return Uint32Array.from({ length: most }, (_, step) => pool[Math.floor((step * pool.length) / most)]);
}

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

/**
 * Returns a function that gives the diversity of a pair's own population, as a share of that of all samples. Unrelated
 * members of a population that has little look like one inbred line beside the rest.
 */
async function ownDiversity(job: Job, dataset: Dataset): Promise<(pair: Pair) => number> {
  const { samples, populations } = dataset;
  const members = [...membersOf(populations), [...samples.keys()]];
  const sums = members.map(noDiversity);
  const merge = ({ diversity }: SampleQuality): void => {
    for (const [group, part] of diversity.entries()) addDiversity(sums[group], part);
  };
  await scan(job, dataset, qualityTask, { sampleCount: samples.length, members }, merge, {
    label: 'Measuring diversity',
  });
  const means = sums.map(({ expected, snps }) => expected / snps);
  const shares = members.map(({ length }, group) =>
    length < FEWEST_SAMPLES ? 1 : Math.max(LOWEST_SHARE, Math.min(1, means[group] / means[members.length - 1])) || 1,
  );
  const { ofSample } = populations;
  return ({ first, second }) => (ofSample[first] === ofSample[second] ? (shares[ofSample[first]] ?? 1) : 1);
}

interface RelativesOptions {
  /** Keeps the pairs of at least this kinship. -Infinity keeps all, and Infinity only the samples of one inbred line. */
  least: number;
  mostSnps?: number;
  shardable?: boolean;
}

export async function findRelatives(
  job: Job,
  dataset: Dataset,
  stored: StoredCalls,
  options: RelativesOptions,
): Promise<Relatives> {
  const { least, mostSnps = Number.POSITIVE_INFINITY, shardable } = options;
  const snps = chooseSnps(stored, mostSnps);
  const file = await tileCalls(job, stored, snps);
  const { sampleCount, groupSamples } = file;
  const expected = expectationOf(stored.frequencies, snps);
  const groups = [...Array(Math.ceil(sampleCount / groupSamples)).keys()];
  const items = groups.flatMap((earlier) => groups.slice(earlier).map((later): [number, number] => [earlier, later]));

  const closest = new Array<Closest | undefined>(sampleCount).fill(undefined);
  const inbred = new Uint8Array(sampleCount);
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
  };
  const rules = {
    file,
    expected,
    least,
    backgroundStep: pairCount(sampleCount) / BACKGROUND_PAIRS,
    fewestSnps: Math.max(1, Math.min(FEWEST_SHARED_SNPS, snps.length / 2)),
  };
  const task = { ...pairsTask, quick: groupSamples ** 2 * snps.length <= QUICK_COMPARISONS };
  await job.runner.map(task, rules, items, merge, { label: 'Comparing individuals', shardable });

  let diversityShare = (_: Pair): number => 1;
  const degree = (pair: Pair): Degree | null =>
    degreeOf(pair, inbred[pair.first] + inbred[pair.second], {
      ...expected,
      heterozygosity: expected.heterozygosity * diversityShare(pair),
    });
  const isOneLine = (pair: Pair): boolean => isNearlyIdentical(pair, degree(pair));
  if (dataset.populations.names.length > 1 && closest.some((pair) => pair && isOneLine(pair))) {
    diversityShare = await ownDiversity(job, dataset);
    for (const [part, pairs] of least === Number.NEGATIVE_INFINITY ? [] : kept.entries()) {
      const stays = Array.from(pairsIn(pairs), (pair) => pair.kinship >= least || isOneLine(pair));
      kept[part] = pairs.filter((_, at) => stays[Math.floor(at / PAIR_FIELDS)]);
    }
  }
  return {
    samples: dataset.samples,
    populations: dataset.populations,
    snpCount: snps.length,
    snpWorth: Math.min(1, expected.heterozygosity / CHIP_HETEROZYGOSITY) || 0,
    genomeBp: stored.genomeBp,
    kept: closestFirst(kept, degree),
    background,
    undefinedPairs,
    closest,
    inbred,
    degreeOf: degree,
  };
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

/**
 * Each sample's closest relative, from a screening set of SNPs. A sample that shares too few calls has none, and
 * the degree is null where the data is too little to tell it from chance.
 */
export async function closestRelatives(job: Job, dataset: Dataset): Promise<(ClosestRelative | undefined)[]> {
  const stored = await storeCalls(job, dataset, { onlyAutosomes: true, maf: 0 });
  const relatives = await findRelatives(job, dataset, stored, {
    least: Number.POSITIVE_INFINITY,
    mostSnps: SCREENING_SNPS,
  });
  const isSure = ({ snps, kinship, degree }: ClosestRelative): boolean =>
    stored.genomeBp < SHORTEST_SCREENED_BP
      ? snps * relatives.snpWorth >= SNPS_NEEDED_WHEN_SHORT && (kinship ?? 1) >= NEARLY_IDENTICAL
      : snps * relatives.snpWorth >= Math.max(SNPS_NEEDED.siblings, SNPS_NEEDED[degree ?? 'none']);
  return closestOfEach(relatives).map((each) => each && (isSure(each) ? each : { ...each, degree: null }));
}

export interface RelativesScreen extends Relatives {
  /** The genome is so short that only nearly identical samples stand out. */
  short: boolean;
  /** Whether the SNPs are enough to tell what was sought from chance. */
  enough: boolean;
  /** Duplicates and first-degree relatives, closest first. */
  close: Pair[];
}

/** Looks for close relatives on a screening set of SNPs. `stored` saves reading the data again. */
export async function screenRelatives(
  job: Job,
  dataset: Dataset,
  options: { stored?: StoredCalls; among?: readonly number[] } = {},
): Promise<RelativesScreen> {
  const stored = options.stored ?? (await storeCalls(job, dataset, { onlyAutosomes: true, maf: 0 }));
  const short = stored.genomeBp < SHORTEST_SCREENED_BP;
  const least = short ? NEARLY_IDENTICAL : LOWEST_KINSHIP.first;
  const relatives = await findRelatives(job, dataset, stored, { least, mostSnps: SCREENING_SNPS });
  const { snpCount, snpWorth } = relatives;
  const needed = short ? SNPS_NEEDED_WHEN_SHORT : SNPS_NEEDED.siblings;
  const among = new Set(options.among ?? dataset.samples.keys());
  const close = [...pairsIn(relatives.kept)].filter(
    ({ first, second, snps }) => among.has(first) && among.has(second) && snps * snpWorth >= needed,
  );
  return { ...relatives, short, enough: snpCount * snpWorth >= needed, close };
}
