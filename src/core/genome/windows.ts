/** The one grid of windows: on every chromosome, window k runs from k·step + 1 to k·step + width. */

import type { Snp } from '../genotypes/snp.ts';
import type { ChromosomeRun, SnpColumns } from '../genotypes/snp-columns.ts';
import { chromosomeKey } from './chromosomes.ts';

/** In base pairs. */
export interface WindowGrid {
  width: number;
  step: number;
}

/** A region of one chromosome. Both ends belong to it. */
export interface Window {
  chrom: string;
  from: number;
  to: number;
}

/** A window with its SNPs: those from `first` up to, not including, `end`. */
export interface WindowWithSnps extends Window {
  first: number;
  end: number;
}

/** The k of a position, on a grid whose step is its width. A SNP without a position counts as in the first window. */
export function windowOf(position: number, width: number): number {
  return Math.max(0, Math.floor((position - 1) / width));
}

/** The SNPs from `first` up to `end` of one chromosome, in order, as indexes into `positions`. */
export interface ChromosomePart {
  chrom: string;
  /** Where the part continues a chromosome, they include the one before `first`; they may go on past `end`. */
  positions: ArrayLike<number>;
  first: number;
  end: number;
}

/** The windows that hold at least `leastSnps` SNPs and whose first SNP is one of the part's. */
export function* windowsStartingIn(
  { chrom, positions, first, end }: ChromosomePart,
  { width, step }: WindowGrid,
  leastSnps = 1,
): Generator<WindowWithSnps> {
  let reached = first;
  for (let snp = first; snp < end && snp + leastSnps <= positions.length; snp++) {
    const afterPrevious = Math.ceil((snp > 0 ? positions[snp - 1] : 0) / step);
    const holdingEnough = Math.ceil((positions[snp + leastSnps - 1] - width) / step);
    for (let start = Math.max(afterPrevious, holdingEnough) * step; start < positions[snp]; start += step) {
      while (reached < positions.length && positions[reached] <= start + width) reached++;
      yield { chrom, from: start + 1, to: start + width, first: snp, end: reached };
    }
  }
}

/** The windows that hold any of a block's SNPs, which are in genome order. */
export interface BlockWindows {
  windows: Window[];
  /** For each window its first row and the one after its last. */
  ranges: Int32Array;
  /** The block's last SNP. A window that reaches it may go on in the next block. */
  last: Pick<Snp, 'chrom' | 'pos'>;
}

export function windowsOfBlock(snps: SnpColumns, grid: WindowGrid): BlockWindows {
  const windows: Window[] = [];
  const ranges: number[] = [];
  for (const { chrom, first: row, end: next } of wholeChromosomes(snps)) {
    const positions = snps.positions.subarray(row, next);
    for (const { from, to, first, end } of windowsStartingIn({ chrom, positions, first: 0, end: next - row }, grid)) {
      windows.push({ chrom, from, to });
      ranges.push(row + first, row + end);
    }
  }
  const { chrom, pos } = snps.at(snps.length - 1);
  return { windows, ranges: Int32Array.from(ranges), last: { chrom, pos } };
}

/** The rows of each chromosome, under its first spelling. */
export function wholeChromosomes({ chromosomes }: Pick<SnpColumns, 'chromosomes'>): ChromosomeRun[] {
  const joined: ChromosomeRun[] = [];
  for (const run of chromosomes) {
    const last = joined.at(-1);
    if (last && isSameChromosome(last.chrom, run.chrom)) last.end = run.end;
    else joined.push({ ...run });
  }
  return joined;
}

export function isSameChromosome(a: string, b: string): boolean {
  return a === b || chromosomeKey(a) === chromosomeKey(b);
}
