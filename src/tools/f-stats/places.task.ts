import type { ChromosomeRun } from '../../core/genotypes/snp-columns.ts';
import { defineScan } from '../../jobs/data/scan-task.ts';

export interface Places {
  chromosomes: readonly ChromosomeRun[];
  positions: Float64Array;
}

export default defineScan(
  'places',
  (_: object) =>
    ({ snps }): Places => ({ chromosomes: snps.chromosomes, positions: snps.positions.slice() }),
);
