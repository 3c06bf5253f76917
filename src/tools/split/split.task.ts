import { blockEncoder } from '../../core/formats/writing/encode.ts';
import type { Encoded, WritePlan } from '../../core/formats/writing/writer.ts';
import { chromosomeKey } from '../../core/genome/chromosomes.ts';
import { pickSnps, samplePicker } from '../../core/genotypes/block.ts';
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
    for (const { chrom, first, end } of block.snps.chromosomes) {
      const rows = chromosomes.get(chromosomeKey(chrom)) ?? [];
      chromosomes.set(chromosomeKey(chrom), rows);
      for (let row = first; row < end; row++) rows.push(row);
    }
    return Array.from(chromosomes.values(), (rows) => ({
      name: block.snps.chrom(rows[0]),
      encoded: encode(pickSnps(block, rows)),
    }));
  };
});
