import { sum } from 'd3-array';
import { defineTool } from '../../framework/tool.ts';
import { checkChosenSnps, openWithUnknowns, unknownParameter } from '../../steps/assignment/present.ts';
import { analyseAssignments } from './analyse.ts';
import { ASSIGN_OUTPUTS, presentAssignments } from './present.ts';

export default defineTool({
  name: 'assign',
  title: 'Assignment',
  purpose: 'Which population each sample comes from',
  group: 'Population structure',
  rank: 7,
  keywords: ['GeneClass', 'rubias', 'origin', 'migrants', 'stock identification', 'forensics', 'exclusion'],
  input: 'genotypes',
  analysis: {
    question: 'Structure',
    snps: 'unlinked',
    suits: ({ samples, populations }) =>
      samples > sum(populations) &&
      populations.filter((size) => size >= 5).length > 1 && { why: 'the origin of the samples without a population' },
    bySample: true,
    harms: {
      relatives: 'Relatives in a source raise the success, and make its unrelated members seem to fit badly.',
      mislabelled: 'A wrong label counts as a wrong assignment, and lets strangers pass the test of fit.',
      'mixed-sample': 'Mixed DNA and hybrids are still assigned to one source, often with certainty.',
      inbred:
        'Inbred samples vary more in their fit, so one can be taken for a stranger, and their posteriors are too sure.',
      'low-depth': 'Heterozygotes that are read as homozygotes make the posteriors too sure.',
    },
  },
  parameters: unknownParameter,
  example: 'assign six-pops.vcf.gz --pops six-pops.pops.tsv --unknown pop6',
  outputs: ASSIGN_OUTPUTS,
  async run(context, values) {
    const dataset = await openWithUnknowns(context, values);
    const result = await analyseAssignments(context, dataset, values.unknown);
    checkChosenSnps(context, values);
    return presentAssignments(context, result);
  },
});
