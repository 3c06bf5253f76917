/** Spectra and θ take the called alleles for a random sample, which a filter on frequency spoils. */
import { BY_POPULATION, EXPECTED_SINGLETONS, SEGREGATING, SINGLETONS } from '../../core/genotypes/frequency-screen.ts';
import { percent } from '../../core/text/phrases.ts';
import type { Job } from '../../jobs/job.ts';

const HIGH_INBREEDING = 0.3;
/** With fewer expected, chance could explain a deficit. */
const ENOUGH_EXPECTED = 30;
/** Of the singletons of a population of constant size. Growth makes more; only a severe bottleneck makes so few. */
const SCARCE = 0.5;

/** Inbreeding makes singletons scarce too, and has a check of its own. */
function areAllInbred(screen: Float64Array): boolean {
  for (let at = BY_POPULATION; at < screen.length; at += 2)
    if (screen[at] > (1 - HIGH_INBREEDING) * screen[at + 1]) return false;
  return true;
}

export function checkSingletons(job: Job, screen: Float64Array, effect: string): void {
  const [segregating, singletons, expected] = [SEGREGATING, SINGLETONS, EXPECTED_SINGLETONS].map((at) => screen[at]);
  if (expected < ENOUGH_EXPECTED || singletons >= SCARCE * expected || areAllInbred(screen)) return;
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
