import { pooledAlleleCounter } from '../../core/genotypes/allele-counts.kernel.ts';
import { binCounts } from '../../core/histogram/kernel.ts';
import { snpLabels } from '../../core/text/snp-labels.ts';
import { codedColumns, formatColumns } from '../../core/text/table.kernel.ts';
import { defineScan } from '../../jobs/data/scan-task.ts';
import { snpDepths } from '../../steps/filtering/method.ts';
import { isParalog, readDeviation } from '../../steps/filtering/paralogs.ts';
import { snpStatistics } from '../../steps/snp-statistics/kernel.ts';
import {
  haploidCallsBySample,
  heterozygotesBySample,
  missingBySample,
} from '../../steps/snp-statistics/sample-counts.kernel.ts';

/** The bits of a SNP's flags, in this order. */
export const SNP_FLAGS = ['missing', 'paralog', 'sex-linked'] as const;
export type SnpFlag = (typeof SNP_FLAGS)[number];
const [MISSING, PARALOG, SEX_LINKED] = [1, 2, 4];
/** The default of a study. */
export const MOST_MISSING = 0.2;
export const DRAWN_SNPS = 2000;

export interface AuditSetup {
  sampleCount: number;
  missingEdges: number[];
  depthEdges: number[];
  /** Not 0 for each sex-linked SNP of the data set, and the first SNP of each chunk. */
  sexLinked?: { classes: Uint8Array; firstSnps: number[] };
}

export interface DrawnSnp {
  name: string;
  het: number;
  maf: number;
  deviation: number;
  isParalog: boolean;
}

export interface Audit {
  rows: Uint8Array;
  flagged: Record<SnpFlag, number>;
  /** The names of those that a finding may advise leaving out, a line each. */
  lists: Record<'paralog' | 'sex-linked', string>;
  missingCounts: number[];
  depthCounts: number[];
  drawn: DrawnSnp[];
  snpCount: number;
  missing: Int32Array;
  heterozygotes: Int32Array;
  haploids?: Int32Array;
  sampleDepths?: Float64Array;
  sampleCalls?: Float64Array;
}

const flagColumn = codedColumns(
  Array.from({ length: 8 }, (_, bits) => SNP_FLAGS.filter((_, bit) => (bits >> bit) & 1).join() || 'NA'),
);

export default defineScan('snp-audit', ({ sampleCount, missingEdges, depthEdges, sexLinked }: AuditSetup) => {
  const countAlleles = pooledAlleleCounter(sampleCount);
  return (block, chunk): Audit => {
    const { snps, reads } = block;
    const counts = countAlleles(block);
    const { missing, obs_het: het, maf } = snpStatistics(counts);
    const unknown = (): Float64Array => new Float64Array(snps.length).fill(Number.NaN);
    const [depth, balance, deviation] = [snpDepths(block) ?? unknown(), unknown(), unknown()];
    const flags = new Uint8Array(snps.length);
    const flagged = { missing: 0, paralog: 0, 'sex-linked': 0 };
    const lists = { paralog: '', 'sex-linked': '' };
    const varying: number[] = [];
    const list = (row: number, flag: keyof typeof lists, bit: number): void => {
      flags[row] |= bit;
      flagged[flag]++;
      lists[flag] += `${snps.name(row)}\n`;
    };
    for (let row = 0; row < snps.length; row++) {
      const first = reads ? reads.reads1[row] : 0;
      const second = reads ? reads.reads2[row] : 0;
      balance[row] = first / (first + second);
      deviation[row] = readDeviation(first, second);
      if (missing[row] > MOST_MISSING) {
        flags[row] = MISSING;
        flagged.missing++;
      }
      if (isParalog(counts.heterozygotes[row], counts.diploids[row], first, second)) list(row, 'paralog', PARALOG);
      if (sexLinked?.classes[sexLinked.firstSnps[chunk] + row]) list(row, 'sex-linked', SEX_LINKED);
      if (het[row] > 0) varying.push(row);
    }
    // As many as the figure could want of this chunk, were it the last.
    const wanted = Math.min(varying.length, Math.ceil(DRAWN_SNPS / (chunk + 1)));
    const drawn = Array.from({ length: wanted }, (_, at): DrawnSnp => {
      const row = varying[Math.floor((at * varying.length) / wanted)];
      return {
        name: snps.name(row),
        het: het[row],
        maf: maf[row],
        deviation: deviation[row],
        isParalog: (flags[row] & PARALOG) > 0,
      };
    });
    const columns = [missing, depth, het, balance, flagColumn(flags), deviation];
    return {
      rows: formatColumns(snps.length, [...snpLabels(snps, ['chrom', 'pos']), ...columns]),
      flagged,
      lists,
      missingCounts: binCounts(missingEdges, missing),
      depthCounts: binCounts(depthEdges, depth),
      drawn,
      snpCount: snps.length,
      missing: missingBySample(block),
      heterozygotes: heterozygotesBySample(block),
      haploids: haploidCallsBySample(block),
      sampleDepths: reads?.sampleDepths,
      sampleCalls: reads?.sampleCalls,
    };
  };
});
