import { dataError } from '../../core/errors.ts';
import { membersOf } from '../../core/genotypes/populations.ts';
import { firstFew, grouped, rounded } from '../../core/text/phrases.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import type { Job } from '../../jobs/job.ts';

export interface Population {
  name: string;
  members: number[];
}

/** Below this, chance alone gives unlinked SNPs a mean r² of about 0.1 or more. */
export const FEW_SAMPLES = 10;
const MISLEADING_RATIO = 1.5;
/** A difference in 1/n that would show between the tails of two curves. */
const MISLEADING_BIAS = 0.002;

function withSizes(populations: readonly Population[]): string {
  return firstFew(populations.map(({ name, members }) => `${name} (${grouped(members.length)})`));
}

/** The populations in which LD can be measured. */
export function measurablePopulations(job: Job, dataset: Dataset): Population[] {
  const all = membersOf(dataset.populations).map((members, index) => ({
    name: dataset.populations.names[index],
    members,
  }));
  const usable = all.filter(({ members }) => members.length >= 2);
  if (usable.length === 0) {
    throw dataError(`too few samples: LD needs at least 2 in a population, and there is only 1 in ${withNames(all)}.`, {
      file: dataset.origins[0].path,
    });
  }
  const single = all.filter(({ members }) => members.length < 2);
  if (single.length > 0)
    job.check({
      code: 'small-samples',
      level: 'warning',
      seen: `Too few samples: left out ${withNames(single)}, with only 1. LD needs at least 2.`,
    });
  const small = usable.filter(({ members }) => members.length < FEW_SAMPLES);
  if (small.length > 0) {
    job.check({
      code: 'small-samples',
      level: 'warning',
      seen: `Too few samples to trust LD in ${withSizes(small)}: below ${FEW_SAMPLES}, much of r² and |D'| is chance.`,
    });
  }
  return usable;
}

function withNames(populations: readonly Population[]): string {
  return firstFew(populations.map(({ name }) => name));
}

/** Chance adds about 1/n to mean r², n counting chromosomes where they are phased and samples where not. */
export function warnOfUnequalSizes(job: Job, populations: readonly Population[], phased: boolean): void {
  const bySize = populations.toSorted((a, b) => a.members.length - b.members.length);
  const [smallest, largest] = [bySize[0], bySize[bySize.length - 1]];
  const [few, many] = [smallest.members.length, largest.members.length];
  const bias = (1 / few - 1 / many) / (phased ? 2 : 1);
  if (many < few * MISLEADING_RATIO || bias < MISLEADING_BIAS) return;
  job.check({
    code: 'unequal-samples',
    level: 'warning',
    seen: `Sample sizes differ, from ${withSizes([smallest])} to ${withSizes([largest])}.`,
    effect: `That alone raises mean r² in ${smallest.name} by about ${rounded(bias, 1)}, and |D'| by more.`,
    advice: `To compare the curves, first draw equal samples with peas sample --per-pop ${few}.`,
  });
}
