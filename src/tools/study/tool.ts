import { defineTool } from '../../framework/tool.ts';
import { checkBins } from '../../steps/filtering/parameters.ts';
import { openForFilters } from '../../steps/filtering/present.ts';
import { filterPreview } from '../../steps/filtering/preview.ts';
import { checkMatrixValues } from '../../steps/matrices/parameters.ts';
import { checkAncestryValues } from '../ancestry/parameters.ts';
import { individualMemoryBytes } from '../ind-dist/analyse.ts';
import { estimateMemoryBytes } from '../pop-dist/analyse.ts';
import { STUDY_OUTPUTS } from './outputs.ts';
import { studyParameters } from './parameters.ts';
import { heatMapBytes } from './populations.ts';
import { runStudy } from './run.ts';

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
  outputs: STUDY_OUTPUTS,
  check(values) {
    checkBins(values);
    checkAncestryValues(values);
    checkMatrixValues(values);
  },
  // Only the population file itself shows whether there is a grouping or a place to test.
  draws: ({ bootstrap, k, permutations, pops, onePerLocus }) =>
    Boolean(bootstrap || k || onePerLocus === 'random' || (permutations && pops && pops !== 'fid')),
  memoryBytes: (values, { samples, populations, threads }) =>
    estimateMemoryBytes(populations, values, threads, true) +
    heatMapBytes(populations, values) +
    individualMemoryBytes(samples, { ...values, bootstrap: undefined }, threads),
  preview: filterPreview('if labelled'),
  run: async (context, values) => runStudy(context, await openForFilters(context, values), values),
});
