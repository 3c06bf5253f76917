import { defineScan } from '../../jobs/data/scan-task.ts';
import { qualityMeter } from './method.ts';

export default defineScan('snp-quality', qualityMeter);
