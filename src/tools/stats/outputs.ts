import type { Values } from '../../framework/parameters.ts';
import type { Output } from '../../framework/tool-outputs.ts';
import { listsSnps } from './parameters.ts';

export const SNP_TABLE: Output<Values> = {
  ending: '.snps.tsv',
  kind: 'table',
  large: '--report none leaves it out.',
  when: ({ report }) => listsSnps(report as string[] | undefined),
  about: 'statistics of each SNP',
  help: 'pop snp chrom pos strand a1 a2 n missing a1_count a2_count a1_freq a2_freq maf A B H U A_freq B_freq H_freq U_freq obs_het exp_het chi2 p_chi2 p_exact hwe',
};

export const SAMPLE_TABLE: Output = {
  ending: '.samples.tsv',
  kind: 'table',
  about: 'statistics of each sample',
  help: 'sample pop called missing het f',
};

export const DIVERSITY_TABLE: Output = {
  ending: '.diversity.tsv',
  kind: 'table',
  about: 'diversity of each population',
  help: 'pop samples polymorphic obs_het exp_het fis',
};

export const STATS_OUTPUTS = [SNP_TABLE, SAMPLE_TABLE, DIVERSITY_TABLE];
