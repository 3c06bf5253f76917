import { outputNamed } from '../../core/formats/registry.ts';
import type { OutputFormat } from '../../core/formats/writing/writer.ts';
import type { Parameters } from '../../framework/parameters.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { inGenomeOrder } from '../../jobs/data/genome-order.ts';
import { surveyDataset } from '../../jobs/data/survey.ts';
import type { Job } from '../../jobs/job.ts';

export const orderParameters = {
  keepOrder: {
    kind: 'flag',
    label: 'Never sort the SNPs',
    help: 'Leave unsorted SNPs as they are in VCF and PLINK files, although tabix and PLINK may then refuse them.',
    advanced: true,
  },
} as const satisfies Parameters;

/**
 * Sorts SNPs that the format's own programs would refuse: tabix needs rising positions, and PLINK each chromosome in
 * one piece. Also gives the chromosomes, where it has had to look.
 */
export async function inWritingOrder(
  job: Job,
  dataset: Dataset,
  format: OutputFormat,
  keepOrder: boolean,
): Promise<Dataset & { chromosomes?: string[] }> {
  const { order } = outputNamed(format);
  if (keepOrder || !order) return dataset;
  const { sorted, spans } = await surveyDataset(job, { ...dataset, plan: { ...dataset.plan, withDetails: false } });
  const isAccepted = sorted || (spans.length === 1 && order === 'chromosomes');
  if (isAccepted) return { ...dataset, chromosomes: spans.map(({ chrom }) => chrom) };
  return (await inGenomeOrder(job, dataset)).dataset;
}
