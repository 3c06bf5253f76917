/**
 * A screening set: a bounded draw from the autosomal SNPs that vary, gathered beside any scan. Each SNP gets a rank from
 * a hash of its place, and the set is all SNPs from the lowest rank that keeps it within its size. So it does not depend
 * on the threads, the shards or the chunks, and is the whole of a small data set.
 */
import { isNonAutosome } from '../genome/chromosomes.ts';
import { release } from '../release.ts';
import { Texts } from '../text/texts.ts';
import { copyOut, kernels, view, withScratch } from '../wasm/machine.ts';
import { pooledAlleleCounter } from './allele-counts.kernel.ts';
import type { Block } from './block.ts';
import { pickRows } from './packed.kernel.ts';
import { rowBytesFor } from './packing.ts';
import { hasHaploidCalls } from './ploidy.kernel.ts';
import type * as Kernel from './screen.kernel.as.ts';
import { COMMON_BONUS, COMMON_ONE_IN, RANKS } from './screen.layout.as.ts';
import { type ChromosomeRun, extendRuns, SnpColumns } from './snp-columns.ts';

/** Rows of a block, with only their places, as plain data. */
interface Rows extends Pick<Block, 'calls' | 'phase'>, Pick<SnpColumns, 'positions' | 'chromosomes'> {
  ranks: Uint8Array;
}

export interface ScreenPart {
  /** The data has too many SNPs for any lower rank to be in the set. */
  least: number;
  rows?: Rows;
}

/** Its SNPs have a place, and no name or alleles. */
export type Screen = Block & Pick<ScreenPart, 'least'>;

export function isCommon(alleles: number, copies2: number): boolean {
  return alleles > 0 && Math.min(copies2, alleles - copies2) * COMMON_ONE_IN >= alleles;
}

function hashOf(text: string): number {
  let hash = 0;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash;
}

/** The lowest rank from `least` on with at most `most` SNPs at or above it. */
function leastRank(counts: Int32Array, least: number, most: number): number {
  let rank = RANKS;
  for (let total = 0; rank > least && total + counts[rank - 1] <= most; rank--) total += counts[rank - 1];
  return rank;
}

function addRankCounts(counts: Int32Array, ranks: Uint8Array): void {
  withScratch((scratch) => {
    const target = scratch.copyIn(counts);
    kernels<typeof Kernel>().countRanks(scratch.copyIn(ranks), ranks.length, target);
    counts.set(view(Int32Array, target, RANKS));
  });
}

/**
 * A copy of the rows whose rank is at least `least`. Where only some rows have a rank, `listed` has those, and the
 * chromosomes are runs of that list.
 */
function rowsFrom(least: number, source: Rows, rowBytes: number, listed?: Int32Array): Rows | undefined {
  return withScratch((scratch) => {
    const { keepRanks, numberRows } = kernels<typeof Kernel>();
    const [ranks, positions] = [scratch.copyIn(source.ranks), scratch.copyIn(source.positions)];
    const rows = listed ? scratch.copyIn(listed) : scratch.reserve(4 * source.ranks.length);
    if (!listed) numberRows(rows, source.ranks.length);
    const chromosomes: ChromosomeRun[] = [];
    let count = 0;
    for (const { chrom, first, end } of source.chromosomes) {
      const before = count;
      count = keepRanks(first, end, least, count, rows, ranks, positions);
      if (count > before) extendRuns(chromosomes, chrom, count);
    }
    if (count === 0) return undefined;
    const kept = copyOut(Int32Array, rows, count);
    const marks = { phase: source.phase && pickRows(source.phase, rowBytes, kept) };
    return {
      ranks: copyOut(Uint8Array, ranks, count),
      positions: copyOut(Float64Array, positions, count),
      chromosomes,
      calls: pickRows(source.calls, rowBytes, kept),
      phase: hasHaploidCalls(marks) ? marks.phase : undefined,
    };
  });
}

