import type { Check } from '../../core/checks.ts';
import { membersOf, type Populations } from '../../core/genotypes/populations.ts';
import { firstFew } from '../../core/text/phrases.ts';
import type { Job } from '../../jobs/job.ts';
import { type DiversitySums, fisOf, noDiversity } from '../snp-statistics/kernel.ts';

/** Above this fis, a population is not taken to mate at random. */
export const INBRED_FIS = 0.1;
/** Samples without labels may be a mixture of populations, which seldom reaches this. */
const MIXTURE_FIS = 0.5;
const STANDARD_ERRORS = 4;

/** "A (fis 0.95)" */
export function withFis(name: string, fis: number): string {
  return `${name} (fis ${fis.toFixed(2)})`;
}

/** With random mating, fis has a standard error near 1 / √(samples × SNPs); ΣHs counts the SNPs that say much. */
function isBeyondChance(fis: number, samples: number, { fisExpected }: DiversitySums): boolean {
  return fis > STANDARD_ERRORS / Math.sqrt(samples * 2 * fisExpected);
}

interface Group {
  /** Undefined for samples without labels. */
  name: string | undefined;
  samples: number;
  diversity: DiversitySums;
}

/** Names the groups that lack heterozygotes. `hasNone` says that no sample at all has one. */
export function inbreedingCheck(groups: readonly Group[], hasNone: boolean): Check | undefined {
  const inbred = groups
    .map((group) => ({ ...group, fis: fisOf(group.diversity) ?? 0 }))
    .filter(({ fis, samples, diversity }) => fis > INBRED_FIS && isBeyondChance(fis, samples, diversity))
    .sort((a, b) => b.fis - a.fis);
  if (inbred.length === 0) return undefined;
  const code = 'inbred';
  if (hasNone) {
    const advice =
      'If the samples are haploid, or one allele was drawn for each as in ancient DNA, give --ploidy 1. ' +
      'That also suits lines that are fully inbred.';
    return { code, level: 'warning', seen: 'No call is heterozygous.', advice, remedy: { set: { ploidy: 1 } } };
  }
  const [{ name, fis }] = inbred;
  if (name === undefined) {
    const seen = `Heterozygotes are scarce (FIS ${fis.toFixed(2)}), as in inbred lines or in a mixture of populations.`;
    const advice = 'If the samples are several populations, name them with --pops.';
    return { code, level: fis > MIXTURE_FIS ? 'warning' : 'note', seen, advice };
  }
  const named = inbred.map((group) => `${group.name} (FIS ${group.fis.toFixed(2)})`);
  const without = inbred.flatMap((group) => (group.diversity.observed === 0 ? `${group.name}` : []));
  return {
    code,
    level: 'warning',
    seen: `Heterozygotes are scarce in ${firstFew(named, 4)}.${without.length > 0 ? ` No call is heterozygous in ${firstFew(without)}.` : ''}`,
    advice:
      'That is natural in selfers and inbred lines. Otherwise look for separate groups under one label, which a PCA shows.',
  };
}

/** The same check from each population's sums over all SNPs (`diversityOf`), for a tool that is no analysis. */
export function checkInbreeding(
  job: Pick<Job, 'check'>,
  populations: Populations,
  diversity: readonly DiversitySums[],
  effect: string,
): void {
  const groups = membersOf(populations).map(({ length }, at) => ({
    name: populations.labelled ? populations.names[at] : undefined,
    samples: length,
    diversity: diversity[at] ?? noDiversity(),
  }));
  const found = inbreedingCheck(
    groups,
    diversity.every(({ observed }) => observed === 0),
  );
  if (found) job.check(found.level === 'warning' ? { ...found, effect } : found);
}
