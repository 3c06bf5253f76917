import type { Block } from '../../core/genotypes/block.ts';
import { rowBytesFor } from '../../core/genotypes/packing.ts';
import { copyOut, heap, kernels, type Scratch, view, withScratch } from '../../core/wasm/machine.ts';
import type * as Kernel from './kernel.as.ts';
import { BIN_BYTES, PAIR_BYTES } from './layout.as.ts';

export const HISTOGRAM_BINS = 20;

/** Neighbouring SNPs of one chromosome. The first `anchors` are each compared with those within `reach` ahead. */
export interface Neighbours {
  /** Where the SNPs' calls are, in order. */
  pieces: { block: Block; rows: Int32Array }[];
  /** Whether haploid calls stand beside diploid ones. Where all are haploid, counting each twice changes nothing. */
  mixedPloidy?: boolean;
  positions: Float64Array;
  anchors: number;
  reach: number;
}

/** About what a SNP takes in the kernels' memory. */
export function linkageBytesPerSnp(sampleCount: number): number {
  return 5 * rowBytesFor(sampleCount);
}

export function gatherRows(scratch: Scratch, { pieces, positions }: Neighbours, kind: 'calls' | 'phase'): number {
  const { rowBytes } = pieces[0].block;
  const address = scratch.reserve(positions.length * rowBytes);
  let filled = address;
  for (const { block, rows } of pieces) {
    for (let from = 0, to = 1; from < rows.length; from = to++) {
      while (to < rows.length && rows[to] === rows[to - 1] + 1) to++;
      const bytes = (to - from) * rowBytes;
      const source = block[kind]?.subarray(rows[from] * rowBytes, rows[from] * rowBytes + bytes);
      if (source) heap().set(source, filled);
      else heap().fill(0, filled, filled + bytes);
      filled += bytes;
    }
  }
  return address;
}

/** Hands the run to the kernels, and returns for each anchor the last SNP within its reach. */
function openNeighbours(scratch: Scratch, neighbours: Neighbours, phased: boolean): Int32Array {
  const { positions, anchors, reach, mixedPloidy } = neighbours;
  const { sampleCount } = neighbours.pieces[0].block;
  const lasts = new Int32Array(anchors);
  let [last, mostPartners] = [0, 0];
  for (let anchor = 0; anchor < anchors; anchor++) {
    while (last + 1 < positions.length && positions[last + 1] - positions[anchor] <= reach) last++;
    lasts[anchor] = last;
    mostPartners = Math.max(mostPartners, last - anchor);
  }
  const snpCount = last + 1;
  const { linkageRunBytes, openLinkageRun } = kernels<typeof Kernel>();
  const space = scratch.reserve(linkageRunBytes(phased, snpCount, sampleCount, mostPartners));
  const [calls, phase] = [
    gatherRows(scratch, neighbours, 'calls'),
    phased || mixedPloidy ? gatherRows(scratch, neighbours, 'phase') : 0,
  ];
  openLinkageRun(calls, phased ? phase : 0, mixedPloidy ? phase : 0, snpCount, sampleCount, mostPartners, space);
  return lasts;
}

export interface LinkageSettings {
  phased: boolean;
  binWidth: number;
  leastR2: number;
}

export interface LinkageSums {
  /** For each distance bin: pairs, the sum of r² and the sum of |D'|. */
  decay: Float64Array;
  /** Pairs by r², then pairs by |D'|. */
  histograms: Float64Array;
  /** Pairs in range, those included in which a SNP does not vary. */
  pairsInRange: number;
  pairsListed: number;
}

/** For each pair of an anchor: its second SNP, r² and |D'|. Valid during the call only. */
export type PairListener = (anchor: number, pairs: Float64Array) => void;

export function measureLinkage(
  neighbours: Neighbours,
  settings: LinkageSettings,
  listener?: PairListener,
): LinkageSums {
  const { positions } = neighbours;
  const { phased, binWidth } = settings;
  const farthest = Math.min(neighbours.reach, positions[positions.length - 1] - positions[0]);
  const bins = Math.max(1, Math.ceil(farthest / binWidth));
  const leastR2 = listener ? settings.leastR2 : Infinity;
  return withScratch((scratch) => {
    const [decay, histograms] = [scratch.zeroed(bins * BIN_BYTES), scratch.zeroed(HISTOGRAM_BINS * 16)];
    const [places, list] = [scratch.copyIn(positions), scratch.reserve(positions.length * PAIR_BYTES)];
    const lasts = openNeighbours(scratch, neighbours, phased);
    const measure = kernels<typeof Kernel>().measureLinkage;
    let [pairsInRange, pairsListed] = [0, 0];
    for (let anchor = 0; anchor < lasts.length; anchor++) {
      const last = lasts[anchor];
      if (last === anchor) continue;
      const listed = measure(anchor, last, places, phased, binWidth, decay, HISTOGRAM_BINS, histograms, leastR2, list);
      pairsInRange += last - anchor;
      pairsListed += listed;
      if (listed > 0) listener?.(anchor, view(Float64Array, list, (listed * PAIR_BYTES) / 8));
    }
    return {
      decay: copyOut(Float64Array, decay, (bins * BIN_BYTES) / 8),
      histograms: copyOut(Float64Array, histograms, HISTOGRAM_BINS * 2),
      pairsInRange,
      pairsListed,
    };
  });
}
