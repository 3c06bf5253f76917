import { kernels, type Scratch, view, withScratch } from '../../core/wasm/machine.ts';
import { gatherRows, type Neighbours } from '../linkage/kernel.ts';
import type * as Kernel from './kernel.as.ts';
import { DROPPED, KEPT, OPEN, PLANE_BYTES } from './layout.as.ts';

const BYTES_PER_CALL = 1 << 16;

/** What a SNP takes in the kernels' memory at most: its calls, its phase and its planes. */
export function pruningBytesPerSnp(rowBytes: number): number {
  return 2 * rowBytes + (rowBytes / 16) * PLANE_BYTES;
}

export function openPruning(scratch: Scratch, neighbours: Neighbours): void {
  const { rowBytes, sampleCount } = neighbours.pieces[0].block;
  const length = neighbours.positions.length * rowBytes;
  const rows = gatherRows(scratch, neighbours, 'calls');
  const marks = neighbours.mixedPloidy ? gatherRows(scratch, neighbours, 'phase') : 0;
  const planes = scratch.reserve((length / 16) * PLANE_BYTES);
  const kernel = kernels<typeof Kernel>();
  for (let at = 0; at < length; at += BYTES_PER_CALL) {
    kernel.fillPruningPlanes(rows + at, Math.min(BYTES_PER_CALL, length - at), planes + (at / 16) * PLANE_BYTES);
  }
  kernel.openPruning(rows, marks, rowBytes, sampleCount, planes);
  if (marks) return;
  const [snps, totals] = [length / rowBytes, scratch.reserve(24 * (length / rowBytes))];
  for (let first = 0; first < snps; first += 256) kernel.fillPruningTotals(first, Math.min(snps, first + 256), totals);
}

/** For each SNP the first and the last within reach. Two SNPs beyond the anchors are a later run's business. */
function partnersOf({ positions, anchors, reach }: Neighbours): { firsts: Int32Array; lasts: Int32Array } {
  const [firsts, lasts] = [new Int32Array(positions.length), new Int32Array(positions.length)];
  for (let snp = 0, first = 0, last = 0; snp < positions.length; snp++) {
    while (positions[snp] - positions[first] > reach) first++;
    while (last + 1 < positions.length && positions[last + 1] - positions[snp] <= reach) last++;
    firsts[snp] = first;
    lasts[snp] = snp < anchors ? last : anchors - 1;
  }
  return { firsts, lasts };
}

export interface RunVerdicts {
  /** Whatever lies outside the run. */
  dropped: number[];
  /** Correlated pairs that only SNPs outside the run can settle: the one that would yield, then the other. */
  rivals: number[];
  pairsInRange: number;
}

/**
 * Prunes a run as far as it can be done alone, taking its SNPs in `order`. A SNP is compared only with those that may
 * stay, and only until one that does stay drops it. `continues` says that the chromosome has SNPs before the run.
 */
export function pruneRun(neighbours: Neighbours, order: Int32Array, continues: boolean, mostR2: number): RunVerdicts {
  const { firsts, lasts } = partnersOf(neighbours);
  const { anchors } = neighbours;
  const verdicts: RunVerdicts = { dropped: [], rivals: [], pairsInRange: 0 };
  return withScratch((scratch) => {
    openPruning(scratch, neighbours);
    const { meetsKept, listOpenRivals } = kernels<typeof Kernel>();
    const [states, list] = [scratch.zeroed(order.length), scratch.reserve(order.length * 4)];
    const [state, listed] = [view(Uint8Array, states, order.length), view(Int32Array, list, order.length)];
    for (let turn = 0; turn < order.length; turn++) {
      const snp = order[turn];
      if (snp < anchors) verdicts.pairsInRange += lasts[snp] - snp;
      if (meetsKept(snp, firsts[snp], lasts[snp], states, mostR2)) {
        state[snp] = DROPPED;
        verdicts.dropped.push(snp);
        continue;
      }
      const rivals = listOpenRivals(snp, firsts[snp], lasts[snp], states, mostR2, list);
      for (let at = 0; at < rivals; at++) verdicts.rivals.push(snp, listed[at]);
      const seesAll = snp < anchors && !(continues && firsts[snp] === 0);
      state[snp] = rivals === 0 && seesAll ? KEPT : OPEN;
    }
    return verdicts;
  });
}
