import { inputParameters } from '../../framework/input-parameters.ts';
import { defineTool } from '../../framework/tool.ts';
import { openDataset } from '../../steps/input/open-dataset.ts';
import { KINSHIP_OUTPUTS, kinshipParameters, RELATED_LIST, runKinship } from './run.ts';

export default defineTool({
  name: 'kinship',
  title: 'Relatives',
  purpose: 'Kinship, duplicates, and whom to drop',
  group: 'Population structure',
  rank: 2,
  keywords: ['KING', 'relatedness', 'related', 'duplicates', 'IBD', 'pedigree', 'king-cutoff', 'siblings'],
  input: 'genotypes',
  analysis: { question: 'Quality', snps: 'common' },
  parameters: kinshipParameters,
  example: 'kinship six-pops.vcf.gz --pops six-pops.pops.tsv --cutoff 0.0884',
  outputs: KINSHIP_OUTPUTS,
  shardableStages: () => 1,
  async run(context, values) {
    const result = await runKinship(context, await openDataset(context, values), values);
    // A run takes one list of samples to remove, so this one cannot be added to another.
    if (values.remove !== undefined) return result;
    const choices = Object.entries(values).filter(([key, value]) => key in inputParameters && value !== false);
    const remove = context.outputs.prefix + RELATED_LIST.ending;
    const step = { inputs: context.inputs, values: { ...Object.fromEntries(choices), remove } };
    return { ...result, next: [{ ...step, tool: 'pca', title: 'PCA without the relatives' }] };
  },
});
