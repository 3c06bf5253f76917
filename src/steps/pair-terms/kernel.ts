import { range } from 'd3-array';
import { type AlleleCounts, alleleCountsIn } from '../../core/genotypes/allele-counts.kernel.ts';
import { COUNT_COLUMNS } from '../../core/genotypes/allele-counts.layout.as.ts';
import { copyOut, kernels, type Scratch, view, withScratch } from '../../core/wasm/machine.ts';
import type * as Kernel from './kernel.as.ts';
import { ARRAYS_PER_POPULATION, ENTRY_BYTES, RECORD_BYTES, TERM_COUNT } from './layout.as.ts';

export { TERM } from './method.ts';
export { TERM_COUNT };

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

function segmentSummer(scratch: Scratch, counts: readonly AlleleCounts[], ranges: RowRanges): SegmentSummer {
  const { describePopulation, sumSegmentTerms } = kernels<typeof Kernel>();
  const { snpCount } = counts[0];
  const arrayBytes = (snpCount + 2) * 8;
  const populations = counts.map(({ table, samples }) => {
    const arrays = scratch.reserve(arrayBytes * ARRAYS_PER_POPULATION);
    const isDiploid = withScratch(() =>
      describePopulation(scratch.copyIn(table), snpCount, samples, arrays, arrayBytes),
    );
    return { arrays, isDiploid };
  });
  const [bounds, work] = [scratch.copyIn(ranges), scratch.reserve((snpCount + 1) * RECORD_BYTES)];
  return ([a, b], firstRange, endRange, target) => {
    const [first, second] = [populations[a], populations[b]];
    const [firstSnp, endSnp] = [ranges[firstRange * 2], ranges[endRange * 2 - 1]];
    sumSegmentTerms(
      first.arrays,
      second.arrays,
      arrayBytes,
      first.isDiploid && second.isDiploid,
      firstSnp,
      endSnp,
      bounds + firstRange * 8,
      endRange - firstRange,
      work,
      target,
    );
  };
}

/** With more, the table of states would not stay in the processor's cache. */
const [MOST_STATES, MOST_SAMPLES] = [400, 31];

/** A state is a population's counts at a SNP. Returns each population's as `sumStateTerms` takes them, and one of each state. */
function statesOf(
  counts: readonly AlleleCounts[],
  most: number,
): { states: Int32Array[]; kinds: number[][] } | undefined {
  const [numbers, kinds] = [new Uint16Array(1 << 21), [] as number[][]];
  const states = counts.map(({ snpCount }) => new Int32Array(snpCount));
  for (const [population, { alleles, copies2, diploids, heterozygotes, snpCount, table }] of counts.entries()) {
    const own = states[population];
    for (let snp = 0; snp < snpCount; snp++) {
      const key =
        ((alleles[snp] - 2 * diploids[snp]) << 16) | (diploids[snp] << 11) | (heterozygotes[snp] << 6) | copies2[snp];
      numbers[key] ||= kinds.push(countsAt(table, snp));
      own[snp] = (numbers[key] - 1) * RECORD_BYTES;
    }
    if (kinds.length > most) return undefined;
  }
  return { states, kinds };
}

function countsAt(table: Int32Array, snp: number): number[] {
  return range(COUNT_COLUMNS).map((column) => table[(column * table.length) / COUNT_COLUMNS + snp]);
}

/** Many small populations repeat a few hundred states. Their terms are then computed once, and looked up: the same bits. */
function summerFor(
  scratch: Scratch,
  counts: readonly AlleleCounts[],
  ranges: RowRanges,
  pairCount: number,
): SegmentSummer {
  const isMany = pairCount > 4 * counts.length && counts.every(({ samples }) => samples > 1 && samples <= MOST_SAMPLES);
  const found = isMany && statesOf(counts, Math.min(MOST_STATES, Math.sqrt((pairCount * counts[0].snpCount) / 16)));
  if (!found) return segmentSummer(scratch, counts, ranges);
  const { length: size } = found.kinds;
  const asPopulation = (kinds: number[][]): AlleleCounts => {
    const columns = new Int32Array(size * COUNT_COLUMNS);
    for (let at = 0; at < columns.length; at++) columns[at] = kinds[at % size][Math.floor(at / size)];
    return alleleCountsIn(columns, MOST_SAMPLES);
  };
  const [table, all] = [scratch.reserve(size * size * RECORD_BYTES), asPopulation(found.kinds)];
  const singly = Int32Array.from({ length: 2 * size }, (_, at) => (at + 1) >> 1);
  for (const [state, kind] of found.kinds.entries()) {
    const one = asPopulation(new Array(size).fill(kind));
    withScratch((own) => segmentSummer(own, [one, all], singly)([0, 1], 0, size, table + state * size * RECORD_BYTES));
  }
  const [bounds, ...states] = [ranges, ...found.states].map((each) => scratch.copyIn(each));
  const { sumStateTerms } = kernels<typeof Kernel>();
  return ([a, b], first, end, target) =>
    sumStateTerms(states[a], states[b], table, size, bounds + first * 8, end - first, target);
}

