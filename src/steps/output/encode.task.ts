import { blockEncoder } from '../../core/formats/writing/encode.ts';
import type { WritePlan } from '../../core/formats/writing/writer.ts';
import { pickSnps } from '../../core/genotypes/block.ts';
import { defineScan } from '../../jobs/data/scan-task.ts';

interface Setup {
  plan: WritePlan;
  /** How often to write each SNP of the data set, and the first SNP of each chunk. */
  mask?: { copies: Uint8Array | Uint32Array; firstSnps: Map<number, number> };
}

export default defineScan('encode', async ({ plan, mask }: Setup) => {
  const encode = await blockEncoder(plan);
  return (block, chunkIndex) => {
    if (!mask) return encode(block);
    const first = mask.firstSnps.get(chunkIndex) as number;
    const rows: number[] = [];
    for (let row = 0; row < block.snps.length; row++) {
      for (let copy = 0; copy < mask.copies[first + row]; copy++) rows.push(row);
    }
    return encode(pickSnps(block, rows));
  };
});
