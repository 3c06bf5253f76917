import type * as Counts from '../../core/genotypes/counts.kernel.as.ts';
import { rowBytesFor, setCode } from '../../core/genotypes/packing.ts';
import { copyOut, heap, kernels, type Scratch, view, withScratch } from '../../core/wasm/machine.ts';
import { defineTask } from '../../jobs/task.ts';
import { type Band, type CallFile, loadBand } from '../../steps/stored-calls/call-file.ts';
import type * as Alleles from './alleles.kernel.as.ts';
import type * as Kernel from './kernel.as.ts';
import { ABSENT_POWER, BATCH_SNPS, GRID } from './layout.as.ts';

/** Cross-validation deals every call into one of `count` folds, by the seed and its place alone. */
export interface Fold {
  seed: number;
  index: number;
  count: number;
  /** The fold's own calls are scored, and nothing moves. Otherwise, all the others are seen. */
  alone?: boolean;
}

export interface Model {
  file: CallFile;
  fold?: Fold;
  clusters: number;
  /** Q: for each sample, its share from each cluster. */
  shares: Float64Array;
}

/** With its part of P, the frequencies of allele 2 as `frequencyAt` lays them out. */
export type ModelBand = Band & { frequencies: Float32Array };

export interface SweptBand {
  frequencies: Float32Array;
  /** With those frequencies. */
  logLikelihood: number;
  /** For `movedShares`, once added up over all bands. */
  sampleSums: Float64Array;
  /** The calls that were seen and, for a fold alone, how many of them are heterozygous. */
  calls: number;
  heterozygotes: number;
}

/** Sums go from single to double precision after this many SNPs. */
const SNPS_PER_CALL = 256;

const triangle = (size: number): number => (size * (size + 1)) / 2;
const quadsOf = (sampleCount: number): number => Math.ceil(sampleCount / 4);

export function sampleSumsLength(sampleCount: number, clusters: number): number {
  return 4 * quadsOf(sampleCount) * (clusters - 1 + triangle(clusters - 1));
}

export function frequencyAt(snp: number, cluster: number, clusters: number): number {
  return (snp - (snp % BATCH_SNPS)) * clusters + BATCH_SNPS * cluster + (snp % BATCH_SNPS);
}

export const paddedSnps = (snpCount: number): number => Math.ceil(snpCount / BATCH_SNPS) * BATCH_SNPS;

/** q and the lower triangle of qqᵀ, by quads. The last quad is filled up with copies of the last sample. */
function inQuads({ file, clusters, shares }: Model): { shares: Float32Array; products: Float32Array } {
  const lanes = 4 * quadsOf(file.sampleCount);
  const quads = { shares: new Float32Array(lanes * clusters), products: new Float32Array(lanes * triangle(clusters)) };
  const own = new Float64Array(clusters);
  for (let lane = 0; lane < lanes; lane++) {
    const first = Math.min(lane, file.sampleCount - 1) * clusters;
    let [largest, left] = [0, 1];
    for (let cluster = 0; cluster < clusters; cluster++) {
      own[cluster] = Math.round(shares[first + cluster] * GRID) / GRID;
      left -= own[cluster];
      if (own[cluster] > own[largest]) largest = cluster;
    }
    own[largest] += left;
    for (let row = 0, at = (lane & ~3) * triangle(clusters) + (lane & 3); row < clusters; row++) {
      quads.shares[(lane & ~3) * clusters + 4 * row + (lane & 3)] = own[row];
      for (let column = 0; column <= row; column++, at += 4) quads.products[at] = own[row] * own[column];
    }
  }
  return quads;
}

/** The range of bytes whose calls are seen: the lowest and how many. None stands for all. */
function seenBytes(fold?: Fold): [lowest: number, width: number] {
  if (!fold) return [0, 0];
  const [from, to] = [fold.index, fold.index + 1].map((index) => Math.round((256 * index) / fold.count));
  return fold.alone ? [from, to - from] : [to, 256 - (to - from)];
}

