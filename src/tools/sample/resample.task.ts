import { blockEncoder } from '../../core/formats/writing/encode.ts';
import type { WritePlan } from '../../core/formats/writing/writer.ts';
import { pickSnps } from '../../core/genotypes/block.ts';
import { type Snp, snpName } from '../../core/genotypes/snp.ts';
import { SnpColumns } from '../../core/genotypes/snp-columns.ts';
import { defineScan } from '../../jobs/data/scan-task.ts';

const TAB = 9;

interface Setup {
  plan: WritePlan;
  /** How often to write each SNP of the data set, and the first SNP of each chunk. */
  copies: Uint32Array;
  firstSnps: Map<number, number>;
}

/** The SNP under the name of its n-th copy, in its VCF line too. */
function copyOf(snp: Snp, copy: number): Snp {
  const id = `${snpName(snp)}_${copy}`;
  const { record } = snp;
  if (!record) return { ...snp, id };
  const start = record.indexOf(TAB, record.indexOf(TAB) + 1) + 1;
  const rest = record.subarray(record.indexOf(TAB, start));
  return { ...snp, id, record: Buffer.concat([record.subarray(0, start), Buffer.from(id), rest]) };
}

/** Encodes a sample drawn with replacement, in which repeats get IDs of their own. */
export default defineScan('resample', async ({ plan, copies, firstSnps }: Setup) => {
  const encode = await blockEncoder(plan);
  return (block, chunkIndex) => {
    const first = firstSnps.get(chunkIndex) as number;
    const [rows, snps]: [number[], Snp[]] = [[], []];
    [...block.snps].forEach((snp, row) => {
      for (let copy = 1; copy <= copies[first + row]; copy++) {
        rows.push(row);
        snps.push(copy === 1 ? snp : copyOf(snp, copy));
      }
    });
    return encode({ ...pickSnps(block, rows), snps: SnpColumns.of(snps) });
  };
});
