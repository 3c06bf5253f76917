import { defineScan } from '../../jobs/data/scan-task.ts';
import { countBySample } from '../../steps/snp-statistics/sample-counts.kernel.ts';

export default defineScan('sample-heterozygotes', (_: object) => (block) => countBySample(block));
