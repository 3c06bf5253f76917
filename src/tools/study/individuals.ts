import { counted } from '../../core/text/phrases.ts';
import type { ToolContext } from '../../framework/tool.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { surveyDataset } from '../../jobs/data/survey.ts';
import { presentScreen } from '../../steps/relatives/present.ts';
import { screenRelatives } from '../../steps/relatives/relatives.ts';
import { analyseAncestry } from '../ancestry/analyse.ts';
import { presentAncestry } from '../ancestry/present.ts';
import { analyseIndividuals } from '../ind-dist/analyse.ts';
import { presentIndividuals } from '../ind-dist/present.ts';
import { analysePca } from '../pca/analyse.ts';
import { presentPca } from '../pca/present.ts';
import { unlessRefused } from './optional.ts';
import { STRUCTURE_MAF, type StudyValues } from './parameters.ts';
import type { Section } from './report.ts';

const FEWEST_FOR_PCA = 3;
const FEW_SNPS = 500;

export async function distances(
  context: ToolContext,
  dataset: Dataset,
  values: StudyValues,
): Promise<Section | undefined> {
  if (dataset.samples.length < 2)
    return void context.say('Skipped', 'distances between individuals, since there is only one');
  const result = await analyseIndividuals(context, dataset, { ...values, bootstrap: undefined });
  return { methods: [], ...(await presentIndividuals(context, result, values)) };
}

export async function relatives(context: ToolContext, dataset: Dataset): Promise<Section | undefined> {
  if (dataset.samples.length < 2) return undefined;
  const effect =
    'Relatives within a population raise its FST with the others and lower its diversity, and a family can take an axis of the PCA.';
  const found = await unlessRefused(
    context,
    'The search for relatives',
    () => screenRelatives(context, dataset),
    'note',
  );
  if (!found) return undefined;
  const { facts, views, methods } = presentScreen(context, found, effect);
  return { facts: { relatives: facts }, views, leads: views.map(({ id }) => id), methods };
}

/** Pruning needs positions; without any, the SNPs are taken as they are. */
async function prunes(context: ToolContext, dataset: Dataset, { noPrune }: StudyValues): Promise<boolean> {
  if (noPrune) return false;
  const { snpCount, withoutPosition } = await surveyDataset(context, dataset);
  return withoutPosition < snpCount;
}

export async function principalComponents(
  context: ToolContext,
  dataset: Dataset,
  values: StudyValues,
  coordinates: Section | undefined,
): Promise<Section | undefined> {
  if (values.components === 0 || dataset.samples.length < FEWEST_FOR_PCA) return undefined;
  const prune = await prunes(context, dataset, values);
  const options = { axes: values.components, maf: STRUCTURE_MAF, prune };
  const pca = await unlessRefused(context, 'The PCA', () => analysePca(context, dataset, options), 'note');
  if (!pca) return undefined;
  const { facts, views, methods = [] } = await presentPca(context, pca, { amongOthers: true });
  const snps = pca.usable.file.snpCount;
  if (prune && snps < FEW_SNPS) {
    context.check({
      code: 'few-snps',
      level: 'note',
      seen: `After pruning, the PCA rests on only ${counted(snps, 'SNP')}.`,
      effect: 'It can miss groups that the principal coordinates, which use every SNP, show.',
    });
  } else {
    // Two such scatter plots tell one story.
    for (const view of coordinates?.views ?? []) if (view.kind === 'scatter') view.secondary = true;
  }
  return { facts: { pca: facts }, views, methods };
}

export async function ancestry(
  context: ToolContext,
  dataset: Dataset,
  values: StudyValues,
): Promise<Section | undefined> {
  const { k, starts, cv } = values;
  if (k === undefined) return undefined;
  const prune = await prunes(context, dataset, values);
  const options = { k, starts, cv, maf: STRUCTURE_MAF, prune, seed: context.seed };
  const result = await unlessRefused(context, 'Ancestry', () => analyseAncestry(context, dataset, options));
  if (!result) return undefined;
  const afterPca = values.components > 0;
  const screen = afterPca ? undefined : await screenRelatives(context, dataset, { stored: result.usable });
  const {
    facts,
    views,
    methods = [],
  } = await presentAncestry(context, result, { amongOthers: true, afterPca, screen });
  return { facts: { ancestry: facts }, views, leads: views.map(({ id }) => id), methods };
}
