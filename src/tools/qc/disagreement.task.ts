import { pooledAlleleCounter } from '../../core/genotypes/allele-counts.kernel.ts';
import { CALL_MISSING, codeAt } from '../../core/genotypes/packing.ts';
import { defineScan } from '../../jobs/data/scan-task.ts';

/** For each pair three counts, of the SNPs that vary and are called in both: those that differ by 0, 1 and 2 alleles. */
export default defineScan('disagreement', ({ sampleCount, pairs }: { sampleCount: number; pairs: number[][] }) => {
  const countAlleles = pooledAlleleCounter(sampleCount);
  return (block): Int32Array => {
    const { alleles, copies2, snpCount } = countAlleles(block);
    const counts = new Int32Array(3 * pairs.length);
    for (let snp = 0; snp < snpCount; snp++) {
      if (copies2[snp] === 0 || copies2[snp] === alleles[snp]) continue;
      for (let pair = 0; pair < pairs.length; pair++) {
        const one = codeAt(block.calls, snp * block.rowBytes, pairs[pair][0]);
        const other = codeAt(block.calls, snp * block.rowBytes, pairs[pair][1]);
        if (one !== CALL_MISSING && other !== CALL_MISSING) counts[3 * pair + Math.abs(one - other)]++;
      }
    }
    return counts;
  };
});
