import { copyOut, kernels, withScratch } from '../../wasm/machine.ts';
import type * as Kernel from './bim.kernel.as.ts';
import { BIM_COLUMNS } from './bim.layout.as.ts';

export { BIM_COLUMNS };

export interface PlainBim {
  /** Of cell `row * BIM_COLUMNS + column`. A cell ends one byte before the next starts. */
  starts: Int32Array;
  positions: Float64Array;
  /** The first row of each run of one chromosome. */
  runs: Int32Array;
}

/** Cuts whole lines into cells, unless any of them needs the general reader: quotes, padding, comments, faults. */
export function splitPlainBim(text: Uint8Array): PlainBim | undefined {
  if (text.at(-1) !== 10) return undefined;
  const mostRows = Math.floor(text.length / (2 * BIM_COLUMNS)) + 1;
  return withScratch((scratch) => {
    const { splitPlainBim, findChromosomeRuns } = kernels<typeof Kernel>();
    const [source, starts] = [scratch.copyIn(text), scratch.reserve(mostRows * BIM_COLUMNS * 4)];
    const [positions, runs] = [scratch.reserve(mostRows * 8), scratch.reserve(mostRows * 4)];
    const rows = splitPlainBim(source, text.length, starts, positions);
    if (rows < 0) return undefined;
    return {
      starts: copyOut(Int32Array, starts, rows * BIM_COLUMNS + 1),
      positions: copyOut(Float64Array, positions, rows),
      runs: copyOut(Int32Array, runs, findChromosomeRuns(source, starts, rows, runs)),
    };
  });
}
