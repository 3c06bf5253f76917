import type { Encoded } from '../../core/formats/writing/writer.ts';
import { defineTool } from '../../framework/tool.ts';
import { openDataset } from '../../steps/input/open-dataset.ts';
import { openGenotypeOutput } from '../../steps/output/genotype-output.ts';
import { carriedLabels } from '../../steps/output/labels.ts';
import { checkOutputValues, genotypeEndings, outputParameters } from '../../steps/output/parameters.ts';
import { checkBins, filterParameters } from './parameters.ts';
import { filterPreview } from './preview.ts';
import { FILTER_ENDINGS, filterVariants } from './run.ts';
import { dropSparseSamples } from './samples.ts';

export default defineTool({
  name: 'filter',
  title: 'Filter',
  purpose: 'Drop SNPs and samples of poor quality',
  group: 'Prepare data',
  rank: 1,
  keywords: ['DataFilter', 'qc', 'quality', 'maf', 'geno', 'mind', 'hwe', 'missing', 'max-missing', 'clean'],
  input: 'genotypes',
  parameters: { ...filterParameters, ...outputParameters },
  example: 'filter CEU.txt YRI.txt --geno 0.05 --maf 0.1 --hwe 1e-6 --out out/clean',
  outputs: [
    { name: 'PREFIX.<ending>', about: 'the genotypes that pass' },
    { name: 'PREFIX.filter.tsv', about: 'snp chrom pos missing maf hwe_p kept reason' },
    { name: 'PREFIX.filter-hist.tsv', about: 'measure from to before after' },
    { name: 'PREFIX.pops.tsv', about: 'sample pop, where the inputs themselves named the populations' },
  ],
  check(values) {
    checkBins(values);
    checkOutputValues(values);
  },
  plannedEndings: (values) => [...genotypeEndings(values), ...FILTER_ENDINGS],
  shardableStages: ({ mind }) => (mind === undefined ? 1 : 2),
  preview: filterPreview('always'),
  async run(context, values) {
    const opened = await openDataset(context, values, true);
    if (values.hwe && !opened.populations.labelled) {
      context.warn(
        '--hwe tests all samples as one population. If they are several, it removes the very SNPs that tell them ' +
          'apart; name them with --pops.',
      );
    }
    const dataset = await dropSparseSamples(context, opened, values.mind);
    const output = await openGenotypeOutput(context, dataset, values);
    const { facts, views } = await filterVariants(context, dataset, values, {
      output: output.plan,
      take: ({ encoded }) => output.append(encoded as Encoded),
    });
    const { path } = await output.finish();
    const step = { inputs: [path], values: carriedLabels(context, dataset, values) };
    const next = [
      ...(dataset.populations.names.length > 1
        ? [{ ...step, tool: 'pop-dist', title: 'Distances between populations' }]
        : []),
      { ...step, tool: 'ind-dist', title: 'Distances between individuals' },
    ];
    return { facts: { ...facts, samples_before: opened.samples.length }, views, next };
  },
});
