import { usageError } from '../../core/errors.ts';
import { defineTool } from '../../framework/tool.ts';
import { squaresMemoryBytes } from '../../steps/allele-sharing/squares.ts';
import { openDataset } from '../../steps/input/open-dataset.ts';
import { permutationsParameter } from '../../steps/populations/permutations.ts';
import { parsePool } from '../../steps/populations/pools.ts';
import { analyseAmova } from './analyse.ts';
import { AMOVA_OUTPUTS, checkNesting, presentAmova } from './present.ts';

export default defineTool({
  name: 'amova',
  title: 'AMOVA',
  purpose: 'Variance among groups, populations and samples',
  group: 'Population structure',
  rank: 4,
  keywords: ['molecular variance', 'arlequin', 'phi', 'phist', 'hierarchical', 'poppr', 'ade4'],
  input: 'genotypes',
  analysis: {
    question: 'Differentiation',
    snps: 'common',
    suits: ({ hasGrouping, samples }) =>
      hasGrouping && samples <= 2000 && { why: 'the population file groups the populations' },
    harms: {
      paralogs: 'They add to the variance within samples, and lower every Φ.',
      'low-depth': 'Where depth differs between populations, it can pass for a difference in their genes.',
      'unequal-samples': 'AMOVA weights so too, and its Φ would change with the sizes.',
      'mixed-sample': 'Such samples lower ΦST.',
      mislabelled: 'A wrong label lowers ΦST.',
      relatives: 'Relatives within a population raise ΦST, and make its p-value too small.',
    },
  },
  parameters: {
    group: {
      kind: 'texts',
      repeatable: true,
      populations: 'groups',
      check: parsePool,
      placeholder: 'NAME=A+B',
      label: 'Groups of populations',
      help: 'Group populations, as in EAS=CHB+JPT. Each population that is not named is a group of its own.',
    },
    groupColumn: {
      kind: 'text',
      placeholder: 'NAME',
      absent: 'one titled group, region or the like',
      label: 'Column of groups',
      help: 'The column of the population file that groups the populations, or none.',
    },
    permutations: permutationsParameter,
  },
  example: 'amova data.vcf.gz --pops pops.tsv --group EAS=CHB+JPT --out out/amova',
  outputs: AMOVA_OUTPUTS,
  check({ group, groupColumn }) {
    if (group && groupColumn)
      throw usageError('Give --group or --group-column, not both.', { parameter: 'groupColumn' });
  },
  draws: ({ permutations }) => permutations > 0,
  memoryBytes: (_, { samples, threads }) => squaresMemoryBytes(samples, threads),
  async run(context, values) {
    const dataset = await openDataset(context, values);
    if (!values.group && values.groupColumn === undefined) checkNesting(context, dataset);
    return presentAmova(context, await analyseAmova(context, dataset, values));
  },
});
