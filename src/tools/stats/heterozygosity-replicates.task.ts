import { alleleCounter } from '../../core/genotypes/allele-counts.kernel.ts';
import { type Resampling, unitsOf, unitWeigher } from '../../core/resampling/bootstrap.ts';
import { defineScan } from '../../jobs/data/scan-task.ts';
import { heterozygosityTerms } from './method.ts';

interface ReplicateSetup {
  members: number[][];
  resampling: Resampling;
  firstSnps: number[];
}

/** For each replicate, the records of `heterozygosityTerms` over the block's SNPs as often as they are drawn. */
export default defineScan('heterozygosity-replicates', ({ members, resampling, firstSnps }: ReplicateSetup) => {
  const [countAlleles, weigherOf] = [alleleCounter(members), unitWeigher(resampling)];
  return (block, chunk): Float64Array => {
    const units = unitsOf(resampling, block.snps, firstSnps[chunk]);
    const [runs, ofRun] = [new Int32Array(units.length), [units[0]]];
    for (let snp = 1; snp < units.length; snp++) {
      if (units[snp] !== units[snp - 1]) ofRun.push(units[snp]);
      runs[snp] = ofRun.length - 1;
    }
    const terms = heterozygosityTerms(countAlleles(block), runs);
    const [weigh, weights] = [weigherOf(Uint32Array.from(ofRun)), new Uint32Array(ofRun.length)];
    const stride = terms.length / ofRun.length;
    const sums = new Float64Array(resampling.replicates * stride);
    for (let replicate = 0; replicate < resampling.replicates; replicate++) {
      weigh(replicate, weights);
      for (let run = 0; run < weights.length; run++) {
        const weight = weights[run];
        if (weight === 0) continue;
        for (let at = 0; at < stride; at++) sums[replicate * stride + at] += weight * terms[run * stride + at];
      }
    }
    return sums;
  };
});
