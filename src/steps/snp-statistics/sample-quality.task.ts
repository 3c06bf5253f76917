import { alleleCounter, pooledAlleleCounter } from '../../core/genotypes/allele-counts.kernel.ts';
import { filterSnps } from '../../core/genotypes/block.ts';
import { defineScan } from '../../jobs/data/scan-task.ts';
import { type DiversitySums, diversityOf } from './kernel.ts';
import { missingBySample } from './sample-counts.kernel.ts';

export interface SampleQualitySetup {
  sampleCount: number;
  /** The groups whose heterozygosity is wanted. */
  members: number[][];
  geno?: number;
}

export interface SampleQuality {
  missing: Int32Array;
  /** The SNPs that fail `geno` among all samples, and each sample's missing calls at them. */
  sparse?: { snps: number; missing: Int32Array };
  diversity: DiversitySums[];
}

export default defineScan('sample-quality', ({ sampleCount, members, geno }: SampleQualitySetup) => {
  const [countGroups, countAll] = [alleleCounter(members), pooledAlleleCounter(sampleCount)];
  return (block): SampleQuality => {
    const diversity = members.length > 0 ? countGroups(block).map(diversityOf) : [];
    const quality = { missing: missingBySample(block), diversity };
    if (geno === undefined) return quality;
    const { called } = countAll(block);
    const sparse = filterSnps(block, (row) => (sampleCount - called[row]) / sampleCount > geno);
    return { ...quality, sparse: { snps: sparse.snps.length, missing: missingBySample(sparse) } };
  };
});
