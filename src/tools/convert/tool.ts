import { defineTool } from '../../framework/tool.ts';
import { openDataset } from '../../steps/input/open-dataset.ts';
import { CARRIED_LABELS, carriedLabels } from '../../steps/output/labels.ts';
import { checkOutputValues, genotypesOutput, outputParameters } from '../../steps/output/parameters.ts';
import { orderParameters, writeInOrder } from '../../steps/output/write-dataset.ts';

export default defineTool({
  name: 'convert',
  title: 'Convert',
  purpose: 'Another format, coding or layout',
  group: 'Prepare data',
  rank: 2,
  keywords: [
    'recode',
    'transpose',
    'make-bed',
    'subset',
    'HapMap_Data_to_Standard',
    'colTorow',
    'rowTocol',
    'SABHtoDAA',
  ],
  input: 'genotypes',
  parameters: { ...outputParameters, ...orderParameters },
  example: 'convert CEU.txt --to vcf.gz --out CEU',
  outputs: [
    genotypesOutput('the genotypes: .txt, .hmp.txt, .vcf, .vcf.gz, .bed/.bim/.fam or .ped/.map'),
    CARRIED_LABELS,
  ],
  check: checkOutputValues,
  async run(context, values) {
    const dataset = await openDataset(context, values, true);
    const { path, plan, sampleCount, snpCount, changes } = await writeInOrder(
      context,
      dataset,
      values,
      values.keepOrder,
    );
    const labels = carriedLabels(context, dataset, values);
    const isPeas = plan.format === 'peas';
    return {
      facts: {
        format: plan.format,
        coding: isPeas ? plan.coding : null,
        layout: isPeas ? plan.layout : null,
        samples: sampleCount,
        snps: snpCount,
        complemented: changes.complemented ?? 0,
        genotypes: path,
      },
      views: [],
      next: [{ title: 'Statistics of the new file', tool: 'stats', inputs: [path], values: labels }],
    };
  },
});
