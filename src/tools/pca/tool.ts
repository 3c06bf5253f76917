import { defineTool } from '../../framework/tool.ts';
import { openDataset } from '../../steps/input/open-dataset.ts';
import { PCA_OUTPUTS, pcaMemoryBytes, pcaParameters, runPca } from './run.ts';

export default defineTool({
  name: 'pca',
  title: 'PCA',
  purpose: 'Principal components of the samples',
  group: 'Population structure',
  rank: 1,
  keywords: ['principal components', 'smartpca', 'eigenvectors', 'eigenvec', 'ordination', 'projection', 'scree'],
  input: 'genotypes',
  analysis: { question: 'Structure', snps: 'unlinked' },
  parameters: pcaParameters,
  example: 'pca six-pops.vcf.gz --pops six-pops.pops.tsv --prune',
  outputs: PCA_OUTPUTS,
  memoryBytes: ({ axes }, { samples, threads }) => pcaMemoryBytes(samples, axes, threads),
  run: async (context, values) => runPca(context, await openDataset(context, values), values),
});
