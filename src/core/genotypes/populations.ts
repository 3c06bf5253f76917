import { group } from 'd3-array';
import { usageError } from '../errors.ts';
import { firstFew, quoted } from '../text/phrases.ts';

export const UNLABELLED = -1;

export interface Populations {
  /** In the order in which they first appear among the samples. */
  names: string[];
  /** For each sample an index into `names`, or UNLABELLED. */
  ofSample: Int32Array;
  /** False when nothing named any, and all samples stand in the one population ALL. */
  labelled: boolean;
  /** A project has set the order of `names`, which then holds for any choice of samples. */
  ordered?: boolean;
}

/** An accent may be stored as one character or as two. Both are one name, spelled as it first was. */
export function populationsFromLabels(labels: readonly (string | undefined)[]): Populations {
  const indexes = new Map<string, number>();
  const names: string[] = [];
  const ofSample = Int32Array.from(labels, (label) => {
    if (label === undefined) return UNLABELLED;
    const key = label.normalize('NFC');
    if (!indexes.has(key)) indexes.set(key, names.push(label) - 1);
    return indexes.get(key) as number;
  });
  return { names, ofSample, labelled: true };
}

/** The index of the population that a flag names. */
export function populationNamed({ names, labelled }: Populations, name: string, flag: string): number {
  const index = names.findIndex((each) => each.normalize('NFC') === name.normalize('NFC'));
  if (index >= 0) return index;
  const known = labelled ? `The data has ${firstFew(names, 12)}.` : 'Name the populations with --pops FILE.';
  const comma = names.some((each) => each.includes(',')) ? " In a list, write a name's own comma as in 'A\\,B'." : '';
  throw usageError(`--${flag}: there is no population ${quoted(name)}. ${known}${comma}`, { parameter: flag });
}

/** Joins again the items of a list that are no names alone, but are one with the commas between them. */
export function withCommasRestored(items: readonly string[], names: readonly string[]): string[] {
  const keyOf = (name: string): string => name.normalize('NFC').replace(/\s*,\s*/g, ',');
  const known = new Map(names.map((name) => [keyOf(name), name]));
  const restored: string[] = [];
  for (let first = 0, end = 1; first < items.length; first = end++) {
    const runs = [4, 3, 2].map((length) => items.slice(first, first + length));
    const run = runs.find((each) => known.has(keyOf(each.join())) && each.some((item) => !known.has(keyOf(item))));
    restored.push(run ? (known.get(keyOf(run.join())) as string) : items[first]);
    if (run) end = first + run.length;
  }
  return restored;
}

export function onePopulation(sampleCount: number): Populations {
  return { names: ['ALL'], ofSample: new Int32Array(sampleCount), labelled: false };
}

export function populationOf({ names, ofSample }: Populations, sample: number): string | undefined {
  return names[ofSample[sample]];
}

/** The sample indexes of each population. */
export function membersOf({ names, ofSample }: Populations): number[][] {
  const members = names.map((): number[] => []);
  ofSample.forEach((population, sample) => {
    if (population !== UNLABELLED) members[population].push(sample);
  });
  return members;
}

/** Populations that lose all their samples are gone from the result. */
export function populationsAmong(populations: Populations, samples: readonly number[]): Populations {
  const labels = samples.map((sample) => populationOf(populations, sample));
  const among = { ...populationsFromLabels(labels), labelled: populations.labelled };
  return populations.ordered ? inOrder(among, populations.names) : among;
}

/** Those that `order` does not name come last. */
export function inOrder(populations: Populations, order: readonly string[]): Populations {
  const present = new Set(populations.names);
  const names = [...new Set([...order, ...present])].filter((name) => present.has(name));
  const places = populations.names.map((name) => names.indexOf(name));
  return { ...populations, names, ofSample: populations.ofSample.map((at) => places[at] ?? at), ordered: true };
}

/** The population of each sample, by name, and the samples that do not count. */
export interface Assignment {
  labels: readonly (string | undefined)[];
  leftOut: ReadonlySet<number>;
}

/** The samples of each population, in the order in which the populations first appear. */
export function membersByLabel({ labels }: Pick<Assignment, 'labels'>): Map<string | undefined, number[]> {
  return group(labels.keys(), (sample) => labels[sample]);
}
