import type { CallCounts } from '../../core/genotypes/counts.kernel.ts';
import { copyOut, kernels, type Scratch, withScratch } from '../../core/wasm/machine.ts';
import type * as Kernel from './kernel.as.ts';

/** Where each sum stands in a record. Every distance between two populations is a function of one record. */
export const TERM = {
  fstNumerator: 0,
  fstDenominator: 1,
  wcNumerator: 2,
  wcDenominator: 3,
  jx: 4,
  jy: 5,
  jxy: 6,
  snps: 7,
  g: 8,
  chord: 9,
} as const;
export const TERM_COUNT = 10;
const RECORD_BYTES = TERM_COUNT * 8;
const ARRAYS_PER_POPULATION = 6;
/** This many ranges' records stay in the processor's first cache while all replicates read them. */
const SEGMENTS_PER_TILE = 256;

/** Runs of a block's rows, each as its first row and the one after its last. Both ascend; runs may overlap. */
export type RowRanges = Int32Array;

/** (0, 1), (0, 2) … (1, 2) …: the order of pairs everywhere. */
export function pairsOf(populationCount: number): [number, number][] {
  const pairs: [number, number][] = [];
  for (let first = 0; first < populationCount; first++) {
    for (let second = first + 1; second < populationCount; second++) pairs.push([first, second]);
  }
  return pairs;
}

type SegmentSummer = (pair: [number, number], firstSegment: number, endSegment: number, target: number) => void;

function segmentSummer(
  scratch: Scratch,
  counts: CallCounts,
  populationCount: number,
  ranges: RowRanges,
): SegmentSummer {
  const { describePopulation, sumSegmentTerms } = kernels<typeof Kernel>();
  const snpCount = counts.length / 4 / populationCount;
  const arrayBytes = (snpCount + 2) * 8;
  const source = scratch.copyIn(counts);
  const populations = Array.from({ length: populationCount }, (_, population) => {
    const arrays = scratch.reserve(arrayBytes * ARRAYS_PER_POPULATION);
    describePopulation(source + population * 16, populationCount * 16, snpCount, arrays, arrayBytes);
    return arrays;
  });
  const [bounds, work] = [scratch.copyIn(ranges), scratch.reserve((snpCount + 1) * RECORD_BYTES)];
  return ([a, b], first, end, target) => {
    const [firstSnp, endSnp] = [ranges[first * 2], ranges[end * 2 - 1]];
    sumSegmentTerms(
      populations[a],
      populations[b],
      arrayBytes,
      firstSnp,
      endSnp,
      bounds + first * 8,
      end - first,
      work,
      target,
    );
  };
}

/** Gives `visit` each pair's records, one for each range. */
export function forEachPairsSegments(
  counts: CallCounts,
  populationCount: number,
  ranges: RowRanges,
  visit: (records: Float64Array, pair: number) => void,
): void {
  const rangeCount = ranges.length / 2;
  withScratch((scratch) => {
    const sumSegments = segmentSummer(scratch, counts, populationCount, ranges);
    const target = scratch.reserve(rangeCount * RECORD_BYTES);
    pairsOf(populationCount).forEach((pair, index) => {
      sumSegments(pair, 0, rangeCount, target);
      visit(copyOut(Float64Array, target, rangeCount * TERM_COUNT), index);
    });
  });
}

/** A record for each pair and row of `weights`, at `(pair * rows + row) * TERM_COUNT`: the weighted sum of ranges. */
export function weightedTerms(
  counts: CallCounts,
  populationCount: number,
  ranges: RowRanges,
  weights: Uint32Array,
): Float64Array {
  const rangeCount = ranges.length / 2;
  const rows = weights.length / rangeCount;
  const pairs = pairsOf(populationCount);
  return withScratch((scratch) => {
    const { listDrawnSegments, addDrawnSegments } = kernels<typeof Kernel>();
    const sumSegments = segmentSummer(scratch, counts, populationCount, ranges);
    const [table, records] = [scratch.copyIn(weights), scratch.reserve(SEGMENTS_PER_TILE * RECORD_BYTES)];
    const list = scratch.reserve(rows * (SEGMENTS_PER_TILE + 1) * 16);
    const target = scratch.zeroed(pairs.length * rows * RECORD_BYTES);
    for (let first = 0; first < rangeCount; first += SEGMENTS_PER_TILE) {
      const end = Math.min(rangeCount, first + SEGMENTS_PER_TILE);
      listDrawnSegments(table + first * 4, rangeCount * 4, rows, end - first, records, list);
      pairs.forEach((pair, index) => {
        sumSegments(pair, first, end, records);
        addDrawnSegments(list, rows, target + index * rows * RECORD_BYTES);
      });
    }
    return copyOut(Float64Array, target, pairs.length * rows * TERM_COUNT);
  });
}
