import type { Parameters } from '../../framework/parameters.ts';
import { defineTool } from '../../framework/tool.ts';
import { squaresMemoryBytes } from '../../steps/allele-sharing/squares.ts';
import { openDataset } from '../../steps/input/open-dataset.ts';
import { checkMatrixValues, matrixParameters } from '../../steps/matrices/parameters.ts';
import { MEASURE_NAMES, USUAL_MEASURES } from '../../steps/pair-terms/method.ts';
import { permutationsParameter } from '../../steps/populations/permutations.ts';
import { analyseDistances, estimateMemoryBytes } from './analyse.ts';
import { PAIR_TESTS, POPULATION_OUTPUTS, presentDistances } from './present.ts';

export const populationParameters = {
  measure: {
    kind: 'choices',
    choices: MEASURE_NAMES,
    default: USUAL_MEASURES,
    label: 'Measures',
    help: "The distances to compute: FST by Weir & Hill or by Weir & Cockerham, Latter's F*ST, Nei's D and DA, and the chord distance dC. Name fst-wg for Weir & Goudet's FST, which suits inbred and unequal samples.",
  },
  ...matrixParameters,
  permutations: {
    ...permutationsParameter,
    default: 0,
    help: 'Shuffle the individuals of each pair this many times, for the p-value and q-value of its FST. 999 is usual; 0 is no test.',
  },
  noReplicates: {
    kind: 'flag',
    label: 'No files of replicates',
    help: 'Leave out the .boot.phy files, which are large for many populations. Intervals and support stay the same.',
    advanced: true,
  },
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
  purpose: 'FST and other distances, with a tree',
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
  analysis: {
    question: 'Differentiation',
    snps: 'common',
    suits: ({ populations: { length }, hasPositions }) =>
      length > 1 && {
        why: 'FST between populations, with intervals',
        values: {
          measure: ['fst-wc'],
          bootstrap: length > 50 ? 100 : 1000,
          blockKb: hasPositions ? 'auto' : undefined,
          permutations: length > 20 ? undefined : 999,
        },
      },
    harms: {
      paralogs: 'They lower FST and the other distances, often below 0.',
      'sex-linked': 'They shift FST, most where populations differ in their share of males.',
      'low-depth': 'Missed heterozygotes raise most distances, the more so in small samples.',
      'mixed-sample': 'Such samples draw their population towards others.',
      mislabelled: 'A wrong label lowers the distance between the two populations.',
      relatives: 'Relatives within a population raise its distance from all others.',
    },
  },
  parameters: populationParameters,
  example: 'pop-dist CEU.txt YRI.txt --bootstrap 100 --block-kb auto --out out/hapmap',
  outputs: [...POPULATION_OUTPUTS, PAIR_TESTS],
  check: (values) => checkMatrixValues(values),
  draws: ({ bootstrap, permutations }) => Boolean(bootstrap || permutations),
  shardableStages: ({ bootstrap, permutations }) => (bootstrap ? 2 : 1) + (permutations ? 2 : 0),
  memoryBytes: (values, { samples, populations, threads }) =>
    estimateMemoryBytes(populations, values, threads) +
    (values.permutations ? squaresMemoryBytes(samples, threads) : 0),
  async run(context, values) {
    const result = await analyseDistances(context, await openDataset(context, values), values);
    return presentDistances(context, result, values);
  },
});
