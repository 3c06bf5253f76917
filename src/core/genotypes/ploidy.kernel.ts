/** Haploid calls, which a block holds as homozygotes with the phase code HAPLOID. Only homozygotes have that code. */

import { copyOut, kernels, withScratch } from '../wasm/machine.ts';
import { pooledAlleleCounter } from './allele-counts.kernel.ts';
import type { Block } from './block.ts';
import { countCodes } from './counts.kernel.ts';
import { setCode } from './packing.ts';
import type * as Kernel from './ploidy.kernel.as.ts';

type Planes = Pick<Block, 'phase'>;

/** Small enough to stay in the processor's cache between being copied and being read. */
const PIECE_BYTES = 1 << 16;

export function hasHaploidCalls<T extends Planes>(block: T): block is T & Required<Planes> {
  const { phase } = block;
  for (let at = 0; phase && at < phase.length; at += PIECE_BYTES) {
    const piece = phase.subarray(at, at + PIECE_BYTES);
    if (withScratch(({ copyIn }) => kernels<typeof Kernel>().holdsHaploidCode(copyIn(piece), piece.length)))
      return true;
  }
  return false;
}

export function countHaploidCalls(block: Planes): number {
  return hasHaploidCalls(block) ? countCodes(block.phase)[2] : 0;
}

/** In all samples, or in those that are `chosen`: every homozygote is one allele, and a heterozygote, which cannot be, is missing. */
export function asHaploid(block: Block, chosen?: readonly boolean[]): { block: Block; heterozygotes: number } {
  const { rowBytes, sampleCount, snps } = block;
  const { length } = block.calls;
  const row = new Uint8Array(rowBytes);
  for (let sample = 0; sample < sampleCount; sample++) setCode(row, 0, sample, Number(chosen?.[sample] ?? true));
  return withScratch((scratch) => {
    const [calls, phase] = [
      scratch.copyIn(block.calls),
      block.phase ? scratch.copyIn(block.phase) : scratch.zeroed(length),
    ];
    const heterozygotes = kernels<typeof Kernel>().markHaploid(
      calls,
      rowBytes,
      snps.length,
      scratch.copyIn(row),
      phase,
    );
    const planes = { calls: copyOut(Uint8Array, calls, length), phase: copyOut(Uint8Array, phase, length) };
    return { block: { ...block, ...planes }, heterozygotes };
  });
}

function withMarksOf(phase: Uint8Array, codes?: Uint8Array): Uint8Array {
  return withScratch((scratch) => {
    const [marks, target] = [scratch.copyIn(phase), codes ? scratch.copyIn(codes) : scratch.zeroed(phase.length)];
    kernels<typeof Kernel>().copyHaploidMarks(marks, phase.length, target);
    return copyOut(Uint8Array, target, phase.length);
  });
}

/** Heterozygotes lose their phase, and haploid calls stay haploid. */
export function withoutPhase(block: Block): Block {
  return { ...block, phase: hasHaploidCalls(block) ? withMarksOf(block.phase) : undefined };
}

/** Haploid calls become missing. The same block where it has none. */
export function diploidCallsOf(block: Block): Block {
  return hasHaploidCalls(block) ? { ...block, calls: withMarksOf(block.phase, block.calls), phase: undefined } : block;
}

/** For each row, how many calls are diploid. Undefined where the block has no haploid call. */
export function diploidsBySnp(block: Block): Int32Array | undefined {
  return hasHaploidCalls(block) ? pooledAlleleCounter(block.sampleCount)(block).diploids : undefined;
}
