/** Spectra, θ and f3 take the called alleles for a random sample. Inbreeding and frequency filters both spoil that. */
import { BY_POPULATION, EXPECTED_SINGLETONS, SEGREGATING, SINGLETONS } from '../../core/genotypes/frequency-screen.ts';
import { firstFew, percent, rounded } from '../../core/text/phrases.ts';
import type { Job } from '../../jobs/job.ts';

const HIGH_INBREEDING = 0.3;
/** With fewer expected, chance could explain a deficit. */
const ENOUGH_EXPECTED = 30;
/** Of the singletons of a population of constant size. Growth makes more; only a severe bottleneck makes so few. */
const SCARCE = 0.5;

/** Returns whether all were inbred. Populations without a name are passed over. */
export function checkInbreeding(
  job: Job,
  screen: Float64Array,
  names: readonly (string | undefined)[],
  effect: string,
): boolean {
  const inbred = names.flatMap((name, population) => {
    const [seen, expected] = screen.subarray(BY_POPULATION + 2 * population);
    const f = 1 - seen / expected;
    return name !== undefined && expected >= ENOUGH_EXPECTED && f > HIGH_INBREEDING
      ? [`${name} (F ${rounded(f, 2)})`]
      : [];
  });
  if (inbred.length === 0) return false;
  job.check({
    code: 'inbred',
    level: 'warning',
    seen: `Heterozygotes are scarce in ${firstFew(inbred)}, so a sample's two alleles are often copies of one.`,
    effect,
    advice: 'For inbred lines or haploids give --ploidy 1. If a population is a mixture of several, split it.',
  });
  return inbred.length === names.length;
}

export function checkSingletons(job: Job, screen: Float64Array, effect: string): void {
  const [segregating, singletons, expected] = [SEGREGATING, SINGLETONS, EXPECTED_SINGLETONS].map((at) => screen[at]);
  if (expected < ENOUGH_EXPECTED || singletons >= SCARCE * expected) return;
  job.check({
    code: 'frequency-filtered',
    level: 'warning',
    seen:
      `${singletons > 0 ? `Only ${percent(singletons / segregating)}` : 'None'} of the varying SNPs have an allele that is seen once, where ` +
      `${percent(expected / segregating)} would be usual. Chips and filters on frequency do that, as does a severe bottleneck.`,
    effect,
    advice: 'Use sequence data without a filter on MAF or allele count.',
  });
}
