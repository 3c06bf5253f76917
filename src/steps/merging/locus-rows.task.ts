import { locusRow } from '../../core/merging/locus-rows.ts';
import { tableBytes } from '../../core/text/table.ts';
import { defineScan } from '../../jobs/data/scan-task.ts';

/** The report of loci for files that do not overlap, where every SNP is there for every sample. */
export default defineScan(
  'locus-rows',
  (_: Record<string, never>) => (block) => tableBytes(Array.from(block.snps, (snp) => locusRow(snp, 'shared'))),
);
