import { dirname, join } from 'node:path';
import { PeasError } from '../../core/errors.ts';
import { membersOf, UNLABELLED } from '../../core/genotypes/populations.ts';
import type { InputValues } from '../../framework/input-parameters.ts';
import type { Values } from '../../framework/parameters.ts';
import type { Session } from '../../framework/session.ts';
import { labelSamples } from '../../steps/input/choose.ts';
import { type Outcome, useBackground } from '../hooks/use-background.ts';
import type { OpenData } from './open-data.ts';
import { type Overview, overviewKey } from './overview.ts';
import { readFolder, sizeOf } from './paths.ts';

const LIKELY_NAME = /pop|sample|panel|group|label|breed|clst|clust|meta|strata|\.ind$/i;
const OUR_OTHER_OUTPUT = /\.(log|json|html|svg|sh|samples\.tsv|names\.tsv)$/;
const LARGEST_TRIED_BYTES = 2_000_000;
const MOST_TRIED = 12;
const MOST_OFFERED = 3;

/** How a choice of populations fits the samples. */
export interface Matching {
  labelled: boolean;
  sampleCount: number;
  sizes: [name: string, size: number][];
  unlabelled: string[];
  notes: string[];
}

async function matchPopulations(session: Session, { listed }: Overview, values: Values): Promise<Matching> {
  const { samples, populations } = await labelSamples(session, listed, values as InputValues);
  return {
    labelled: populations.labelled,
    sampleCount: samples.length,
    sizes: membersOf(populations).map((members, index) => [populations.names[index], members.length]),
    unlabelled: samples.filter((_, index) => populations.ofSample[index] === UNLABELLED).map(({ name }) => name),
    notes: [...session.warnings, ...session.summary.map(({ text }) => text)],
  };
}

export function useMatching(
  data: OpenData | undefined,
  overview: Overview | undefined,
  delayMs = 0,
): Outcome<Matching> {
  const match = (session: Session): Promise<Matching> =>
    matchPopulations(session, overview as Overview, data?.values ?? {});
  return useBackground(
    data && overview && ['matching', overviewKey(data), data.values.pops, data.values.popColumn],
    match,
    delayMs,
  );
}

/** Files beside the genotypes that name populations for most of the samples, the best fit first. */
export async function findPopulationFiles(
  session: Session,
  { inputs }: OpenData,
  overview: Overview,
): Promise<string[]> {
  const folder = dirname(inputs[0]);
  const stem = join(inputs[0].replace(/(\.[a-z]+){1,2}$/i, '.'));
  const paths = (readFolder(`${folder}/`) ?? [])
    .filter(({ name }) => LIKELY_NAME.test(name) && !OUR_OTHER_OUTPUT.test(name))
    .map(({ name }) => join(folder, name))
    .sort((a, b) => Number(b.startsWith(stem)) - Number(a.startsWith(stem)))
    .slice(0, MOST_TRIED)
    .filter((path) => (sizeOf(path) ?? Infinity) < LARGEST_TRIED_BYTES);
  const found: { path: string; unlabelled: number }[] = [];
  for (const path of paths) {
    try {
      found.push({ path, unlabelled: (await matchPopulations(session, overview, { pops: path })).unlabelled.length });
    } catch (error) {
      if (!(error instanceof PeasError)) throw error;
      if (error.failure.choices) found.push({ path, unlabelled: 0 });
    }
  }
  return found
    .filter(({ unlabelled }) => unlabelled <= overview.listed.samples.length / 2)
    .sort((a, b) => a.unlabelled - b.unlabelled)
    .slice(0, MOST_OFFERED)
    .map(({ path }) => path);
}
