/** The samples of several inputs: who is who, and in which population. */
import type { Check } from '../checks.ts';
import type { Input } from '../formats/detect.ts';
import { onePopulation, type Populations, populationsFromLabels } from '../genotypes/populations.ts';
import { checkSamples, type Sample } from '../genotypes/samples.ts';
import { counted, firstFew } from '../text/phrases.ts';
import { distinctNames, populationNameOf } from './file-names.ts';

/** Inputs that have the same samples, in any order. */
export interface SampleGroup {
  inputs: number[];
  /** In the order of the group's first input. */
  samples: number[];
}

export interface Roster {
  /** Each once, in order of first appearance. */
  samples: Sample[];
  populations: Populations;
  groups: SampleGroup[];
  /** For each input its group, and the columns that put its samples in the group's order, unless they are in it. */
  places: { group: number; columns?: number[] }[];
  /** Says how samples were told apart, where different ones had one name. */
  renaming?: Check;
}

type Label = (sample: Sample, input: Input) => string | undefined;

/** Programs that have no family to give write 0 or the sample's own ID. */
const familyOf: Label = ({ pedigree }) =>
  pedigree && pedigree.family !== '0' && pedigree.family !== pedigree.individual ? pedigree.family : undefined;
const listedPopulationOf: Label = (_, { population }) => population;

/** The names that stand with two labels. */
function clashes(inputs: readonly Input[], nameOf: (sample: Sample) => string, labelOf: Label): string[] {
  const labels = new Map<string, string>();
  const clashing = new Set<string>();
  for (const input of inputs) {
    for (const sample of input.source.samples) {
      const [name, label] = [nameOf(sample), labelOf(sample, input)];
      if (label === undefined) continue;
      if (!labels.has(name)) labels.set(name, label);
      else if (labels.get(name) !== label) clashing.add(name);
    }
  }
  return [...clashing];
}

function repeatedIds(names: string[], under: string, form: string): Check {
  return {
    code: 'repeated-id',
    level: 'warning',
    seen: `${counted(names.length, 'sample ID stands', 'sample IDs stand')} in different ${under}: ${firstFew(names)}.`,
    effect: `They are taken as different individuals, and samples are named ${form}. One individual that is in two files then counts twice.`,
    advice: `If they are the same individuals, make the files agree on their ${under}, or leave one copy out with --remove.`,
  };
}

/** The samples of each input, renamed where a family or a listed population shows that one name means two. */
function identify(inputs: readonly Input[]): { lists: Sample[][]; renaming?: Check } {
  const individual = ({ name, pedigree }: Sample): string => pedigree?.individual ?? name;
  const renamed = (nameOf: (sample: Sample, input: Input) => string): Sample[][] =>
    inputs.map((input) => input.source.samples.map((sample) => ({ ...sample, name: nameOf(sample, input) })));
  const inFamilies = inputs.length > 1 ? clashes(inputs, individual, familyOf) : [];
  if (inFamilies.length > 0) {
    const lists = renamed(({ name, pedigree }) => (pedigree ? `${pedigree.family}_${pedigree.individual}` : name));
    return { lists, renaming: repeatedIds(inFamilies, 'families', 'FID_IID') };
  }
  const inPopulations = clashes(inputs, ({ name }) => name, listedPopulationOf);
  if (inPopulations.length > 0) {
    const lists = renamed(({ name }, { population }) => (population ? `${population}_${name}` : name));
    return { lists, renaming: repeatedIds(inPopulations, 'populations', 'POPULATION_NAME') };
  }
  return { lists: inputs.map(({ source }) => source.samples) };
}

/** Labels that the inputs give come first; else inputs with different samples are one population each. */
function populationsOf(inputs: readonly Input[], groups: SampleGroup[], stated: (string | undefined)[]): Populations {
  if (groups.length === 1) return stated.some(Boolean) ? populationsFromLabels(stated) : onePopulation(stated.length);
  const paths = groups.map((group) => group.inputs.map((input) => inputs[input].source.origin.path));
  const names = distinctNames(
    paths.map(populationNameOf),
    paths.map(([first]) => first),
  );
  const labels = [...stated];
  for (const [group, { samples }] of groups.entries()) for (const sample of samples) labels[sample] ??= names[group];
  return populationsFromLabels(labels);
}

/** A sample of the roster, and its column in one input. */
type Member = [sample: number, column: number];

export function groupInputs(
  inputs: readonly Member[][],
  columnCounts: readonly number[],
): Pick<Roster, 'groups' | 'places'> {
  const groups: SampleGroup[] = [];
  const groupNumbers = new Map<string, number>();
  const places = inputs.map((members, input) => {
    const samples = members.map(([sample]) => sample);
    const key = Uint32Array.from(samples).sort().join();
    const group = groupNumbers.get(key) ?? groups.push({ inputs: [], samples }) - 1;
    groupNumbers.set(key, group);
    groups[group].inputs.push(input);
    const order = groups[group].samples;
    const isWhole = members.length === columnCounts[input];
    if (isWhole && order.every((sample, column) => sample === samples[column])) return { group };
    const columnOf = new Map(members);
    return { group, columns: order.map((sample) => columnOf.get(sample) as number) };
  });
  return { groups, places };
}

export function rosterOf(inputs: readonly Input[]): Roster {
  const { lists, renaming } = identify(inputs);
  const samples: Sample[] = [];
  const stated: (string | undefined)[] = [];
  const numbers = new Map<string, number>();
  const members = lists.map((list, input) => {
    if (renaming) checkSamples(list, { file: inputs[input].source.origin.path });
    return list.map((sample, column): Member => {
      const number = numbers.get(sample.name) ?? samples.length;
      numbers.set(sample.name, number);
      samples[number] = samples[number] ? { ...sample, ...samples[number] } : sample;
      stated[number] ??= inputs[input].population ?? sample.population;
      return [number, column];
    });
  });
  const { groups, places } = groupInputs(
    members,
    lists.map(({ length }) => length),
  );
  return { samples, populations: populationsOf(inputs, groups, stated), groups, places, renaming };
}

/** For each input, its members among the `chosen` samples, which are numbered anew. */
export function chosenMembers({ groups, places }: Roster, chosen: readonly number[]): Member[][] {
  const numbers = new Map(chosen.map((sample, number) => [sample, number]));
  return places.map(({ group, columns }) =>
    groups[group].samples
      .flatMap((sample, at): Member[] =>
        numbers.has(sample) ? [[numbers.get(sample) as number, columns?.[at] ?? at]] : [],
      )
      .sort((a, b) => a[1] - b[1]),
  );
}
