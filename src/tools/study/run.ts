import { PackedWriter } from '../../core/formats/packed/file.ts';
import { populationOf } from '../../core/genotypes/populations.ts';
import type { View } from '../../figures/model.ts';
import type { InputValues } from '../../framework/input-parameters.ts';
import type { ToolContext, ToolResult } from '../../framework/tool.ts';
import { type Dataset, type Reading, withSource } from '../../jobs/data/dataset.ts';
import { outgroupTips } from '../../steps/matrices/build-tree.ts';
import { type Method, writeReport } from '../../steps/report/write-report.ts';
import { NEEDS_LABELS } from '../filter/rules.ts';
import { type FilterOutcome, filterVariants } from '../filter/run.ts';
import { screenSamples } from '../filter/samples.ts';
import { individualDistances } from '../ind-dist/run.ts';
import { populationDistances } from '../pop-dist/run.ts';
import { runStats } from '../stats/run.ts';
import { type DataCourse, dataMethods } from './data-methods.ts';
import { dataViews } from './data-views.ts';
import { reportFilterEffects } from './filter-effects.ts';
import { differentiationMethods, diversityMethod, PROGRAM, sharingMethods, treeMethods } from './methods.ts';
import type { StudyValues } from './parameters.ts';

/** What one analysis adds to the report. */
export interface Section extends ToolResult {
  methods: Method[];
}

function checkOutgroup({ samples, populations }: Dataset, outgroup: string | undefined): void {
  if (outgroup === undefined) return;
  const groups = samples.map((_, sample) => populationOf(populations, sample) ?? null);
  outgroupTips(
    outgroup,
    samples.map(({ name }) => name),
    groups,
  );
}

/** The samples and SNPs that pass, in a packed file from which the later steps read. */
async function filtered(
  context: ToolContext,
  input: Dataset,
  values: StudyValues,
): Promise<DataCourse & { dataset: Dataset }> {
  let reading: Reading = { snpCount: 0, tally: {} };
  let isFirstPass = true;
  const onRead = (found: Reading): void => {
    if (isFirstPass) reading = found;
    isFirstPass = false;
    input.onRead?.(found);
  };
  const { labelled } = input.populations;
  if (!labelled && values.hwe !== 'auto' && values.hwe > 0) {
    context.say('Note', NEEDS_LABELS);
  }
  const screened = await screenSamples(context, { ...input, onRead }, values);
  const { dataset } = screened;
  checkOutgroup(dataset, values.outgroup);
  const writer = new PackedWriter(context.scratchPath('filtered'));
  const hwe = labelled || values.hwe === 'auto' ? values.hwe : undefined;
  const filter = await filterVariants(
    context,
    screened,
    { ...values, hwe },
    {
      take: ({ packed }) => packed && writer.append(packed),
      sumsTerms: dataset.populations.names.length > 1,
    },
  );
  const source = writer.finish(dataset.samples, dataset.origins[0]);
  return { inputs: context.inputs, reading, screened, filter, dataset: withSource(dataset, source) };
}

async function diversity(context: ToolContext, dataset: Dataset, values: StudyValues): Promise<Section> {
  const { facts, views } = await runStats(context, dataset, values);
  const hasFis = (facts.diversity as { fis: number | null }[]).some(({ fis }) => fis !== null);
  return { facts, views, methods: [diversityMethod(dataset.populations.labelled, hasFis)] };
}

async function differentiation(
  context: ToolContext,
  dataset: Dataset,
  values: StudyValues,
  filter: FilterOutcome,
): Promise<Section | undefined> {
  const { names } = dataset.populations;
  if (names.length < 2) return void context.say('Skipped', 'distances between populations, since there is only one');
  const outgroup = names.find((name) => name === values.outgroup);
  const { facts, views, bootstrap } = await populationDistances(context, dataset, { ...values, outgroup });
  const effects = reportFilterEffects(context, filter, names, { measure: 'fst-wc', keepNegative: values.keepNegative });
  return {
    facts,
    views: effects ? [...views, effects] : views,
    methods: [
      ...differentiationMethods(values, { populations: names.length, bootstrap, seed: context.seed }),
      ...treeMethods('populations', views, outgroup),
    ],
  };
}

async function individuals(context: ToolContext, dataset: Dataset, values: StudyValues): Promise<Section | undefined> {
  if (dataset.samples.length < 2)
    return void context.say('Skipped', 'distances between individuals, since there is only one');
  const { facts, views } = await individualDistances(context, dataset, { ...values, bootstrap: undefined });
  const hasCoordinates = (facts.axis_shares as number[]).length > 0;
  return {
    facts,
    views,
    methods: [...sharingMethods(hasCoordinates), ...treeMethods('individuals', views, values.outgroup)],
  };
}

const asSecondary = (view: View): View => ({ ...view, secondary: true });

export async function runStudy(
  context: ToolContext,
  opened: Dataset,
  values: StudyValues & InputValues,
): Promise<ToolResult> {
  const { dataset, ...course } = await filtered(context, opened, values);
  const { filter } = course;
  const within = await diversity(context, dataset, values);
  const between = await differentiation(context, dataset, values, filter);
  const among = await individuals(context, dataset, values);

  const sections = [within, between, among].filter((section) => section !== undefined);
  const views = [
    ...[between, within, among].flatMap((section) => section?.views ?? []),
    ...dataViews(values, course),
    ...filter.views.map(asSecondary),
  ];
  const methods = [PROGRAM, ...dataMethods(values, course), ...sections.flatMap((section) => section.methods)];
  await writeReport(context, { title: 'From genotypes to a tree', views, commands: [context.command], methods });
  const facts = { ...filter.facts, populations: dataset.populations.names };
  return { facts: Object.assign(facts, ...sections.map((section) => section.facts)), views };
}
