import { asOneCheck, type Check } from '../../core/checks.ts';
import { populationOf } from '../../core/genotypes/populations.ts';
import { sampleTable } from '../../core/genotypes/sample-table.ts';
import type { InputValues } from '../../framework/input-parameters.ts';
import type { ToolContext, ToolResult } from '../../framework/tool.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { filterForAnalyses } from '../../steps/filtering/present.ts';
import { outgroupTips } from '../../steps/matrices/build-tree.ts';
import { checkEnough } from '../ancestry/analyse.ts';
import { parseKs } from '../ancestry/parameters.ts';
import { checkSize } from '../ind-dist/analyse.ts';
import { checkPopulationMemory } from '../pop-dist/analyse.ts';
import { ancestry, diagnosis, distances, principalComponents } from './individuals.ts';
import type { StudyValues } from './parameters.ts';
import { amova, differentiation, diversity, heatMapBytes, isolationByDistance, richness } from './populations.ts';
import { writeStudyReport } from './report.ts';

function checkOutgroup({ samples, populations }: Dataset, outgroup: string | undefined): void {
  if (outgroup === undefined) return;
  const names = samples.map(({ name }) => name);
  const groups = names.map((_, sample) => populationOf(populations, sample) ?? null);
  outgroupTips(outgroup, names, groups);
}

export async function runStudy(
  context: ToolContext,
  opened: Dataset,
  values: StudyValues & InputValues,
): Promise<ToolResult> {
  // What would be refused at a later step is refused now.
  const size = opened.populations.names.length;
  if (size > 1) checkPopulationMemory(context, size, values, heatMapBytes(size, values));
  if (opened.samples.length > 1) checkSize(context, opened, { ...values, bootstrap: undefined });
  if (values.groupColumn && values.groupColumn !== 'none') sampleTable(opened).groupingBy(values.groupColumn);
  if (values.k !== undefined) checkEnough(opened, parseKs(values.k), opened.samples.length, 'sample');
  const { dataset, sound, filtering, shown } = await filterForAnalyses(context, opened, values);
  checkOutgroup(dataset, values.outgroup);
  let { pairs, inbred } = await diagnosis(context, sound, opened);
  const within = await diversity(context, sound, values);
  const alleles = await richness(context, sound, within.rarefy);
  const check = (found: Check): void => {
    if (found.code === 'inbred') inbred = asOneCheck(inbred, found);
    else context.check(found);
  };
  const between = await differentiation({ ...context, check }, dataset, values, filtering);
  if (inbred) context.check(inbred);
  const levels = await amova(context, dataset, values);
  const places = await isolationByDistance(context, dataset, values);
  const among = await distances(context, dataset, values);
  const axes = await principalComponents(context, dataset, values, among);
  const clusters = await ancestry(context, dataset, values);

  const sections = [within, alleles, between, levels, places, among, pairs, axes, clusters].filter(
    (section) => section !== undefined,
  );
  const topics = {
    Populations: [between],
    Diversity: [within, alleles],
    Individuals: [among, axes, pairs],
    Ancestry: [clusters],
    'Groups and geography': [levels, places],
  };
  const methods = [...shown.methods, ...sections.flatMap((section) => section.methods)];
  await writeStudyReport(context, dataset, {
    snps: filtering.snps.after,
    data: shown.views,
    topics,
    methods,
  });
  const views = Object.values(topics)
    .flat()
    .flatMap((section) => section?.views ?? []);
  const facts = { ...shown.facts, populations: dataset.populations.names };
  return {
    facts: Object.assign(facts, ...sections.map((section) => section.facts)),
    views: [...views, ...shown.views],
    methods,
  };
}
