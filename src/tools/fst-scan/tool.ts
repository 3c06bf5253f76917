import { populationNamed } from '../../core/genotypes/populations.ts';
import { defineTool } from '../../framework/tool.ts';
import { inGenomeOrder } from '../../jobs/data/genome-order.ts';
import { openDataset } from '../../steps/input/open-dataset.ts';
import { comparedPopulations } from '../../steps/populations/compared.ts';
import { checkStep, windowParameters } from '../../steps/windows/parameters.ts';
import { checkPositions } from '../../steps/windows/positions.ts';
import { checkPairMemory } from '../../steps/windows/scan.ts';
import { PBS_OUTPUTS, scanPbs } from './pbs.ts';
import { FST_OUTPUTS, scanFst } from './scan.ts';

export default defineTool({
  name: 'fst-scan',
  title: 'FST scan',
  purpose: 'FST in windows along the genome',
  group: 'Along the genome',
  rank: 3,
  keywords: [
    'fst-window-size',
    'weir-fst-pop',
    'selection',
    'sweep',
    'sliding window',
    'manhattan',
    'outlier',
    'pbs',
    'population branch statistic',
  ],
  input: 'genotypes',
  analysis: { question: 'Selection', snps: 'common' },
  parameters: {
    ...windowParameters,
    measure: {
      kind: 'choice',
      choices: ['fst-wc', 'fst', 'latter'],
      default: 'fst-wc',
      label: 'Measure',
      help: "The estimator: FST by Weir & Cockerham, by Weir & Hill, or Latter's F*ST, which is Hudson's estimator.",
    },
    pbs: {
      kind: 'texts',
      populations: 3,
      placeholder: 'A,B,C',
      label: 'Branch statistic of',
      help: 'Also compute PBS: how much A alone has changed, against a close population B and a distant one C.',
    },
  },
  example: 'fst-scan CEU.txt YRI.txt --window-kb 50 --step-kb 10 --out out/scan',
  outputs: [...FST_OUTPUTS, ...PBS_OUTPUTS],
  check: (values) => checkStep(values),
  shardableStages: ({ pbs }) => (pbs ? 3 : 2),
  async run(context, values) {
    const input = await openDataset(context, values);
    const { populations } = input;
    const members = comparedPopulations(context, populations);
    const three = values.pbs?.map((name) => populationNamed(populations, name, 'pbs'));
    checkPairMemory(context, members.length);
    const ordered = await inGenomeOrder(context, input, { shardable: true });
    checkPositions(context, ordered.dataset, ordered.survey, 'left out');
    const fst = await scanFst(context, ordered, members, values);
    if (!three) return fst;
    const chosen = three.map((population) => ({ name: populations.names[population], members: members[population] }));
    const pbs = await scanPbs(context, ordered, chosen, values);
    return {
      facts: { ...fst.facts, ...pbs.facts },
      views: [...pbs.views, ...fst.views.map((view) => ({ ...view, secondary: true }))],
    };
  },
});
