import { defineTool } from '../../framework/tool.ts';
import { openDataset } from '../../steps/input/open-dataset.ts';
import { permutationsParameter } from '../../steps/populations/permutations.ts';
import { analyseMantel, mantelMemoryBytes } from './analyse.ts';
import { MANTEL_OUTPUTS, presentMantel } from './present.ts';

export default defineTool({
  name: 'mantel',
  title: 'Isolation by distance',
  purpose: 'Mantel test of genetic against geographic distance',
  group: 'Population structure',
  rank: 5,
  keywords: ['ibd', 'geography', 'coordinates', 'latitude', 'longitude', 'rousset', 'vegan', 'spatial'],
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
    permutations: permutationsParameter,
  },
  example: 'mantel data.vcf.gz --pops places.tsv --out out/ibd',
  outputs: MANTEL_OUTPUTS,
  draws: ({ permutations }) => permutations > 0,
  memoryBytes: ({ level }, { samples, populations, threads }) =>
    level === 'pop' || (!level && populations >= 4 && samples >= 1.5 * populations)
      ? mantelMemoryBytes('pop', populations, threads)
      : mantelMemoryBytes('sample', samples, threads),
  run: async (context, values) =>
    presentMantel(context, await analyseMantel(context, await openDataset(context, values), values)),
});
