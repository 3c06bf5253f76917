/**
 * Redundancy analysis. Y has the SNPs, scaled to SD 1, and Q is an orthonormal basis of the variables. The axes are the
 * eigenvectors of AAᵀ with A = QᵀY, and a SNP is tested by the robust distance of its loadings (Capblancq et al. 2018).
 */
import { range, sum } from 'd3-array';
import { dataError } from '../../core/errors.ts';
import { checkMemory } from '../../core/limits.ts';
import { decompose } from '../../core/linalg/lanczos.ts';
import { combination, dot, oriented, orthonormalise, withoutParts } from '../../core/linalg/vectors.ts';
import { counted } from '../../core/text/phrases.ts';
import type { Job } from '../../jobs/job.ts';
import { permutationTest } from '../../jobs/permutations.ts';
import { findScores, type Genotypes, timesCovariance } from '../../steps/components/components.ts';
import { robustDistances } from '../../steps/selection/robust-distances.ts';
import { calibrated, evenlySpaced, type SnpTest } from '../../steps/selection/significance.ts';
import { checkScoreMemory, findAxes, someSnps, type TestedSnps } from '../../steps/selection/tested-snps.ts';
import type { Design } from './design.ts';
import permutationTask from './place-permutations.task.ts';

export interface Rda {
  eigenvalues: number[];
  r2: number;
  adjustedR2: number;
  f: number;
  /** Null without permutations. */
  p: number | null;
  /** How many SNPs the permutations rest on. */
  permutedSnps: number;
  /** For each axis, the samples' scores, and its correlation with each variable. */
  scores: Float64Array[];
  correlations: number[][];
  /** The customary candidates: SNPs with a loading beyond 3 SD. */
  beyondThreeSd: number;
}

/** `closest` is the variable with which each SNP correlates most. */
export type RdaTest = SnpTest & { inflation: number; closest: Uint8Array };

/** The products cost as much as a pass for every twelve places. So many SNPs fix them well. */
const MOST_PERMUTED = { calls: 2e10, snps: 20_000 };
const PLACES_AT_ONCE = 96;
/** What is left of a unit vector below this is rounding error. */
const NOTHING_LEFT = 1e-4;

async function permutationP(
  job: Job & { seed: number },
  all: Genotypes,
  { places, groups, units }: Design,
  given: Float64Array[],
  replicates: number,
): Promise<{ p: number | null; permutedSnps: number }> {
  if (replicates === 0) return { p: null, permutedSnps: 0 };
  const [size, count] = [all.samples.length, places.length];
  const bytes = 2 * count ** 2 * (job.threads + 1);
  checkMemory(bytes, job.memoryBytes, `Permuting ${counted(count, 'place')}`, 'give --permutations 0');
  const mask = new Uint8Array(all.file.snpCount);
  const most = Math.max(MOST_PERMUTED.snps, Math.floor(MOST_PERMUTED.calls / size / count));
  for (const snp of evenlySpaced(mask.length, most)) mask[snp] = 1;
  const genotypes = await someSnps(job, all, mask, 'permuted');

  const byPlace = (vector: Float64Array): Float64Array =>
    Float64Array.from(places, (members) => members.reduce((total, sample) => total + vector[sample], 0));
  const products = new Float32Array((count * (count + 1)) / 2);
  for (let first = 0; first < count; first += PLACES_AT_ONCE) {
    await job.progress('Comparing the places', first / count);
    const indicators = places.slice(first, first + PLACES_AT_ONCE).map((members) => {
      const indicator = new Float64Array(size);
      for (const sample of members) indicator[sample] = 1;
      return withoutParts(indicator, given);
    });
    for (const [at, product] of (await timesCovariance(job, genotypes, indicators)).entries()) {
      const [place, sums] = [first + at, byPlace(withoutParts(product, given))];
      sums[place] /= 2;
      products.set(sums.subarray(0, place + 1), (place * (place + 1)) / 2);
    }
  }
  const setup = {
    products,
    sizes: Float64Array.from(places, ({ length }) => length),
    given: given.map(byPlace),
    variables: units.map((unit) => Float64Array.from(places, ([sample]) => unit[sample])),
    groups,
  };
  const [p] = await permutationTest(job, permutationTask, setup, { replicates, pairs: products.length * units.length });
  return { p, permutedSnps: genotypes.file.snpCount };
}

function basisOf({ units, titles }: Design, given: readonly Float64Array[]): Float64Array[] {
  const basis: Float64Array[] = [];
  for (const [at, unit] of units.entries()) {
    const rest = unit.slice();
    if (orthonormalise(rest, [...given, ...basis]) < NOTHING_LEFT) {
      const others = given.length > 1 ? 'the other variables and the given axes' : 'the other variables';
      throw dataError(`--env: ${titles[at]} follows wholly from ${others}. Leave it out.`, { parameter: 'env' });
    }
    basis.push(rest);
  }
  return basis;
}

