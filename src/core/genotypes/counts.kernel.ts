import { kernels, withScratch } from '../wasm/machine.ts';
import type * as Kernel from './counts.kernel.as.ts';

/** How often each of the codes 1, 2 and 3 stands in packed rows. Padding makes a count of 0 meaningless. */
export function countCodes(rows: Uint8Array): [number, number, number] {
  return withScratch((scratch) => {
    const address = scratch.copyIn(rows);
    const count = (code: bigint): number => kernels<typeof Kernel>().countCode(address, rows.length, code);
    return [count(1n), count(2n), count(3n)];
  });
}
