import { alleleCounter } from '../../core/genotypes/allele-counts.kernel.ts';
import { defineScan } from '../../jobs/data/scan-task.ts';
import { lociOfBlock } from './loci.ts';
import { type QualityMethod, qualityMeter } from './method.ts';
import { sexTests } from './sex-linked.ts';

export interface MeasureSetup extends QualityMethod {
  /** The females and the males. */
  sexes?: number[][];
  findsLoci?: boolean;
}

export default defineScan('snp-quality', (setup: MeasureSetup) => {
  const [measure, countSexes] = [qualityMeter(setup), setup.sexes && alleleCounter(setup.sexes)];
  return (block) => ({
    quality: measure(block).quality,
    sex: countSexes && sexTests(countSexes(block)),
    loci: setup.findsLoci ? lociOfBlock(block.snps) : undefined,
  });
});
