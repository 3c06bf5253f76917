import { defineScan } from './scan-task.ts';

/** The names of a block's SNPs, as --extract and --exclude read them. */
export default defineScan('snp-names', (_: Record<string, never>) => (block) => block.snps.names());
