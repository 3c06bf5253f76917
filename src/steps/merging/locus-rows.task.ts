import { type Snp, snpName } from '../../core/genotypes/snp.ts';
import type { Status } from '../../core/merging/loci.ts';
import { type Cell, tableBytes } from '../../core/text/table.ts';
import { defineScan } from '../../jobs/data/scan-task.ts';

export function locusRow(snp: Snp, status: Status): Cell[] {
  return [snpName(snp), snp.chrom, snp.pos, status];
}

/** The report of loci for files that do not overlap, where every SNP is there for every sample. */
export default defineScan(
  'locus-rows',
  (_: Record<string, never>) => (block) => tableBytes(Array.from(block.snps, (snp) => locusRow(snp, 'shared'))),
);
