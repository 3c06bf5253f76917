import { defineScan } from '../../jobs/data/scan-task.ts';
import { type QualityMethod, qualityMeter } from './method.ts';

export default defineScan('snp-quality', (method: QualityMethod) => {
  const measure = qualityMeter(method);
  return (block) => measure(block).quality;
});
