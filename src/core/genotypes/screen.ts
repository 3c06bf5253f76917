/**
 * A screening set: a bounded draw from the autosomal SNPs that vary, gathered beside any scan. Each SNP gets a rank from
 * a hash of its place, and the set is all SNPs from the lowest rank that keeps it within its size. So it does not depend
 * on the threads, the shards or the chunks, and is the whole of a small data set.
 */
import { isNonAutosome } from '../genome/chromosomes.ts';
import { pooledAlleleCounter } from './allele-counts.kernel.ts';
import { type Block, concatenateBlocks, createBlock, pickSnps } from './block.ts';
import { pickRows } from './packed.kernel.ts';
import { hasHaploidCalls } from './ploidy.kernel.ts';
import { SnpColumns } from './snp-columns.ts';

/** Plain data, which may have come from another thread. */
export interface ScreenPart {
  /** The data has too many SNPs for any lower rank to be in the set. */
  least: number;
  ranks: Uint8Array;
  block?: Block;
}

const COMMON_MAF = 0.05;
/** Four ranks halve the chance, so a common SNP, which says more, is eight times as likely to be drawn as a rare one. */
const COMMON_BONUS = 12;
const RANKS = 1 + 4 * 33 + COMMON_BONUS;

export function isCommon(alleles: number, copies2: number): boolean {
  return alleles > 0 && Math.min(copies2, alleles - copies2) >= COMMON_MAF * alleles;
}

function hashOf(text: string): number {
  let hash = 0;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash;
}

function rankOf(seed: number, place: number): number {
  let hash = Math.imul(seed ^ place, 0x9e3779b1);
  hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  const zeros = Math.clz32(hash);
  return 4 * zeros + (~((hash << zeros) >>> 29) & 3);
}

/** The lowest rank from `least` on with at most `most` SNPs at or above it. */
function leastRank(counts: Int32Array, least: number, most: number): number {
  let rank = RANKS;
  for (let total = 0; rank > least && total + counts[rank - 1] <= most; rank--) total += counts[rank - 1];
  return rank;
}

/** Fills in the rows whose hash alone could let them in, and returns their number. */
function findCandidates(snps: SnpColumns, chunk: number, least: number, rows: Int32Array, ranks: Uint8Array): number {
  const { positions, chromosomes } = snps;
  let count = 0;
  for (const { chrom, first, end } of chromosomes) {
    const before = count;
    const seed = hashOf(chrom);
    for (let row = first; row < end; row++) {
      const rank = rankOf(seed, positions[row] | 0 || (chunk << 20) + row);
      if (rank + COMMON_BONUS < least) continue;
      rows[count] = row;
      ranks[count++] = rank;
    }
    if (count > before && isNonAutosome(chrom)) count = before;
  }
  return count;
}

/** Keeps the entries whose rank is at least `least`, and returns their number. */
function keepFrom(least: number, count: number, rows: Int32Array, ranks: Uint8Array): number {
  let kept = 0;
  for (let at = 0; at < count; at++) {
    if (ranks[at] < least) continue;
    rows[kept] = rows[at];
    ranks[kept++] = ranks[at];
  }
  return kept;
}

/** Returns a function that copies from each block the rows that may be in a set of at most `most` SNPs. */
export function screenPicker(most: number): (block: Block, chunk: number) => ScreenPart {
  const counts = new Int32Array(RANKS);
  // Rank 0 is for the SNPs that do not vary.
  let least = 1;
  let countAlleles: ReturnType<typeof pooledAlleleCounter> | undefined;
  return ({ snps, calls, phase, rowBytes, sampleCount }, chunk) => {
    const [rows, ranks] = [new Int32Array(snps.length), new Uint8Array(snps.length)];
    const candidates = findCandidates(snps, chunk, least - 1, rows, ranks);
    if (candidates === 0) return { least, ranks: new Uint8Array() };
    const pick = (plane: Uint8Array, count: number): Uint8Array => pickRows(plane, rowBytes, rows.subarray(0, count));
    countAlleles ??= pooledAlleleCounter(sampleCount);
    const { alleles, copies2 } = countAlleles({
      rowBytes,
      calls: candidates === snps.length ? calls : pick(calls, candidates),
    });
    for (let at = 0; at < candidates; at++) {
      const varies = copies2[at] > 0 && copies2[at] < alleles[at];
      ranks[at] = varies ? 1 + ranks[at] + COMMON_BONUS * +isCommon(alleles[at], copies2[at]) : 0;
      counts[ranks[at]]++;
    }
    least = leastRank(counts, least, most);
    const kept = keepFrom(least, candidates, rows, ranks);
    if (kept === 0) return { least, ranks: new Uint8Array() };
    const marks = { phase: phase && pick(phase, kept) };
    const block = {
      sampleCount,
      rowBytes,
      snps: snps.withoutDetails().pick(rows.slice(0, kept)),
      calls: pick(calls, kept),
      phase: hasHaploidCalls(marks) ? marks.phase : undefined,
    };
    return { least, ranks: ranks.slice(0, kept), block };
  };
}

/** Joins parts, given in the order of the data, into one of at most `most` SNPs. */
export function joinScreenParts(parts: readonly ScreenPart[], most: number): ScreenPart {
  const counts = new Int32Array(RANKS);
  let least = 0;
  for (const part of parts) {
    least = Math.max(least, part.least);
    for (let row = 0; row < part.ranks.length; row++) counts[part.ranks[row]]++;
  }
  least = leastRank(counts, least, most);
  const ranks = new Uint8Array(most);
  let total = 0;
  const blocks = parts.flatMap(({ block, ranks: own }) => {
    const rows = new Int32Array(own.length);
    let count = 0;
    for (let row = 0; row < own.length; row++) {
      if (own[row] < least) continue;
      rows[count++] = row;
      ranks[total++] = own[row];
    }
    return block && count > 0 ? pickSnps({ ...block, snps: new SnpColumns(block.snps) }, rows.subarray(0, count)) : [];
  });
  return { least, ranks: ranks.subarray(0, total), block: total > 0 ? concatenateBlocks(blocks) : undefined };
}

/** Adds a part, and thins the others now and then, so that many threads hold little more than one. */
export function addScreenPart(parts: ScreenPart[], part: ScreenPart, most: number): void {
  parts.push(part);
  if (parts.length % 64 === 0) parts.splice(0, parts.length, joinScreenParts(parts, most));
}

export type Screen = Block & Pick<ScreenPart, 'least'>;

export function joinedScreen(parts: readonly ScreenPart[], most: number, sampleCount: number): Screen {
  const { block = createBlock(SnpColumns.of([]), sampleCount), least } = joinScreenParts(parts, most);
  return { ...block, least };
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
