/** What the Samples screen measures in the genotypes. None of it depends on the edits. */

import { describeFailure } from '../../core/errors.ts';
import { grouped } from '../../core/text/phrases.ts';
import type { InputValues } from '../../framework/input-parameters.ts';
import type { Session } from '../../framework/session.ts';
import type { Dataset } from '../../jobs/data/dataset.ts';
import { depthAtStart } from '../../steps/diagnosis/depth.ts';
import { allPairs, type Diagnosis, diagnose, MOST_SAMPLES } from '../../steps/diagnosis/diagnose.ts';
import { type Calls, sharesOfCalls } from '../../steps/diagnosis/sample-flags.ts';
import { openDataset } from '../../steps/input/open-dataset.ts';
import { type ClosestRelative, closestOfEach } from '../../steps/relatives/relatives.ts';
import { countSampleCalls } from '../../steps/snp-statistics/sample-calls.ts';
import { type OpenData, readingValues } from '../data/open-data.ts';
import { overviewKey } from '../data/overview.ts';
import { type Outcome, useBackground } from '../hooks/use-background.ts';

export interface Likeness extends Diagnosis {
  closest: (ClosestRelative | undefined)[];
}

export interface Measures {
  calls?: Calls;
  likeness?: Likeness;
  /** What is still being measured, or why something is not. */
  pending?: string;
}

async function compareSamples(session: Session, dataset: Dataset): Promise<Likeness> {
  const pairs = allPairs(dataset.samples.length);
  const diagnosis = await diagnose(session, dataset, { pairs, depth: () => depthAtStart(dataset) });
  return { ...diagnosis, closest: diagnosis.relatives ? closestOfEach(diagnosis.relatives) : [] };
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
    sharesOfCalls(await countSampleCalls(session, await open(session), { label: 'Counting calls' })),
  );
  const calls = known.calls ?? counting.value;
  const size = calls?.missing.length ?? 0;
  const compares = size > 1;
  const comparing = useBackground(compares && !known.likeness && ['likeness', key], async (session) =>
    compareSamples(session, await open(session)),
  );
  const likeness = known.likeness ?? comparing.value;
  if (calls) kept = { key, calls, likeness };

  if (!calls) return { pending: pendingText(counting, 'Counting calls') };
  if (compares && !likeness) return { calls, pending: pendingText(comparing, 'Looking for relatives') };
  if (size > MOST_SAMPLES.relatives)
    return {
      calls,
      likeness,
      pending: `Above ${grouped(MOST_SAMPLES.relatives)} samples, the Relatives tool finds relatives.`,
    };
  const tooMany =
    size > MOST_SAMPLES.labels ? `Labels are not checked above ${grouped(MOST_SAMPLES.labels)} samples.` : undefined;
  return { calls, likeness, pending: tooMany };
}