/** Gives `visit` each pair's records, one for each range. */
export function forEachPairsSegments(
  counts: readonly AlleleCounts[],
  ranges: RowRanges,
  visit: (records: Float64Array, pair: number) => void,
  pairs = pairsOf(counts.length),
): void {
  const rangeCount = ranges.length / 2;
  withScratch((scratch) => {
    const sumSegments = summerFor(scratch, counts, ranges, pairs.length);
    const target = scratch.reserve(rangeCount * RECORD_BYTES);
    pairs.forEach((pair, index) => {
      sumSegments(pair, 0, rangeCount, target);
      visit(copyOut(Float64Array, target, rangeCount * TERM_COUNT), index);
    });
  });
}

/** A record for each pair and row of `weights`, at `(pair * rows + row) * TERM_COUNT`: the weighted sum of ranges. */
export function weightedTerms(
  counts: readonly AlleleCounts[],
  ranges: RowRanges,
  weights: Uint32Array,
  pairs = pairsOf(counts.length),
): Float64Array {
  const rangeCount = ranges.length / 2;
  const rows = weights.length / rangeCount;
  return withScratch((scratch) => {
    const { listDrawnSegments, addDrawnSegments } = kernels<typeof Kernel>();
    const sumSegments = summerFor(scratch, counts, ranges, pairs.length);
    const [table, records] = [scratch.copyIn(weights), scratch.reserve(SEGMENTS_PER_TILE * RECORD_BYTES)];
    const list = scratch.reserve(rows * (SEGMENTS_PER_TILE + 1) * ENTRY_BYTES);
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

/** `sums` has a record for each pair and unit. Gives `visit` each pair's weighted sums, a record for each row of `weights`. */
export function forEachPairsDraws(
  sums: Float64Array,
  units: number,
  weights: Uint32Array,
  visit: (records: Float64Array, pair: number) => void,
): void {
  const [rows, length] = [weights.length / units, units * TERM_COUNT];
  withScratch((scratch) => {
    const { listDrawnSegments, addDrawnSegments } = kernels<typeof Kernel>();
    const [records, target] = [units, rows].map((count) => scratch.reserve(count * RECORD_BYTES));
    const list = scratch.reserve(rows * (units + 1) * ENTRY_BYTES);
    listDrawnSegments(scratch.copyIn(weights), units * 4, rows, units, records, list);
    const [own, drawn] = [view(Float64Array, records, length), view(Float64Array, target, rows * TERM_COUNT)];
    for (let pair = 0; pair * length < sums.length; pair++) {
      own.set(sums.subarray(pair * length, (pair + 1) * length));
      drawn.fill(0);
      addDrawnSegments(list, rows, target);
      visit(drawn, pair);
    }
  });
}

/** A block's two sums for Weir & Cockerham's FST over all populations. */
export function overallTerms(counts: readonly AlleleCounts[]): Float64Array {
  return withScratch((scratch) => {
    const [{ table, snpCount }] = counts;
    const [tables, target] = [scratch.reserve(counts.length * table.byteLength), scratch.zeroed(16)];
    for (const [at, own] of counts.entries())
      view(Int32Array, tables + at * table.byteLength, table.length).set(own.table);
    const [{ addOverallTerms }, end] = [kernels<typeof Kernel>(), tables + counts.length * table.byteLength];
    for (let first = 0; first < snpCount; first += 256)
      addOverallTerms(tables, end, table.byteLength, snpCount, first, Math.min(snpCount, first + 256), target);
    return copyOut(Float64Array, target, 2);
  });
}
