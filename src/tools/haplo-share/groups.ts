import { dataError } from '../../core/errors.ts';
import { membersOf, type Populations } from '../../core/genotypes/populations.ts';
import { drawDistinct, randomStream } from '../../core/resampling/random.ts';
import { counted } from '../../core/text/phrases.ts';
import { poolNames } from '../../steps/populations/pools.ts';
import type { Ploidy } from '../../steps/snp-statistics/sample-calls.ts';
import type { Draw } from './kernel.ts';

export interface Group {
  name: string;
  members: number[];
}

/** A group with its chromosomes, numbered as in `Draw`. */
export interface CountedGroup extends Group {
  chromosomes: number[];
}

export function withChromosomes(groups: readonly Group[], ploidies: readonly Ploidy[]): CountedGroup[] {
  const chromosomesOf = (sample: number): number[] =>
    ploidies[sample] === 'haploid' ? [2 * sample] : [2 * sample, 2 * sample + 1];
  return groups.map((group) => ({ ...group, chromosomes: group.members.flatMap(chromosomesOf) }));
}

/** Each pool, and each population that is in none, in the order in which they first appear among the samples. */
export function groupsOf(populations: Populations, pools: readonly string[]): Group[] {
  const poolOf = poolNames(populations, pools);
  const groups = new Map<string, number[]>();
  for (const [population, members] of membersOf(populations).entries()) {
    const name = poolOf.get(populations.names[population]) ?? populations.names[population];
    groups.set(name, (groups.get(name) ?? []).concat(members));
  }
  if (groups.size < 2) {
    const advice = pools.length > 0 ? 'Pool fewer populations.' : 'Name the populations with --pops FILE.';
    throw dataError(`Haplotype sharing needs two or more groups, but there is only ${[...groups.keys()]}. ${advice}`, {
      parameter: pools.length > 0 ? 'group' : 'pops',
    });
  }
  return [...groups].map(([name, members]) => ({ name, members }));
}

function drawOf(
  groups: readonly CountedGroup[],
  choose: (chromosomes: number, group: number) => Iterable<number>,
): Draw {
  const pairs: number[] = [];
  for (const [group, { chromosomes }] of groups.entries()) {
    for (const copy of choose(chromosomes.length, group)) pairs.push(chromosomes[copy], group);
  }
  return Int32Array.from(pairs);
}

export function allChromosomes(groups: readonly CountedGroup[]): Draw {
  return drawOf(groups, (chromosomes) => Array(chromosomes).keys());
}

/** `repeats` draws of `size` chromosomes from each group, without replacement. */
export function equalDraws(groups: readonly CountedGroup[], size: number, repeats: number, seed: number): Draw[] {
  const [smallest] = groups.toSorted((a, b) => a.chromosomes.length - b.chromosomes.length);
  const most = smallest.chromosomes.length;
  if (size > most) {
    const has = `${smallest.name} has only ${counted(most, 'chromosome')}`;
    throw dataError(
      `Too few samples for --draw ${size}: ${has}. Give --draw ${most} or less, or leave it out with --pop.`,
      {
        parameter: 'draw',
      },
    );
  }
  return Array.from({ length: repeats }, (_, repeat) =>
    drawOf(groups, (chromosomes, group) =>
      drawDistinct(randomStream(seed, 'haplo-share', repeat, group), chromosomes, size),
    ),
  );
}
