import { chromosomeKey } from '../../core/genome/chromosomes.ts';
import { countCodes } from '../../core/genotypes/counts.kernel.ts';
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
  /** Rows with no second allele that closely follow another row, as in a VCF of all sites. */
  invariantSites: number;
  missingCalls: number;
  heterozygotes: number;
  phasedHeterozygotes: number;
  haploidCalls: number;
  hasPhase: boolean;
}

export const LANDMARK_SNPS = 64;
/** Wide enough for the fourfold sites of a gene. The monomorphic SNPs of a chip lie much farther apart. */
const CLOSE_BASE_PAIRS = 20;

export interface Landmarks {
  /** The position of a chunk's first SNP and of every LANDMARK_SNPS-th after it. */
  landmarks: number[];
}

export default defineScan('survey', (_: Record<string, never>) => (block): BlockSurvey & Landmarks => {
  const spans = new Map<string, Span>();
  let span: Span | undefined;
  let sorted = true;
  let [withoutPosition, invariantSites] = [0, 0];
  const { chromosomes, positions, alleles2, length } = block.snps;
  for (const { chrom, first, end } of chromosomes) {
    const known = spans.get(chromosomeKey(chrom));
    if (known && known !== span) sorted = false;
    span = known ?? { chrom, from: positions[first], to: positions[first], snpCount: 0 };
    spans.set(chromosomeKey(chrom), span);
    let { from, to } = span;
    for (let row = first; row < end; row++) {
      const pos = positions[row];
      if (alleles2[row] === 0 && row > first && pos > to && pos - to <= CLOSE_BASE_PAIRS) invariantSites++;
      if (pos < to) sorted = false;
      else to = pos;
      if (pos < from) from = pos;
      if (pos === 0) withoutPosition++;
    }
    Object.assign(span, { from, to, snpCount: span.snpCount + end - first });
  }
  const [heterozygotes, , missingCalls] = countCodes(block.calls);
  const [oneFirst, twoFirst, haploidCalls] = block.phase ? countCodes(block.phase) : [0, 0, 0];
  return {
    spans: [...spans.values()],
    landmarks: Array.from({ length: Math.ceil(length / LANDMARK_SNPS) }, (_, at) => positions[at * LANDMARK_SNPS]),
    sorted,
    withoutPosition,
    invariantSites,
    missingCalls,
    heterozygotes,
    phasedHeterozygotes: oneFirst + twoFirst,
    haploidCalls,
    hasPhase: block.phase !== undefined,
  };
});
