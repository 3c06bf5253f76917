import { defineTool } from '../../framework/tool.ts';
import { openDataset } from '../../steps/input/open-dataset.ts';
import { statsParameters } from './parameters.ts';
import { runStats, STATS_ENDINGS } from './run.ts';

export default defineTool({
  name: 'stats',
  title: 'Statistics',
  purpose: 'Frequencies, heterozygosity and HWE tests',
  group: 'Look at data',
  rank: 2,
  keywords: [
    'allele_count',
    'allele_freq',
    'genotype_count',
    'genotype_freq',
    'hwe',
    'hardy',
    'freq',
    'maf',
    'missing',
    'het',
    'fis',
  ],
  input: 'genotypes',
  parameters: statsParameters,
  example: 'stats CEU.txt YRI.txt --out out/hapmap',
  outputs: [
    {
      name: 'PREFIX.snps.tsv',
      about:
        'pop snp chrom pos strand a1 a2 n missing a1_count a2_count a1_freq a2_freq maf A B H U A_freq B_freq H_freq U_freq obs_het exp_het chi2 p_chi2 p_exact hwe',
    },
    { name: 'PREFIX.samples.tsv', about: 'sample pop called missing het f' },
    { name: 'PREFIX.diversity.tsv', about: 'pop samples polymorphic obs_het exp_het fis' },
  ],
  plannedEndings: () => STATS_ENDINGS,
  shardableStages: () => 1,
  run: async (context, values) => runStats(context, await openDataset(context, values), values),
});
