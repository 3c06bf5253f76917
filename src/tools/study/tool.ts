import { defineTool } from '../../framework/tool.ts';
import { openDataset } from '../../steps/input/open-dataset.ts';
import { checkMatrixValues } from '../../steps/matrices/parameters.ts';
import { checkBins } from '../filter/parameters.ts';
import { filterPreview } from '../filter/preview.ts';
import { individualMemoryBytes } from '../ind-dist/run.ts';
import { populationMemoryBytes } from '../pop-dist/run.ts';
import { studyParameters } from './parameters.ts';
import { runStudy, studyEndings } from './run.ts';

export default defineTool({
  name: 'study',
  title: 'Whole study',
  purpose: 'Filter, statistics, distances, trees, report',
  group: 'Distances and trees',
  rank: 0,
  keywords: ['pipeline', 'report', 'html', 'everything'],
  input: 'genotypes',
  parameters: studyParameters,
  example: 'study CEU.txt YRI.txt --out out/hapmap',
  outputs: [
    { name: 'PREFIX.html', about: 'the report, with figures, the command and a methods paragraph' },
    { name: 'PREFIX.<figure>.svg', about: 'each figure of the report' },
    { name: 'PREFIX.<...>', about: 'the tables, matrices and trees of filter, stats, pop-dist and ind-dist' },
  ],
  check(values) {
    checkBins(values);
    checkMatrixValues(values);
  },
  draws: ({ bootstrap }) => Boolean(bootstrap),
  plannedEndings: studyEndings,
  memoryBytes: (values, { samples, populations, threads }) =>
    populationMemoryBytes(populations, values, threads) +
    individualMemoryBytes(samples, { ...values, bootstrap: undefined }, threads),
  preview: filterPreview('if labelled'),
  run: async (context, values) => runStudy(context, await openDataset(context, values), values),
});
