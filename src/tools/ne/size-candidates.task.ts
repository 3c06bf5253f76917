import { isNonAutosome } from '../../core/genome/chromosomes.ts';
import { alleleCounter } from '../../core/genotypes/allele-counts.kernel.ts';
import { pickSnps, samplePicker } from '../../core/genotypes/block.ts';
import { randomStream } from '../../core/resampling/random.ts';
import { defineScan } from '../../jobs/data/scan-task.ts';
import { lociOfBlock } from '../../steps/filtering/loci.ts';

/** The SNPs of a block that can make a pair in one population. */
export interface Candidates {
  calls: Uint8Array;
  /** Random. Those with the lowest in all the data are drawn. */
  keys: Float64Array;
  /** The chromosome, contig or tag of each. Empty where that is not known. */
  units: string[];
  hasHaploids: boolean;
}

export default defineScan(
  'size-candidates',
  ({ members, maf, seed }: { members: number[][]; maf: number; seed: number }) => {
    const [countAlleles, pickers] = [alleleCounter(members), members.map(samplePicker)];
    return (block, chunk): { found: Candidates[]; nonAutosomal: number } => {
      const random = randomStream(seed, 'ne', chunk);
      const keys = block.snps.positions.map(() => random.fraction());
      const units = new Array<string>(block.snps.length);
      const tags = block.snps.positions.includes(0) ? lociOfBlock(block.snps).numbers : undefined;
      const autosomal = block.snps.chromosomes.flatMap(({ chrom, first, end }) => {
        for (let row = first; row < end; row++)
          units[row] = block.snps.positions[row] > 0 ? chrom : tags ? `tag ${tags[row]}` : '';
        return isNonAutosome(chrom) ? [] : Array.from({ length: end - first }, (_, row) => first + row);
      });
      const found = countAlleles(block).map(({ alleles, copies2, called, diploids }, population) => {
        // With one sample fewer, as in the jackknife, a SNP just under the limit can pass.
        const rows = autosomal.filter(
          (row) => Math.min(copies2[row], alleles[row] - copies2[row]) >= Math.max(2, maf * (alleles[row] - 2) - 0.001),
        );
        return {
          calls: pickers[population](pickSnps(block, rows)).calls,
          keys: Float64Array.from(rows, (row) => keys[row]),
          units: rows.map((row) => units[row]),
          hasHaploids: rows.some((row) => diploids[row] < called[row]),
        };
      });
      return { found, nonAutosomal: block.snps.length - autosomal.length };
    };
  },
);
