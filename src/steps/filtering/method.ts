import { cross, cumsum, range } from 'd3-array';
import { type AlleleCounts, alleleCounter } from '../../core/genotypes/allele-counts.kernel.ts';
import { type Block, pickSnps } from '../../core/genotypes/block.ts';
import { membersOf, type Populations } from '../../core/genotypes/populations.ts';
import { weightedTerms } from '../pair-terms/kernel.ts';
import { type HweTest, hardyWeinberg } from '../snp-statistics/hardy-weinberg.kernel.ts';
import { type SnpQuality, worstOfGroups } from '../snp-statistics/kernel.ts';
import { isParalog, readDeviation } from './paralogs.ts';

export interface QualityMethod {
  populations: Populations;
  /** Take the worst population's missing share and MAF, rather than those of all samples. */
  eachPop: boolean;
  hweTest: HweTest;
  /** The populations in which HWE is tested. */
  tested: number[];
  /** Whether `isLocal` is wanted. */
  findsLocal: boolean;
  /** Whether the columns of `Quality` after it are; those of reads need a data set `withReads`. */
  findsCounts?: boolean;
  findsReads?: boolean;
}

/**
 * What `auto` stands for. A small, distant population has alleles of its own, which are rare among all samples.
 * `depths` is in medians: two loci that are read as one have twice the depth.
 */
export const AUTO = { maf: 0.01, localMaf: 0.05, hwe: 1e-6, depths: 2 };

/** A value equal to its threshold passes. */
export interface Thresholds {
  geno?: number;
  maf?: number;
  /** A SNP that `isLocal` passes the MAF test. */
  sparesLocal?: boolean;
  hwe?: number;
  mac?: number;
  maxHet?: number;
  maxDepth?: number;
  minRepeat?: number;
  paralogs?: boolean;
  /** These are judged among all SNPs: see measures.ts. */
  sexLinked?: boolean;
  onePerLocus?: 'best' | 'random';
  seed?: number;
}

export interface Quality extends SnpQuality {
  /** 1 where the minor allele is below `AUTO.maf` among all samples, but reaches `AUTO.localMaf` in a population. */
  isLocal?: Uint8Array;
  /** Over all samples: the copies of the minor allele, and the heterozygous share of the diploid calls. */
  mac?: Float64Array;
  het?: Float64Array;
  isParalog?: Uint8Array;
  /** NaN where the file does not say. `balance` is allele 1's share of the heterozygotes' reads, and `deviation` its D. */
  depth?: Float64Array;
  balance?: Float64Array;
  deviation?: Float64Array;
  repeat?: Float64Array;
}

/** The reasons for which a SNP is dropped. Test k sets bit k of its failures. */
export const TESTS = [
  'missing',
  'maf',
  'hwe',
  'sex-linked',
  'repeat',
  'depth',
  'het',
  'paralog',
  'mac',
  'locus',
] as const;
export type Test = (typeof TESTS)[number];
export const BIT = Object.fromEntries(TESTS.map((test, at) => [test, 1 << at])) as Record<Test, number>;

/** A SNP that fails only these is sound, and counts for diversity. */
export const FREQUENCY_BITS = BIT.maf | BIT.mac;
export const LOCUS_BIT = BIT.locus;

/**
 * A dropped SNP is counted for the first of these that it fails. Markers of Y and W lack half their calls, so the test
 * for them comes first; a locus is thinned last, so that it is not lost with one bad SNP.
 */
export const IN_TURN: readonly Test[] = [
  'sex-linked',
  'missing',
  'repeat',
  'depth',
  'het',
  'paralog',
  'hwe',
  'mac',
  'maf',
  'locus',
];

export const MEASURES = ['missing', 'maf'] as const;
export type Measure = (typeof MEASURES)[number];

/** The SNPs in each bin of a measure: all, and those that are kept. */
export interface Distribution {
  before: number[];
  after: number[];
}

function localAlleles(maf: Float64Array, pooled: AlleleCounts, populations: readonly AlleleCounts[]): Uint8Array {
  const isLocal = new Uint8Array(maf.length);
  for (let snp = 0; snp < maf.length; snp++) {
    if (!(maf[snp] > 0 && maf[snp] < AUTO.maf)) continue;
    const minorIs2 = 2 * pooled.copies2[snp] < pooled.alleles[snp];
    // The allele that is minor overall: a population in which it is fixed has a MAF of 0.
    const isCommon = ({ alleles, copies2 }: AlleleCounts): boolean =>
      (minorIs2 ? copies2[snp] : alleles[snp] - copies2[snp]) / alleles[snp] >= AUTO.localMaf;
    isLocal[snp] = +populations.some(isCommon);
  }
  return isLocal;
}

/** Mean DP, or the sum of DArT's mean counts of the two alleles. */
export function snpDepths({ reads, snps: { metrics } }: Block): Float64Array | undefined {
  return reads?.depth ?? (metrics && Float64Array.from(metrics.depth1, (depth, snp) => depth + metrics.depth2[snp]));
}

function countColumns(
  { alleles, copies2, heterozygotes, diploids, snpCount }: AlleleCounts,
  { reads }: Block,
): Partial<Quality> {
  const [mac, het, paralogs] = [new Float64Array(snpCount), new Float64Array(snpCount), new Uint8Array(snpCount)];
  for (let snp = 0; snp < snpCount; snp++) {
    mac[snp] = Math.min(copies2[snp], alleles[snp] - copies2[snp]);
    het[snp] = heterozygotes[snp] / diploids[snp];
    paralogs[snp] = +isParalog(heterozygotes[snp], diploids[snp], reads?.reads1[snp], reads?.reads2[snp]);
  }
  return { mac, het, isParalog: paralogs };
}

