import { alleleCounter } from '../../core/genotypes/allele-counts.kernel.ts';
import { filterSnps } from '../../core/genotypes/block.ts';
import { defineScan } from '../../jobs/data/scan-task.ts';
import { type DiversitySums, diversityOf, worstOfGroups } from './kernel.ts';
import { missingBySample } from './sample-counts.kernel.ts';

export interface SampleQualitySetup {
  sampleCount: number;
  /** The groups whose heterozygosity is wanted. */
  members: number[][];
  geno?: number;
  /** `geno` must hold in each of these; without them, among all samples. */
  judged?: number[][];
  listsShares?: boolean;
}

export interface SampleQuality {
  missing: Int32Array;
  /** The SNPs that fail `geno`, each sample's missing calls at them, and if asked for, every SNP's missing share. */
  sparse?: { snps: number; missing: Int32Array; shares?: Float64Array };
  diversity: DiversitySums[];
}

export default defineScan('sample-quality', (setup: SampleQualitySetup) => {
  const { members, geno, judged = [[...Array(setup.sampleCount).keys()]] } = setup;
  const [countGroups, countJudged] = [alleleCounter(members), alleleCounter(judged)];
  return (block): SampleQuality => {
    const diversity = members.length > 0 ? countGroups(block).map(diversityOf) : [];
    const quality = { missing: missingBySample(block), diversity };
    if (geno === undefined) return quality;
    const { missing } = worstOfGroups(countJudged(block), []);
    const sparse = filterSnps(block, (row) => missing[row] > geno);
    const shares = setup.listsShares ? missing : undefined;
    return { ...quality, sparse: { snps: sparse.snps.length, missing: missingBySample(sparse), shares } };
  };
});
