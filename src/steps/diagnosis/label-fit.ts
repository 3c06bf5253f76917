/** Finds the samples that lie among the members of another population than their own. */

import { type Assignment, membersByLabel } from '../../core/genotypes/populations.ts';
import { median, robustDeviation } from './spread.ts';

/** A smaller population has no centre to speak of. */
const FEWEST_MEMBERS = 4;
/** In standard deviations along the line between two centres: of a sample from its population, and of the two. */
const [STANDING_OUT, APART] = [4, 4];
/** Over the number of SNPs, how far one fixed difference sets two populations apart on that line. */
const ONE_SNP = 2;

/**
 * Each sample's distance to each population's centre, at `sample * populations + population`: its mean distance to the
 * members, less half of their mean distance to one another. Without that half, a population of little diversity would
 * seem near to everyone. A sample is never compared with itself.
 */
function distancesToCentres(distances: ArrayLike<number>, populationOf: Int32Array, populations: number): Float64Array {
  const [sums, counts] = [0, 1].map(() => new Float64Array(populationOf.length * populations));
  const [withinSums, withinCounts] = [0, 1].map(() => new Float64Array(populations));
  const add = (sample: number, population: number, distance: number): void => {
    if (population < 0) return;
    sums[sample * populations + population] += distance;
    counts[sample * populations + population]++;
  };
  for (let first = 1, pair = 0; first < populationOf.length; first++) {
    for (let second = 0; second < first; second++) {
      const distance = distances[pair++];
      if (!Number.isFinite(distance)) continue;
      add(first, populationOf[second], distance);
      add(second, populationOf[first], distance);
      if (populationOf[first] < 0 || populationOf[first] !== populationOf[second]) continue;
      withinSums[populationOf[first]] += distance;
      withinCounts[populationOf[first]]++;
    }
  }
  return sums.map((sum, at) => {
    const population = at % populations;
    const own = Number(populationOf[Math.floor(at / populations)] === population);
    return sum / counts[at] - (withinSums[population] - own * sum) / (withinCounts[population] - own * counts[at]) / 2;
  });
}

/**
 * For each sample the population that it looks like, where that is not its own. It must be nearer to that one's centre,
 * and, on the line between the two, nearer to its members than to its own, from which it stands out. So populations
 * that the data cannot tell apart give no answer.
 */
export function likelierLabels(
  distances: ArrayLike<number>,
  assigned: Assignment,
  snpCount: number,
): (string | undefined)[] {
  const groups = [...membersByLabel(assigned)]
    .map(([name, all]) => ({ name, members: all.filter((sample) => !assigned.leftOut.has(sample)) }))
    .filter(({ name, members }) => name !== undefined && members.length >= FEWEST_MEMBERS);
  const populationOf = new Int32Array(assigned.labels.length).fill(-1);
  for (const [population, { members }] of groups.entries()) for (const each of members) populationOf[each] = population;
  const toCentres = distancesToCentres(distances, populationOf, groups.length);
  const toCentre = (sample: number, population: number): number => toCentres[sample * groups.length + population];

  return Array.from(populationOf, (own, sample) => {
    if (own < 0) return undefined;
    const nearest = groups.reduce(
      (best, _, each) => (toCentre(sample, each) < toCentre(sample, best) ? each : best),
      own,
    );
    if (nearest === own) return undefined;
    const place = (member: number): number => toCentre(member, nearest) - toCentre(member, own);
    const placesIn = (population: number): number[] =>
      groups[population].members.filter((member) => member !== sample).map(place);
    const [ours, theirs] = [placesIn(own), placesIn(nearest)];
    const [gap, apart] = [median(ours) - place(sample), median(ours) - median(theirs)];
    const isClear = (deviation: number): boolean => gap > STANDING_OUT * deviation && apart > APART * deviation;
    // The scatter within two small populations can be low by chance, so that within all must agree.
    const fits =
      gap > apart / 2 &&
      // Populations with next to no variation have no scatter, and a single SNP would decide.
      isClear(ONE_SNP / snpCount) &&
      isClear(robustDeviation(ours, theirs)) &&
      isClear(robustDeviation(...[...groups.keys()].map(placesIn)));
    return fits ? groups[nearest].name : undefined;
  });
}
