import { defineScan } from '../../jobs/data/scan-task.ts';
import { haploidCallsBySample, heterozygotesBySample, missingBySample } from './sample-counts.kernel.ts';

/** Each sample's missing, heterozygous and haploid calls. */
export default defineScan('sample-calls', (_: Record<string, never>) => (block) => ({
  missing: missingBySample(block),
  heterozygotes: heterozygotesBySample(block),
  haploids: haploidCallsBySample(block),
}));
