import { packBlock } from '../../core/formats/packed/file.ts';
import { blockEncoder } from '../../core/formats/writing/encode.ts';
import type { Encoded, WritePlan } from '../../core/formats/writing/writer.ts';
import { dropSnps } from '../../core/genotypes/block.ts';
import { binCountsAround } from '../../core/histogram/kernel.ts';
import { releaseUnlessIn } from '../../core/release.ts';
import { snpLabels } from '../../core/text/snp-labels.ts';
import { codedColumns, formatColumns } from '../../core/text/table.kernel.ts';
import { defineScan } from '../../jobs/data/scan-task.ts';
import { type DiversitySums, diversityOf } from '../snp-statistics/kernel.ts';
import { missingBySample } from '../snp-statistics/sample-counts.kernel.ts';
import {
  countFailures,
  type Distribution,
  type FailureCounts,
  failuresOf,
  type QualityMethod,
  qualityMeter,
  TESTS,
  type Thresholds,
  termsByReason,
} from './method.ts';

export interface FilterSetup extends QualityMethod {
  thresholds: Thresholds;
  edges: { missing: number[]; maf: number[] };
  /** Without it the kept SNPs come back as a packed block. */
  output?: WritePlan;
  /** Which of the optional results are wanted. */
  wants: Record<'missingCalls' | 'diversity' | 'terms', boolean>;
}

export interface FilterPart extends FailureCounts {
  report: Uint8Array;
  /** The kept SNPs that owe it to `sparesLocal`. */
  spared: number;
  distributions: { missing: Distribution; maf: Distribution };
  encoded?: Encoded;
  packed?: Uint8Array;
  /** Of each sample and of each population, over all SNPs. */
  missingCalls?: Int32Array;
  diversity?: DiversitySums[];
  /** See `termsByReason`. */
  terms?: Float64Array;
}

/** The two closing cells of the report, by the bits of the failed tests. */
const FAILURE_PATTERNS = Array.from({ length: 1 << TESTS.length }, (_, bits) =>
  TESTS.filter((_, test) => (bits >> test) & 1),
);
const keptColumn = codedColumns(FAILURE_PATTERNS.map((failed) => (failed.length === 0 ? 'yes' : 'no')));
const reasonColumn = codedColumns(FAILURE_PATTERNS.map((failed) => failed.join(',') || 'NA'));

export default defineScan('filter', async (setup: FilterSetup) => {
  const measure = qualityMeter(setup);
  const encode = setup.output && (await blockEncoder(setup.output));
  return (block): FilterPart => {
    const { quality, byPopulation } = measure(block);
    const { wants } = setup;
    const failures = failuresOf(quality, setup.thresholds);
    const kept = dropSnps(block, failures);
    const distribution = (key: 'missing' | 'maf'): Distribution =>
      binCountsAround(setup.edges[key], quality[key], failures);
    const verdicts = [keptColumn(failures), reasonColumn(failures)];
    const columns = [
      ...snpLabels(block.snps, ['chrom', 'pos']),
      quality.missing,
      quality.maf,
      quality.hweP,
      ...verdicts,
    ];
    const part = {
      report: formatColumns(block.snps.length, columns),
      ...countFailures(failures),
      spared: quality.isLocal?.reduce((sum, isLocal, row) => sum + (failures[row] === 0 ? isLocal : 0), 0) ?? 0,
      missingCalls: wants.missingCalls ? missingBySample(block) : undefined,
      diversity: wants.diversity ? byPopulation.map(diversityOf) : undefined,
      terms: wants.terms ? termsByReason(byPopulation, failures) : undefined,
      distributions: { missing: distribution('missing'), maf: distribution('maf') },
      encoded: encode?.(kept),
      packed: encode || kept.snps.length === 0 ? undefined : packBlock(kept),
    };
    if (kept !== block) releaseUnlessIn(part, kept.calls);
    return part;
  };
});
