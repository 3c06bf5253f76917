import type { Encoded } from '../../core/formats/writing/writer.ts';
import { defineTool } from '../../framework/tool.ts';
import { checkInbreeding } from '../../steps/checks/inbred.ts';
import { filterSnps } from '../../steps/filtering/analyse.ts';
import { checkBins, filterParameters, needsAllSnps } from '../../steps/filtering/parameters.ts';
import { FILTER_OUTPUTS, openFilterFiles, openForFilters, presentFiltering } from '../../steps/filtering/present.ts';
import { filterPreview } from '../../steps/filtering/preview.ts';
import { screenSamples } from '../../steps/filtering/samples.ts';
import { openGenotypeOutput } from '../../steps/output/genotype-output.ts';
import { CARRIED_LABELS, carriedLabels } from '../../steps/output/labels.ts';
import { checkOutputValues, genotypesOutput, outputParameters } from '../../steps/output/parameters.ts';

export default defineTool({
  name: 'filter',
  title: 'Filter',
  purpose: 'Drop SNPs and samples of poor quality',
  group: 'Prepare data',
  rank: 1,
  keywords: [
    'DataFilter',
    'qc',
    'quality',
    'maf',
    'geno',
    'mind',
    'hwe',
    'missing',
    'max-missing',
    'clean',
    'HDplot',
    'paralogs',
    'SNPfiltR',
    'dartR',
  ],
  input: 'genotypes',
  parameters: { ...filterParameters, ...outputParameters },
  example: 'filter CEU.txt YRI.txt --geno 0.05 --maf 0.1 --hwe 1e-6 --out out/clean',
  outputs: [
    genotypesOutput('the genotypes that pass'),
    ...FILTER_OUTPUTS,
    { ...CARRIED_LABELS, help: 'sample pop, where the inputs themselves named the populations' },
  ],
  check(values) {
    checkBins(values);
    checkOutputValues(values);
  },
  shardableStages: (values) =>
    1 + Number(values.mind !== undefined) + Number(values.hwe === 'auto') + Number(needsAllSnps(values)),
  draws: ({ onePerLocus }) => onePerLocus === 'random',
  preview: filterPreview('always'),
  async run(context, values) {
    const opened = await openForFilters(context, values, true);
    const limitsHwe = typeof values.hwe === 'number' && values.hwe > 0;
    if (limitsHwe && !opened.populations.labelled) {
      context.check({
        code: 'pooled-hwe',
        level: 'warning',
        seen: 'The filter on HWE tests all samples as one population.',
        effect: 'If they are several, it removes the very SNPs that tell them apart.',
        advice: 'Name them with --pops.',
      });
    }
    const screened = await screenSamples(context, opened, values);
    const { dataset } = screened;
    const output = await openGenotypeOutput(context, dataset, values);
    const result = await filterSnps(
      context,
      screened,
      { ...values, seed: context.seed },
      {
        ...openFilterFiles(context.outputs, values),
        output: output.plan,
        take: ({ encoded }) => output.append(encoded as Encoded),
      },
    );
    const shown = presentFiltering(context, result, values);
    if (limitsHwe) {
      const effect =
        'Sound SNPs then fail the filter on HWE, above all those that vary most, which distorts FST. Give --hwe auto.';
      checkInbreeding(context, dataset.populations, result.diversity, effect);
    }
    const { path } = await output.finish();
    const step = { inputs: [path], values: carriedLabels(context, dataset, values) };
    const next = [
      ...(dataset.populations.names.length > 1
        ? [{ ...step, tool: 'pop-dist', title: 'Distances between populations' }]
        : []),
      { ...step, tool: 'ind-dist', title: 'Distances between individuals' },
    ];
    return { ...shown, next };
  },
});
