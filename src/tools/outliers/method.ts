/** OutFLANK (Whitlock and Lotterhos 2015): the neutral distribution of FST is fitted to the middle of the observed one. */
import type { AlleleCounts } from '../../core/genotypes/allele-counts.kernel.ts';

export const LEAST_HETEROZYGOSITY = 0.1;
export const TRIMMED = 0.05;

export interface FstTerms {
  /** NaN for a SNP that is not tested. */
  fst: Float64Array;
  denominators: Float64Array;
}

/** Weir and Cockerham's FST without its correction for sample size, so that it is never negative. */
export function uncorrectedFst(populations: readonly AlleleCounts[]): FstTerms {
  const { snpCount } = populations[0];
  const [fst, denominators] = [new Float64Array(snpCount).fill(Number.NaN), new Float64Array(snpCount)];
  for (let snp = 0; snp < snpCount; snp++) {
    let called = 0;
    let total = 0;
    let sizeSquares = 0;
    let copies = 0;
    let squares = 0;
    for (let at = 0; at < populations.length; at++) {
      const size = populations[at].alleles[snp];
      if (size === 0) continue;
      called++;
      total += size;
      sizeSquares += size * size;
      copies += populations[at].copies2[snp];
      squares += populations[at].copies2[snp] ** 2 / size;
    }
    const p = copies / total;
    if (called < 2 || 2 * p * (1 - p) < LEAST_HETEROZYGOSITY) continue;
    const between = Math.max(0, squares - copies * p);
    const among = between / (total - sizeSquares / total);
    denominators[snp] = among + p * (1 - p) - between / total;
    fst[snp] = among / denominators[snp];
  }
  return { fst, denominators };
}

const [LEAST_FREEDOM, MOST_FREEDOM] = [0.05, 10_000];
const STEPS = 1000;

/**
 * The ν of highest likelihood, where νx is χ²(ν) and x is seen only from `low` to `high`. The density of ln x is in
 * proportion to exp(νt/2) with t = ln x − x, so ν is where the expected t is the observed mean.
 */
export function fitFreedom(meanT: number, low: number, high: number): number {
  const ts = new Float64Array(STEPS + 1).map((_, step) => {
    const x = low * (high / low) ** (step / STEPS);
    return Math.log(x) - x;
  });
  const top = Math.max(...ts);
  let [from, to] = [LEAST_FREEDOM, MOST_FREEDOM];
  while (to / from > 1 + 1e-9) {
    const freedom = Math.sqrt(from * to);
    let [weights, total] = [0, 0];
    for (let step = 0; step <= STEPS; step++) {
      const simpson = step % STEPS === 0 ? 1 : 2 + 2 * (step % 2);
      const weight = simpson * Math.exp((freedom / 2) * (ts[step] - top));
      weights += weight;
      total += weight * ts[step];
    }
    if (total / weights < meanT) from = freedom;
    else to = freedom;
  }
  return from;
}
