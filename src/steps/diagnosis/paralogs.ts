/** SNPs that are heterozygous in too many samples to be one locus, by the rule of --paralogs less its test of the reads. */
import type { AlleleCounts } from '../../core/genotypes/allele-counts.kernel.ts';
import { isCommon } from '../../core/genotypes/screen.ts';
import { isParalog } from '../filtering/paralogs.ts';

/** Among fewer, not even a SNP at which all are heterozygous stands out. */
const FEWEST_SAMPLES = 6;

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
    common += +isCommon(alleles[snp], copies2[snp]);
    if (!isParalog(seen, called)) continue;
    flags[snp] = 1;
    count++;
    theirs += seen;
  }
  const isJudged = most >= FEWEST_SAMPLES;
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
