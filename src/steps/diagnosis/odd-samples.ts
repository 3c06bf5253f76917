/** Judges the samples by their measures and their labels. */
import { type Assignment, membersByLabel } from '../../core/genotypes/populations.ts';
import type { Pair } from '../relatives/method.ts';
import {
  closePairs,
  despiteMixed,
  ONE_LOCUS_BP,
  type RelativesScreen,
  SHORTEST_SCREENED_BP,
} from '../relatives/relatives.ts';
import { type DiversitySums, fisOf } from '../snp-statistics/kernel.ts';
import { likelierLabels } from './label-fit.ts';
import { diversityIn, type Measures } from './measures.ts';
import { median, robustDeviation } from './spread.ts';

export interface Group {
  /** Undefined for the samples without a population. */
  name: string | undefined;
  members: number[];
  diversity: DiversitySums;
}

export interface OddSamples {
  groups: Group[];
  /** By sample: its heterozygosity over the usual one, where that is far above 1, and far below. */
  mixed: Map<number, number>;
  homozygous: Map<number, number>;
  /** Populations all of whose members are in `mixed`. */
  hybrids: string[];
  /** By sample: the population that it looks like. */
  mislabelled: Map<number, string>;
  relatives?: RelativesScreen;
  /** Duplicates and first-degree relatives, closest first. */
  close: Pair[];
}

/** Such a label gathers samples from anywhere, so none of them belongs there or is out of place there. */
const NO_POPULATION = /^(un(assigned|known|k|determined|labell?ed|classified|identified)|others?|none|n\/?a|\?+)$/i;
const STANDING_OUT = 5;
const FEWEST_FOR_SPREAD = 8;
/** Of the usual heterozygosity: a smaller difference is no cause for doubt, however alike the others are. */
const LEAST_DIFFERENCE = 0.2;
/** Of what random mating gives. A sample of a more diverse population stays below the second. */
const EXCESS = { inPopulation: 1.1, amongAll: 1.2 };
/** The F1 of populations at FST 0.25 or more have a FIS below this. So has a family, but not their heterozygosity. */
const HYBRID_FIS = -0.13;

function expectedOf({ unbiased, diploidSnps }: DiversitySums): number {
  return unbiased / diploidSnps;
}

/** Returns a function that gives a sample's heterozygosity over the median of `others`, where it stands out from them. */
function standingOut({ het, diploid }: Measures, others: readonly number[]): (sample: number) => number | undefined {
  const shares = others.map((sample) => het[sample]);
  const usual = median(shares);
  const spread = others.length >= FEWEST_FOR_SPREAD ? robustDeviation(shares) : Number.NaN;
  const limit = Math.max(STANDING_OUT * spread, LEAST_DIFFERENCE * usual, 0.01);
  return (sample) => {
    const gap = Math.abs(het[sample] - usual);
    return gap > limit && gap > 4 * Math.sqrt(usual / diploid[sample]) ? het[sample] / usual : undefined;
  };
}

function judgeHeterozygosity(
  measures: Measures,
  groups: Group[],
  all: Group,
): Pick<OddSamples, 'mixed' | 'homozygous' | 'hybrids'> {
  const { het, genomeBp } = measures;
  const [mixed, homozygous] = [new Map<number, number>(), new Map<number, number>()];
  const usualIn = ({ members }: Group): number => median(members.map((sample) => het[sample]));
  let amongAll: ReturnType<typeof standingOut> | undefined;
  for (const group of genomeBp < ONE_LOCUS_BP ? [] : groups) {
    const { name, members, diversity } = group;
    const isOwnYardstick = name !== undefined && members.length >= FEWEST_FOR_SPREAD;
    const least = isOwnYardstick
      ? EXCESS.inPopulation * expectedOf(diversity)
      : Math.max(EXCESS.amongAll * expectedOf(all.diversity), name ? (1 + LEAST_DIFFERENCE) * usualIn(group) : 0);
    // Among selfers, a sample whose parents happened to cross is as heterozygous as any mixture.
    const areSelfers = (isOwnYardstick || groups.length === 1) && usualIn(group) < expectedOf(diversity) / 4;
    if (!isOwnYardstick) amongAll ??= standingOut(measures, all.members);
    const ratioOf = (!isOwnYardstick && amongAll) || standingOut(measures, members);
    for (const sample of members) {
      const ratio = ratioOf(sample);
      if (ratio === undefined) continue;
      if (ratio > 1 && het[sample] > least && !areSelfers) mixed.set(sample, ratio);
      if (ratio < 1 && (isOwnYardstick || groups.length === 1)) homozygous.set(sample, ratio);
    }
  }
  const named = groups.filter(({ name }) => name !== undefined);
  const suspects = named.filter(({ diversity }) => (fisOf(diversity) ?? 0) < HYBRID_FIS);
  const others = named.filter((group) => !suspects.includes(group));
  if (suspects.length === 0 || others.length < 2 || genomeBp < SHORTEST_SCREENED_BP)
    return { mixed, homozygous, hybrids: [] };
  const highest = Math.max(...others.map(({ diversity }) => expectedOf(diversity) || 0));
  const hybrids = suspects.filter((group) => usualIn(group) > (1 + LEAST_DIFFERENCE) * highest);
  for (const sample of hybrids.flatMap(({ members }) => members)) mixed.set(sample, het[sample] / highest);
  return { mixed, homozygous, hybrids: hybrids.map(({ name }) => name as string) };
}

/** Samples that are left out are not odd, and make no other so. */
export function findOddSamples(measures: Measures, { labels: given, leftOut }: Assignment): OddSamples {
  const meaningless = new Set([...new Set(given)].filter((label) => NO_POPULATION.test(label ?? '')));
  const labels = given.map((label) => (meaningless.has(label) ? undefined : label));
  const isKept = (sample: number): boolean => !leftOut.has(sample);
  const kept = [...labels.keys()].filter(isKept);
  const sets = [...membersByLabel({ labels })]
    .map(([name, members]) => ({ name, members: members.filter(isKept) }))
    .filter(({ members }) => members.length > 0);
  const needsAll = sets.some(({ name, members }) => name === undefined || members.length < FEWEST_FOR_SPREAD);
  const sums = diversityIn(measures.screen, [...sets.map(({ members }) => members), needsAll ? kept : []]);
  const groups = sets.map((set, at) => ({ ...set, diversity: sums[at] }));
  const byHet = judgeHeterozygosity(measures, groups, { name: undefined, members: kept, diversity: sums[sets.length] });

  const mixed = new Set(byHet.mixed.keys());
  const relatives = measures.relatives && despiteMixed(measures.relatives, mixed);
  const likelier =
    relatives?.distances && measures.genomeBp >= ONE_LOCUS_BP
      ? likelierLabels(
          relatives.distances,
          { labels, leftOut: new Set([...leftOut, ...mixed]) },
          measures.screen.snps.length,
        )
      : [];
  return {
    groups,
    ...byHet,
    mislabelled: new Map(likelier.flatMap((label, sample) => (label === undefined ? [] : [[sample, label]]))),
    relatives,
    close: relatives ? closePairs(relatives).filter(({ first, second }) => isKept(first) && isKept(second)) : [],
  };
}

/** For `samplesToDrop`: the right label counts most, and then the number of calls. */
export function worthOfSamples({ mislabelled }: OddSamples, missing: ArrayLike<number>): number[] {
  return Array.from(missing, (count, sample) => -count - (mislabelled.has(sample) ? 2 ** 40 : 0));
}
