import type { Parameters } from '../../framework/parameters.ts';
import { defineTool } from '../../framework/tool.ts';
import { checkInbreeding } from '../../steps/checks/inbred.ts';
import { openDataset } from '../../steps/input/open-dataset.ts';
import { checkMatrixValues, matrixParameters } from '../../steps/matrices/parameters.ts';
import { MEASURE_NAMES } from '../../steps/pair-terms/method.ts';
import { analyseDistances, estimateMemoryBytes } from './analyse.ts';
import { INBREEDING_EFFECT } from './checks.ts';
import { POPULATION_OUTPUTS, presentDistances } from './present.ts';

export const populationParameters = {
  measure: {
    kind: 'choices',
    choices: MEASURE_NAMES,
    default: MEASURE_NAMES,
    label: 'Measures',
    help: "The distances to compute: FST by Weir & Hill or by Weir & Cockerham, Latter's F*ST, Nei's D and DA, and the chord distance dC.",
  },
  ...matrixParameters,
  keepNegative: {
    kind: 'flag',
    label: 'Keep negative values',
    help: 'Write negative estimates as they are, not as 0.',
    advanced: true,
  },
} as const satisfies Parameters;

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
    const result = await analyseDistances(context, await openDataset(context, values), values);
    const presented = await presentDistances(context, result, values);
    if (values.measure.some((measure) => measure !== 'fst-wc'))
      checkInbreeding(context, result.populations, result.diversity, INBREEDING_EFFECT);
    return presented;
  },
});
