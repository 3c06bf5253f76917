/** What makes a sample worth a second look, for the Samples screen and the table of `qc`. */
import type { Assignment } from '../../core/genotypes/populations.ts';
import { percent, rounded } from '../../core/text/phrases.ts';
import { orNull } from '../../core/text/table.ts';
import { isNearlyIdentical, type Pair } from '../relatives/method.ts';
import type { ClosestRelative } from '../relatives/relatives.ts';
import type { SampleCalls } from '../snp-statistics/sample-calls.ts';
import { LEAST_DEPTH } from './depth.ts';
import type { Measures } from './measures.ts';
import { findOddSamples, type OddSamples } from './odd-samples.ts';
import { median, robustDeviation } from './spread.ts';

/** Shares, by sample, over all SNPs. `het` is among the diploid calls, as in the table of `stats`. */
export interface Calls {
  missing: Float64Array;
  het: Float64Array;
}

export interface Flag {
  /** For the table. */
  word: (typeof FLAG_WORDS)[number];
  /** Follows the sample's name. */
  told: string;
  /** The population that it looks like. */
  likelier?: string;
}

/** The gravest first. */
export const FLAG_WORDS = [
  'duplicate',
  'label',
  'sex',
  'alike',
  'missing',
  'low depth',
  'high het',
  'low het',
  'relative',
] as const;

const STANDING_OUT = 5;
export const MISSING = { harmless: 0.1, always: 0.5 };

const RELATIONS: Record<string, string> = {
  duplicate: 'a duplicate or twin',
  'parent-child': 'a parent or child',
  siblings: 'a sibling',
};

export function sharesOfCalls({ missing, heterozygotes, haploids, snpCount }: Omit<SampleCalls, 'tally'>): Calls {
  return {
    missing: missing.map((count) => count / snpCount),
    het: heterozygotes.map((count, sample) => count / (snpCount - missing[sample] - haploids[sample])),
  };
}

export function describeRelative(
  { other, kinship }: Pick<ClosestRelative, 'other' | 'kinship'>,
  names: readonly string[],
): string {
  return kinship === null ? `${names[other]} (by shared alleles)` : `${names[other]} (kinship ${rounded(kinship, 2)})`;
}

function relativeFlags({ close, relatives }: OddSamples, names: readonly string[]): Map<number, Flag> {
  const flagOf = (pair: Pair, other: number): Flag => {
    const degree = relatives?.degreeOf(pair) ?? null;
    if (isNearlyIdentical(pair, degree)) {
      const causes = 'a duplicate, one inbred line, or a population with little variation';
      return { word: 'alike', told: `has nearly the same calls as ${names[other]}: ${causes}` };
    }
    const told = `looks like ${RELATIONS[degree ?? '']} of ${describeRelative({ other, kinship: orNull(pair.kinship) }, names)}`;
    return { word: degree === 'duplicate' ? 'duplicate' : 'relative', told };
  };
  const flags = new Map<number, Flag>();
  for (const pair of close) {
    if (!flags.has(pair.first)) flags.set(pair.first, flagOf(pair, pair.second));
    if (!flags.has(pair.second)) flags.set(pair.second, flagOf(pair, pair.first));
  }
  return flags;
}

/** The median share of missing calls, and the share above which a sample stands out. */
export function missingLimits(shares: readonly number[]): { usual: number; limit: number } {
  const usual = median(shares);
  const outlying = usual + STANDING_OUT * robustDeviation(shares);
  return { usual, limit: Math.min(MISSING.always, Math.max(MISSING.harmless, outlying)) };
}

function byDiagnosis(
  names: readonly string[],
  assigned: Assignment,
  measures: Measures,
): (sample: number) => (Flag | false | undefined)[] {
  const odd = findOddSamples(measures, assigned);
  const relatives = relativeFlags(odd, names);
  return (sample) => {
    const [likelier, above, below] = [odd.mislabelled.get(sample), odd.mixed.get(sample), odd.homozygous.get(sample)];
    const depth = measures.depth?.[sample] ?? Number.NaN;
    const sex = measures.sex?.contradicted().get(sample);
    return [
      relatives.get(sample),
      sex && { word: 'sex', told: `is given as ${sex}, but its sex-linked SNPs are those of the other sex` },
      likelier !== undefined && {
        word: 'label',
        likelier,
        told: `is labelled ${assigned.labels[sample]}, but lies among ${likelier}`,
      },
      above !== undefined && {
        word: 'high het',
        told: 'is far more heterozygous than is usual here, as mixed DNA or a hybrid is',
      },
      depth < LEAST_DEPTH
        ? { word: 'low depth', told: `has a mean of ${rounded(depth, 2)} reads a call, so heterozygotes are missed` }
        : below !== undefined && {
            word: 'low het',
            told: 'is far less heterozygous than most of its population, as an inbred or thinly read sample is',
          },
    ];
  };
}

/** Samples that are left out have no flags, and cause none. */
export function flagsOf(names: readonly string[], assigned: Assignment, calls?: Calls, measures?: Measures): Flag[][] {
  const missing = [...(calls?.missing ?? [])];
  const { usual, limit } = missingLimits(missing.filter((_, sample) => !assigned.leftOut.has(sample)));
  const diagnosed = measures && byDiagnosis(names, assigned, measures);
  return names.map((_, sample) => {
    if (assigned.leftOut.has(sample)) return [];
    const found = diagnosed?.(sample) ?? [];
    if (missing[sample] > limit)
      found.push({
        word: 'missing',
        told: `lacks ${percent(missing[sample])} of its calls; the median is ${percent(usual)}`,
      });
    return FLAG_WORDS.flatMap((word) => found.filter((flag): flag is Flag => !!flag && flag.word === word));
  });
}
