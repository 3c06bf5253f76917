import type { ToolContext } from '../../framework/tool.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { scan } from '../../jobs/data/scan.ts';
import type { Survey } from '../../jobs/data/survey.ts';
import encodeTask from './encode.task.ts';
import { openGenotypeOutput, type WrittenGenotypes } from './genotype-output.ts';
import type { OutputValues } from './parameters.ts';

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
