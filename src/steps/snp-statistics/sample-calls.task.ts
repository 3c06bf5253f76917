import { hasHaploidCalls } from '../../core/genotypes/ploidy.kernel.ts';
import { defineScan } from '../../jobs/data/scan-task.ts';
import { countBySample, haploidCallsBySample } from './sample-counts.kernel.ts';

/** Each sample's missing, heterozygous and haploid calls. */
export default defineScan('sample-calls', (_: Record<string, never>) => (block) => {
  const { missing, heterozygotes } = countBySample(block);
  return {
    missing: missing.filter((_, at) => at % 2 === 0),
    heterozygotes,
    haploids: hasHaploidCalls(block) ? haploidCallsBySample(block) : undefined,
  };
});
