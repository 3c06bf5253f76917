/** The SNPs on which a PCA or a fit of ancestry rests. */
import { dataError } from '../../core/errors.ts';
import { readBytes } from '../../core/files.ts';
import { CALL_MISSING, codeAt, rowBytesFor } from '../../core/genotypes/packing.ts';
import { correlation } from '../../core/linalg/vectors.ts';
import { grouped } from '../../core/text/phrases.ts';
import type { Parameters, ValuesOf } from '../../framework/parameters.ts';
import { type Dataset, withSamples } from '../../jobs/data/dataset.ts';
import { inGenomeOrder } from '../../jobs/data/genome-order.ts';
import type { Job } from '../../jobs/job.ts';
import { chooseUnlinked, USUAL_PRUNING } from '../pruning/unlinked.ts';
import type { CallFile } from '../stored-calls/call-file.ts';
import { type StoredCalls, storeCalls } from '../stored-calls/store-calls.ts';
import type { SnpRules } from '../stored-calls/usable-calls.task.ts';
import { checkPositions, hasOnlyMadeUpPositions, warnOfNoPruning } from '../windows/positions.ts';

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

export interface UsableSnps extends StoredCalls, SnpValues, Pick<Dataset, 'samples' | 'populations' | 'pruned'> {
  /** The samples whose frequencies count. */
  reference: number[];
  /** The share of neighbouring SNPs in strong LD, where they are so many that it is worth pruning. */
  linkedShare?: number;
}

export const STRONG_R2 = 0.5;
/** The share of neighbours in strong LD, beyond that of distant SNPs, from which it is worth pruning. */
const LINKED_SHARE = 0.05;
const TESTED_PAIRS = 1000;
const TESTED_SAMPLES = 500;

function areLinked(one: Uint8Array, other: Uint8Array, samples: readonly number[]): boolean {
  const [xs, ys]: number[][] = [[], []];
  for (const sample of samples) {
    const [x, y] = [codeAt(one, 0, sample), codeAt(other, 0, sample)];
    if (x !== CALL_MISSING && y !== CALL_MISSING) ys[xs.push(x) - 1] = y;
  }
  return correlation(xs, ys) ** 2 > STRONG_R2;
}

/** Structure and small samples correlate distant SNPs too, so neighbours count only for what they have beyond those. */
function linkedShareOf({ path, sampleCount, snpCount }: CallFile, samples: number[]): number | undefined {
  const rowBytes = rowBytesFor(sampleCount);
  const rowAt = (snp: number): Uint8Array => readBytes(path, (snp % snpCount) * rowBytes, rowBytes);
  const tested = samples.filter((_, at) => at % Math.ceil(samples.length / TESTED_SAMPLES) === 0);
  const pairs = Math.min(TESTED_PAIRS, snpCount - 1);
  let [near, far] = [0, 0];
  for (let pair = 0; pair < pairs; pair++) {
    const snp = Math.floor((pair * (snpCount - 1)) / pairs);
    const row = rowAt(snp);
    near += Number(areLinked(row, rowAt(snp + 1), tested));
    far += Number(areLinked(row, rowAt(snp + (snpCount >> 1)), tested));
  }
  return near - far > Math.max(LINKED_SHARE * pairs, 3 * Math.sqrt(near + far)) ? near / pairs : undefined;
}

async function pruned(job: Job, input: Dataset, reference: number[]): Promise<[Dataset, SnpRules['unlinked']]> {
  const { dataset, survey } = await inGenomeOrder(job, input);
  if (hasOnlyMadeUpPositions(survey)) {
    warnOfNoPruning(job, survey);
    return [input, undefined];
  }
  checkPositions(job, dataset, survey, 'kept without a test for LD');
  const { kept } = await chooseUnlinked(job, withSamples(dataset, reference), survey, USUAL_PRUNING);
  const firstSnps: number[] = [];
  for (const { index, firstSnp } of survey.chunks) firstSnps[index] = firstSnp;
  return [dataset, { kept, firstSnps }];
}

export function describeDropped({ constant, rare, linked }: StoredCalls['dropped'], maf: number): string {
  const reasons = [
    constant > 0 && `${grouped(constant)} that ${constant === 1 ? 'does' : 'do'} not vary`,
    rare > 0 && `${grouped(rare)} by --maf ${maf}`,
    linked > 0 && `${grouped(linked)} by --prune`,
  ].filter(Boolean);
  return reasons.join(', ');
}

export async function storeUsableSnps(
  job: Job,
  input: Dataset,
  { maf, prune }: SnpValues,
  { reference = [...input.samples.keys()], ...wanted }: Partial<SnpRules>,
): Promise<UsableSnps> {
  const [dataset, unlinked] = prune ? await pruned(job, input, reference) : [input];
  const stored = await storeCalls(job, dataset, { reference, maf, unlinked, ...wanted });
  if (stored.file.snpCount === 0)
    throw dataError(`no SNP is left. Left out: ${describeDropped(stored.dropped, maf)}.`, {
      file: input.origins[0]?.path,
    });
  const linkedShare = prune || input.pruned ? undefined : linkedShareOf(stored.file, reference);
  return {
    ...stored,
    samples: input.samples,
    populations: input.populations,
    maf,
    prune,
    pruned: unlinked ? USUAL_PRUNING : input.pruned,
    reference,
    linkedShare,
  };
}
