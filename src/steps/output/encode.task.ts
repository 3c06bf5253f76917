import { blockEncoder } from '../../core/formats/writing/encode.ts';
import type { WritePlan } from '../../core/formats/writing/writer.ts';
import { pickSnps } from '../../core/genotypes/block.ts';
import { type Snp, snpName } from '../../core/genotypes/snp.ts';
import { SnpColumns } from '../../core/genotypes/snp-columns.ts';
import { defineScan } from '../../jobs/data/scan-task.ts';

interface Setup {
  plan: WritePlan;
  /** How often to write each SNP of the data set, and the first SNP of each chunk. A repeat gets an ID of its own. */
  mask?: { copies: Uint8Array | Uint32Array; firstSnps: Map<number, number> };
}

const TAB = 9;

/** The SNP under the name of its n-th copy, in its VCF line too. */
function copyOf(snp: Snp, copy: number): Snp {
  const id = `${snpName(snp)}_${copy}`;
  const { record } = snp;
  if (!record) return { ...snp, id };
  const start = record.indexOf(TAB, record.indexOf(TAB) + 1) + 1;
  const rest = record.subarray(record.indexOf(TAB, start));
  return { ...snp, id, record: Buffer.concat([record.subarray(0, start), Buffer.from(id), rest]) };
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
    const picked = pickSnps(block, rows);
    if (!rows.some((row, at) => row === rows[at - 1])) return encode(picked);
    let copy = 0;
    const snps = Array.from(picked.snps, (snp, at) => {
      copy = rows[at] === rows[at - 1] ? copy + 1 : 1;
      return copy === 1 ? snp : copyOf(snp, copy);
    });
    return encode({ ...picked, snps: SnpColumns.of(snps) });
  };
});
