/** The SNPs on which a PCA or a fit of ancestry rests. */
import { dataError } from '../../core/errors.ts';
import { basePairs } from '../../core/genome/kilobases.ts';
import { counted, grouped } from '../../core/text/phrases.ts';
import type { Parameters, ValuesOf } from '../../framework/parameters.ts';
import { type Dataset, withSamples } from '../../jobs/data/dataset.ts';
import { inGenomeOrder } from '../../jobs/data/genome-order.ts';
import type { Job } from '../../jobs/job.ts';
import { chooseUnlinked, USUAL_PRUNING } from '../pruning/run.ts';
import { type StoredCalls, storeCalls } from '../structure/store-calls.ts';
import type { SnpRules } from '../structure/usable-calls.task.ts';
import { checkPositions } from '../windows/positions.ts';

export const snpParameters = {
  maf: {
    kind: 'number',
    min: 0,
    max: 0.5,
    default: 0.01,
    label: 'Minor allele, at least',
    help: 'Use the SNPs whose minor allele has at least this frequency. 0 keeps every SNP that varies.',
  },
  prune: {
    kind: 'flag',
    label: 'Prune by LD first',
    help: `Thin the SNPs as peas prune does, to r² ${USUAL_PRUNING.r2} within ${USUAL_PRUNING.windowKb} kb.`,
  },
} as const satisfies Parameters;

export type SnpValues = ValuesOf<typeof snpParameters>;

async function pruned(job: Job, input: Dataset, reference: number[]): Promise<[Dataset, SnpRules['unlinked']]> {
  const { dataset, survey } = await inGenomeOrder(job, input);
  checkPositions(job, dataset, survey, 'kept without a test for LD');
  const limits = { reach: basePairs(USUAL_PRUNING.windowKb), mostR2: USUAL_PRUNING.r2 };
  const { kept } = await chooseUnlinked(job, withSamples(dataset, reference), survey, limits);
  const firstSnps: number[] = [];
  for (const { index, firstSnp } of survey.chunks) firstSnps[index] = firstSnp;
  return [dataset, { kept, firstSnps }];
}

/** Stores the calls of the SNPs that pass, and says what was left out under `label`. */
export async function storeUsableSnps(
  job: Job,
  input: Dataset,
  { maf, prune }: SnpValues,
  { label, reference = [...input.samples.keys()], withSnps }: { label: string } & Partial<SnpRules>,
): Promise<StoredCalls> {
  const [dataset, unlinked] = prune ? await pruned(job, input, reference) : [input];
  const stored = await storeCalls(job, dataset, { reference, maf, unlinked, withSnps });
  const { constant, rare, linked } = stored.dropped;
  const reasons = [
    constant > 0 && `${grouped(constant)} that ${constant === 1 ? 'does' : 'do'} not vary`,
    rare > 0 && `${grouped(rare)} by --maf ${maf}`,
    linked > 0 && `${grouped(linked)} by --prune`,
  ].filter(Boolean);
  if (stored.file.snpCount === 0) {
    throw dataError(`no SNP is left. Left out: ${reasons.join(', ')}.`, { file: input.origins[0]?.path });
  }
  job.say(label, counted(stored.file.snpCount, 'SNP') + (reasons.length > 0 ? `; left out ${reasons.join(', ')}` : ''));
  return stored;
}
