import { defineTool } from '../../framework/tool.ts';
import { checkInbreeding } from '../../steps/checks/inbred.ts';
import { openDataset } from '../../steps/input/open-dataset.ts';
import { checkMatrixValues } from '../../steps/matrices/parameters.ts';
import { INBREEDING_EFFECT } from './checks.ts';
import { estimateMemoryBytes } from './estimates.ts';
import { POPULATION_OUTPUTS } from './outputs.ts';
import { populationParameters } from './parameters.ts';
import { populationDistances } from './run.ts';

export default defineTool({
  name: 'pop-dist',
  title: 'Population distances',
  purpose: 'FST and five more measures, with a tree',
  group: 'Distances and trees',
  rank: 1,
  keywords: [
    'POP_dis',
    'POPdis',
    'fst',
    'weir',
    'hudson',
    'nei',
    'chord',
    'bootstrap',
    'differentiation',
    'dist.genpop',
  ],
  input: 'genotypes',
  analysis: { question: 'Differentiation', snps: 'common' },
  parameters: populationParameters,
  example: 'pop-dist CEU.txt YRI.txt --bootstrap 100 --block-kb auto --out out/hapmap',
  outputs: POPULATION_OUTPUTS,
  check: (values) => checkMatrixValues(values),
  draws: ({ bootstrap }) => Boolean(bootstrap),
  shardableStages: ({ bootstrap }) => (bootstrap ? 2 : 1),
  memoryBytes: (values, { populations, threads }) => estimateMemoryBytes(populations, values, threads),
  async run(context, values) {
    const dataset = await openDataset(context, values);
    const { facts, views, diversity } = await populationDistances(context, dataset, values);
    if (values.measure.some((measure) => measure !== 'fst-wc')) {
      checkInbreeding(context, dataset.populations, diversity, INBREEDING_EFFECT);
    }
    return { facts, views };
  },
});