/** Returns a function that copies from each block the rows that may be in a set of at most `most` SNPs. */
export function screenPicker(most: number): (block: Block, chunk: number) => ScreenPart {
  const counts = new Int32Array(RANKS);
  let least = 1;
  let countAlleles: ReturnType<typeof pooledAlleleCounter> | undefined;
  return ({ snps, calls, phase, rowBytes, sampleCount }, chunk) =>
    withScratch((scratch) => {
      const { listScreenCandidates, rankByAlleles } = kernels<typeof Kernel>();
      const [places, rows, ranks] = [
        scratch.copyIn(snps.positions),
        scratch.reserve(4 * snps.length),
        scratch.reserve(snps.length),
      ];
      const chromosomes: ChromosomeRun[] = [];
      let count = 0;
      for (const { chrom, first, end } of snps.chromosomes) {
        const found = listScreenCandidates(
          places,
          first,
          end,
          hashOf(chrom),
          chunk << 20,
          least,
          rows + 4 * count,
          ranks + count,
        );
        if (found === 0 || isNonAutosome(chrom)) continue;
        count += found;
        extendRuns(chromosomes, chrom, count);
      }
      if (count === 0) return { least };
      const listed = copyOut(Int32Array, rows, count);
      countAlleles ??= pooledAlleleCounter(sampleCount);
      const { alleles, copies2 } = countAlleles({
        rowBytes,
        calls: count === snps.length ? calls : pickRows(calls, rowBytes, listed),
      });
      rankByAlleles(scratch.copyIn(alleles), scratch.copyIn(copies2), ranks, count);
      const source = { calls, phase, positions: snps.positions, chromosomes, ranks: copyOut(Uint8Array, ranks, count) };
      addRankCounts(counts, source.ranks);
      least = leastRank(counts, least, most);
      return { least, rows: rowsFrom(least, source, rowBytes, listed) };
    });
}

/** Parts in the order of the data, less the rows that a set of at most `most` SNPs has no room for. The given parts are spent. */
function thinned(parts: readonly ScreenPart[], most: number): ScreenPart[] {
  const counts = new Int32Array(RANKS);
  let least = 0;
  for (const part of parts) {
    least = Math.max(least, part.least);
    if (part.rows) addRankCounts(counts, part.rows.ranks);
  }
  least = leastRank(counts, least, most);
  const kept = parts.flatMap(({ least: own, rows }) => {
    const left = own === least ? rows : rows && rowsFrom(least, rows, rows.calls.length / rows.ranks.length);
    if (rows && left !== rows) release(rows.calls);
    return left ? { least, rows: left } : [];
  });
  return [{ least }, ...kept];
}

/** Adds a part, and thins them all once they hold far too much, as those of many threads do. */
export function addScreenPart(parts: ScreenPart[], part: ScreenPart, most: number): void {
  if (!part.rows && part.least <= (parts.at(-1)?.least ?? 0)) return;
  parts.push(part);
  if (parts.length % 16 > 0 || parts.reduce((all, { rows }) => all + (rows?.ranks.length ?? 0), 0) < 3 * most) return;
  const left = thinned(parts, most);
  parts.length = 0;
  for (const each of left) parts.push(each);
}

export function joinedScreen(parts: readonly ScreenPart[], most: number, sampleCount: number): Screen {
  const [{ least }, ...rest] = thinned(parts, most);
  const all = rest.flatMap(({ rows }) => rows ?? []);
  const [length, rowBytes] = [all.reduce((total, { ranks }) => total + ranks.length, 0), rowBytesFor(sampleCount)];
  const [calls, positions, unknown] = [
    new Uint8Array(length * rowBytes),
    new Float64Array(length),
    new Uint8Array(length),
  ];
  const phase = all.some((rows) => rows.phase) ? new Uint8Array(calls.length) : undefined;
  const chromosomes: ChromosomeRun[] = [];
  let first = 0;
  for (const rows of all) {
    calls.set(rows.calls, first * rowBytes);
    phase?.set(rows.phase ?? [], first * rowBytes);
    positions.set(rows.positions, first);
    for (const { chrom, end } of rows.chromosomes) extendRuns(chromosomes, chrom, first + end);
    first += rows.ranks.length;
    release(rows.calls);
  }
  const unnamed = { ids: Texts.repeated('', length), alleles1: unknown, alleles2: unknown, strands: unknown };
  return { sampleCount, rowBytes, snps: new SnpColumns({ chromosomes, positions, ...unnamed }), calls, phase, least };
}

/** About how many autosomal SNPs of the data vary: each that was drawn stands for the inverse of its chance. */
export function drawnFrom({ rowBytes, calls, sampleCount, least }: Screen): number {
  const chance = (rank: number): number => (rank <= 0 ? 1 : (1 - (rank & 3) / 8) / 2 ** (rank >> 2));
  const { alleles, copies2 } = pooledAlleleCounter(sampleCount)({ rowBytes, calls });
  return alleles.reduce(
    (all, called, snp) => all + 1 / chance(least - 1 - COMMON_BONUS * +isCommon(called, copies2[snp])),
    0,
  );
}
