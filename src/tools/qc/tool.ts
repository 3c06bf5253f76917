import { defineTool } from '../../framework/tool.ts';
import { openDataset } from '../../steps/input/open-dataset.ts';
import { analyseQuality } from './analyse.ts';
import { openSnpTable, presentQuality, QC_OUTPUTS } from './present.ts';

export default defineTool({
  name: 'qc',
  title: 'Quality check',
  purpose: 'What is wrong with the data, and what to drop',
  group: 'Look at data',
  rank: 1,
  keywords: [
    'quality',
    'diagnosis',
    'HDplot',
    'paralogs',
    'depth',
    'contamination',
    'mislabelled',
    'replicates',
    'sex-linked',
  ],
  input: 'genotypes',
  analysis: {
    question: 'Quality',
    snps: 'all',
    suits: () => ({ why: 'the one diagnosis of the data, on which the other analyses rely' }),
  },
  parameters: {},
  example: 'qc six-pops.vcf.gz --pops six-pops.pops.tsv',
  outputs: QC_OUTPUTS,
  async run(context, values) {
    // A packed copy in the cache has no depths.
    const dataset = await openDataset({ ...context, cache: false }, values);
    return presentQuality(context, await analyseQuality(context, dataset, openSnpTable(context)));
  },
});
