import { defineTool } from '../../framework/tool.ts';
import { openDataset } from '../../steps/input/open-dataset.ts';
import { KILOBASES } from '../../steps/windows/parameters.ts';
import { analyseFStatistics, fMemoryBytes, testCount } from './analyse.ts';
import { F_OUTPUTS, presentFStatistics } from './present.ts';

/** The 5 Mb blocks of a mammal's genome. */
const USUAL_BLOCKS = 700;

export default defineTool({
  name: 'f-stats',
  title: 'Tests of gene flow',
  purpose: 'f3, f4 and D, with a block jackknife',
  group: 'Diversity and history',
  rank: 3,
  keywords: ['f3', 'f4', 'abba-baba', 'd statistic', 'admixtools', 'qp3Pop', 'qpDstat', 'dsuite', 'introgression'],
  input: 'genotypes',
  analysis: {
    question: 'History',
    snps: 'all',
    harms: {
      paralogs: "They lower a target's f3, which can fake a mixture.",
      'mixed-sample': 'Such samples can make their population pass for a mixture.',
      mislabelled: 'A wrong label makes a population pass for a mixture.',
      relatives: 'Relatives in a target raise its f3, which can hide a mixture.',
    },
  },
  parameters: {
    f3: {
      kind: 'texts',
      populations: 3,
      repeatable: true,
      placeholder: 'TARGET,A,B',
      absent: 'every f3, unless an f4 is asked for',
      label: 'f3: target, sources',
      help: 'Is the target a mixture of populations related to A and B? May be given many times.',
    },
    f4: {
      kind: 'texts',
      populations: 4,
      repeatable: true,
      placeholder: 'A,B,C,D',
      label: 'f4: two pairs',
      help: 'Does the tree ((A, B), (C, D)) hold, or does one of A and B share more with C? May be given many times.',
    },
    outgroup: {
      kind: 'text',
      populations: 1,
      placeholder: 'O',
      label: 'Outgroup for every f4',
      help: 'Compute f4(A, B; C, O) for every three other populations.',
    },
    blockKb: {
      kind: 'number',
      ...KILOBASES,
      default: 5000,
      label: 'Jackknife blocks',
      help: 'Standard errors come from leaving out blocks of this length, which should be longer than LD reaches.',
    },
  },
  example: 'f-stats data.vcf.gz --pops pops.tsv --f4 CHB,CEU,JPT,YRI --out out/flow',
  outputs: F_OUTPUTS,
  shardableStages: () => 2,
  memoryBytes: (values, { populations, threads }) =>
    fMemoryBytes(testCount(populations, values), USUAL_BLOCKS, threads),
  run: async (context, values) =>
    presentFStatistics(context, await analyseFStatistics(context, await openDataset(context, values), values), values),
});
