import { populationOf } from '../../core/genotypes/populations.ts';
import { tableBytes } from '../../core/text/table.ts';
import type { InputValues } from '../../framework/input-parameters.ts';
import type { Values } from '../../framework/parameters.ts';
import type { ToolContext } from '../../framework/tool.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';

/** Writes PREFIX.pops.tsv and returns its path. */
export function writeLabels(
  context: ToolContext,
  { samples, populations }: Pick<Dataset, 'samples' | 'populations'>,
): string {
  const rows = samples.map(({ name }, sample) => [name, populationOf(populations, sample) ?? null]);
  return context.outputs.write(
    '.pops.tsv',
    'populations',
    'the population of each sample',
    tableBytes([['sample', 'pop'], ...rows]),
  );
}

/**
 * The values that give a next step the same populations. Those that came from the inputs' names or contents would be
 * lost in one genotype file, so they are written beside it.
 */
export function carriedLabels(context: ToolContext, dataset: Dataset, { pops, popColumn }: InputValues): Values {
  if (pops !== undefined && pops !== 'fid') return { pops, popColumn };
  return dataset.populations.labelled ? { pops: writeLabels(context, dataset) } : {};
}
