/** What is measured in a screening set of SNPs. The Samples screen judges the same measures anew after each edit. */
import { PeasError } from '../../core/errors.ts';
import { chromosomeKey } from '../../core/genome/chromosomes.ts';
import { alleleCounter, pooledAlleleCounter } from '../../core/genotypes/allele-counts.kernel.ts';
import { type Block, dropSnps } from '../../core/genotypes/block.ts';
import { membersOf } from '../../core/genotypes/populations.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import type { Job } from '../../jobs/job.ts';
import { type RelativesScreen, screenRelatives } from '../relatives/relatives.ts';
import { callsInBlock } from '../relatives/tiles.ts';
import { addDiversity, type DiversitySums, diversityOf, noDiversity } from '../snp-statistics/kernel.ts';
import {
  haploidCallsBySample,
  heterozygotesBySample,
  missingBySample,
} from '../snp-statistics/sample-counts.kernel.ts';
import { LOCUS_BP } from '../stored-calls/store-calls.ts';
import { areSetAside, findParalogs, type Paralogs } from './paralogs.ts';
import { findSexLinkage, type SexLinkage } from './sex-linkage.ts';

export interface Measures {
  /** Without the paralogs and sex-linked SNPs that were found. So is all that follows them here. */
  screen: Block;
  paralogs: Paralogs;
  /** Absent where the samples have no sex. */
  sex?: SexLinkage;
  genomeBp: number;
  /** For each sample: its diploid calls, and the share of them that is heterozygous. */
  diploid: Float64Array;
  het: Float64Array;
  /** Each sample's mean reads a call, where the file has them and they were looked at. */
  depth?: Float64Array;
  /** Absent where pairs were not compared. */
  relatives?: RelativesScreen;
}

/** Which comparisons of all pairs to make. */
export interface Pairs {
  relatives: boolean;
  labels: boolean;
}

/** So that the counts of hundreds of populations stay small. */
const BAND_COUNTS = 2 ** 17;
/** A smaller population may be replicates of one line, and have no diversity for that reason. */
const FEWEST_FOR_OWN_DIVERSITY = 10;
/** So that a population of clones is still found. */
const LOWEST_DIVERSITY = 0.2;

export function diversityIn({ calls, phase, rowBytes }: Block, groups: readonly number[][]): DiversitySums[] {
  const [count, totals] = [alleleCounter(groups), groups.map(noDiversity)];
  const bandBytes = Math.ceil(BAND_COUNTS / groups.length) * rowBytes;
  for (let at = 0; at < calls.length; at += bandBytes) {
    const band = { rowBytes, calls: calls.subarray(at, at + bandBytes), phase: phase?.subarray(at, at + bandBytes) };
    for (const [group, counts] of count(band).entries()) addDiversity(totals[group], diversityOf(counts));
  }
  return totals;
}

/** For `findRelatives`. It counts only when asked, which is for inbred lines. */
export function diversityShares(screen: Block, { samples, populations }: Dataset): (population: number) => number {
  let shares: number[] | undefined;
  const compute = (): number[] => {
    const groups = [...membersOf(populations), [...samples.keys()]];
    const means = diversityIn(screen, groups).map(({ expected, snps }) => expected / snps);
    const share = (group: number): number =>
      Math.max(LOWEST_DIVERSITY, Math.min(1, means[group] / means[groups.length - 1]));
    return groups.map(({ length }, group) => (length >= FEWEST_FOR_OWN_DIVERSITY && share(group)) || 1);
  };
  return (population) => {
    shares ??= compute();
    return shares[population] ?? 1;
  };
}

function genomeBpOf({ snps: { chromosomes, positions } }: Block): number {
  const spans = new Map<string, [from: number, to: number]>();
  let total = 0;
  for (const { chrom, first, end } of chromosomes) {
    const key = chromosomeKey(chrom);
    let [from, to] = spans.get(key) ?? [Number.POSITIVE_INFINITY, 0];
    for (let row = first; row < end; row++) {
      if (positions[row] === 0) total += LOCUS_BP;
      else from = Math.min(from, positions[row]);
      to = Math.max(to, positions[row]);
    }
    if (to > 0) spans.set(key, [from, to]);
  }
  for (const [from, to] of spans.values()) total += Math.max(LOCUS_BP, to - from + 1);
  return total;
}

export async function measure(job: Job, dataset: Dataset, whole: Block, pairs: Pairs): Promise<Measures> {
  const { sampleCount } = whole;
  const countAll = pooledAlleleCounter(sampleCount);
  const counts = countAll(whole);
  const [paralogs, sex] = [findParalogs(counts), findSexLinkage(whole, dataset)];
  const aside = [areSetAside(paralogs) ? paralogs.flags : undefined, sex?.flags].filter((flags) => flags?.includes(1));
  const screen =
    aside.length > 0
      ? dropSnps(
          whole,
          paralogs.flags.map((_, snp) => +aside.some((flags) => flags?.[snp])),
        )
      : whole;

  const [missing, heterozygous] = [missingBySample(screen), heterozygotesBySample(screen)];
  const haploid = haploidCallsBySample(screen) ?? new Int32Array(sampleCount);
  const [diploid, het] = [new Float64Array(sampleCount), new Float64Array(sampleCount)];
  for (let sample = 0; sample < sampleCount; sample++) {
    diploid[sample] = screen.snps.length - missing[sample] - haploid[sample];
    het[sample] = heterozygous[sample] / diploid[sample];
  }
  const genomeBp = genomeBpOf(whole);
  const measures = { screen, paralogs, sex, genomeBp, diploid, het };
  if (sampleCount < 2 || !(pairs.relatives || pairs.labels)) return measures;

  const { alleles, copies2 } = screen === whole ? counts : countAll(screen);
  const frequencies = new Float64Array(alleles.length);
  for (let snp = 0; snp < frequencies.length; snp++) frequencies[snp] = copies2[snp] / alleles[snp] || 0;
  const calls = callsInBlock(screen, { frequencies, genomeBp, missing, haploid });
  const options = { diversityShare: diversityShares(screen, dataset), withDistances: pairs.labels };
  try {
    return { ...measures, relatives: await screenRelatives(job, dataset, calls, options) };
  } catch (error) {
    // Thousands of clones have too many pairs to hold, which must not stop the analysis.
    if (error instanceof PeasError && error.failure.parameter === 'memory') return measures;
    throw error;
  }
}
