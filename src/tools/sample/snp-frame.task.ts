import { pooledAlleleCounter } from '../../core/genotypes/allele-counts.kernel.ts';
import { defineScan } from '../../jobs/data/scan-task.ts';
import { expectedHeterozygosity } from './method.ts';

/** Each SNP's position and pooled 2pq. */
export default defineScan('snp-frame', ({ sampleCount }: { sampleCount: number }) => {
  const countAlleles = pooledAlleleCounter(sampleCount);
  return (block) => {
    const { alleles, copies2 } = countAlleles(block);
    return {
      positions: block.snps.positions.slice(),
      heterozygosities: Float64Array.from(copies2, (copies, row) =>
        expectedHeterozygosity(alleles[row] - copies, copies),
      ),
    };
  };
});
