import { hasHaploidCalls } from '../../core/genotypes/ploidy.kernel.ts';
import { defineScan } from '../../jobs/data/scan-task.ts';
import { countBySample, haploidCallsBySample } from '../snp-statistics/sample-counts.kernel.ts';

export const [HAS_HAPLOID, HAS_DIPLOID] = [1, 2];

/** For each sample, the kinds of call that it has. */
export default defineScan('sample-ploidy', (_: Record<string, never>) => (block): Uint8Array => {
  const { missing } = countBySample(block);
  const haploids = hasHaploidCalls(block) ? haploidCallsBySample(block) : new Float64Array(block.sampleCount);
  return Uint8Array.from(haploids, (haploid, sample) => {
    const diploid = block.snps.length - missing[sample * 2] - haploid;
    return (haploid > 0 ? HAS_HAPLOID : 0) | (diploid > 0 ? HAS_DIPLOID : 0);
  });
});
