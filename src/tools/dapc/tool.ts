import { range } from 'd3-array';
import { usageError } from '../../core/errors.ts';
import { quoted } from '../../core/text/phrases.ts';
import { defineTool } from '../../framework/tool.ts';
import { checkChosenSnps, openWithUnknowns, unknownParameter } from '../../steps/assignment/present.ts';
import { snpParameters } from '../../steps/structure/usable-snps.ts';
import { analyseDapc, dapcMemoryBytes } from './analyse.ts';
import { DAPC_OUTPUTS, presentDapc } from './present.ts';

const MOST_GROUPS = 100;
/** The time grows with the cube of the samples, so a project with more gets a DAPC only when asked. */
const MOST_SUGGESTED = 1000;

function parseRange(text: string): number[] {
  const [from, to = from] = /^\d+(-\d+)?$/.test(text) ? text.split('-').map(Number) : [0];
  if (from >= 1 && from <= to && to >= 2 && to <= MOST_GROUPS) return range(from, to + 1);
  throw usageError(`${quoted(text)} is not a number from 2 to ${MOST_GROUPS}, or a range such as 1-10.`);
}

export default defineTool({
  name: 'dapc',
  title: 'DAPC',
  purpose: 'What parts the groups, tested by leave-one-out',
  group: 'Population structure',
  rank: 6,
  keywords: ['discriminant analysis', 'adegenet', 'find.clusters', 'k-means', 'BIC', 'cross-validation', 'membership'],
  input: 'genotypes',
  analysis: {
    question: 'Structure',
    snps: 'unlinked',
    suits: ({ samples, populations }) =>
      samples <= MOST_SUGGESTED &&
      populations.filter((size) => size >= 5).length > 2 && { why: 'how well the populations can be told apart' },
    bySample: true,
    harms: {
      relatives: 'A relative that stays in gives away the sample that is left out, which raises the success.',
      mislabelled: 'A wrong label counts as a wrong assignment, and blurs its group.',
      'mixed-sample': 'Mixed DNA and hybrids are still assigned to one group, often with certainty.',
      'sex-linked': 'They can take a component that parts the sexes.',
      'low-depth': 'Groups that were read to different depths can be told apart by that alone.',
    },
  },
  parameters: {
    axes: {
      kind: 'number',
      integer: true,
      min: 1,
      max: 1000,
      absent: 'groups − 1',
      label: 'Components',
      help: 'How many principal components to keep. With many, any labels seem to part the samples.',
    },
    find: {
      kind: 'text',
      check: parseRange,
      placeholder: 'K',
      absent: 'use the populations',
      label: 'Find groups (K)',
      help: 'Find groups by k-means instead of using the labels: a range such as 1-10, of which the least BIC wins, or one number.',
    },
    ...unknownParameter,
    ...snpParameters,
    maf: { ...snpParameters.maf, default: 0.05 },
  },
  example: 'dapc six-pops.vcf.gz --pops six-pops.pops.tsv',
  outputs: DAPC_OUTPUTS,
  check({ find, unknown }) {
    if (find && unknown) throw usageError('--find uses no labels, so it takes no --unknown.', { parameter: 'unknown' });
  },
  draws: ({ find }) => find !== undefined,
  memoryBytes: (_, { samples, threads }) => dapcMemoryBytes(samples, threads),
  async run(context, values) {
    const dataset = await openWithUnknowns(context, values);
    const ks = values.find === undefined ? undefined : parseRange(values.find);
    const dapc = await analyseDapc(context, dataset, { ...values, ks, seed: context.seed });
    checkChosenSnps(context, values);
    return presentDapc(context, dapc);
  },
});
