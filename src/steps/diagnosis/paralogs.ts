/** SNPs that are heterozygous in too many samples to be one locus (McKinney et al. 2017). */
import type { AlleleCounts } from '../../core/genotypes/allele-counts.kernel.ts';
import { COMMON_MAF } from '../../core/genotypes/screen.ts';

/** Random mating gives at most half. */
const MOST_HETEROZYGOUS = 0.6;
/** Above a half, so that about one sound SNP in a thousand passes. That takes nine samples. */
const STANDARD_ERRORS = 3;

export interface Paralogs {
  /** 1 for each such SNP. */
  flags: Uint8Array;
  count: number;
  /** Of the common SNPs, and of all heterozygous calls. */
  shareOfSnps: number;
  shareOfHeterozygotes: number;
  /** Some SNP has the samples that it takes. */
  isJudged: boolean;
}

export function findParalogs({ snpCount, diploids, heterozygotes, alleles, copies2 }: AlleleCounts): Paralogs {
  const flags = new Uint8Array(snpCount);
  let [count, common, theirs, all, most] = [0, 0, 0, 0, 0];
  for (let snp = 0; snp < snpCount; snp++) {
    const called = diploids[snp];
    const seen = heterozygotes[snp];
    all += seen;
    most = Math.max(most, called);
    common += +(Math.min(copies2[snp], alleles[snp] - copies2[snp]) >= COMMON_MAF * alleles[snp]);
    if (seen <= MOST_HETEROZYGOUS * called || 2 * seen - called < STANDARD_ERRORS * Math.sqrt(called)) continue;
    flags[snp] = 1;
    count++;
    theirs += seen;
  }
  const isJudged = most >= STANDARD_ERRORS ** 2;
  return { flags, count, shareOfSnps: count / common || 0, shareOfHeterozygotes: theirs / all || 0, isJudged };
}

/** From this share of the heterozygous calls on, they move FIS and kinship by 0.02 or more. */
const HARMFUL_SHARE = 0.05;
/** No genome has so many paralogs: the samples are then clones, or the offspring of one cross. */
const MOST_SNPS = 1 / 3;

export function areHarmful({ shareOfHeterozygotes, count }: Paralogs): boolean {
  // A few among few SNPs, or among the few heterozygous calls of inbred lines, say nothing of the data.
  return shareOfHeterozygotes >= HARMFUL_SHARE && count >= 5;
}

/** Whether samples are better judged without these SNPs. */
export function areSetAside(paralogs: Paralogs): boolean {
  return areHarmful(paralogs) && paralogs.shareOfSnps <= MOST_SNPS;
}
