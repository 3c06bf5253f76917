import { CALL_MISSING, rowBytesFor } from '../../core/genotypes/packing.ts';
import { MEGABYTE } from '../../core/limits.ts';
import { pairCount } from '../../core/matrices/triangle.ts';
import { asBuffer } from '../../core/text/decode.ts';
import { heap, kernels, view, withScratch } from '../../core/wasm/machine.ts';
import type * as Kernel from './kernel.as.ts';
import { FOUND_COUNT, FOUND_LISTS, FOUND_MASK_ROWS, ROW_MULTIPLE, TILE_SAMPLES, TILE_SUMS_BYTES } from './layout.as.ts';
import type { SharingCounts } from './method.ts';

/** The kernel's sums have 16 bits, and a SNP adds up to 2. */
const MOST_BATCH_SNPS = 32_760;
/** With fewer, adding a batch's sums to the matrix would cost more than a tenth of making them. */
const FEWEST_BATCH_SNPS = 4800;
const BATCH_BYTES = 12 * MEGABYTE;
/** Listing the pairs of a SNP's missing calls is the faster way up to this share of the samples. */
const LISTED_SHARE = 1 / 24;

function scoreTable(score: (first: number, second: number) => number): Uint8Array {
  return Uint8Array.from({ length: 16 }, (_, index) => score(index >> 2, index & 3));
}

const DIFFERENCES = scoreTable((a, b) => (a === CALL_MISSING || b === CALL_MISSING ? 0 : Math.abs(a - b)));
const COMMON_BITS = scoreTable((a, b) => (a & b & 1) + ((a & b) >> 1));

/** Where the kernel keeps a sample of a tile. */
const slotOf = (sample: number): number => ((sample & 3) << 4) | (sample >> 2);

/** How many SNPs to give `countPairs` at a time. */
export function batchSnps(sampleCount: number): number {
  return Math.min(MOST_BATCH_SNPS, Math.max(FEWEST_BATCH_SNPS, Math.floor(BATCH_BYTES / rowBytesFor(sampleCount))));
}

/** What a thread holds at most: a batch, and as much again for its missing calls. */
export function pairMemoryBytes(sampleCount: number): number {
  return 2 * batchSnps(sampleCount) * rowBytesFor(sampleCount);
}

export function tileCount(sampleCount: number): number {
  return Math.ceil(sampleCount / TILE_SAMPLES);
}

/** Packed rows in the kernels' memory, with room for their padding. */
interface Rows {
  address: number;
  count: number;
  /** How many times each row counts. */
  weight: number;
}

function padded(rowCount: number): number {
  return Math.ceil(rowCount / ROW_MULTIPLE) * ROW_MULTIPLE;
}

function addTile(counts: SharingCounts, first: number, weight: number, sums: Uint16Array): void {
  const { pairs, missing } = counts;
  const bothMissing = sums.length >>> 1;
  for (let row = first; row < missing.length; row++) {
    const start = (row - first) * TILE_SAMPLES;
    const columns = Math.min(TILE_SAMPLES, row - first);
    const rowStart = (2 * (pairCount(row) + first)) >>> 0;
    for (let column = 0; column < columns; column++) {
      const slot = start + slotOf(column);
      const at = (rowStart + 2 * column) >>> 0;
      pairs[at] += Math.imul(sums[slot], weight);
      pairs[at + 1] += Math.imul(sums[bothMissing + slot], weight);
    }
    if (columns < TILE_SAMPLES) missing[row] += sums[bothMissing + start + slotOf(columns)] * weight;
  }
}

function countRows(counts: SharingCounts, rows: Rows, firstTile: number, nextTile: () => number): void {
  const sampleCount = counts.missing.length;
  const rowBytes = rowBytesFor(sampleCount);
  const mostListed = Math.floor(sampleCount * LISTED_SHARE);
  const kernel = kernels<typeof Kernel>();

  withScratch((scratch) => {
    const tables = scratch.reserve(kernel.pairTableBytes());
    const [sums, found] = [scratch.reserve(2 * sampleCount * TILE_SUMS_BYTES), scratch.reserve(FOUND_COUNT * 4)];
    const masks = scratch.reserve(padded(rows.count / 2) * rowBytes);
    const [lists, cursors] = [scratch.reserve(rows.count * (mostListed + 1) * 4), scratch.reserve(rows.count * 4)];
    const scorer = (address: number, count: number, scores: Uint8Array): ((first: number, to: number) => void) => {
      const table = scratch.copyIn(scores);
      heap().fill(0, address + count * rowBytes, address + padded(count) * rowBytes);
      return (first, to) =>
        kernel.addPairScores(address, rowBytes, padded(count), sampleCount, first, table, tables, to);
    };
    kernel.describeMissing(rows.address, rowBytes, rows.count, mostListed, lists, cursors, masks, found);
    const { [FOUND_LISTS]: listCount, [FOUND_MASK_ROWS]: maskCount } = view(Uint32Array, found, FOUND_COUNT);
    const addDifferences = scorer(rows.address, rows.count, DIFFERENCES);
    const addBothMissing = scorer(masks, maskCount, COMMON_BITS);

    for (let first = firstTile * TILE_SAMPLES; first < sampleCount; first = nextTile() * TILE_SAMPLES) {
      const length = (sampleCount - first) * TILE_SAMPLES;
      const tileSums = view(Uint16Array, sums, 2 * length).fill(0);
      addDifferences(first, sums);
      addBothMissing(first, sums + 2 * length);
      kernel.addListedPairs(cursors, listCount, first, sums + 2 * length);
      addTile(counts, first, rows.weight, tileSums);
    }
  });
}

/**
 * Adds at most `batchSnps` packed rows to the counts of pairs and samples, for the tiles that `nextTile` gives in
 * ascending order until it passes the last. A tile is 64 columns of the triangle, so threads that take different tiles
 * share no count.
 */
export function countPairs(counts: SharingCounts, calls: Uint8Array, nextTile: () => number): void {
  const firstTile = nextTile();
  if (firstTile >= tileCount(counts.missing.length)) return;
  const rowBytes = rowBytesFor(counts.missing.length);
  const count = calls.length / rowBytes;
  withScratch((scratch) => {
    const address = scratch.reserve(padded(count) * rowBytes);
    // Unlike `set`, this copies from shared memory at full speed.
    asBuffer(calls).copy(heap(), address);
    countRows(counts, { address, count, weight: 1 }, firstTile, nextTile);
  });
}

/** Likewise for all tiles, with each row counted as often as its weight says, though it is compared only once. */
export function countWeightedPairs(counts: SharingCounts, calls: Uint8Array, weights: Uint32Array): void {
  const rowBytes = rowBytesFor(counts.missing.length);
  withScratch((scratch) => {
    const [source, weighing] = [scratch.copyIn(calls), scratch.copyIn(weights)];
    const address = scratch.reserve(padded(weights.length) * rowBytes);
    const gather = (weight: number): number =>
      kernels<typeof Kernel>().gatherRowsOfWeight(source, rowBytes, weights.length, weighing, weight, address);
    for (let weight = 1, left = weights.length - gather(0); left > 0; weight++) {
      const count = gather(weight);
      let tile = 0;
      if (count > 0) countRows(counts, { address, count, weight }, tile, () => ++tile);
      left -= count;
    }
  });
}
