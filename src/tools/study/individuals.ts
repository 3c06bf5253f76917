import type { Check } from '../../core/checks.ts';
import { counted } from '../../core/text/phrases.ts';
import type { ToolContext } from '../../framework/tool.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { surveyDataset } from '../../jobs/data/survey.ts';
import { depthAtStart } from '../../steps/diagnosis/depth.ts';
import { diagnose, pairsFor } from '../../steps/diagnosis/diagnose.ts';
import { checksFor, STUDY_CONCERNS } from '../../steps/diagnosis/findings.ts';
import { presentRelatives } from '../../steps/diagnosis/relatives-section.ts';
import { warnOfNoPruning } from '../../steps/windows/positions.ts';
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

/**
 * Of the filtered data; only the input still has the depths. The check of inbreeding is returned and not raised, since
 * the distances may have more to say of it.
 */
export async function diagnosis(
  context: ToolContext,
  dataset: Dataset,
  input: Dataset,
): Promise<{ pairs?: Section; inbred?: Check }> {
  const { samples } = dataset;
  const depth = async (isSuspect: boolean) => (isSuspect ? depthAtStart(input, samples) : undefined);
  const found = await diagnose(context, dataset, { pairs: pairsFor(STUDY_CONCERNS, dataset), depth });
  const checks = checksFor(found, STUDY_CONCERNS);
  const inbred = checks.find(({ code }) => code === 'inbred');
  for (const check of checks) if (check !== inbred) context.check(check);
  if (samples.length < 2) return { inbred };
  const { facts, views, methods } = presentRelatives(found);
  return { pairs: { facts: { relatives: facts }, views, leads: views.map(({ id }) => id), methods }, inbred };
}

/** Pruning needs positions; without any, the SNPs are taken as they are. */
async function prunes(context: ToolContext, dataset: Dataset, { noPrune }: StudyValues): Promise<boolean> {
  if (noPrune) return false;
  const survey = await surveyDataset(context, dataset);
  if (survey.withoutPosition < survey.snpCount) return true;
  if (!context.checks.some(({ code }) => code === 'no-positions')) warnOfNoPruning(context, survey);
  return false;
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
  const { facts, views, methods = [] } = await presentAncestry(context, result, { amongOthers: true, afterPca });
  return { facts: { ancestry: facts }, views, leads: views.map(({ id }) => id), methods };
}
