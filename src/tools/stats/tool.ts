import { defineTool } from '../../framework/tool.ts';
import { openDataset } from '../../steps/input/open-dataset.ts';
import { parseBlockKb } from '../../steps/matrices/parameters.ts';
import { analyseStatistics, bootstrapStatistics } from './analyse.ts';
import { statsParameters } from './parameters.ts';
import { INTERVALS, openSnpTable, presentStatistics, STATS_OUTPUTS } from './present.ts';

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
  analysis: {
    question: 'Diversity',
    snps: 'all',
    suits: ({ populations }) => ({
      why: `heterozygosity and inbreeding${populations.length > 1 ? ' of each population' : ''}`,
      values: { bootstrap: 1000 },
    }),
    harms: {
      paralogs: 'They raise heterozygosity and lower FIS.',
      'sex-linked': 'A single copy is read as two, which raises FIS and fails tests of HWE.',
      'third-alleles': 'That lowers heterozygosity.',
      'low-depth': 'That lowers observed heterozygosity and raises FIS.',
      inbred: 'Tests of HWE then fail at sound SNPs, and are no guide to genotyping errors.',
      'mixed-sample': "That raises their population's heterozygosity and lowers its FIS.",
      mislabelled: 'A wrong label raises expected heterozygosity and FIS.',
      relatives: 'Relatives lower expected heterozygosity and FIS.',
    },
  },
  parameters: statsParameters,
  example: 'stats CEU.txt YRI.txt --out out/hapmap',
  outputs: [...STATS_OUTPUTS, INTERVALS],
  draws: ({ bootstrap }) => Boolean(bootstrap),
  shardableStages: ({ bootstrap }) => (bootstrap ? 3 : 1),
  async run(context, values) {
    const dataset = await openDataset(context, values);
    const result = await analyseStatistics(context, dataset, values, openSnpTable(context, values));
    const { bootstrap, blockKb } = values;
    const intervals = bootstrap
      ? await bootstrapStatistics(context, dataset, bootstrap, parseBlockKb(blockKb))
      : undefined;
    return presentStatistics(context, result, intervals);
  },
});
