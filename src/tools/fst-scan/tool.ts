import { defineTool } from '../../framework/tool.ts';
import { openDataset } from '../../steps/input/open-dataset.ts';
import { checkStep, windowParameters } from '../../steps/windows/parameters.ts';
import { analysePbs, analyseScan } from './analyse.ts';
import { presentPbs, presentScan, SCAN_OUTPUTS, SCAN_TABLES } from './present.ts';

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
    'pbs',
    'population branch statistic',
  ],
  input: 'genotypes',
  analysis: {
    question: 'Selection',
    snps: 'common',
    harms: {
      paralogs: 'They lower FST in their windows.',
      'sex-linked': 'Their windows can stand out without selection.',
      'unequal-samples': 'The windows use the first kind. For the second, give --measure fst-wg.',
      'mixed-sample': 'Such samples lower FST in every window.',
      mislabelled: 'A wrong label lowers FST, and most in the highest windows.',
      relatives: 'Relatives share long haplotypes, which make false peaks.',
    },
  },
  parameters: {
    ...windowParameters,
    measure: {
      kind: 'choice',
      choices: ['fst-wc', 'fst', 'latter', 'fst-wg'],
      default: 'fst-wc',
      label: 'Measure',
      help: "The estimator: FST by Weir & Cockerham, by Weir & Hill, Latter's F*ST, which is Hudson's estimator, or FST by Weir & Goudet.",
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
  outputs: SCAN_OUTPUTS,
  check: (values) => checkStep(values),
  shardableStages: ({ pbs }) => (pbs ? 3 : 2),
  async run(context, values) {
    const { concerns } = context;
    const isWeighted = values.measure === 'fst-wc' || values.measure === 'fst';
    const { 'unequal-samples': _, ...harms } = concerns?.harms ?? {};
    const dataset = await openDataset({ ...context, concerns: isWeighted ? concerns : concerns && { harms } }, values);
    const result = await analyseScan(context, dataset, values, SCAN_TABLES.fst.create(context.outputs));
    const presented = await presentScan(context, result, values);
    if (!values.pbs) return presented;
    const pbs = await analysePbs(context, result, values, SCAN_TABLES.pbs.create(context.outputs));
    return presentPbs(context, pbs, values, presented);
  },
});
