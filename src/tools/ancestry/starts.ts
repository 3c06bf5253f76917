/** Where a fit begins. */
import { inverse, Matrix } from 'ml-matrix';
import type { Random } from '../../core/resampling/random.ts';
import type { Job } from '../../jobs/job.ts';
import { findComponents, findLoadings } from '../../steps/components/components.ts';
import type { StoredCalls } from '../../steps/stored-calls/store-calls.ts';
import { frequencyAt, paddedSnps } from './ancestry-sweep.task.ts';
import { BOUND } from './layout.as.ts';
import { type Estimate, projectShares } from './method.ts';

/** A start needs the components only roughly, and their fit at a part of the SNPs. */
const COMPONENT_TOLERANCE = 0.02;
const MOST_SNPS = 2048;
const MOST_ROUNDS = 500;
const LEAST_MOVE = 1e-4;

/** Clips each sample's shares, and scales them to a sum of 1. */
function rescaleShares(shares: Float64Array, clusters: number): void {
  for (let first = 0; first < shares.length; first += clusters) {
    let sum = 0;
    for (let at = first; at < first + clusters; at++) {
      shares[at] = Math.min(1, Math.max(BOUND, shares[at]));
      sum += shares[at];
    }
    for (let at = first; at < first + clusters; at++) shares[at] /= sum;
  }
}

const clipped = (frequency: number): number => Math.min(1 - BOUND, Math.max(BOUND, frequency));

function estimateOf(
  snpCount: number,
  shares: Float64Array,
  clusters: number,
  frequencyOf: (snp: number, cluster: number) => number,
): Estimate {
  const frequencies = new Float32Array(paddedSnps(snpCount) * clusters).fill(0.5);
  for (let snp = 0; snp < snpCount; snp++) {
    for (let cluster = 0; cluster < clusters; cluster++)
      frequencies[frequencyAt(snp, cluster, clusters)] = clipped(frequencyOf(snp, cluster));
  }
  projectShares(shares, clusters);
  return { frequencies, shares };
}

export function randomStart({ file, frequencies }: StoredCalls, clusters: number, random: Random): Estimate {
  const shares = new Float64Array(file.sampleCount * clusters).map(() => random.fraction());
  rescaleShares(shares, clusters);
  return estimateOf(file.snpCount, shares, clusters, (snp) => frequencies[snp]);
}

/** AᵀB, for matrices of `width` columns that lie row by row. */
function crossProduct(a: Float64Array, b: Float64Array, width: number): Matrix {
  const sums = new Float64Array(width * width);
  for (let first = 0; first < a.length; first += width) {
    for (let row = 0; row < width; row++) {
      for (let column = 0; column < width; column++) sums[row * width + column] += a[first + row] * b[first + column];
    }
  }
  return Matrix.from1DArray(width, width, sums);
}

/** With F = own·otherᵀ, the X that brings X·knownᵀ closest to F: own·(otherᵀ·known)·(knownᵀ·known)⁻¹. */
function leastSquares(own: Float64Array, other: Float64Array, known: Float64Array, width: number): Float64Array {
  const normal = crossProduct(known, known, width);
  // Clusters that coincide would leave it singular.
  normal.add(Matrix.eye(width, width, 1e-9 * normal.trace()));
  const weights = Float64Array.from(crossProduct(other, known, width).mmul(inverse(normal)).to1DArray());
  const solution = new Float64Array(own.length);
  for (let first = 0; first < own.length; first += width) {
    for (let row = 0; row < width; row++) {
      for (let column = 0; column < width; column++)
        solution[first + column] += own[first + row] * weights[row * width + column];
    }
  }
  return solution;
}

/** Factors of g/2 ≈ ofSnps·ofSamplesᵀ: the mean, and up to K − 1 principal components that are not scaled. */
async function lowRankGenotypes(
  job: Job,
  { file, frequencies, squares }: StoredCalls,
  clusters: number,
): Promise<{ ofSnps: Float64Array; ofSamples: Float64Array }> {
  const genotypes = { file, frequencies, squares, samples: [...Array(file.sampleCount).keys()], scaled: false };
  const components =
    clusters > 1 ? await findComponents(job, genotypes, clusters - 1, { tolerance: COMPONENT_TOLERANCE }) : [];
  const [ofSnps, ofSamples] = [
    new Float64Array(file.snpCount * clusters),
    new Float64Array(file.sampleCount * clusters),
  ];
  for (let snp = 0; snp < file.snpCount; snp++) ofSnps[snp * clusters] = frequencies[snp];
  for (const sample of genotypes.samples) ofSamples[sample * clusters] = 1;
  if (components.length === 0) return { ofSnps, ofSamples };

  const { loadings } = await findLoadings(job, genotypes, components, {});
  components.forEach(({ value, vector }, axis) => {
    const scale = Math.sqrt(file.snpCount * value) / 2;
    for (let snp = 0; snp < file.snpCount; snp++) {
      ofSnps[snp * clusters + axis + 1] = loadings[snp * components.length + axis] * scale;
    }
    for (const sample of genotypes.samples) ofSamples[sample * clusters + axis + 1] = vector[sample];
  });
  return { ofSnps, ofSamples };
}

/** Fits P and Q in turn, by least squares, to the genotypes as their first principal components give them. */
export async function componentStart(
  job: Job,
  stored: StoredCalls,
  clusters: number,
  random: Random,
): Promise<Estimate> {
  const { ofSnps, ofSamples } = await lowRankGenotypes(job, stored, clusters);
  const step = Math.ceil(stored.file.snpCount / MOST_SNPS);
  const ofSome = ofSnps.filter((_, at) => Math.floor(at / clusters) % step === 0);
  let frequencies: Float64Array = ofSome.map(() => random.fraction());
  let shares: Float64Array = new Float64Array(ofSamples.length);
  for (let round = 0, moved = 1; round < MOST_ROUNDS && moved >= LEAST_MOVE; round++) {
    const before = shares;
    shares = leastSquares(ofSamples, ofSome, frequencies, clusters);
    rescaleShares(shares, clusters);
    frequencies = leastSquares(ofSome, ofSamples, shares, clusters).map(clipped);
    moved = Math.sqrt(shares.reduce((sum, share, at) => sum + (share - before[at]) ** 2, 0) / shares.length);
  }
  const all = leastSquares(ofSnps, ofSamples, shares, clusters);
  // At the bounds, the first Newton steps would be too short.
  return estimateOf(
    stored.file.snpCount,
    shares,
    clusters,
    (snp, cluster) => 0.9 * clipped(all[snp * clusters + cluster]) + 0.1 * stored.frequencies[snp],
  );
}
