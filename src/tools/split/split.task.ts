import { blockEncoder } from '../../core/formats/writing/encode.ts';
import type { Encoded, WritePlan } from '../../core/formats/writing/writer.ts';
import { pickSnps, samplePicker } from '../../core/genotypes/block.ts';
import { chromosomeKey } from '../../core/genotypes/snp.ts';
import { defineScan } from '../../jobs/data/scan-task.ts';

interface Setup {
  plan: WritePlan;
  /** The samples of each population, by name. Without them the split is by chromosome. */
  groups?: Map<string, number[]>;
}

export default defineScan('split', async ({ plan, groups }: Setup) => {
  const encode = await blockEncoder(plan);
  const pickers = groups && Array.from(groups, ([name, members]) => ({ name, pick: samplePicker(members) }));
  return (block): { name: string; encoded: Encoded }[] => {
    if (pickers) return pickers.map(({ name, pick }) => ({ name, encoded: encode(pick(block)) }));
    const chromosomes = new Map<string, number[]>();
    block.snps.forEach(({ chrom }, row) => {
      const key = chromosomeKey(chrom);
      if (!chromosomes.get(key)?.push(row)) chromosomes.set(key, [row]);
    });
    return Array.from(chromosomes.values(), (rows) => ({
      name: block.snps[rows[0]].chrom,
      encoded: encode(pickSnps(block, rows)),
    }));
  };
});
