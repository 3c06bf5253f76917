import { countCodes } from '../../core/genotypes/counts.kernel.ts';
import { chromosomeKey } from '../../core/genotypes/snp.ts';
import { defineScan } from './scan-task.ts';

/** The SNPs that a chunk or a data set has on one chromosome. */
export interface Span {
  chrom: string;
  /** The lowest and the highest position. */
  from: number;
  to: number;
  snpCount: number;
}

export interface BlockSurvey {
  spans: Span[];
  /** Each chromosome is in one piece, with positions that never fall. */
  sorted: boolean;
  withoutPosition: number;
  missingCalls: number;
  heterozygotes: number;
  phasedHeterozygotes: number;
  hasPhase: boolean;
}

export const LANDMARK_SNPS = 64;

export interface Landmarks {
  /** The position of a chunk's first SNP and of every LANDMARK_SNPS-th after it. */
  landmarks: number[];
}

export default defineScan('survey', (_: Record<string, never>) => (block): BlockSurvey & Landmarks => {
  const spans = new Map<string, Span>();
  let span: Span | undefined;
  let sorted = true;
  let withoutPosition = 0;
  for (const { chrom, pos } of block.snps) {
    if (chrom !== span?.chrom) {
      const known = spans.get(chromosomeKey(chrom));
      if (known && known !== span) sorted = false;
      span = known ?? { chrom, from: pos, to: pos, snpCount: 0 };
      spans.set(chromosomeKey(chrom), span);
    }
    if (pos < span.to) sorted = false;
    if (pos === 0) withoutPosition++;
    span.from = Math.min(span.from, pos);
    span.to = Math.max(span.to, pos);
    span.snpCount++;
  }
  const [heterozygotes, , missingCalls] = countCodes(block.calls);
  const [oneFirst, twoFirst] = block.phase ? countCodes(block.phase) : [0, 0];
  return {
    spans: [...spans.values()],
    landmarks: block.snps.filter((_, row) => row % LANDMARK_SNPS === 0).map(({ pos }) => pos),
    sorted,
    withoutPosition,
    missingCalls,
    heterozygotes,
    phasedHeterozygotes: oneFirst + twoFirst,
    hasPhase: block.phase !== undefined,
  };
});
