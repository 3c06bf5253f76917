import { usageError } from '../../core/errors.ts';
import type { Values } from '../../framework/parameters.ts';
import { defineTool } from '../../framework/tool.ts';
import { landParameter } from '../../steps/geography/own-shapes.ts';
import { openDataset } from '../../steps/input/open-dataset.ts';
import { permutationsParameter } from '../../steps/populations/permutations.ts';
import { analyseMantel, mantelMemoryBytes } from './analyse.ts';
import { MANTEL_OUTPUTS, presentMantel } from './present.ts';
import { PATHS_MAP } from './present-paths.ts';
import { TERMS } from './present-terms.ts';

export default defineTool({
  name: 'mantel',
  title: 'Isolation by distance',
  purpose: 'Mantel test of genetic against geographic distance',
  group: 'Population structure',
  rank: 5,
  keywords: [
    'ibd',
    'geography',
    'coordinates',
    'latitude',
    'longitude',
    'rousset',
    'vegan',
    'spatial',
    'MMRR',
    'environment',
    'least-cost',
    'marmap',
  ],
  input: 'genotypes',
  analysis: {
    question: 'Geography',
    snps: 'common',
    suits: ({ hasPlaces, samples, populations }) =>
      hasPlaces &&
      (populations.length >= 4 || samples <= 1000) && { why: 'isolation by distance, since samples have places' },
    harms: {
      paralogs: 'They lower every genetic distance.',
      'low-depth': 'Thinly read samples seem farther from all others.',
      'unequal-samples': 'The distances between populations are of the first kind.',
      'mixed-sample': 'Such samples seem close to every place.',
      mislabelled: 'A wrong label draws two places together.',
      relatives: 'Relatives at one place make it seem distinct.',
    },
  },
  parameters: {
    level: {
      kind: 'choice',
      choices: ['pop', 'sample'],
      absent: 'pop with four or more, unless most have one sample',
      label: 'Compare',
      help: 'Compare populations by FST, or samples by allele sharing. The population file needs columns lat and lon.',
    },
    by: {
      kind: 'choice',
      choices: ['water', 'land'],
      absent: 'the straight line',
      label: 'Distance by',
      help: 'Measure along the shortest path by water or by land, and draw the paths on a map.',
    },
    land: { ...landParameter, when: ({ by }: Values) => Boolean(by) },
    distances: {
      kind: 'file',
      absent: 'from the coordinates',
      label: 'Own distances',
      help: 'A matrix of your own, such as river km or resistance, with the names of the populations or samples: a table, PHYLIP or MEGA.',
    },
    linear: {
      kind: 'flag',
      label: 'No logarithm',
      help: 'Compare populations by distance itself, as suits a coast, a river or resistances. Samples always are.',
    },
    env: {
      kind: 'texts',
      placeholder: 'A,B',
      absent: 'none',
      label: 'Environment',
      help: 'Columns of numbers in the population file. Genetic distance is then regressed on the differences in each, beside geographic distance (MMRR).',
    },
    permutations: permutationsParameter,
  },
  example: 'mantel data.vcf.gz --pops places.tsv --out out/ibd',
  outputs: [...MANTEL_OUTPUTS, TERMS, PATHS_MAP],
  check({ by, land, distances }) {
    if (by && distances !== undefined) throw usageError('Give --by or --distances, not both.', { parameter: 'by' });
    if (!by && land !== undefined) throw usageError('--land needs --by water or --by land.', { parameter: 'land' });
  },
  draws: ({ permutations }) => permutations > 0,
  memoryBytes: ({ level }, { samples, populations, threads }) =>
    level === 'pop' || (!level && populations >= 4 && samples >= 1.5 * populations)
      ? mantelMemoryBytes('pop', populations, threads)
      : mantelMemoryBytes('sample', samples, threads),
  run: async (context, values) =>
    presentMantel(context, await analyseMantel(context, await openDataset(context, values), values)),
});
