/** How many principal components stand above the noise: the Tracy-Widom test (Patterson, Price and Reich 2006). */
import { range, sum } from 'd3-array';
import { addMultiple, dot, type Eigenpair } from '../../core/linalg/vectors.ts';
import { randomStream } from '../../core/resampling/random.ts';
import type { Job } from '../../jobs/job.ts';
import { findComponents, type Genotypes, timesCovariance, totalVariance } from './components.ts';

/** The upper 1% point of the distribution. */
const CRITICAL = 2.0234;
/** With fewer eigenvalues left the test does not hold, and EIGENSOFT gives none. */
const FEWEST_LEFT = 10;
/** So many are sought only where the first few all pass. */
export const MOST_TESTED = 22;
const FIRST_TESTED = 10;
const TOLERANCE = 3e-3;
/** Exact up to this many samples. With more, the statistic has an error of about 0.3, beside its own spread of 1.3. */
const PROBES = 240;
const PROBES_AT_ONCE = 48;

/** The statistic of each leading eigenvalue, given the number, the sum and the sum of squares of all of them. */
export function tracyWidom(leading: readonly number[], all: { count: number; sum: number; squares: number }): number[] {
  let { count, sum: total, squares } = all;
  return leading.slice(0, Math.max(0, count - FEWEST_LEFT + 1)).map((value) => {
    // The number of independent SNPs that would spread the eigenvalues so.
    const snps = ((count + 2) * total ** 2) / (count * squares - total ** 2);
    const [one, other] = [Math.sqrt(Math.max(snps, count) - 1), Math.sqrt(Math.min(snps, count))];
    const scaled = (snps * count * value) / total;
    [count, total, squares] = [count - 1, total - value, squares - value ** 2];
    return (scaled - (one + other) ** 2) / ((one + other) * Math.cbrt(1 / one + 1 / other));
  });
}

/**
 * Σλ² over the eigenvalues beyond `found`, whose mean is known. That needs only Σ |(C − mean)z|² over vectors z that
 * share out the samples, with random signs (Hutchinson 1989).
 */
async function squaresBeyond(job: Job, genotypes: Genotypes, found: Eigenpair[], mean: number): Promise<number> {
  const size = genotypes.samples.length;
  const known = [new Float64Array(size).fill(size ** -0.5), ...found.map(({ vector }) => vector)];
  const beyond = (vector: Float64Array): Float64Array => {
    for (const unit of known) addMultiple(vector, -dot(vector, unit), unit);
    return vector;
  };
  const [random, count] = [randomStream(0, 'tracy-widom'), Math.min(PROBES, size)];
  let spread = 0;
  for (let first = 0; first < count; first += PROBES_AT_ONCE) {
    await job.progress('Testing the axes', first / count);
    const probes = range(first, Math.min(count, first + PROBES_AT_ONCE)).map((probe) =>
      beyond(new Float64Array(size).map((_, at) => (at % count === probe ? Math.sign(random.fraction() - 0.5) : 0))),
    );
    for (const [at, product] of (await timesCovariance(job, genotypes, probes)).entries()) {
      addMultiple(beyond(product), -mean, probes[at]);
      spread += dot(product, product);
    }
  }
  return spread + (size - known.length) * mean ** 2;
}

/**
 * The leading axes, and how many pass the test at 0.01: one fewer than the populations. Relatives and
 * LD add to them. Null for under 11 samples or SNPs. No more than `MOST_TESTED` are tested.
 */
export async function testComponents(
  job: Job,
  genotypes: Genotypes,
): Promise<{ found: Eigenpair[]; significant: number } | null> {
  const count = genotypes.samples.length - 1;
  if (Math.min(count, genotypes.file.snpCount - 1) < FEWEST_LEFT) return null;
  const total = totalVariance(genotypes);
  let [found, significant]: [Eigenpair[], number] = [[], 0];
  for (const sought of count < PROBES ? [MOST_TESTED] : [FIRST_TESTED, MOST_TESTED]) {
    const options = { tolerance: TOLERANCE, label: 'Finding the axes' };
    found = await findComponents(job, genotypes, Math.min(sought, count - FEWEST_LEFT + 1), options);
    const leading = found.map(({ value }) => value);
    const rest = await squaresBeyond(job, genotypes, found, (total - sum(leading)) / (count - found.length));
    const statistics = tracyWidom(leading, { count, sum: total, squares: sum(leading, (value) => value ** 2) + rest });
    significant = [...statistics, 0].findIndex((statistic) => !(statistic > CRITICAL));
    if (significant < sought) break;
  }
  return { found, significant };
}

export async function significantComponents(job: Job, genotypes: Genotypes): Promise<Eigenpair[] | null> {
  const test = await testComponents(job, genotypes);
  return test?.found.slice(0, test.significant) ?? null;
}
