import { PackedWriter } from '../../core/formats/packed/file.ts';
import { populationOf } from '../../core/genotypes/populations.ts';
import type { InputValues } from '../../framework/input-parameters.ts';
import type { ToolContext, ToolResult } from '../../framework/tool.ts';
import { type Dataset, type Reading, withSource } from '../../jobs/data/dataset.ts';
import { outgroupTips } from '../../steps/matrices/build-tree.ts';
import { parseKs } from '../ancestry/parameters.ts';
import { checkEnough } from '../ancestry/run.ts';
import { NEEDS_LABELS } from '../filter/rules.ts';
import { filterVariants } from '../filter/run.ts';
import { screenSamples } from '../filter/samples.ts';
import { checkSize } from '../ind-dist/run.ts';
import { checkPopulationMemory } from '../pop-dist/run.ts';
import { type DataCourse, dataMethods } from './data-methods.ts';
import { dataViews } from './data-views.ts';
import { ancestry, distances, principalComponents, relatives } from './individuals.ts';
import { PROGRAM } from './methods.ts';
import type { StudyValues } from './parameters.ts';
import { amova, differentiation, diversity, isolationByDistance, richness } from './populations.ts';
import { writeStudyReport } from './report.ts';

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

export async function runStudy(
  context: ToolContext,
  opened: Dataset,
  values: StudyValues & InputValues,
): Promise<ToolResult> {
  // What would be refused at a later step is refused now.
  if (opened.populations.names.length > 1) checkPopulationMemory(context, opened.populations.names.length, values);
  if (opened.samples.length > 1) checkSize(context, opened, { ...values, bootstrap: undefined });
  if (values.k !== undefined) checkEnough(opened, parseKs(values.k), opened.samples.length, 'sample');
  const { dataset, ...course } = await filtered(context, opened, values);
  const { filter } = course;
  const within = await diversity(context, dataset, values);
  const alleles = await richness(context, dataset, within.rarefy);
  const between = await differentiation(context, dataset, values, filter);
  const levels = await amova(context, dataset, values);
  const places = await isolationByDistance(context, dataset, values);
  const among = await distances(context, dataset, values);
  const pairs = await relatives(context, dataset);
  const axes = await principalComponents(context, dataset, values, among);
  const clusters = await ancestry(context, dataset, values);

  const sections = [within, alleles, between, levels, places, among, pairs, axes, clusters].filter(
    (section) => section !== undefined,
  );
  const data = [...dataViews(values, course), ...filter.views.map((view) => ({ ...view, secondary: true }))];
  const topics = {
    Populations: [between],
    Diversity: [within, alleles],
    Individuals: [among, axes, pairs],
    Ancestry: [clusters],
    'Groups and geography': [levels, places],
  };
  await writeStudyReport(context, dataset, {
    snps: filter.snps.after,
    data,
    topics,
    methods: [PROGRAM, ...dataMethods(values, course), ...sections.flatMap((section) => section.methods)],
  });
  const views = Object.values(topics)
    .flat()
    .flatMap((section) => section?.views ?? []);
  const facts = { ...filter.facts, populations: dataset.populations.names };
  return { facts: Object.assign(facts, ...sections.map((section) => section.facts)), views: [...views, ...data] };
}
