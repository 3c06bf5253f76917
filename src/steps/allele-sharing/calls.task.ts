import { type Resampling, unitsOf } from '../../core/resampling/bootstrap.ts';
import { defineScan } from '../../jobs/data/scan-task.ts';

export interface BareCalls {
  calls: Uint8Array;
  /** For a bootstrap, the unit that each SNP is drawn with. */
  units?: Uint32Array;
}

export default defineScan(
  'calls',
  ({ bootstrap }: { bootstrap?: { resampling: Resampling; firstSnps: number[] } }) =>
    ({ calls, snps }, chunkIndex): BareCalls => ({
      calls,
      units: bootstrap && unitsOf(bootstrap.resampling, snps, bootstrap.firstSnps[chunkIndex]),
    }),
);
