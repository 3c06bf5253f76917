import { defineScan } from '../../jobs/data/scan-task.ts';
import { countBySample } from '../../steps/snp-statistics/sample-counts.kernel.ts';

/** Each sample's missing calls. */
export default defineScan('sample-missing', (_: Record<string, never>) => (block) => {
  const { missing } = countBySample(block);
  return Int32Array.from({ length: block.sampleCount }, (_, sample) => missing[sample * 2]);
});
