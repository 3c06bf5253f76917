/**
 * Principal components of standardised genotypes (Patterson, Price and Reich 2006). With X the samples' standardised
 * calls at L SNPs, the coordinates are the unit eigenvectors v of C = XᵀX / L, and the loadings are u = Xv / √(Lλ).
 */
import { sum } from 'd3-array';
import { type Eigenpair, oriented, withoutParts } from '../../core/linalg/vectors.ts';
import type { Job } from '../../jobs/job.ts';
import { type Band, bandsOf } from '../stored-calls/call-file.ts';
import type { StoredCalls } from '../stored-calls/store-calls.ts';
import productTask, { type BandProduct, fromPanels, toPanels } from './component-product.task.ts';
import { PANEL } from './layout.as.ts';

/** The matrix X of some of the stored samples. */
export interface Genotypes extends Pick<StoredCalls, 'file' | 'frequencies' | 'squares'> {
  samples: number[];
  /** Each SNP is divided by √(2p(1 - p)). */
  scaled: boolean;
  /** A factor for each SNP, in place of that. */
  scales?: Float64Array;
}

/** Entries closer than this are equal but for rounding. */
const TIE = 1e-6;
const BAND_CALLS = 2 ** 23;
/** With fewer, adding up the bands' products would take a share of the time. */
const LEAST_BAND_SNPS = 1024;

/** XᵀX·V for all stored samples, as panels. `scores` is filled with X·V, SNP by SNP. */
async function multiply(
  job: Job,
  { file, frequencies, samples, scaled, scales }: Genotypes,
  vectors: readonly Float64Array[],
  { label, scores, withProduct = true }: { label?: string; scores?: Float32Array; withProduct?: boolean },
): Promise<Float64Array> {
  const panels = toPanels(vectors, samples, file.sampleCount);
  const total = new Float64Array(panels.length);
  const add = ({ product, scores: own }: BandProduct, { first, count }: Band): void => {
    for (let at = 0; at < total.length; at++) total[at] += product[at];
    if (!own || !scores) return;
    const [width, used] = [own.length / count, vectors.length];
    for (let snp = 0; snp < count; snp++) {
      for (let at = 0; at < used; at++) scores[(first + snp) * used + at] = own[snp * width + at];
    }
  };
  const bands = bandsOf(file, BAND_CALLS, LEAST_BAND_SNPS).map((band) => ({
    ...band,
    frequencies: frequencies.slice(band.first, band.first + band.count),
    scales: scales?.slice(band.first, band.first + band.count),
  }));
  const setup = { file, panels, scaled, withScores: scores !== undefined, withProduct };
  await job.runner.map(productTask, setup, bands, add, { label });
  return total;
}

/** C times each vector. */
export async function timesCovariance(
  job: Job,
  genotypes: Genotypes,
  vectors: readonly Float64Array[],
  label?: string,
): Promise<Float64Array[]> {
  const { file, samples } = genotypes;
  const total = (await multiply(job, genotypes, vectors, { label })).map((entry) => entry / file.snpCount);
  return fromPanels(total, vectors.length, samples, file.sampleCount);
}

interface ComponentOptions {
  tolerance: number;
  label?: string;
  /** Spares the many passes that noise needs. */
  roughTail?: boolean;
  /** Unit vectors that are first taken out of every SNP. */
  apartFrom?: readonly Float64Array[];
}

/** Up to `count` eigenpairs of C: those with an eigenvalue above 0. */
export async function findComponents(
  job: Job,
  genotypes: Genotypes,
  count: number,
  { tolerance, label, roughTail, apartFrom = [] }: ComponentOptions,
): Promise<Eigenpair[]> {
  const size = genotypes.samples.length;
  const apart = (vectors: readonly Float64Array[]) => vectors.map((vector) => withoutParts(vector, apartFrom));
  const operator = {
    size,
    width: PANEL,
    // A small matrix is formed in one pass, which then tells the progress.
    multiply: async (vectors: readonly Float64Array[]) =>
      apart(await timesCovariance(job, genotypes, apart(vectors), vectors.length === size ? label : undefined)),
  };
  const onProgress = label === undefined ? undefined : (fraction: number) => job.progress(label, fraction);
  await onProgress?.(0);
  const { blockLanczos, NEGLIGIBLE_EIGENVALUE } = await import('../../core/linalg/lanczos.ts');
  const tailMean = roughTail ? totalVariance(genotypes) / (size - 1) : undefined;
  const pairs = await blockLanczos(operator, count, { tolerance, tailMean, onProgress });
  return pairs
    .filter(({ value }) => value > NEGLIGIBLE_EIGENVALUE * Math.max(pairs[0].value, 1))
    .map((pair) => ({ ...pair, vector: oriented(pair.vector, TIE) }));
}

/** X·V: for each SNP, an entry for each vector. */
export async function findScores(
  job: Job,
  genotypes: Genotypes,
  vectors: readonly Float64Array[],
  label: string,
): Promise<Float32Array> {
  const scores = new Float32Array(genotypes.file.snpCount * vectors.length);
  await multiply(job, genotypes, vectors, { label, scores, withProduct: false });
  return scores;
}

export interface Loadings {
  /** For each SNP, an entry for each axis. */
  loadings: Float32Array;
  /** For each axis, Σ ux of each of the samples that were named. */
  products: Float64Array[];
}

export async function findLoadings(
  job: Job,
  genotypes: Genotypes,
  components: readonly Eigenpair[],
  { others = [], label }: { others?: number[]; label?: string },
): Promise<Loadings> {
  const { snpCount, sampleCount } = genotypes.file;
  const vectors = components.map(({ value, vector }) => vector.map((entry) => entry / Math.sqrt(snpCount * value)));
  const loadings = new Float32Array(snpCount * vectors.length);
  const total = await multiply(job, genotypes, vectors, { label, scores: loadings, withProduct: others.length > 0 });
  return { loadings, products: fromPanels(total, vectors.length, others, sampleCount) };
}

/** The trace of C. */
export function totalVariance({ squares, frequencies, scaled, scales }: Genotypes): number {
  if (scales) return sum(squares, (square, snp) => square * scales[snp] ** 2) / squares.length;
  const variance = (snp: number): number => (scaled ? 2 * frequencies[snp] * (1 - frequencies[snp]) : 1);
  return sum(squares, (square, snp) => square / variance(snp)) / squares.length;
}
