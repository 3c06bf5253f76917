import { PackedWriter } from '../../core/formats/packed/file.ts';
import { populationOf } from '../../core/genotypes/populations.ts';
import type { View } from '../../figures/model.ts';
import type { ToolContext, ToolResult } from '../../framework/tool.ts';
import { type Dataset, withSource } from '../../jobs/data/dataset.ts';
import { outgroupTips } from '../../steps/matrices/build-tree.ts';
import { writeReport } from '../../steps/report/write-report.ts';
import { filterVariants } from '../filter/run.ts';
import { dropSparseSamples } from '../filter/samples.ts';
import { individualDistances } from '../ind-dist/run.ts';
import { populationDistances } from '../pop-dist/run.ts';
import { runStats } from '../stats/run.ts';
import { studyMethods } from './methods.ts';
import type { StudyValues } from './parameters.ts';

/** The SNPs that pass, in a packed file from which the later steps read. */
async function filtered(
  context: ToolContext,
  dataset: Dataset,
  values: StudyValues,
): Promise<{ dataset: Dataset; result: ToolResult }> {
  const { labelled } = dataset.populations;
  if (!labelled)
    context.say('Note', 'HWE was not used as a filter, since no populations are labelled. Name them with --pops.');
  const writer = new PackedWriter(context.scratchPath('filtered'));
  const result = await filterVariants(
    context,
    dataset,
    { ...values, hwe: labelled ? values.hwe : undefined },
    {
      take({ packed }) {
        if (packed) writer.append(packed);
      },
    },
  );
  return { dataset: withSource(dataset, writer.finish(dataset.samples, dataset.origins[0])), result };
}

const asSecondary = (view: View): View => ({ ...view, secondary: true });

export async function runStudy(context: ToolContext, opened: Dataset, values: StudyValues): Promise<ToolResult> {
  const chosen = await dropSparseSamples(context, opened, values.mind);
  const { samples, populations } = chosen;
  const { outgroup } = values;
  if (outgroup !== undefined) {
    outgroupTips(
      outgroup,
      samples.map(({ name }) => name),
      samples.map((_, sample) => populationOf(populations, sample) ?? null),
    );
  }
  const { dataset, result: filter } = await filtered(context, chosen, values);
  const stats = await runStats(context, dataset, values);

  const populationOutgroup = populations.names.find((name) => name === outgroup);
  const between =
    populations.names.length > 1
      ? await populationDistances(context, dataset, { ...values, outgroup: populationOutgroup })
      : undefined;
  if (!between) context.say('Skipped', 'distances between populations, since there is only one');
  const among =
    samples.length > 1 ? await individualDistances(context, dataset, { ...values, bootstrap: undefined }) : undefined;
  if (!among) context.say('Skipped', 'distances between individuals, since there is only one');

  const views = [...(between?.views ?? []), ...stats.views, ...(among?.views ?? []), ...filter.views.map(asSecondary)];
  const has = (result: ToolResult | undefined, kind: View['kind']): boolean =>
    result?.views.some((view) => view.kind === kind) === true;
  const methods = studyMethods(values, {
    samples: { before: opened.samples.length, after: samples.length },
    snps: { before: filter.facts.snps_before as number, after: filter.facts.snps as number },
    labelled: populations.labelled,
    populationsCompared: between ? populations.names.length : 0,
    bootstrap: between?.bootstrap,
    seed: context.seed,
    comparedIndividuals: among !== undefined,
    hasTree: { populations: has(between, 'tree'), individuals: has(among, 'tree') },
    hasCoordinates: has(among, 'scatter'),
  });
  await writeReport(context, { title: 'From genotypes to a tree', views, commands: [context.command], methods });
  const facts = {
    ...filter.facts,
    samples_before: opened.samples.length,
    populations: populations.names,
    ...stats.facts,
    ...between?.facts,
    ...among?.facts,
  };
  return { facts, views };
}
