/**
 * The bins of .tbi and .csi indexes (SAM specification, sections 5.1.1 and 5.3). Bin 0 spans a whole chromosome, and each
 * level cuts the one above into eight. A record belongs to the smallest bin that holds it.
 */
export interface Binning {
  /** The smallest bins, or windows, span 2 to the power of this many bases. */
  shift: number;
  /** The number of levels below bin 0. */
  depth: number;
}

/** What a .tbi always has. It reaches to base 2^29. */
export const TABIX: Binning = { shift: 14, depth: 5 };

function firstBinOf(level: number): number {
  return (8 ** level - 1) / 7;
}

/** Holds a chromosome's counts in place of records. */
export function summaryBin({ depth }: Binning): number {
  return firstBinOf(depth + 1) + 1;
}

export function binOfWindows(first: number, last: number, { depth }: Binning): number {
  for (let level = depth, size = 1; level > 0; level--, size *= 8) {
    if (Math.floor(first / size) === Math.floor(last / size)) return firstBinOf(level) + Math.floor(first / size);
  }
  return 0;
}

export function windowsOfBin(bin: number, { depth }: Binning): { first: number; last: number } {
  let level = depth;
  while (bin < firstBinOf(level)) level--;
  const size = 8 ** (depth - level);
  const first = (bin - firstBinOf(level)) * size;
  return { first, last: first + size - 1 };
}

/** A "virtual offset" is where a BGZF block starts in the file, times this, plus a place in the block's text. */
export const BLOCK_UNIT = 65_536;
