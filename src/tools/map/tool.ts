import { usageError } from '../../core/errors.ts';
import { defineTool } from '../../framework/tool.ts';
import { landParameter } from '../../steps/geography/own-shapes.ts';
import { openDataset } from '../../steps/input/open-dataset.ts';
import { analyseMap } from './analyse.ts';
import { MAP_OUTPUTS, presentMap } from './present.ts';

export default defineTool({
  name: 'map',
  title: 'Map',
  purpose: 'The sampling places, with ancestry or a statistic',
  group: 'Population structure',
  rank: 9,
  keywords: ['geography', 'coordinates', 'latitude', 'longitude', 'pies', 'sites', 'coast', 'GIS', 'mapmixture'],
  input: 'genotypes',
  analysis: {
    question: 'Geography',
    snps: 'unlinked',
    suits: ({ hasPlaces }) => hasPlaces && { why: 'where the samples come from', values: { ancestry: 'ancestry' } },
    harms: {
      paralogs: 'They raise heterozygosity at every place.',
      'sex-linked': 'Heterozygosity and the components then follow the sexes at a place.',
      'low-depth': 'Places with thinly read samples seem less heterozygous.',
      'third-alleles': 'That lowers heterozygosity at every place.',
      inbred: 'Observed heterozygosity then shows the mating or the calling, more than the diversity of a place.',
      'mixed-sample': 'Their places seem more heterozygous.',
      mislabelled: 'Such a sample may be drawn at the wrong place.',
    },
  },
  parameters: {
    ancestry: {
      kind: 'file',
      label: 'Ancestry as pies',
      placeholder: 'FILE.run.json',
      absent: 'no pies',
      help: 'The record of a run of ancestry. Each place becomes a pie of the mean shares of its samples.',
    },
    k: {
      kind: 'number',
      integer: true,
      min: 1,
      label: 'Clusters (K)',
      placeholder: 'K',
      absent: 'that of the lowest error, and at least 2',
      help: 'Which K of that run to draw.',
      when: ({ ancestry }) => Boolean(ancestry),
    },
    colorBy: {
      kind: 'text',
      label: 'Colour by',
      placeholder: 'COLUMN',
      absent: 'the population',
      help: 'A column of the population file, or a statistic of the samples: heterozygosity, missing, or pc1, pc2 and so on.',
    },
    level: {
      kind: 'choice',
      choices: ['place', 'pop'],
      default: 'place',
      label: 'One mark for each',
      help: 'A mark for each place with its own coordinates, or one at the middle of each population.',
    },
    borders: { kind: 'flag', label: 'Borders', help: 'Draw the borders of countries. Some are disputed.' },
    land: landParameter,
    roundKm: {
      kind: 'number',
      above: 0,
      max: 2000,
      unit: 'km',
      label: 'Round the places',
      placeholder: 'K',
      absent: 'exact places',
      help: 'Move each place to a grid of this many km, as for a threatened species. Places that meet become one.',
    },
  },
  example: 'map six-pops.vcf.gz --pops six-pops.pops.tsv --color-by heterozygosity',
  outputs: MAP_OUTPUTS,
  check({ ancestry, k, colorBy }) {
    if (k !== undefined && ancestry === undefined) throw usageError('--k needs --ancestry.', { parameter: 'k' });
    if (ancestry !== undefined && colorBy !== undefined)
      throw usageError('Give --ancestry or --color-by, not both.', { parameter: 'colorBy' });
  },
  run: async (context, values) =>
    presentMap(context, await analyseMap(context, await openDataset(context, values), values)),
});