/** Puts a band's first and second alleles into the kernels' memory, and returns their addresses. */
function loadAlleles(scratch: Scratch, { file, fold }: Model, band: Band): [number, number] {
  const { path, haploidPath, sampleCount } = file;
  const [rowBytes, rowCount] = [rowBytesFor(sampleCount), paddedSnps(band.count)];
  const firsts = loadBand(scratch, path, sampleCount, band, rowCount);
  const seconds = haploidPath
    ? loadBand(scratch, haploidPath, sampleCount, band, rowCount)
    : scratch.zeroed(rowCount * rowBytes);
  const samples = scratch.zeroed(rowBytes);
  for (let sample = 0; sample < sampleCount; sample++) setCode(heap(), samples, sample, 1);
  const { splitAlleles } = kernels<typeof Alleles>();
  splitAlleles(firsts, seconds, rowBytes, band.count, samples, band.first, fold?.seed ?? 0, ...seenBytes(fold));
  return [firsts, seconds];
}

/** Takes a Newton step for each SNP of a band, and sums what the samples need for theirs. */
function sweepBand(scratch: Scratch, model: Model, given: ReturnType<typeof inQuads>, band: ModelBand): SweptBand {
  const { clusters, fold } = model;
  const { sampleCount } = model.file;
  const [rowBytes, quads, rowCount] = [rowBytesFor(sampleCount), quadsOf(sampleCount), paddedSnps(band.count)];
  const [[firsts, seconds], frequencies] = [loadAlleles(scratch, model, band), scratch.copyIn(band.frequencies)];
  // The kernel reads one column past the end.
  const [shares, products] = [given.shares, given.products].map((columns) => {
    const address = scratch.zeroed(columns.byteLength + 16);
    view(Float32Array, address, columns.length).set(columns);
    return address;
  });
  const sampleSums = new Float64Array(sampleSumsLength(sampleCount, clusters));
  const [weights, sums] = [scratch.reserve(quads * 128), scratch.reserve(sampleSums.length * 4)];
  const part = view(Float32Array, sums, sampleSums.length);
  const { openLikelihood, sweepRows, sumOfLogs, countCode } = kernels<typeof Kernel & typeof Counts>();
  openLikelihood();
  for (let row = 0; row < rowCount; row += SNPS_PER_CALL) {
    const [at, count, own] = [
      row * rowBytes,
      Math.min(SNPS_PER_CALL, rowCount - row),
      frequencies + row * clusters * 4,
    ];
    const moving = fold?.alone ? 0 : products;
    part.fill(0);
    sweepRows(firsts + at, seconds + at, rowBytes, count, own, clusters, quads, shares, moving, weights, sums);
    for (let entry = 0; entry < part.length; entry++) sampleSums[entry] += part[entry];
  }
  const count = (rows: number, allele: bigint): number => countCode(rows, rowCount * rowBytes, allele);
  const calls = count(firsts, 1n) + count(firsts, 2n);
  const absent = 8 * quads * rowCount - calls - count(seconds, 1n) - count(seconds, 2n);
  if (fold?.alone) {
    // Only a heterozygote has allele 1 first and allele 2 second.
    const [both, other] = [firsts, seconds].map((rows) => view(Uint32Array, rows, (rowCount * rowBytes) / 4));
    for (let at = 0; at < both.length; at++) both[at] &= (other[at] >>> 1) & 0x55555555;
  }
  return {
    frequencies: copyOut(Float32Array, frequencies, band.frequencies.length),
    logLikelihood: sumOfLogs() - absent * ABSENT_POWER * Math.LN2,
    sampleSums,
    calls,
    heterozygotes: fold?.alone ? count(firsts, 1n) : 0,
  };
}

/** The shares after a Newton step for each sample. */
export function movedShares({ file, clusters, shares }: Model, sampleSums: Float64Array): Float64Array {
  if (clusters === 1) return shares;
  return withScratch((scratch) => {
    const moved = scratch.copyIn(shares);
    kernels<typeof Kernel>().moveShares(moved, file.sampleCount, clusters, scratch.copyIn(sampleSums));
    return copyOut(Float64Array, moved, shares.length);
  });
}

export default defineTask({
  name: 'ancestry-sweep',
  quick: true,
  prepare(model: Model) {
    const given = inQuads(model);
    return (band: ModelBand) => withScratch((scratch) => sweepBand(scratch, model, given, band));
  },
});
