import { outputNamed } from '../../core/formats/registry.ts';
import type { OutputFormat } from '../../core/formats/writing/writer.ts';
import { SpanJoiner } from '../../core/genome/spans.ts';
import type { Parameters } from '../../framework/parameters.ts';
import type { ToolContext } from '../../framework/tool.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { withoutDetails } from '../../jobs/data/dataset.ts';
import { inGenomeOrder } from '../../jobs/data/genome-order.ts';
import { scan } from '../../jobs/data/scan.ts';
import { type Survey, surveyDataset } from '../../jobs/data/survey.ts';
import type { Job } from '../../jobs/job.ts';
import encodeTask from './encode.task.ts';
import inOrderTask from './encode-in-order.task.ts';
import { openGenotypeOutput, type WrittenGenotypes } from './genotype-output.ts';
import { type OutputValues, planWriting } from './parameters.ts';

export interface WriteOptions {
  stem?: string;
  /** How often to write each SNP, by its index in the surveyed data set: 0 leaves it out. */
  keep?: { copies: Uint8Array | Uint32Array; survey: Pick<Survey, 'chunks'> };
  /** Says nothing in the summary; see `GenotypeOutput.close`. */
  quiet?: boolean;
  shardable?: boolean;
}

/** Writes a data set in one pass. */
export async function writeDataset(
  context: ToolContext,
  dataset: Dataset,
  values: OutputValues,
  { stem, keep, quiet, shardable }: WriteOptions = {},
): Promise<WrittenGenotypes> {
  const output = await openGenotypeOutput(context, dataset, values, stem);
  const mask = keep && {
    copies: keep.copies,
    firstSnps: new Map(keep.survey.chunks.map(({ index, firstSnp }) => [index, firstSnp])),
  };
  await scan(context, dataset, encodeTask, { plan: output.plan, mask }, output.append, { label: 'Writing', shardable });
  return quiet ? output.close() : output.finish();
}

export const orderParameters = {
  keepOrder: {
    kind: 'flag',
    label: 'Never sort the SNPs',
    help: 'Leave unsorted SNPs as they are in VCF and PLINK files, although tabix and PLINK may then refuse them.',
    advanced: true,
  },
} as const satisfies Parameters;

function isAccepted(order: 'chromosomes' | 'positions', sorted: boolean, chromosomeCount: number): boolean {
  return sorted || (chromosomeCount === 1 && order === 'chromosomes');
}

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
  const { sorted, spans } = await surveyDataset(job, withoutDetails(dataset));
  if (isAccepted(order, sorted, spans.length)) return { ...dataset, chromosomes: spans.map(({ chrom }) => chrom) };
  return (await inGenomeOrder(job, dataset)).dataset;
}

class OutOfOrder extends Error {}

/**
 * Writes a data set `inWritingOrder`. Most are in order, so a format that need not know the chromosomes beforehand is
 * written in the same pass that checks the order, and started again if that fails.
 */
export async function writeInOrder(
  context: ToolContext,
  dataset: Dataset,
  values: OutputValues,
  keepOrder: boolean,
): Promise<WrittenGenotypes> {
  const { format } = planWriting(dataset.origins, values);
  const { order, listsChromosomes } = outputNamed(format);
  if (keepOrder || !order || listsChromosomes) {
    return writeDataset(context, await inWritingOrder(context, dataset, format, keepOrder), values);
  }
  const filesBefore = context.outputs.files.length;
  const output = await openGenotypeOutput(context, dataset, values);
  const joiner = new SpanJoiner();
  try {
    await scan(
      context,
      dataset,
      inOrderTask,
      output.plan,
      (part) => {
        joiner.add(part.order);
        if (!isAccepted(order, joiner.sorted, joiner.chromosomeCount)) throw new OutOfOrder();
        output.append(part.encoded);
      },
      { label: 'Writing' },
    );
  } catch (error) {
    if (!(error instanceof OutOfOrder)) throw error;
    context.outputs.withdrawAfter(filesBefore);
    return writeDataset(context, (await inGenomeOrder(context, dataset)).dataset, values);
  }
  return output.finish();
}
