/** What the Samples screen measures in the genotypes. None of it depends on the edits. */
import { describeFailure } from '../../core/errors.ts';
import { addCounts } from '../../core/histogram/bins.ts';
import type { Triangle } from '../../core/matrices/triangle.ts';
import { grouped } from '../../core/text/phrases.ts';
import type { InputValues } from '../../framework/input-parameters.ts';
import type { Session } from '../../framework/session.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { scan } from '../../jobs/data/scan.ts';
import { alleleSharing } from '../../steps/allele-sharing/allele-sharing.ts';
import { openDataset } from '../../steps/input/open-dataset.ts';
import { type ClosestRelative, closestRelatives } from '../../steps/relatives/relatives.ts';
import callsTask from '../../steps/snp-statistics/sample-calls.task.ts';
import { type OpenData, readingValues } from '../data/open-data.ts';
import { overviewKey } from '../data/overview.ts';
import { type Outcome, useBackground } from '../hooks/use-background.ts';

/** Shares, by sample. `het` is among the diploid calls, as in the table of `stats`. */
export interface Calls {
  missing: Float64Array;
  het: Float64Array;
}

export interface Likeness {
  relatives: (ClosestRelative | undefined)[];
  /** Of allele sharing. */
  distances?: Triangle;
}

export interface Measures {
  calls?: Calls;
  likeness?: Likeness;
  /** What is still being measured, or why something is not. */
  pending?: string;
}

/** The workbench may be on a shared login node, and pairs grow with the square of the samples. */
const MOST_SAMPLES = { distances: 3000, relatives: 10_000 };

async function countCalls(session: Session, dataset: Dataset): Promise<Calls> {
  const [missing, heterozygotes, haploids] = [0, 1, 2].map(() => new Float64Array(dataset.samples.length));
  const { snpCount } = await scan(
    session,
    dataset,
    callsTask,
    {},
    (part) => {
      addCounts(missing, part.missing);
      addCounts(heterozygotes, part.heterozygotes);
      if (part.haploids) addCounts(haploids, part.haploids);
    },
    { label: 'Counting calls' },
  );
  return {
    missing: missing.map((count) => count / snpCount),
    het: heterozygotes.map((count, sample) => count / (snpCount - missing[sample] - haploids[sample])),
  };
}

async function compare(session: Session, dataset: Dataset): Promise<Likeness> {
  const { length } = dataset.samples;
  const relatives = await closestRelatives(session, dataset);
  return {
    relatives,
    distances: length > MOST_SAMPLES.distances ? undefined : (await alleleSharing(session, dataset)).distances,
  };
}

function pendingText({ failure, progress }: Outcome<unknown>, doing: string): string {
  if (failure) return `Not measured: ${describeFailure(failure)}`;
  return progress ? `${progress.stage}… ${Math.floor(progress.fraction * 100)}%` : `${doing}…`;
}

/** Of the data that was looked at last, since the screen is opened again after every run. */
let kept: Measures & { key?: string } = {};

export function useMeasures(data: OpenData | undefined): Measures {
  const key = data && overviewKey(data);
  const known = key !== undefined && kept.key === key ? kept : {};
  const open = (session: Session): Promise<Dataset> =>
    openDataset(
      { ...session, inputs: data?.inputs ?? [], reads: () => {} },
      readingValues(data?.values ?? {}) as InputValues,
    );
  const counting = useBackground(data && !known.calls && ['calls', key], async (session) =>
    countCalls(session, await open(session)),
  );
  const calls = known.calls ?? counting.value;
  const size = calls?.missing.length ?? 0;
  const compares = size > 1 && size <= MOST_SAMPLES.relatives;
  const comparing = useBackground(compares && !known.likeness && ['likeness', key], async (session) =>
    compare(session, await open(session)),
  );
  const likeness = known.likeness ?? comparing.value;
  if (calls) kept = { key, calls, likeness };

  if (!calls) return { pending: pendingText(counting, 'Counting calls') };
  if (compares && !likeness) return { calls, pending: pendingText(comparing, 'Looking for relatives') };
  if (size > MOST_SAMPLES.relatives)
    return { calls, pending: `Above ${grouped(MOST_SAMPLES.relatives)} samples, the Relatives tool finds relatives.` };
  const tooMany =
    size > MOST_SAMPLES.distances
      ? `Labels are not checked above ${grouped(MOST_SAMPLES.distances)} samples.`
      : undefined;
  return { calls, likeness, pending: tooMany };
}
