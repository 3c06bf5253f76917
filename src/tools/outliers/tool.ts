import { defineTool } from '../../framework/tool.ts';
import { openDataset } from '../../steps/input/open-dataset.ts';
import { testParameters } from '../../steps/selection/present.ts';
import { OUTLIER_OUTPUTS, presentOutliers } from './present.ts';

export default defineTool({
  name: 'outliers',
  title: 'Outlier SNPs',
  purpose: 'Test SNPs for selection, by PCA and by FST',
  group: 'Along the genome',
  rank: 4,
  keywords: [
    'outlier',
    'pcadapt',
    'OutFLANK',
    'BayeScan',
    'selection',
    'local adaptation',
    'neutral',
    'Manhattan',
    'genome scan',
  ],
  input: 'genotypes',
  analysis: {
    question: 'Selection',
    snps: 'common',
    suits: ({ samples, snps, rare, populations }) =>
      samples >= 30 &&
      snps * (1 - rare) >= 1000 &&
      populations.length >= 3 && { why: 'SNPs that differ more than drift explains' },
    harms: {
      relatives: 'A family or a duplicate can take an axis, whose SNPs then look like outliers.',
      'sex-linked': 'They part the sexes, which looks like selection.',
      paralogs: 'They hardly differ among populations, which bends the neutral distribution.',
      mislabelled: 'A sample under a wrong label lowers FST, most of all at the outliers.',
      'mixed-sample': 'Mixed DNA and hybrids lower FST, most of all at the outliers.',
      inbred: 'Inbred samples lie far out, and can take axes of their own.',
      'low-depth': 'Where populations differ in depth, badly read SNPs look like outliers.',
    },
  },
  parameters: {
    method: {
      kind: 'choices',
      choices: ['pca', 'fst'],
      absent: 'both, where there are populations',
      label: 'Tests',
      help: 'pca is the test of pcadapt, and needs no populations; fst is that of OutFLANK. An outlier must be flagged by all that run.',
    },
    axes: {
      kind: 'number',
      integer: true,
      min: 1,
      max: 50,
      words: ['auto'],
      default: 'auto',
      placeholder: 'K',
      label: 'Components',
      help: 'How many principal components describe the structure. auto takes those that pass the Tracy-Widom test.',
    },
    ...testParameters,
    noPrune: {
      kind: 'flag',
      label: 'No pruning',
      help: 'Find the components from all tested SNPs, and not from those left by pruning for LD. An inversion can then take an axis.',
      advanced: true,
    },
  },
  example: 'outliers six-pops.vcf.gz --pops six-pops.pops.tsv',
  outputs: OUTLIER_OUTPUTS,
  async run(context, values) {
    const { analyseOutliers } = await import('./analyse.ts');
    return presentOutliers(context, await analyseOutliers(context, await openDataset(context, values), values));
  },
});
