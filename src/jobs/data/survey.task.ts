import { type Spans, spansOf } from '../../core/genome/spans.ts';
import type { Block } from '../../core/genotypes/block.ts';
import { countCodes } from '../../core/genotypes/counts.kernel.ts';
import { defineScan } from './scan-task.ts';

export interface BlockSurvey extends Spans {
  withoutPosition: number;
  /** Rows at the base after another's, and rows with no second allele. A VCF of all sites has mostly such. */
  adjacentRows: number;
  invariantSites: number;
  missingCalls: number;
  heterozygotes: number;
  phasedHeterozygotes: number;
  haploidCalls: number;
  hasPhase: boolean;
}

export const LANDMARK_SNPS = 64;

export interface Landmarks {
  /** The position of a chunk's first SNP and of every LANDMARK_SNPS-th after it. */
  landmarks: number[];
}

export function surveyOf(block: Block): BlockSurvey & Landmarks {
  let [withoutPosition, adjacentRows, invariantSites] = [0, 0, 0];
  const { chromosomes, positions, alleles2, length } = block.snps;
  for (const { first, end } of chromosomes) {
    for (let row = first, highest = positions[first]; row < end; row++) {
      const pos = positions[row];
      if (pos === highest + 1) adjacentRows++;
      if (alleles2[row] === 0) invariantSites++;
      if (pos > highest) highest = pos;
      if (pos === 0) withoutPosition++;
    }
  }
  const [heterozygotes, , missingCalls] = countCodes(block.calls);
  const [oneFirst, twoFirst, haploidCalls] = block.phase ? countCodes(block.phase) : [0, 0, 0];
  return {
    ...spansOf(block.snps),
    landmarks: Array.from({ length: Math.ceil(length / LANDMARK_SNPS) }, (_, at) => positions[at * LANDMARK_SNPS]),
    withoutPosition,
    adjacentRows,
    invariantSites,
    missingCalls,
    heterozygotes,
    phasedHeterozygotes: oneFirst + twoFirst,
    haploidCalls,
    hasPhase: block.phase !== undefined,
  };
}

export default defineScan('survey', (_: Record<string, never>) => surveyOf);
