import { heap, kernels, view, withScratch } from '../../wasm/machine.ts';
import type * as Kernel from './write.kernel.as.ts';

export interface CellRequest {
  sampleCount: number;
  /** Each sample's cell; absent where they are the same. */
  columns?: Int32Array;
  /** How many of the line's cells `columns` reaches into. */
  cellCount: number;
  gtField: number;
  /** How many alleles to count; 0 for none. */
  alleleCount: number;
  /** The row's phase codes, where some may be haploid; and whether none of its calls is diploid. */
  haploids?: { phase: Uint8Array; all: boolean };
}

/** The arrays are views of kernel memory: copy them before the next kernel call. */
export interface CopiedCells {
  /** Each cell with a tab before it. */
  text: Uint8Array;
  /** How many calls were made missing. */
  masked: number;
  alleleCounts: Int32Array;
}

/** The chosen cells of a VCF line, with GT missing wherever the packed row `calls` is. Undefined if cells are lacking. */
export function copyVcfCells(cells: Uint8Array, calls: Uint8Array, request: CellRequest): CopiedCells | undefined {
  const { sampleCount, columns, cellCount, gtField, alleleCount, haploids } = request;
  return withScratch((scratch) => {
    const exports = kernels<typeof Kernel>();
    const [start, starts] = [scratch.copyIn(cells), scratch.reserve((cellCount + 1) * 4)];
    if (exports.indexVcfCells(start, start + cells.length, starts, cellCount) < cellCount) return undefined;
    const [chosen, codes] = [columns ? scratch.copyIn(columns) : 0, scratch.copyIn(calls)];
    const [phase, isHaploid] = haploids ? [scratch.copyIn(haploids.phase), haploids.all] : [0, false];
    const outcome = scratch.zeroed((alleleCount + 1) * 4);
    const target = scratch.reserve(copiedBytes(starts, request) + 16);
    const end = exports.copyVcfCells(
      starts,
      chosen,
      sampleCount,
      codes,
      phase,
      isHaploid,
      gtField,
      alleleCount,
      outcome,
      target,
    );
    const counts = view(Int32Array, outcome, alleleCount + 1);
    return { text: heap().subarray(target, end), masked: counts[0], alleleCounts: counts.subarray(1) };
  });
}

/** Summed cell by cell, since a column may be chosen more than once. */
function copiedBytes(address: number, { columns, cellCount }: CellRequest): number {
  const starts = view(Uint32Array, address, cellCount + 1);
  if (!columns) return starts[cellCount] - starts[0];
  let bytes = 0;
  for (let sample = 0; sample < columns.length; sample++)
    bytes += starts[columns[sample] + 1] - starts[columns[sample]];
  return bytes;
}