function readColumns(block: Block): Partial<Quality> {
  const { reads, snps } = block;
  const unknown = new Float64Array(snps.length).fill(Number.NaN);
  return {
    depth: snpDepths(block) ?? unknown,
    balance: reads?.reads1.map((first, snp) => first / (first + reads.reads2[snp])) ?? unknown,
    deviation: reads?.reads1.map((first, snp) => readDeviation(first, reads.reads2[snp])) ?? unknown,
    repeat: snps.metrics?.repeatability ?? unknown,
  };
}

export function qualityMeter(
  method: QualityMethod,
): (block: Block) => { quality: Quality; byPopulation: AlleleCounts[] } {
  const { populations, eachPop, hweTest, tested, findsLocal, findsCounts, findsReads } = method;
  const members = membersOf(populations);
  const countByPopulation = alleleCounter(members);
  const everyone = Array.from(populations.ofSample.keys());
  const isOneGroup = members.length === 1 && members[0].length === everyone.length;
  const countPooled = (eachPop && !findsCounts) || isOneGroup ? undefined : alleleCounter([everyone]);

  return (block) => {
    const byPopulation = countByPopulation(block);
    const pooled = countPooled?.(block);
    // Pooled populations lack heterozygotes (Wahlund 1928), so HWE is always tested within each.
    const pValues = tested.map((population) => hardyWeinberg(byPopulation[population], hweTest));
    const worst = worstOfGroups(eachPop || !pooled ? byPopulation : pooled, pValues);
    const isLocal = findsLocal && pooled && !eachPop ? localAlleles(worst.maf, pooled[0], byPopulation) : undefined;
    const counts = findsCounts && countColumns((pooled ?? byPopulation)[0], block);
    return { quality: { ...worst, isLocal, ...counts, ...(findsReads && readColumns(block)) }, byPopulation };
  };
}

/** For each SNP the bits of the tests that it fails on its own. A SNP without calls has no minor allele. */
export function failuresOf(quality: Quality, thresholds: Thresholds): Uint16Array {
  const { missing, maf, hweP, isLocal } = quality;
  const { geno = 1, maf: leastMaf = 0, hwe = 0 } = thresholds;
  const failures = new Uint16Array(missing.length);
  for (let snp = 0; snp < failures.length; snp++) {
    failures[snp] =
      +(missing[snp] > geno) | (+(leastMaf > 0 && !(maf[snp] >= leastMaf)) << 1) | (+(hweP[snp] < hwe) << 2);
  }
  if (isLocal && thresholds.sparesLocal)
    for (let snp = 0; snp < failures.length; snp++) failures[snp] &= ~(isLocal[snp] << 1);
  const markBeyond = (bit: number, sign: 1 | -1, values?: ArrayLike<number>, limit?: number): void => {
    if (!values || limit === undefined) return;
    for (let snp = 0; snp < failures.length; snp++) failures[snp] |= bit * +(sign * values[snp] > sign * limit);
  };
  markBeyond(BIT.repeat, -1, quality.repeat, thresholds.minRepeat);
  markBeyond(BIT.depth, 1, quality.depth, thresholds.maxDepth);
  markBeyond(BIT.het, 1, quality.het, thresholds.maxHet);
  markBeyond(BIT.paralog, 1, quality.isParalog, thresholds.paralogs ? 0 : undefined);
  markBeyond(BIT.mac, -1, quality.mac, thresholds.mac);
  return failures;
}

/** How many SNPs have each pattern of failures. */
export function countPatterns(failures: Uint16Array): Int32Array {
  const patterns = new Int32Array(1 << TESTS.length);
  for (let snp = 0; snp < failures.length; snp++) patterns[failures[snp]]++;
  return patterns;
}

/** The SNPs that fail a test, those that fail no other, and those that fail none before it. */
export function countFailures(patterns: ArrayLike<number>, test: Test): Record<'failed' | 'alone' | 'dropped', number> {
  const earlier = IN_TURN.slice(0, IN_TURN.indexOf(test)).reduce((bits, each) => bits | BIT[each], 0);
  let [failed, dropped] = [0, 0];
  for (let bits = 0; bits < patterns.length; bits++) {
    if (bits & BIT[test]) failed += patterns[bits];
    if (bits & BIT[test] && !(bits & earlier)) dropped += patterns[bits];
  }
  return { failed, alone: patterns[BIT[test]], dropped };
}

/** For each pair of populations and each of `tests`, the sums that make the distances, over the SNPs that fail only it. */
export function termsByReason(
  block: Block,
  populations: Populations,
  failures: Uint16Array,
  tests: readonly Test[],
): Float64Array | undefined {
  const rows = tests.map((test) => range(failures.length).filter((row) => failures[row] === BIT[test]));
  const all = rows.flat();
  if (all.length === 0) return undefined;
  const ends = Array.from(cumsum(rows, ({ length }) => length));
  const ranges = Int32Array.from(ends.flatMap((end, at) => [end - rows[at].length, end]));
  const weights = Uint32Array.from(cross(tests, tests, (one, other) => +(one === other)));
  return weightedTerms(alleleCounter(membersOf(populations))(pickSnps(block, all)), ranges, weights);
}
