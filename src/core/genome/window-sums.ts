/** Any statistic that is a function of sums over SNPs can be had in windows by adding up the parts from each block. */
import { type BlockWindows, isSameChromosome, type Window } from './windows.ts';

/** A block's share of its windows. */
export interface WindowSums extends Pick<BlockWindows, 'windows' | 'last'> {
  /** The same number of sums for each window, one window after the other. */
  sums: Float64Array;
}

/** Joins the parts of windows that straddle blocks, and hands each window on when no later SNP can fall into it. */
export class WindowJoiner {
  private readonly close: (window: Window, sums: Float64Array) => void;
  /** In order, and all on one chromosome. */
  private open: { window: Window; sums: Float64Array }[] = [];

  constructor(close: (window: Window, sums: Float64Array) => void) {
    this.close = close;
  }

  /** Takes the blocks in genome order. */
  add({ windows, sums, last }: WindowSums): void {
    const length = sums.length / windows.length;
    const all = this.open;
    const continued = new Map(all.map((known) => [known.window.from, known]));
    for (const [index, window] of windows.entries()) {
      const own = sums.subarray(index * length, (index + 1) * length);
      const known = continued.get(window.from);
      if (!known || !isSameChromosome(known.window.chrom, window.chrom)) all.push({ window, sums: own });
      else for (let at = 0; at < length; at++) known.sums[at] += own[at];
    }
    const firstOpen = all.findIndex(
      ({ window }) => window.to >= last.pos && isSameChromosome(window.chrom, last.chrom),
    );
    // Copies, so that an open window does not keep its whole block's sums alive.
    this.open = firstOpen < 0 ? [] : all.splice(firstOpen).map((each) => ({ ...each, sums: each.sums.slice() }));
    for (const { window, sums } of all) this.close(window, sums);
  }

  finish(): void {
    for (const { window, sums } of this.open.splice(0)) this.close(window, sums);
  }
}

/**
 * The `length` sums of each range of rows, and of all `rowCount` rows. `addRows` sees each row once however much the
 * ranges overlap, since they are put together from the stretches between their ends.
 */
export function sumRanges(
  ranges: Int32Array,
  rowCount: number,
  length: number,
  addRows: (first: number, end: number, sums: Float64Array) => void,
): { sums: Float64Array; total: Float64Array } {
  const [sums, total, part] = [(ranges.length / 2) * length, length, length].map((size) => new Float64Array(size));
  const cuts = Int32Array.from(new Set([0, rowCount, ...ranges])).sort();
  for (let cut = 1, firstOpen = 0; cut < cuts.length; cut++) {
    const [first, end] = [cuts[cut - 1], cuts[cut]];
    addRows(first, end, part.fill(0));
    for (let at = 0; at < length; at++) total[at] += part[at];
    while (ranges[2 * firstOpen + 1] <= first) firstOpen++;
    for (let range = firstOpen; ranges[2 * range] <= first; range++) {
      for (let at = 0; at < length; at++) sums[range * length + at] += part[at];
    }
  }
  return { sums, total };
}
