import { triangleBytes } from '../../core/matrices/triangle.ts';
import type { Parameters } from '../../framework/parameters.ts';
import { defineTool } from '../../framework/tool.ts';
import { openDataset } from '../../steps/input/open-dataset.ts';
import { checkMatrixValues, matrixParameters } from '../../steps/matrices/parameters.ts';
import { analyseIndividuals, individualMemoryBytes } from './analyse.ts';
import { INDIVIDUAL_OUTPUTS, presentIndividuals } from './present.ts';

export const individualParameters = {
  ...matrixParameters,
  axes: {
    kind: 'number',
    integer: true,
    min: 0,
    max: 100,
    default: 4,
    label: 'Principal coordinates',
    unit: 'axes',
    help: 'How many axes of principal coordinates to compute; 0 for none.',
  },
} as const satisfies Parameters;

export default defineTool({
  name: 'ind-dist',
  title: 'Individual distances',
  purpose: 'Allele sharing, tree and principal coordinates',
  group: 'Distances and trees',
  rank: 2,
  keywords: [
    'indis',
    'ind_dis_wbootstrap',
    'asd',
    'ibs',
    'allele sharing',
    'distance',
    'pcoa',
    'pca',
    'mds',
    'samples',
    'bootstrap',
  ],
  input: 'genotypes',
  analysis: {
    question: 'Structure',
    snps: 'common',
    bySample: true,
    harms: {
      paralogs: 'All samples are alike at them, so distances are too small.',
      'sex-linked': 'They part the sexes.',
      'third-alleles': 'That lowers the distances.',
      'low-depth': 'Thinly read samples seem farther from all others.',
      inbred: 'Homozygous samples lie farther from all others, and have long branches in the tree.',
      'mixed-sample': 'Such samples lie close to everyone, and near the root of the tree.',
    },
  },
  parameters: individualParameters,
  example: 'ind-dist CEU.txt YRI.txt --bootstrap 100 --block-kb auto',
  outputs: INDIVIDUAL_OUTPUTS,
  check: (values) => checkMatrixValues(values),
  // Merging shards holds the counts of two more, whatever is done with the total.
  memoryBytes: (values, { samples, threads }) =>
    individualMemoryBytes(samples, values, threads) + 2 * triangleBytes(samples),
  draws: ({ bootstrap }) => Boolean(bootstrap),
  shardableStages: ({ bootstrap }) => (bootstrap ? 3 : 1),
  async run(context, values) {
    const dataset = await openDataset(context, values);
    return presentIndividuals(context, await analyseIndividuals(context, dataset, values), values);
  },
});
