/** What makes a sample worth a second look. docs/workbench.md gives the limits. */

import { type Assignment, membersByLabel } from '../../core/genotypes/populations.ts';
import { percent, rounded } from '../../core/text/phrases.ts';
import { LOWEST_KINSHIP } from '../relatives/method.ts';
import type { ClosestRelative } from '../relatives/relatives.ts';
import { likelierLabels } from './label-fit.ts';
import type { Calls, Likeness } from './sample-measures.ts';
import { median, robustDeviation } from './spread.ts';

export interface Flag {
  /** For the table. */
  word: (typeof FLAG_WORDS)[number];
  /** Follows the sample's name. */
  told: string;
  /** The population that it looks like. */
  likelier?: string;
}

/** The gravest first. */
export const FLAG_WORDS = ['duplicate', 'label', 'alike', 'missing', 'high het', 'low het', 'relative'] as const;

const STANDING_OUT = 5;
const MISSING = { harmless: 0.1, always: 0.5 };
const FEWEST_FOR_HET = 8;
/** Of the population's median: a smaller difference is no cause for doubt, however alike the others are. */
const LEAST_HET_DIFFERENCE = 0.2;

const RELATIONS: Record<string, string> = {
  duplicate: 'a duplicate or twin',
  'parent-child': 'a parent or child',
  siblings: 'a sibling',
};

export function describeRelative({ other, kinship }: ClosestRelative, names: readonly string[]): string {
  return kinship === null ? `${names[other]} (by shared alleles)` : `${names[other]} (kinship ${rounded(kinship, 2)})`;
}

function relativeFlag(relative: ClosestRelative, names: readonly string[]): Flag | false {
  const { degree, kinship, other } = relative;
  if (degree === 'duplicate' && !((kinship ?? 0) > LOWEST_KINSHIP.duplicate)) {
    const causes = 'a duplicate, one inbred line, or a population with little variation';
    return { word: 'alike', told: `has nearly the same calls as ${names[other]}: ${causes}` };
  }
  const relation = RELATIONS[degree ?? ''];
  const told = `looks like ${relation} of ${describeRelative(relative, names)}`;
  return relation !== undefined && { word: degree === 'duplicate' ? 'duplicate' : 'relative', told };
}

function missingFlags({ missing }: Calls, kept: number[]): (sample: number) => Flag | false {
  const shares = kept.map((sample) => missing[sample]);
  const usual = median(shares);
  const limit = Math.min(MISSING.always, Math.max(MISSING.harmless, usual + STANDING_OUT * robustDeviation(shares)));
  return (sample) =>
    missing[sample] > limit && {
      word: 'missing',
      told: `lacks ${percent(missing[sample])} of its calls; the median is ${percent(usual)}`,
    };
}

function hetFlags({ het }: Calls, assigned: Assignment): (sample: number) => Flag | false {
  const norms = new Map(
    [...membersByLabel(assigned)].map(([label, members]) => {
      const shares = members.filter((sample) => !assigned.leftOut.has(sample)).map((sample) => het[sample]);
      const usual = shares.length >= FEWEST_FOR_HET ? median(shares) : Number.NaN;
      return [label, [usual, Math.max(STANDING_OUT * robustDeviation(shares), LEAST_HET_DIFFERENCE * usual, 0.01)]];
    }),
  );
  return (sample) => {
    const [usual, limit] = norms.get(assigned.labels[sample]) as number[];
    if (!(Math.abs(het[sample] - usual) > limit)) return false;
    const others = `than most of its population (${rounded(usual, 2)})`;
    return het[sample] > usual
      ? { word: 'high het', told: `is more heterozygous ${others}, as mixed DNA or a hybrid is` }
      : { word: 'low het', told: `is less heterozygous ${others}, as an inbred or thinly read sample is` };
  };
}

/** Samples that are left out have no flags, and cause none. */
export function flagsOf(names: readonly string[], assigned: Assignment, calls?: Calls, likeness?: Likeness): Flag[][] {
  const kept = [...names.keys()].filter((sample) => !assigned.leftOut.has(sample));
  const byCalls = calls ? [missingFlags(calls, kept), hetFlags(calls, assigned)] : [];
  const likelier = likeness?.distances ? likelierLabels(likeness.distances, assigned) : [];
  return names.map((_, sample) => {
    if (assigned.leftOut.has(sample)) return [];
    const relative = likeness?.relatives[sample];
    const found: (Flag | false | undefined)[] = [
      relative && !assigned.leftOut.has(relative.other) && relativeFlag(relative, names),
      likelier[sample] !== undefined && {
        word: 'label',
        likelier: likelier[sample],
        told: `is labelled ${assigned.labels[sample]}, but lies among ${likelier[sample]}`,
      },
      ...byCalls.map((flag) => flag(sample)),
    ];
    return FLAG_WORDS.flatMap((word) => found.filter((flag): flag is Flag => !!flag && flag.word === word));
  });
}
