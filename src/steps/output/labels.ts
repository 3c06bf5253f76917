import { populationOf } from '../../core/genotypes/populations.ts';
import type { InputValues } from '../../framework/input-parameters.ts';
import type { Values } from '../../framework/parameters.ts';
import { COLUMN, defineTable } from '../../framework/table.ts';
import type { ToolContext } from '../../framework/tool.ts';
import type { Output } from '../../framework/tool-outputs.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';

export const LABEL_TABLE = defineTable({ sample: COLUMN.sample, pop: COLUMN.pop });

export const LABELS: Output = {
  ending: '.pops.tsv',
  kind: 'populations',
  about: 'the population of each sample',
  help: LABEL_TABLE.names.join(' '),
};

/** For the `outputs` of a tool that calls `carriedLabels`. */
export const CARRIED_LABELS: Output = {
  ...LABELS,
  when: 'data',
  help: `${LABELS.help}, where the populations came from the inputs themselves`,
};

/** Returns the file's path. */
export function writeLabels(
  context: ToolContext,
  { samples, populations }: Pick<Dataset, 'samples' | 'populations'>,
): string {
  const rows = samples.map(({ name }, sample) => [name, populationOf(populations, sample) ?? null]);
  return context.outputs.write(LABELS, LABEL_TABLE.bytes(rows));
}

/**
 * The values that give a next step the same populations. Those that came from the inputs' names or contents would be
 * lost in one genotype file, so they are written beside it.
 */
export function carriedLabels(context: ToolContext, dataset: Dataset, { pops, popColumn, sites }: InputValues): Values {
  if (pops !== undefined && pops !== 'fid') return { pops, popColumn, sites };
  return dataset.populations.labelled ? { pops: writeLabels(context, dataset), sites } : {};
}
