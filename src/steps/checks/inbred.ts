import { membersOf, type Populations } from '../../core/genotypes/populations.ts';
import { firstFew } from '../../core/text/phrases.ts';
import type { Job } from '../../jobs/job.ts';
import { type DiversitySums, fisOf } from '../snp-statistics/kernel.ts';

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

/**
 * Warns of populations that lack heterozygotes. `diversity` holds each population's sums (`diversityOf`), and `effect`
 * says what that does to the results of the tool.
 */
export function checkInbreeding(
  job: Pick<Job, 'check'>,
  populations: Populations,
  diversity: readonly DiversitySums[],
  effect: string,
): void {
  const members = membersOf(populations);
  const inbred = diversity.flatMap((sums, population) => {
    const fis = fisOf(sums) ?? 0;
    const counts = fis > INBRED_FIS && isBeyondChance(fis, members[population].length, sums);
    return counts ? [{ name: populations.names[population], fis, hasNone: sums.observed === 0 }] : [];
  });
  if (inbred.length === 0) return;
  const code = 'inbred';
  if (diversity.every(({ observed }) => observed === 0)) {
    const advice =
      'If the samples are haploid, or one allele was drawn for each as in ancient DNA, give --ploidy 1. ' +
      'That also suits lines that are fully inbred.';
    job.check({ code, level: 'warning', seen: 'No call is heterozygous.', effect, advice });
    return;
  }
  if (!populations.labelled) {
    const [{ fis }] = inbred;
    const seen = `Heterozygotes are scarce (fis ${fis.toFixed(2)}), as in inbred lines or in a mixture of populations.`;
    const advice = 'If the samples are several populations, name them with --pops.';
    job.check(
      fis > MIXTURE_FIS ? { code, level: 'warning', seen, effect, advice } : { code, level: 'note', seen, advice },
    );
    return;
  }
  const named = inbred.toSorted((a, b) => b.fis - a.fis).map(({ name, fis }) => withFis(name, fis));
  const without = inbred.filter(({ hasNone }) => hasNone).map(({ name }) => name);
  job.check({
    code,
    level: 'warning',
    seen: `Heterozygotes are scarce in ${firstFew(named, 4)}.${without.length > 0 ? ` No call is heterozygous in ${firstFew(without)}.` : ''}`,
    effect,
    advice:
      'That is natural in selfers and inbred lines. Otherwise look for separate groups under one label, which a PCA shows, ' +
      'or for low read depth, at which heterozygotes are missed (--min-depth).',
  });
}
