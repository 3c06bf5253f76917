import { hasCoordinates } from '../../core/genotypes/coordinates.ts';
import { membersOf, type Populations } from '../../core/genotypes/populations.ts';
import { findGrouping } from '../../core/genotypes/sample-columns.ts';
import { grouped } from '../../core/text/phrases.ts';
import type { ToolContext } from '../../framework/tool.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import type { Filtering } from '../../steps/filtering/analyse.ts';
import type { DiversitySums } from '../../steps/snp-statistics/kernel.ts';
import { runAmova } from '../amova/run.ts';
import { runRichness } from '../diversity/richness.ts';
import { runMantel } from '../mantel/run.ts';
import { INBREEDING_EFFECT } from '../pop-dist/checks.ts';
import { populationDistances } from '../pop-dist/run.ts';
import { analyseStatistics } from '../stats/analyse.ts';
import { openSnpTable, presentStatistics } from '../stats/present.ts';
import { reportFilterEffects } from './filter-effects.ts';
import { amovaMethods, differentiationMethods, mantelMethods, richnessMethods, treeMethods } from './methods.ts';
import { relabelled, unlessRefused } from './optional.ts';
import type { StudyValues } from './parameters.ts';
import type { Section } from './report.ts';

/** From here on, the replicate matrices take hundreds of megabytes. */
const MANY_POPULATIONS = 100;
const FST_MEASURES = ['fst', 'fst-wc', 'latter'];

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
  const isBiased = populations.names.length > 1 && values.measure.some((measure) => measure !== 'fst-wc');
  const shown = presentStatistics(context, result, isBiased ? INBREEDING_EFFECT : 'HWE tests then fail at sound SNPs.');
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
  const found = await populationDistances(
    context,
    dataset,
    { ...values, outgroup },
    { inPasses: true, dropsReplicates: values.noReplicates },
  );
  const { facts, views, bootstrap, leading } = found;
  const isFst = FST_MEASURES.includes(leading.measure);
  const effects = reportFilterEffects(context, filter, names, {
    measure: isFst ? leading.measure : 'fst-wc',
    keepNegative: values.keepNegative,
    intervals: isFst ? leading.rows.map((row) => row.slice(3) as [number | null, number | null]) : undefined,
  });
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

export async function richness(context: ToolContext, dataset: Dataset, rarefy: number): Promise<Section | undefined> {
  if (dataset.populations.names.length < 2) return undefined;
  const { facts, views } = await runRichness(context, dataset, { rarefy });
  const methods = richnessMethods(facts.rarefied_to as number, facts.richness_snps as number);
  return { facts, views, methods, leads: ['richness.table'] };
}

export async function amova(
  context: ToolContext,
  dataset: Dataset,
  { permutations }: StudyValues,
): Promise<Section | undefined> {
  const grouping = findGrouping(dataset);
  if (!grouping) return undefined;
  const found = await unlessRefused(context, 'AMOVA', () =>
    runAmova(relabelled(context, { Test: null }), dataset, { permutations }),
  );
  const test = { permutations, seed: context.seed };
  return found && { facts: { amova: found.facts }, views: found.views, methods: amovaMethods(grouping.column, test) };
}

export async function isolationByDistance(
  context: ToolContext,
  dataset: Dataset,
  { permutations }: StudyValues,
): Promise<Section | undefined> {
  if (!hasCoordinates(dataset.samples)) return undefined;
  const own = relabelled(context, { Test: null, Pairs: 'Mantel pairs' });
  const found = await unlessRefused(context, 'The test of isolation by distance', () =>
    runMantel(own, dataset, { permutations }),
  );
  const test = { permutations, seed: context.seed };
  return (
    found && {
      facts: { mantel: found.facts },
      views: found.views,
      methods: mantelMethods(found.facts.level === 'pop', test),
    }
  );
}
