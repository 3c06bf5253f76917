import { defineTool } from '../../framework/tool.ts';
import { checkInbreeding } from '../../steps/checks/inbred.ts';
import { openDataset } from '../../steps/input/open-dataset.ts';
import { STATS_OUTPUTS } from './outputs.ts';
import { statsParameters } from './parameters.ts';
import { runStats } from './run.ts';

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
  analysis: { question: 'Diversity', snps: 'all' },
  parameters: statsParameters,
  example: 'stats CEU.txt YRI.txt --out out/hapmap',
  outputs: STATS_OUTPUTS,
  shardableStages: () => 1,
  async run(context, values) {
    const dataset = await openDataset(context, values);
    const { facts, views, diversity } = await runStats(context, dataset, values);
    checkInbreeding(
      context,
      dataset.populations,
      diversity,
      'HWE tests then fail at sound SNPs, and are no guide to genotyping errors.',
    );
    return { facts, views };
  },
});
