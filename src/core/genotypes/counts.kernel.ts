import { copyOut, kernels, withScratch } from '../wasm/machine.ts';
import type { Block } from './block.ts';
import type * as Kernel from './counts.kernel.as.ts';

/** Four counts for each SNP and group, at `(snp * groupCount + group) * 4 + call`. */
export type CallCounts = Int32Array;

/** Returns a function that counts each SNP's calls in each group of sample indexes. Groups may overlap. */
export function callCounter(groups: readonly (readonly number[])[]): (block: Block) => CallCounts {
  const sizes: number[] = [];
  const words: number[] = [];
  for (const members of groups) {
    const before = words.length;
    for (const sample of members.toSorted((a, b) => a - b)) {
      const offset = (sample >>> 5) * 8;
      if (words.length === before || words[words.length - 4] !== offset) words.push(offset, 0, 0, 0);
      words[words.length - 2 + ((sample >>> 4) & 1)] |= 1 << ((sample & 15) * 2);
    }
    sizes.push(members.length, (words.length - before) / 4);
  }
  const [groupTable, wordTable] = [Int32Array.from(sizes), Int32Array.from(words)];

  return ({ calls, rowBytes, snps }) =>
    withScratch((scratch) => {
      const length = snps.length * groups.length * 4;
      const [rows, table, masks] = [scratch.copyIn(calls), scratch.copyIn(groupTable), scratch.copyIn(wordTable)];
      const target = scratch.reserve(length * 4);
      kernels<typeof Kernel>().countCalls(rows, rowBytes, snps.length, table, groups.length, masks, target);
      return copyOut(Int32Array, target, length);
    });
}

/** How often each of the codes 1, 2 and 3 stands in packed rows. Padding makes a count of 0 meaningless. */
export function countCodes(rows: Uint8Array): [number, number, number] {
  return withScratch((scratch) => {
    const address = scratch.copyIn(rows);
    const count = (code: bigint): number => kernels<typeof Kernel>().countCode(address, rows.length, code);
    return [count(1n), count(2n), count(3n)];
  });
}
