import { PackedWriter } from '../../core/formats/packed/file.ts';
import { populationOf } from '../../core/genotypes/populations.ts';
import type { InputValues } from '../../framework/input-parameters.ts';
import type { ToolContext, ToolResult } from '../../framework/tool.ts';
import { type Dataset, type Reading, withSource } from '../../jobs/data/dataset.ts';
import { checkInbreeding } from '../../steps/checks/inbred.ts';
import { outgroupTips } from '../../steps/matrices/build-tree.ts';
import { fisOf } from '../../steps/snp-statistics/kernel.ts';
import { NEEDS_LABELS } from '../filter/rules.ts';
import { type FilterOutcome, filterVariants } from '../filter/run.ts';
import { screenSamples } from '../filter/samples.ts';
import { checkSize, individualDistances } from '../ind-dist/run.ts';
import { INBREEDING_EFFECT } from '../pop-dist/checks.ts';
import { checkPopulationMemory, populationDistances } from '../pop-dist/run.ts';
import { runStats } from '../stats/run.ts';
import { type DataCourse, dataMethods } from './data-methods.ts';
import { dataViews } from './data-views.ts';
import { reportFilterEffects } from './filter-effects.ts';
import { differentiationMethods, diversityMethod, PROGRAM, sharingMethods, treeMethods } from './methods.ts';
import { ALL_REPORTS, MANY_POPULATIONS, type StudyValues } from './parameters.ts';
import { type Section, writeStudyReport } from './report.ts';

const FST_MEASURES = ['fst', 'fst-wc', 'latter'];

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
  const { populations } = dataset;
  const isLean = !values.report && populations.names.length > MANY_POPULATIONS;
  if (isLean)
    context.say(
      'Skipped',
      `the table of each SNP in each population, since there are over ${MANY_POPULATIONS}; --report asks for it`,
    );
  const report = values.report ?? (isLean ? ['none'] : ALL_REPORTS);
  const { facts, views, diversity: sums } = await runStats(context, dataset, { ...values, report });
  const isBiased = populations.names.length > 1 && values.measure.some((measure) => measure !== 'fst-wc');
  checkInbreeding(context, populations, sums, isBiased ? INBREEDING_EFFECT : 'HWE tests then fail at sound SNPs.');
  return {
    facts,
    views,
    methods: [
      diversityMethod(
        populations.labelled,
        sums.some((each) => fisOf(each) !== null),
      ),
    ],
  };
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
  const isMany = names.length > MANY_POPULATIONS;
  const dropsReplicates = isMany && !values.keepReplicates;
  if (dropsReplicates && values.bootstrap) {
    context.say(
      'Skipped',
      `the .boot.phy files, since there are over ${MANY_POPULATIONS} populations; --keep-replicates asks for them`,
    );
  }
  const found = await populationDistances(
    context,
    dataset,
    { ...values, outgroup },
    { inPasses: true, dropsReplicates },
  );
  const { facts, bootstrap, leading } = found;
  const isFst = FST_MEASURES.includes(leading.measure);
  const effects = reportFilterEffects(context, filter, names, {
    measure: isFst ? leading.measure : 'fst-wc',
    keepNegative: values.keepNegative,
    intervals: isFst ? leading.rows.map((row) => row.slice(3) as [number | null, number | null]) : undefined,
  });
  // A heat map of so many takes megabytes, and one shows the groups as well as six.
  const views = found.views.filter(
    ({ kind, id }) => !isMany || kind !== 'heat-map' || id === `${leading.measure}.matrix`,
  );
  return {
    facts,
    views: effects ? [...views, effects] : views,
    leads: [`${leading.measure}.intervals`, `${leading.measure}.matrix`],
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

export async function runStudy(
  context: ToolContext,
  opened: Dataset,
  values: StudyValues & InputValues,
): Promise<ToolResult> {
  // What would be refused at a later step is refused now.
  if (opened.populations.names.length > 1) checkPopulationMemory(context, opened.populations.names.length, values);
  if (opened.samples.length > 1) checkSize(context, opened, { ...values, bootstrap: undefined });
  const { dataset, ...course } = await filtered(context, opened, values);
  const { filter } = course;
  const within = await diversity(context, dataset, values);
  const between = await differentiation(context, dataset, values, filter);
  const among = await individuals(context, dataset, values);

  const sections = [within, between, among].filter((section) => section !== undefined);
  const data = [...dataViews(values, course), ...filter.views.map((view) => ({ ...view, secondary: true }))];
  await writeStudyReport(context, dataset, {
    snps: filter.snps.after,
    data,
    topics: { Populations: [between], Diversity: [within], Individuals: [among] },
    methods: [PROGRAM, ...dataMethods(values, course), ...sections.flatMap((section) => section.methods)],
  });
  const views = [...[between, within, among].flatMap((section) => section?.views ?? []), ...data];
  const facts = { ...filter.facts, populations: dataset.populations.names };
  return { facts: Object.assign(facts, ...sections.map((section) => section.facts)), views };
}
