import { counted } from '../../core/text/phrases.ts';
import type { ToolContext } from '../../framework/tool.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { surveyDataset } from '../../jobs/data/survey.ts';
import { treeMethods } from '../../steps/matrices/build-tree.ts';
import { presentScreen } from '../../steps/relatives/present.ts';
import { screenRelatives } from '../../steps/relatives/relatives.ts';
import { runAncestry } from '../ancestry/run.ts';
import { individualDistances } from '../ind-dist/run.ts';
import { runPca } from '../pca/run.ts';
import { ancestryMethods, pcaMethods, sharingMethods } from './methods.ts';
import { relabelled, unlessRefused } from './optional.ts';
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
  const { facts, views } = await individualDistances(context, dataset, { ...values, bootstrap: undefined });
  const hasCoordinates = (facts.axis_shares as number[]).length > 0;
  return {
    facts,
    views,
    methods: [...sharingMethods(hasCoordinates), ...treeMethods('individuals', views, values.outgroup)],
  };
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
  const request = { axes: values.components, maf: STRUCTURE_MAF, prune, project: undefined, loadings: false };
  const own = relabelled(context, { Variance: 'PCA' });
  const found = await unlessRefused(
    context,
    'The PCA',
    () => runPca(own, dataset, request, { atMost: true, skipRelatives: true }),
    'note',
  );
  if (!found) return undefined;
  const snps = found.facts.snps as number;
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
  return { facts: { pca: found.facts }, views: found.views, methods: pcaMethods(snps, prune) };
}

export async function ancestry(
  context: ToolContext,
  dataset: Dataset,
  values: StudyValues,
): Promise<Section | undefined> {
  const { k, starts, cv } = values;
  if (k === undefined) return undefined;
  const prune = await prunes(context, dataset, values);
  const own = relabelled(context, { Fitted: 'Ancestry' });
  // The PCA has checked the same SNPs and samples.
  const options = { skipChecks: values.components > 0 };
  const found = await unlessRefused(context, 'Ancestry', () =>
    runAncestry(own, dataset, { k, starts, cv, maf: STRUCTURE_MAF, prune }, options),
  );
  if (!found) return undefined;
  return {
    facts: { ancestry: found.facts },
    views: found.views,
    leads: found.views.map(({ id }) => id),
    methods: ancestryMethods({ k, starts, cv, seed: context.seed }, found.facts.snps as number, prune),
  };
}
