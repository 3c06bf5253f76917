/**
 * Effective size from the LD between unlinked SNPs (Waples 2006; Waples & Do 2008), with the jackknife over samples of
 * Jones, Ovenden & Wang (2016), as NeEstimator makes them.
 */
import { deviation, sum } from 'd3-array';
import { chiSquareQuantile } from '../../core/resampling/distributions.ts';

export const MATINGS = ['random', 'monogamy'] as const;
export type Mating = (typeof MATINGS)[number];

/** Sums over pairs of SNPs. */
export interface PairSums {
  /** By the number S of samples called at both SNPs: the pairs, and their r². */
  pairs: Float64Array;
  r2: Float64Array;
  /** By sample: how ΣS² and ΣS²r² change when it is left out. */
  weightChanges: Float64Array;
  r2Changes: Float64Array;
}

export interface Estimate {
  pairs: number;
  r2: number;
  /** From sampling alone. */
  expected: number;
  /** Infinite where sampling explains all the LD. */
  ne: number;
  low: number;
  high: number;
}

/** Waples fitted other curves below this many samples. */
export const SMALL_SAMPLE = 30;
/** The plain jackknife overstates the standard error of mean r² by about the inverse of this. */
const JACKKNIFE_SHRINKAGE = 0.84;
const CURVES: Record<Mating, Record<'small' | 'large', [linear: number, quadratic: number]>> = {
  random: { small: [0.308, 2.08], large: [1 / 3, 2.76] },
  monogamy: { small: [0.618, 5.24], large: [2 / 3, 7.2] },
};

function expectedR2(samples: number): number {
  return samples >= SMALL_SAMPLE ? 1 / samples + 3.19 / samples ** 2 : 0.0018 + 0.907 / samples + 4.44 / samples ** 2;
}

export function sizeFrom(excess: number, samples: number, mating: Mating): number {
  if (excess <= 0) return Number.POSITIVE_INFINITY;
  const [linear, quadratic] = CURVES[mating][samples >= SMALL_SAMPLE ? 'large' : 'small'];
  return (linear + Math.sqrt(Math.max(0, linear ** 2 - quadratic * excess))) / (2 * excess);
}

/** What is left of Ne where some pairs share one of so many chromosomes (Waples, Larson & Waples 2016). */
export function linkageBias(chromosomes: number): number {
  return Math.min(1, 0.098 + 0.219 * Math.log(chromosomes));
}

export function estimateSize({ pairs, r2, weightChanges, r2Changes }: PairSums, mating: Mating): Estimate {
  const sizes = [...pairs.keys()].filter((size) => pairs[size] > 0);
  const count = sum(pairs);
  const harmonic = count / sum(sizes, (size) => pairs[size] / size);
  const weighted = (weight: (size: number) => number): { total: number; mean: number; expected: number } => {
    const total = sum(sizes, (size) => weight(size) * pairs[size]);
    const mean = sum(sizes, (size) => weight(size) * r2[size]) / total;
    return { total, mean, expected: sum(sizes, (size) => weight(size) * pairs[size] * expectedR2(size)) / total };
  };
  const first = weighted((size) => size ** 2);
  const rough = sizeFrom(first.mean - first.expected, harmonic, mating);
  // Where drift outweighs sampling, a pair with fewer calls is worth nearly as much as a complete one.
  const { mean, expected } = Number.isFinite(rough) ? weighted((size) => (size / (size + 3 * rough)) ** 2) : first;

  const without = Array.from(
    r2Changes,
    (change, at) => (first.total * first.mean + change) / (first.total + weightChanges[at]),
  );
  const error = (JACKKNIFE_SHRINKAGE * (deviation(without) ?? 0) * (without.length - 1)) / Math.sqrt(without.length);
  const freedom = Math.max(1, Math.min(count, Math.round(2 * (sum(without) / without.length / error) ** 2) || 1));
  const limit = (below: number): number => (freedom * mean) / chiSquareQuantile(below, freedom);
  const [ne, low, high] = [mean, limit(0.025), limit(0.975)].map((value) =>
    sizeFrom(value - expected, harmonic, mating),
  );
  return { pairs: count, r2: mean, expected, ne, low, high };
}
