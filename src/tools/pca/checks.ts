import type { Eigenpair } from '../../core/linalg/lanczos.ts';
import { counted, firstFew, rounded } from '../../core/text/phrases.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import type { Job } from '../../jobs/job.ts';
import { checkLinkage, checkMissingCalls, correlation, missingShares } from '../../steps/structure/checks.ts';
import type { StoredCalls } from '../../steps/structure/store-calls.ts';

/** An axis follows missingness from this correlation on, if chance cannot explain it and the shares differ enough. */
const FOLLOWS_MISSING = { r: 0.5, z: 4, range: 0.05 };

function checkMissingnessAxes(job: Job, stored: StoredCalls, samples: number[], components: Eigenpair[]): void {
  const all = missingShares(stored);
  const shares = Float64Array.from(samples, (sample) => all[sample]);
  const sorted = shares.toSorted();
  if (sorted[sorted.length - 1] - sorted[0] < FOLLOWS_MISSING.range) return;
  const least = Math.max(FOLLOWS_MISSING.r, Math.tanh(FOLLOWS_MISSING.z / Math.sqrt(samples.length - 3)));
  const following = components
    .map(({ vector }, axis) => ({ axis, r: correlation(vector, shares) }))
    .filter(({ r }) => Math.abs(r) > least)
    .map(({ axis, r }) => `PC${axis + 1} (r = ${rounded(r, 2)})`);
  if (following.length === 0) return;
  job.check({
    code: 'axis-follows-missing',
    level: 'warning',
    seen: `${firstFew(following)} ${following.length === 1 ? 'follows' : 'follow'} each sample's share of missing calls.`,
    effect: 'Such an axis may show batches or DNA quality, and not ancestry.',
    advice: 'See whether it stays with well-called SNPs only (peas filter --geno 0.02).',
  });
}

/** A haploid scatters twice as widely about its population's frequencies as a diploid does. */
function checkMixedPloidy(job: Job, { samples }: Dataset, { haploid, file }: StoredCalls, reference: number[]): void {
  const haploids = reference.filter((sample) => haploid[sample] > file.snpCount / 4);
  if (haploids.length === 0 || haploids.length === reference.length) return;
  const names = firstFew(haploids.map((sample) => samples[sample].name));
  job.check({
    code: 'haploid',
    level: 'warning',
    seen: `${counted(haploids.length, 'sample is', 'samples are')} haploid at many SNPs, and the others are not: ${names}.`,
    effect: 'Haploids weigh more in the PCA, lie farther out, and can take later axes for themselves.',
    advice:
      'Leave out the sex chromosomes (--autosomes), or give the haploids a population of their own and --project it.',
  });
}

interface Pca {
  /** The samples that found the axes. */
  reference: number[];
  components: Eigenpair[];
  coordinates: (number[] | undefined)[];
  pruned: boolean;
}

export function checkPca(job: Job, dataset: Dataset, stored: StoredCalls, pca: Pca): void {
  const { reference, components, coordinates, pruned } = pca;
  if (reference.length < coordinates.length) {
    job.check({
      code: 'projected',
      level: 'note',
      seen: 'Projected samples lie closer to the centre than they would as part of the PCA, most of all on later axes.',
    });
  }
  const unplaced = dataset.samples.filter((_, sample) => !coordinates[sample]).map(({ name }) => name);
  if (unplaced.length > 0) {
    const subject = counted(unplaced.length, 'sample has', 'samples have');
    const seen = `${subject} too few calls to be placed by the PCA: ${firstFew(unplaced)}.`;
    job.check({ code: 'missing-calls', level: 'warning', seen, effect: 'The coordinates are NA.' });
  }
  if (!pruned) checkLinkage(job, stored.file, reference, 'An axis of the PCA may then show one region, not ancestry.');
  const pulled = 'The PCA pulls such samples towards the centre, where they look admixed.';
  checkMissingCalls(job, dataset, stored, reference, pulled);
  checkMissingnessAxes(job, stored, reference, components);
  checkMixedPloidy(job, dataset, stored, reference);
}
