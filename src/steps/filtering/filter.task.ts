import { packBlock } from '../../core/formats/packed/file.ts';
import { blockEncoder } from '../../core/formats/writing/encode.ts';
import type { Encoded, WritePlan } from '../../core/formats/writing/writer.ts';
import { type Block, dropSnps } from '../../core/genotypes/block.ts';
import { binCountsAround } from '../../core/histogram/kernel.ts';
import { releaseUnlessIn } from '../../core/release.ts';
import { snpLabels } from '../../core/text/snp-labels.ts';
import { type Column, codedColumns, formatColumns, linesColumn } from '../../core/text/table.kernel.ts';
import { defineScan } from '../../jobs/data/scan-task.ts';
import { surveyOf } from '../../jobs/data/survey.task.ts';
import { type DiversitySums, diversityOf } from '../snp-statistics/kernel.ts';
import { missingBySample } from '../snp-statistics/sample-counts.kernel.ts';
import {
  countPatterns,
  type Distribution,
  FREQUENCY_BITS,
  failuresOf,
  LOCUS_BIT,
  type QualityMethod,
  qualityMeter,
  TESTS,
  type Test,
  type Thresholds,
  termsByReason,
} from './method.ts';

/** The measures that only some runs have. */
export type FurtherColumn = 'mac' | 'het' | 'depth' | 'balance' | 'deviation' | 'repeat';

export interface FilterSetup extends QualityMethod {
  thresholds: Thresholds;
  /** What an earlier pass found of each SNP, and by the index of a chunk its first SNP. */
  known?: { starts: number[]; failures?: Uint16Array; missing?: Float64Array };
  edges: { missing: number[]; maf: number[] };
  /** Those that close a row of the report. */
  columns: FurtherColumn[];
  output?: WritePlan;
  /** Which of the optional results are wanted. */
  wants: Record<'missingCalls' | 'diversity' | 'names' | 'packed' | 'sound' | 'survey', boolean> & { terms?: Test[] };
}

export interface FilterPart {
  failures: Uint16Array;
  patterns: Int32Array;
  report: Uint8Array;
  /** The kept SNPs that owe it to `sparesLocal`. */
  spared: number;
  /** For each of `columns`, the SNPs that have a value. */
  measured: number[];
  distributions: { missing: Distribution; maf: Distribution };
  /** The kept SNPs: their names, a line for each, and their calls. */
  names?: Uint8Array;
  encoded?: Encoded;
  packed?: Uint8Array;
  survey?: ReturnType<typeof surveyOf>;
  /** Those that fail no test but of frequency, or that of one SNP a locus; packed. */
  sound?: Uint8Array;
  /** Of each sample and of each population, over all SNPs. */
  missingCalls?: Int32Array;
  diversity?: DiversitySums[];
  /** See `termsByReason`. */
  terms?: Float64Array;
}

const keptColumn = codedColumns(['yes', 'no']);
const reasonOf = (bits: number): string => TESTS.filter((_, test) => (bits >> test) & 1).join(',') || 'NA';

function reasonColumn(failures: Uint16Array, patterns: Int32Array): Column {
  const seen: number[] = [];
  for (let bits = 0; bits < patterns.length; bits++) if (patterns[bits] > 0) seen.push(bits);
  if (seen.length > 256) return linesColumn(Array.from(failures, reasonOf).join('\n'));
  const [codeOf, codes] = [new Uint8Array(patterns.length), new Uint8Array(failures.length)];
  for (const [code, bits] of seen.entries()) codeOf[bits] = code;
  for (let row = 0; row < codes.length; row++) codes[row] = codeOf[failures[row]];
  return codedColumns(seen.map(reasonOf))(codes);
}

/** 1 for each SNP that has any of these bits. */
function flagsOf(failures: Uint16Array, bits: number): Uint8Array {
  const flags = new Uint8Array(failures.length);
  for (let row = 0; row < flags.length; row++) flags[row] = -(failures[row] & bits) >>> 31;
  return flags;
}

function countKnown(values: Float64Array): number {
  let count = 0;
  for (let row = 0; row < values.length; row++) count += +!Number.isNaN(values[row]);
  return count;
}

const packed = (block: Block): Uint8Array | undefined => (block.snps.length > 0 ? packBlock(block) : undefined);

export default defineScan('filter', async (setup: FilterSetup) => {
  const { wants, known } = setup;
  const measure = qualityMeter(setup);
  const encode = setup.output && (await blockEncoder(setup.output));
  return (block, chunk): FilterPart => {
    const { quality, byPopulation } = measure(block);
    const [first, { length }] = [known?.starts[chunk] ?? 0, block.snps];
    quality.missing = known?.missing?.subarray(first, first + length) ?? quality.missing;
    const failures = known?.failures?.slice(first, first + length) ?? failuresOf(quality, setup.thresholds);
    const [patterns, dropped] = [countPatterns(failures), flagsOf(failures, ~0)];
    const kept = dropSnps(block, dropped);
    const distribution = (key: 'missing' | 'maf'): Distribution =>
      binCountsAround(setup.edges[key], quality[key], dropped);
    const further = setup.columns.map((column) => quality[column] as Float64Array);
    const verdicts = [keptColumn(dropped), reasonColumn(failures, patterns)];
    const labels = snpLabels(block.snps, ['chrom', 'pos']);
    const part = {
      failures,
      patterns,
      report: formatColumns(length, [...labels, quality.missing, quality.maf, quality.hweP, ...verdicts, ...further]),
      spared: quality.isLocal?.reduce((sum, isLocal, row) => sum + (failures[row] === 0 ? isLocal : 0), 0) ?? 0,
      measured: further.map(countKnown),
      missingCalls: wants.missingCalls ? missingBySample(block) : undefined,
      diversity: wants.diversity ? byPopulation.map(diversityOf) : undefined,
      terms: wants.terms && termsByReason(block, setup.populations, failures, wants.terms),
      distributions: { missing: distribution('missing'), maf: distribution('maf') },
      names: wants.names ? new Uint8Array(kept.snps.names().bytes) : undefined,
      survey: wants.survey && kept.snps.length > 0 ? surveyOf(kept) : undefined,
      encoded: encode?.(kept),
      packed: wants.packed ? packed(kept) : undefined,
      sound: wants.sound ? packed(dropSnps(block, flagsOf(failures, ~(FREQUENCY_BITS | LOCUS_BIT)))) : undefined,
    };
    if (kept !== block) releaseUnlessIn(part, kept.calls);
    return part;
  };
});
