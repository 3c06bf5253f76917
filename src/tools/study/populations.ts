import { membersOf, type Populations } from '../../core/genotypes/populations.ts';
import { sampleTable } from '../../core/genotypes/sample-table.ts';
import { pairCount } from '../../core/matrices/triangle.ts';
import { grouped } from '../../core/text/phrases.ts';
import type { ToolContext } from '../../framework/tool.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import type { Filtering } from '../../steps/filtering/analyse.ts';
import type { DiversitySums } from '../../steps/snp-statistics/kernel.ts';
import { analyseAmova } from '../amova/analyse.ts';
import { checkNesting, presentAmova } from '../amova/present.ts';
import { analyseRichness } from '../diversity/analyse.ts';
import { presentRichness } from '../diversity/present-richness.ts';
import { analyseMantel } from '../mantel/analyse.ts';
import { presentMantel } from '../mantel/present.ts';
import { analyseDistances } from '../pop-dist/analyse.ts';
import { presentDistances } from '../pop-dist/present.ts';
import { analyseStatistics } from '../stats/analyse.ts';
import { openSnpTable, presentStatistics } from '../stats/present.ts';
import { reportFilterEffects } from './filter-effects.ts';
import { unlessRefused } from './optional.ts';
import type { StudyValues } from './parameters.ts';
import type { Section } from './report.ts';

/** From here on, the replicate matrices take hundreds of megabytes. */
const MANY_POPULATIONS = 100;

/** The report holds a heat map of each measure, for up to 300 populations. A cell's bytes were measured. */
export function heatMapBytes(populations: number, { measure }: StudyValues): number {
  return pairCount(Math.min(populations, 300)) * measure.length * 1500;
}

/**
 * The draw for allelic richness: the smallest sample, less room for missing calls (three standard deviations of a
 * binomial), so that nearly every SNP has so many alleles in every population.
 */
function safeDraw(populations: Populations, meanAlleles: number[], sums: DiversitySums[]): number {
  const draws = membersOf(populations).map(({ length }, population) => {
    const ploidy = sums[population].diploidSnps > 0 ? 2 : 1;
    const called = Math.min(1, meanAlleles[population] / (ploidy * length));
    return ploidy * Math.floor(length * called - 3 * Math.sqrt(length * called * (1 - called)));
  });
  return Math.max(
    2,
    draws.reduce((a, b) => Math.min(a, b)),
  );
}

export async function diversity(
  context: ToolContext,
  dataset: Dataset,
  values: StudyValues,
): Promise<Section & { rarefy: number }> {
  const { populations } = dataset;
  const result = await analyseStatistics(context, dataset, values, openSnpTable(context, values));
  const shown = presentStatistics(context, result);
  return { ...shown, rarefy: safeDraw(populations, result.alleles, result.diversity) };
}

export async function differentiation(
  context: ToolContext,
  dataset: Dataset,
  values: StudyValues,
  filter: Filtering,
): Promise<Section | undefined> {
  const { names } = dataset.populations;
  if (names.length < 2) return void context.say('Skipped', 'distances between populations, since there is only one');
  const outgroup = names.find((name) => name === values.outgroup);
  if (names.length > MANY_POPULATIONS && values.bootstrap && !values.noReplicates) {
    context.say(
      'Note',
      `With ${grouped(names.length)} populations the files are large; --no-replicates and --report none spare most.`,
    );
  }
  const result = await analyseDistances(context, dataset, { ...values, outgroup, inPasses: true, permutations: 0 });
  const found = await presentDistances(context, result, { ...values, outgroup });
  const { measure } = result.leading;
  const effects = reportFilterEffects(context, filter, result, values.keepNegative);
  return { ...found, views: [...found.views, ...effects], leads: [`${measure}.intervals`, `${measure}.matrix`] };
}

export async function richness(context: ToolContext, dataset: Dataset, rarefy: number): Promise<Section | undefined> {
  if (dataset.populations.names.length < 2) return undefined;
  return {
    ...(await presentRichness(context, await analyseRichness(context, dataset, { rarefy }))),
    leads: ['richness.table'],
  };
}

export async function amova(
  context: ToolContext,
  dataset: Dataset,
  { permutations, groupColumn }: StudyValues,
): Promise<Section | undefined> {
  if (groupColumn === undefined) checkNesting(context, dataset);
  if (groupColumn === undefined ? !sampleTable(dataset).grouping() : groupColumn === 'none') return undefined;
  const result = await unlessRefused(context, 'AMOVA', () =>
    analyseAmova(context, dataset, { permutations, groupColumn }),
  );
  const found = result && (await presentAmova(context, result, { amongOthers: true }));
  return found && { ...found, facts: { amova: found.facts } };
}

export async function isolationByDistance(
  context: ToolContext,
  dataset: Dataset,
  { permutations }: StudyValues,
): Promise<Section | undefined> {
  if (!sampleTable(dataset).hasPlaces()) return undefined;
  const name = 'The test of isolation by distance';
  const result = await unlessRefused(context, name, () => analyseMantel(context, dataset, { permutations }));
  const found = result && (await presentMantel(context, result, { amongOthers: true }));
  return found && { ...found, facts: { mantel: found.facts } };
}
