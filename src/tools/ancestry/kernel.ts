import type * as Counts from '../../core/genotypes/counts.kernel.as.ts';
import { rowBytesFor, setCode } from '../../core/genotypes/packing.ts';
import { copyOut, heap, kernels, type Scratch, view, withScratch } from '../../core/wasm/machine.ts';
import { type Band, type CallFile, loadBand } from '../../steps/stored-calls/call-file.ts';
import type * as Alleles from './alleles.kernel.as.ts';
import type * as Kernel from './kernel.as.ts';
import { BATCH_SNPS, GRID } from './layout.as.ts';

/** Cross-validation deals every call into one of `count` folds, by the seed and its place alone. */
export interface Fold {
  seed: number;
  index: number;
  count: number;
  /** Only the fold's own calls are seen; otherwise, all the others. */
  alone?: boolean;
}

export interface Model {
  file: CallFile;
  fold?: Fold;
  clusters: number;
  /** Q: for each sample, its share from each cluster. */
  shares: Float64Array;
}

/** With P: for each of its SNPs, the frequency of allele 2 in each cluster. */
export type ModelBand = Band & { frequencies: Float64Array };

export interface SweptBand {
  frequencies: Float64Array;
  /** For `movedShares`, once added up over all bands. */
  sampleSums: Float64Array;
}

export interface BandLikelihood {
  logLikelihood: number;
  /** The calls that were seen, and how many of them are heterozygous. Only for a fold alone. */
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

/** Puts a band's copies of each allele and its frequencies into the kernels' memory, padded to whole batches. */
function loadModelBand(
  scratch: Scratch,
  { file, fold, clusters }: Model,
  band: ModelBand,
): Record<'copies2' | 'copies1' | 'frequencies' | 'rowCount', number> {
  const { path, haploidPath, sampleCount } = file;
  const [rowBytes, rowCount] = [rowBytesFor(sampleCount), Math.ceil(band.count / BATCH_SNPS) * BATCH_SNPS];
  const copies2 = loadBand(scratch, path, sampleCount, band, rowCount);
  const copies1 = haploidPath
    ? loadBand(scratch, haploidPath, sampleCount, band, rowCount)
    : scratch.zeroed(rowCount * rowBytes);
  const [samples, frequencies] = [scratch.zeroed(rowBytes), scratch.reserve(rowCount * clusters * 8)];
  for (let sample = 0; sample < sampleCount; sample++) setCode(heap(), samples, sample, 1);
  view(Float64Array, frequencies, rowCount * clusters)
    .fill(0.5, band.frequencies.length)
    .set(band.frequencies);
  const kernel = kernels<typeof Kernel & typeof Alleles>();
  kernel.prepareCountTables();
  kernel.splitAlleles(copies2, copies1, rowBytes, band.count, samples, band.first, fold?.seed ?? 0, ...seenBytes(fold));
  return { copies2, copies1, frequencies, rowCount };
}

/** Returns a function that takes a Newton step for each SNP of a band, and sums what the samples need for theirs. */
export function bandSweeper(model: Model): (band: ModelBand) => SweptBand {
  const { clusters } = model;
  const { sampleCount } = model.file;
  const [rowBytes, quads, given] = [rowBytesFor(sampleCount), quadsOf(sampleCount), inQuads(model)];
  return (band) =>
    withScratch((scratch) => {
      const { copies2, copies1, frequencies, rowCount } = loadModelBand(scratch, model, band);
      // The kernel reads one column past the end.
      const [shares, products] = [given.shares, given.products].map((columns) => {
        const address = scratch.zeroed(columns.byteLength + 16);
        view(Float32Array, address, columns.length).set(columns);
        return address;
      });
      const total = new Float64Array(sampleSumsLength(sampleCount, clusters));
      const [weights, sampleSums] = [scratch.reserve(quads * 128), scratch.reserve(total.length * 4)];
      const part = view(Float32Array, sampleSums, total.length);
      for (let row = 0; row < rowCount; row += SNPS_PER_CALL) {
        part.fill(0);
        kernels<typeof Kernel>().sweepRows(
          copies2 + row * rowBytes,
          copies1 + row * rowBytes,
          rowBytes,
          Math.min(SNPS_PER_CALL, rowCount - row),
          frequencies + row * clusters * 8,
          clusters,
          quads,
          shares,
          products,
          weights,
          sampleSums,
        );
        for (let at = 0; at < total.length; at++) total[at] += part[at];
      }
      return { frequencies: copyOut(Float64Array, frequencies, band.frequencies.length), sampleSums: total };
    });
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

/** Returns a function that gives the log-likelihood of a band. */
export function bandScorer(model: Model): (band: ModelBand) => BandLikelihood {
  const { clusters } = model;
  const [rowBytes, quads] = [rowBytesFor(model.file.sampleCount), quadsOf(model.file.sampleCount)];
  const given = inQuads(model).shares;
  return (band) =>
    withScratch((scratch) => {
      const { copies2, copies1, frequencies, rowCount } = loadModelBand(scratch, model, band);
      const shares = scratch.copyIn(given);
      const { sumLogChances, countCode } = kernels<typeof Kernel & typeof Counts>();
      let logLikelihood = 0;
      for (let row = 0; row < rowCount; row += SNPS_PER_CALL) {
        const [offset, count] = [row * rowBytes, Math.min(SNPS_PER_CALL, rowCount - row)];
        const own = frequencies + row * clusters * 8;
        logLikelihood += sumLogChances(
          copies2 + offset,
          copies1 + offset,
          rowBytes,
          count,
          own,
          clusters,
          quads,
          shares,
        );
      }
      if (!model.fold?.alone) return { logLikelihood, calls: 0, heterozygotes: 0 };

      const length = rowCount * rowBytes;
      const count = (code: bigint): number => countCode(copies2, length, code) + countCode(copies1, length, code);
      const [singles, doubles] = [count(1n), count(2n)];
      // A heterozygote is the one call with a copy of each allele.
      const [both, other] = [view(Uint32Array, copies2, length / 4), view(Uint32Array, copies1, length / 4)];
      for (let at = 0; at < both.length; at++) both[at] &= other[at];
      const heterozygotes = countCode(copies2, length, 1n);
      return { logLikelihood, calls: singles + doubles - heterozygotes, heterozygotes };
    });
}
