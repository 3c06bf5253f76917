import type { Parameters } from '../../framework/parameters.ts';
import { defineTool } from '../../framework/tool.ts';
import { diagnoseOnly } from '../../steps/diagnosis/diagnose.ts';
import { openDataset } from '../../steps/input/open-dataset.ts';
import { snpParameters } from '../../steps/structure/usable-snps.ts';
import { analysePca, pcaMemoryBytes } from './analyse.ts';
import { PCA_OUTPUTS, presentPca } from './present.ts';

export const pcaParameters = {
  axes: {
    kind: 'number',
    integer: true,
    min: 1,
    max: 100,
    default: 10,
    label: 'Components',
    unit: 'axes',
    help: 'How many principal components to compute.',
  },
  ...snpParameters,
  project: {
    kind: 'texts',
    populations: 'any',
    placeholder: 'POP,POP',
    absent: 'none',
    label: 'Populations to project',
    help: 'Populations that take no part in finding the axes, and are then placed on them. This is for ancient or poorly called samples.',
  },
  noScale: {
    kind: 'flag',
    label: 'No scaling',
    help: "Centre the genotypes without dividing by each SNP's spread, as adegenet and dartR do. Rare alleles then weigh less.",
    advanced: true,
  },
  loadings: { kind: 'flag', label: 'Loadings', help: "Also write each SNP's weight on each axis.", advanced: true },
} as const satisfies Parameters;

export default defineTool({
  name: 'pca',
  title: 'PCA',
  purpose: 'Principal components of the samples',
  group: 'Population structure',
  rank: 1,
  keywords: ['principal components', 'smartpca', 'eigenvectors', 'eigenvec', 'ordination', 'projection', 'scree'],
  input: 'genotypes',
  analysis: {
    question: 'Structure',
    snps: 'unlinked',
    suits: ({ samples }) =>
      samples > 3 && { why: 'structure, whatever the labels say', values: samples > 10 ? {} : { axes: 2 } },
    bySample: true,
    harms: {
      'sex-linked': 'They can take an axis that parts the sexes.',
      'low-depth': 'Thinly read samples lie farther out, and can take an axis.',
      inbred: 'Inbred samples lie farther out than the rest, and can take an axis.',
      'mixed-sample': 'Mixed DNA lies between its sources, as a hybrid does.',
      relatives: 'A family or a duplicate can take an axis of the PCA for itself.',
    },
  },
  parameters: pcaParameters,
  example: 'pca six-pops.vcf.gz --pops six-pops.pops.tsv --prune',
  outputs: PCA_OUTPUTS,
  memoryBytes: ({ axes }, { samples, threads }) => pcaMemoryBytes(samples, axes, threads),
  async run(context, values) {
    const dataset = await openDataset(context, values);
    const { names, ofSample } = dataset.populations;
    if (values.project)
      diagnoseOnly(
        dataset,
        [...ofSample.keys()].filter((at) => !values.project?.includes(names[ofSample[at]])),
      );
    const pca = await analysePca(context, dataset, values);
    return presentPca(context, pca);
  },
});
