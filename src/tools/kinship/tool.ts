import { inputParameters } from '../../framework/input-parameters.ts';
import { defineTool } from '../../framework/tool.ts';
import { openDataset } from '../../steps/input/open-dataset.ts';
import { LOWEST_KINSHIP } from '../../steps/relatives/method.ts';
import { analyseKinship, EVERY_PAIR } from './analyse.ts';
import { KINSHIP_OUTPUTS, presentKinship, RELATED_LIST } from './present.ts';

export default defineTool({
  name: 'kinship',
  title: 'Relatives',
  purpose: 'Kinship, duplicates, and whom to drop',
  group: 'Population structure',
  rank: 2,
  keywords: ['KING', 'relatedness', 'related', 'duplicates', 'IBD', 'pedigree', 'king-cutoff', 'siblings'],
  input: 'genotypes',
  analysis: {
    question: 'Quality',
    snps: 'common',
    // In one short region, strangers share haplotypes as relatives do.
    suits: ({ samples, snps, span, hasPositions, hasShortLoci }) =>
      samples > 1 &&
      samples <= 10_000 &&
      snps >= 500 &&
      (hasShortLoci || !hasPositions || span > 2e7) && { why: 'duplicates and relatives, which bias the rest' },
    bySample: true,
    harms: {
      paralogs: 'They would make everyone look related, so kinship was estimated without them.',
      'sex-linked': 'They lower the kinship of pairs with a sample of the sex that has one copy.',
      'low-depth': 'Kinship is then far too low, and relatives are missed.',
      'mixed-sample': 'Such samples pass for relatives, so their pairs have no degree, and none is dropped for it.',
    },
  },
  parameters: {
    minKinship: {
      kind: 'number',
      max: 0.5,
      default: LOWEST_KINSHIP.third,
      label: 'List pairs from kinship',
      help: `The table lists the pairs with at least this kinship. ${EVERY_PAIR} lists every pair.`,
    },
    cutoff: {
      kind: 'number',
      min: 0,
      max: 0.5,
      default: LOWEST_KINSHIP.first,
      label: 'Drop above kinship',
      help: 'One of each pair above this is listed for removal: 0.354 for duplicates, 0.177 for the first degree too, 0.0884 for the second.',
    },
  },
  example: 'kinship six-pops.vcf.gz --pops six-pops.pops.tsv --cutoff 0.0884',
  outputs: KINSHIP_OUTPUTS,
  shardableStages: () => 1,
  async run(context, values) {
    const dataset = await openDataset(context, values);
    const result = await presentKinship(context, await analyseKinship(context, dataset, values));
    // A run takes one list of samples to remove, so this one cannot be added to another.
    if (values.remove !== undefined) return result;
    const choices = Object.entries(values).filter(([key, value]) => key in inputParameters && value !== false);
    const remove = context.outputs.prefix + RELATED_LIST.ending;
    const step = { inputs: context.inputs, values: { ...Object.fromEntries(choices), remove } };
    return { ...result, next: [{ ...step, tool: 'pca', title: 'PCA without the relatives' }] };
  },
});
