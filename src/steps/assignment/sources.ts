/** The populations to which samples can be assigned, and how well that goes for samples whose origin is known. */
import { maxIndex, sum } from 'd3-array';
import { dataError } from '../../core/errors.ts';
import { membersOf, type Populations, populationNamed, UNLABELLED } from '../../core/genotypes/populations.ts';
import { firstFew } from '../../core/text/phrases.ts';
import { requirePopulations } from '../populations/compared.ts';

/** One that is left out must leave two behind. */
export const FEWEST_MEMBERS = 3;
const NO_ORIGIN = /^(unassigned|unknown|unlabell?ed|undetermined|\?+)$/i;

export interface Sources extends Populations {
  /** The labels that mean no origin, and the populations that are too small. Their samples are `UNLABELLED` here. */
  unknown: string[];
  small: string[];
}

/** `subject` starts the sentence of a refusal. The samples for which `isUsable` fails belong to no source. */
export function sourcesOf(
  populations: Populations,
  named: readonly string[],
  subject: string,
  isUsable: (sample: number) => boolean = () => true,
): Sources {
  requirePopulations(populations, 2, subject);
  const apart = named.map((name) => populationNamed(populations, name, 'unknown'));
  const sizes = membersOf(populations).map((members) => members.filter(isUsable).length);
  const [names, unknown, small]: string[][] = [[], [], []];
  const places = populations.names.map((name, at) => {
    if (apart.includes(at) || NO_ORIGIN.test(name)) unknown.push(name);
    else if (sizes[at] < FEWEST_MEMBERS) small.push(`${name} (${sizes[at]})`);
    else return names.push(name) - 1;
    return UNLABELLED;
  });
  if (names.length < 2) {
    const reasons = [
      `${subject} needs at least two populations of ${FEWEST_MEMBERS} or more samples with calls.`,
      small.length > 0 && `There are fewer of ${firstFew(small)}.`,
      unknown.length > 0 && `The samples of ${firstFew(unknown)} are of unknown origin.`,
    ];
    throw dataError(reasons.filter(Boolean).join(' '), { parameter: 'pops' });
  }
  const ofSample = populations.ofSample.map((at, sample) => (isUsable(sample) ? (places[at] ?? at) : UNLABELLED));
  return { names, ofSample, labelled: true, unknown, small };
}

/** Where one sample goes. */
export interface Placement {
  group: number;
  /** The probability of each group. */
  shares: number[];
}

export function placementFrom(logWeights: readonly number[]): Placement {
  const group = maxIndex(logWeights);
  const weights = logWeights.map((weight) => Math.exp(weight - logWeights[group]));
  const total = sum(weights);
  return { group, shares: weights.map((weight) => weight / total) };
}

export interface Success {
  /** As `counts[true group][assigned group]`. */
  counts: number[][];
  samples: number;
  right: number;
  /** The share that the same assignments would get right if the labels were shuffled. */
  chance: number;
  beatsChance: boolean;
}

/** In standard errors. Samples that are left out in turn are not independent, so two would be too few. */
const BEYOND_CHANCE = 3;

/** Chance and its variance are those of Cohen's kappa. */
export function successOf({ names, ofSample }: Populations, placed: readonly (Placement | undefined)[]): Success {
  const counts = names.map(() => names.map(() => 0));
  for (const [sample, own] of ofSample.entries()) {
    const placement = placed[sample];
    if (own !== UNLABELLED && placement) counts[own][placement.group]++;
  }
  const [samples, right] = [sum(counts.flat()), sum(counts, (row, own) => row[own])];
  const margins = counts.map((row, at) => [sum(row) / samples, sum(counts, (each) => each[at]) / samples]);
  const chance = sum(margins, ([from, to]) => from * to);
  const variance = samples * (chance + chance ** 2 - sum(margins, ([from, to]) => from * to * (from + to)));
  const beatsChance = right - samples * chance > BEYOND_CHANCE * Math.sqrt(Math.max(variance, 1e-9));
  return { counts, samples, right, chance, beatsChance };
}