function countBeyondThreeSd(count: number, width: number, read: (snp: number, row: Float64Array) => void): number {
  const [row, means, squares] = range(3).map(() => new Float64Array(width));
  for (let snp = 0; snp < count; snp++) {
    read(snp, row);
    for (let axis = 0; axis < width; axis++) {
      means[axis] += row[axis] / count;
      squares[axis] += row[axis] ** 2;
    }
  }
  const limits = squares.map((total, axis) => 3 * Math.sqrt((total - count * means[axis] ** 2) / (count - 1)));
  const isFar = (loading: number, axis: number): boolean => Math.abs(loading - means[axis]) > limits[axis];
  let beyond = 0;
  for (let snp = 0; snp < count; snp++) {
    read(snp, row);
    beyond += Number(row.some(isFar));
  }
  return beyond;
}

export async function analyseRda(
  job: Job & { seed: number },
  tested: TestedSnps,
  design: Design,
  { givenAxes, permutations }: { givenAxes: number; permutations: number },
): Promise<[Rda, RdaTest]> {
  const { squares, file } = tested.genotypes;
  const [size, count, width] = [file.sampleCount, file.snpCount, design.units.length];
  checkScoreMemory(job, tested, width + givenAxes);
  const genotypes: Genotypes = { ...tested.genotypes, scales: squares.map((total) => Math.sqrt((size - 1) / total)) };
  const given: Float64Array[] = [new Float64Array(size).fill(size ** -0.5)];
  for (const { vector } of givenAxes > 0 ? await findAxes(job, genotypes, givenAxes, given) : []) given.push(vector);
  const basis = basisOf(design, given);
  const vectors = [...basis, ...given.slice(1)];
  const scores = await findScores(job, genotypes, vectors, 'Regressing the SNPs');

  const stride = vectors.length;
  const covariance = range(width).map((row) => new Float64Array(row + 1));
  let ofGiven = 0;
  for (let start = 0; start < scores.length; start += stride) {
    for (let row = 0; row < width; row++)
      for (let at = 0; at <= row; at++) covariance[row][at] += scores[start + row] * scores[start + at];
    for (let at = width; at < stride; at++) ofGiven += scores[start + at] ** 2 / (size - 1) / count;
  }
  const axes = decompose(covariance).map(({ value, vector }) => ({ value, vector: oriented(vector, 1e-6) }));
  const eigenvalues = axes.map(({ value }) => value / (size - 1));
  const r2 = sum(eigenvalues) / count;
  const adjusted = (share: number, terms: number): number => 1 - ((1 - share) * (size - 1)) / (size - terms - 1);

  const productsWith = (weights: readonly Float64Array[]) => (snp: number, row: Float64Array) => {
    for (let each = 0; each < width; each++) {
      row[each] = 0;
      for (let at = 0; at < width; at++) row[each] += weights[each][at] * scores[snp * stride + at];
    }
  };
  const read = productsWith(axes.map(({ value, vector }) => vector.map((entry) => entry * Math.sqrt(count / value))));
  const directions = design.units.map((unit) => Float64Array.from(basis, (each) => dot(each, unit)));
  for (const direction of directions) orthonormalise(direction, []);
  const [correlate, row] = [productsWith(directions), new Float64Array(width)];
  const closest = new Uint8Array(count).map((_, snp) => {
    correlate(snp, row);
    return row.reduce((best, entry, at) => (Math.abs(entry) > Math.abs(row[best]) ? at : best), 0);
  });

  const fitted = axes.map(({ vector }) => combination(basis, vector));
  const weighted = await timesCovariance(job, genotypes, fitted, 'Placing the samples');
  const rda: Rda = {
    eigenvalues,
    r2,
    adjustedR2: adjusted(r2 + ofGiven, stride) - adjusted(ofGiven, stride - width),
    f: r2 / width / ((1 - ofGiven - r2) / (size - stride - 1)),
    ...(await permutationP(job, genotypes, design, given, permutations)),
    scores: weighted.map((scores, axis) =>
      withoutParts(scores, given).map((score) => (score * count * Math.sqrt(size - 1)) / axes[axis].value),
    ),
    correlations: axes.map(({ vector }) => directions.map((direction) => dot(direction, vector))),
    beyondThreeSd: countBeyondThreeSd(count, width, read),
  };
  return [rda, { ...calibrated(robustDistances({ count, width, read }), width), closest }];
}
